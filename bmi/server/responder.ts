import { encode } from "../protocol/codec.js";
import type { Id, Reply } from "../protocol/messages.js";
import type { ModelSettings, Outcome } from "./calls.js";
import { LIMITS, MEGABYTE } from "./limits.js";
import { Models, type Tenancy } from "./models.js";
import { type CheckedRequest, readRequest } from "./request.js";
import { type Respond, Retries } from "./retries.js";

/** All of a server but its socket: frames in, a frame out. */
export class Responder {
  private readonly models: Models;
  private readonly retries: Retries;
  private readonly maxMessageMb: number;

  constructor(settings: ModelSettings, tenancy: Tenancy) {
    this.maxMessageMb = settings.maxMessageMb;
    this.models = new Models(settings, tenancy);
    this.retries = new Retries(LIMITS.messagesHeld * settings.maxMessageMb * MEGABYTE);
  }

  answer(frames: readonly Buffer[], respond: Respond): void {
    if (frames.length !== 1) {
      const message = `The request has ${frames.length} frames; it must have one.`;
      respond(encodeReply({ error: { code: "invalid_request", message } }, undefined));
      return;
    }
    const [frame] = frames;
    const request = readRequest(frame, this.maxMessageMb);
    if ("error" in request) {
      respond(encodeReply({ error: request.error }, request.id));
      return;
    }
    const { client, id, model, calls, isBatch } = request;
    const carryOut = (done: Respond): void => {
      const settle = (outcome: Outcome): void => done(encodeReply(toReply(request, outcome), id));
      this.models.submit(model, { calls, bytes: frame.length, settle });
    };
    // A client that checks on the server must still be able to retry the request that it waits for.
    const isHello = !isBatch && calls[0].method === "hello";
    if (client === undefined || id === undefined || isHello) carryOut(respond);
    else this.retries.answer(client, id, frame, respond, carryOut);
  }

  close(): Promise<void> {
    return this.models.close();
  }
}

function toReply({ isBatch, malformed }: CheckedRequest, outcome: Outcome): Reply {
  if ("error" in outcome) {
    const { index, ...error } = outcome.error;
    return { error: isBatch ? outcome.error : error };
  }
  if (malformed) return { error: malformed };
  return { result: isBatch ? outcome.results : (outcome.results[0] ?? null) };
}

function encodeReply(reply: Reply, id: Id | undefined): Uint8Array {
  if (id === undefined) return encode(reply);
  // An integer beyond 32 bits would go back as a float.
  return encode({ ...reply, id: typeof id === "number" && id !== (id | 0) ? BigInt(id) : id });
}
