import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { Dealer } from "zeromq";
import { decode, encode } from "../../bmi/protocol/codec.js";
// A model's thread starts from the built package.
import { connect, serve } from "../../dist/index.js";
import { ROOT } from "./files.js";

export const EXAMPLES = join(ROOT, "spec/examples");
export const FREE_PORT = "tcp://127.0.0.1:*";

/** With steps of a millisecond, `update_until(1e9)` does not end. */
export const SLOW_MODEL = {
  network: { generate: { line: { nodes: 3, spacing: 1 } }, defaults: { diameter: 1, roughness: 0.03 } },
  time: { end: 1, step: 1 },
  solver: { max_step: 0.001 },
};
export const ENDLESS = { method: "update_until", params: { time: 1e9 } };

/** A server that lasts for one test. */
export async function startServer(options = {}) {
  const server = await serve({ bind: FREE_PORT, root: EXAMPLES, ...options });
  onTestFinished(() => server.close());
  return server;
}

export async function startClient({ endpoint }, options = {}) {
  const client = await connect(endpoint, options);
  onTestFinished(() => client.close());
  return client;
}

/** A bare socket, which sends maps or bytes and need not wait for a reply. */
export function rawClient({ endpoint }) {
  const socket = new Dealer({ linger: 0 });
  socket.connect(endpoint);
  onTestFinished(() => socket.close());
  const send = (request) => socket.send(["", request instanceof Uint8Array ? request : encode(request)]);
  const receive = async () => decode((await socket.receive()).at(-1));
  return { socket, send, receive, ask: (request) => send(request).then(receive) };
}

/** The built command, once it has printed its first line. */
export async function spawnServer(cwd, ...options) {
  const child = spawn(
    process.execPath,
    [join(ROOT, "dist/cli.js"), "serve", "--bind", FREE_PORT, ...options],
    {
      cwd,
    },
  );
  onTestFinished(() => void child.kill("SIGKILL"));
  const exited = once(child, "exit");
  const firstLine = String(await once(child.stdout, "data"));
  return { child, exited, firstLine, endpoint: firstLine.trim().replace("listening on ", "") };
}
