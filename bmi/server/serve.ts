import { randomUUID } from "node:crypto";
import type { Router } from "zeromq";
import { EstavelleError } from "../../src/base/errors.js";
import { checkVacant } from "./endpoint.js";
import { admitClients, ZAP_ENDPOINT } from "./gatekeeper.js";
import { LIMITS, MEGABYTE } from "./limits.js";
import { checkOptions, type ServerOptions } from "./options.js";
import type { Responder } from "./responder.js";

export interface Server {
  /** Where it listens, with the port that was picked. */
  readonly endpoint: string;
  /** Ends every model, also one in the middle of an update, and frees the endpoint. */
  close(): Promise<void>;
}

/** How long the last replies may wait for a client that does not read, in ms. */
const LINGER = 100;

/** Serves models over ZeroMQ until it is closed. Throws `invalid_value` if it cannot start. */
export async function serve(options: ServerOptions = {}): Promise<Server> {
  const { endpoint, root, curve, maxMessageMb, ...tenancy } = checkOptions(options);
  // Loaded only now, so that a program that steps a model in process needs no native addon.
  const [zeromq, { Responder }] = await Promise.all([import("zeromq"), import("./responder.js")]);
  // A context has one gatekeeper, so each server has a context of its own.
  const context = new zeromq.Context({ blocky: false });
  const gate = curve && new zeromq.Reply({ context, linger: 0 });
  const router = new zeromq.Router({
    context,
    linger: LINGER,
    ipv6: endpoint.isIPv6,
    // Beyond this ZeroMQ drops the peer without a word, so it lies well above the limit that gets a reply.
    maxMessageSize: Math.max(LIMITS.frameMb, 2 * maxMessageMb) * MEGABYTE,
    // Few, so that large requests cannot pile up unread.
    receiveHighWaterMark: 16,
    sendHighWaterMark: 4 * LIMITS.waiting,
    ...(curve && { curveServer: true, curveSecretKey: curve.secretKey, zapDomain: "estavelle" }),
  });
  try {
    await gate?.bind(ZAP_ENDPOINT);
    await checkVacant(endpoint);
    await router.bind(endpoint.address);
  } catch (error) {
    router.close();
    gate?.close();
    const problem = `Cannot listen on ${endpoint.address}: ${(error as Error).message}.`;
    throw new EstavelleError("invalid_value", `${problem} Choose another endpoint.`);
  }
  if (gate) void admitClients(gate, curve.allowed);
  const responder = new Responder({ root, maxMessageMb, instance: randomUUID() }, tenancy);
  const stop = relay(router, responder);
  let closed: Promise<void> | undefined;
  return {
    endpoint: router.lastEndpoint as string,
    close: () => (closed ??= stop().then(() => gate?.close())),
  };
}

/** Passes requests to the responder and its replies back. Returns the function that ends both. */
function relay(router: Router, responder: Responder): () => Promise<void> {
  let isStopping = false;
  // Two sends may not overlap. One to a client that has gone is dropped, and so is one after the close.
  let sent = Promise.resolve();
  void (async () => {
    for await (const frames of router) {
      if (isStopping) return;
      // The way back ends with an empty frame, which a DEALER may leave out.
      const body = Math.max(1, frames.findIndex(({ length }) => length === 0) + 1);
      const route = frames.slice(0, body);
      responder.answer(frames.slice(body), (reply) => {
        sent = sent.then(() => (router.closed ? undefined : router.send([...route, reply])));
      });
    }
  })();
  return async () => {
    isStopping = true;
    await responder.close();
    await sent;
    router.close();
  };
}
