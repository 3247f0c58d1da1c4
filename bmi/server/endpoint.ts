import { existsSync, lstatSync } from "node:fs";
import { connect, isIPv4 } from "node:net";
import { EstavelleError } from "../../src/base/errors.js";
import { show } from "../../src/base/wording.js";

export interface Endpoint {
  /** As ZeroMQ takes it. */
  readonly address: string;
  /** True if only this machine can reach it. */
  readonly isLocal: boolean;
  readonly isIPv6: boolean;
  /** The file of an ipc endpoint. */
  readonly path?: string;
}

export function parseEndpoint(text: string): Endpoint {
  const path = /^ipc:\/\/(.+)$/.exec(text)?.[1];
  if (path) return { address: text, isLocal: true, isIPv6: false, path };
  const [, name, port] = /^tcp:\/\/([\w.-]+|\*|\[[\w:.%]+\]):(\*|\d+)$/.exec(text) ?? [];
  if (!name || Number(port) > 65535) {
    const forms = "tcp://ADDRESS:PORT, with * for a free port, or ipc://PATH";
    throw new EstavelleError("invalid_value", `The endpoint is ${show(text)}; it must be ${forms}.`);
  }
  // ZeroMQ looks up no host names when it binds.
  const host = name === "localhost" ? "127.0.0.1" : name;
  const isLocal = host === "[::1]" || (isIPv4(host) && host.startsWith("127."));
  return { address: `tcp://${host}:${port}`, isLocal, isIPv6: host.startsWith("[") };
}

/** ZeroMQ deletes whatever lies at an ipc path. That is right only for the socket of a server that has died. */
export async function checkVacant({ path }: Endpoint): Promise<void> {
  if (path === undefined || !existsSync(path)) return;
  if (!lstatSync(path).isSocket()) throw new Error("a file is in the way");
  await new Promise<void>((resolve, reject) => {
    const probe = connect({ path }, () => {
      probe.destroy();
      reject(new Error("another server listens there"));
    });
    probe.on("error", () => resolve());
  });
}
