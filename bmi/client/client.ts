import { EstavelleError } from "../../src/base/errors.js";
import type { ModelFile } from "../../src/model/model-file.js";
import type { Indices, Numbers } from "../bmi.js";
import type { Estavelle } from "../estavelle.js";
import type { Method, Params } from "../protocol/messages.js";
import { type Greeting, METHODS, type OPTIONAL_PARAMS } from "../protocol/methods.js";

export interface ClientOptions {
  /** Which of the server's models to drive. Clients that give the same name share it. */
  model?: string;
  /** Seconds without a sign of life from the server before a call fails; 5 by default. A long update is awaited. */
  timeout?: number;
  /** For CURVE, the paths of this client's `.key_secret` file and of the server's `.key` file. */
  key?: string;
  serverKey?: string;
}

type Argument = Required<Omit<Params, "config_file" | "values" | "indices">> & {
  config_file: string | ModelFile;
  values: Numbers;
  indices: Indices;
};
type Arguments<Names> = Names extends readonly [infer First extends keyof Argument, ...infer Rest]
  ? First extends (typeof OPTIONAL_PARAMS)[number]
    ? Partial<[Argument[First], ...Arguments<Rest>]>
    : [Argument[First], ...Arguments<Rest>]
  : [];
/** A getter that could fill any array of the caller's gives its own kind. */
type Fresh<Value> = Float32Array extends Value
  ? Float64Array
  : Uint32Array extends Value
    ? Int32Array
    : Value;
type Result<M extends Method> = M extends keyof Estavelle ? Fresh<ReturnType<Estavelle[M]>> : Greeting;

/** One call of a batch: a method, and then its arguments. */
export type BatchCall = { [M in Method]: readonly [M, ...Arguments<(typeof METHODS)[M]>] }[Method];

/** A model in a server. It has the methods of `Estavelle`, which here take no `dest` and return promises. */
export type Client = { [M in Method]: (...args: Arguments<(typeof METHODS)[M]>) => Promise<Result<M>> } & {
  /** Carries out the calls in one round trip, up to the first that fails. */
  batch<const Calls extends readonly BatchCall[]>(
    calls: Calls,
  ): Promise<{ -readonly [K in keyof Calls]: Result<Calls[K][0]> }>;
  /** Lets the process end. The model stays in the server until it is finalized. */
  close(): void;
};

/** Joins a running server. Throws `unreachable` if none answers. */
export async function connect(endpoint: string, options: ClientOptions = {}): Promise<Client> {
  // Loaded only now, so that a program that steps a model in process needs no native addon.
  const { Connection } = await import("./connection.js");
  const connection = new Connection(endpoint, options);
  const methods = (Object.keys(METHODS) as Method[]).map((method) => [
    method,
    async (...args: unknown[]) => connection.request(method, toParams(method, args)),
  ]);
  const client: Client = {
    ...Object.fromEntries(methods),
    batch: async (calls: readonly BatchCall[]) =>
      connection.request("batch", {
        calls: calls.map(([method, ...args]) => ({ method, params: toParams(method, args) })),
      }),
    close: () => connection.close(),
  };
  await client.hello().catch((error) => {
    client.close();
    throw error;
  });
  return client;
}

function toParams(method: Method, args: readonly unknown[]): object {
  // The server names an unknown method better than this could.
  if (!Object.hasOwn(METHODS, method)) return {};
  const names: readonly string[] = METHODS[method];
  if (args.length > names.length) {
    const problem = `A client's ${method} takes (${names.join(", ")}) and no destination.`;
    throw new EstavelleError("invalid_value", `${problem} Use the value that it returns.`);
  }
  return Object.fromEntries(names.map((name, k) => [name, args[k]]));
}
