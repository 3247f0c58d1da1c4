import type { Reply } from "zeromq";

const Z85 = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-:+=^!/*?&<>()[]{}@%$#";

/** Where ZeroMQ asks whether to admit a peer (ZAP, RFC 27). With nobody there, it admits all. */
export const ZAP_ENDPOINT = "inproc://zeromq.zap.01";

/** Admits the clients whose public keys are `allowed`, until the socket is closed. */
export async function admitClients(socket: Reply, allowed: ReadonlySet<string>): Promise<void> {
  for await (const [version, requestId, , , , mechanism, key] of socket) {
    const isAllowed = String(mechanism) === "CURVE" && allowed.has(toZ85(key));
    if (socket.closed) return;
    await socket.send([version, requestId, ...(isAllowed ? ["200", "OK"] : ["400", "Unknown key"]), "", ""]);
  }
}

function toZ85(key: Buffer): string {
  let text = "";
  for (let start = 0; start < key.length; start += 4) {
    const word = key.readUInt32BE(start);
    for (let place = 4; place >= 0; place--) text += Z85[Math.floor(word / 85 ** place) % 85];
  }
  return text;
}
