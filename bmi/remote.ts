export { type BatchCall, type Client, type ClientOptions, connect } from "./client/client.js";
export { ServerError } from "./client/server-error.js";
export type { Greeting } from "./protocol/methods.js";
export type { ServerOptions } from "./server/options.js";
export { type Server, serve } from "./server/serve.js";
