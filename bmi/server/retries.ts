import type { Id } from "../protocol/messages.js";
import { LIMITS } from "./limits.js";

export type Respond = (reply: Uint8Array) => void;

interface Exchange {
  readonly id: Id;
  readonly request: Buffer;
  reply?: Uint8Array;
  /** Those who wait for the reply. A client that retries often has given up on the earlier ones. */
  waiting: Respond[];
}

const MOST_WAITING = 8;

/** Each client's latest request and its reply. Those heard from least lately are forgotten first. */
export class Retries {
  private readonly latest = new Map<string, Exchange>();
  private readonly mostBytes: number;
  private bytes = 0;

  constructor(mostBytes: number) {
    this.mostBytes = mostBytes;
  }

  /** Gives the reply to `respond`, now or later, and calls `carryOut` for it unless the request is a repeat. */
  answer(client: string, id: Id, request: Buffer, respond: Respond, carryOut: (done: Respond) => void): void {
    const last = this.latest.get(client);
    const isRepeat = last?.id === id && last.request.equals(request);
    const exchange: Exchange = isRepeat ? last : { id, request, waiting: [] };
    this.forget(client);
    this.remember(client, exchange);
    if (exchange.reply) {
      respond(exchange.reply);
      return;
    }
    if (exchange.waiting.push(respond) > MOST_WAITING) exchange.waiting.shift();
    if (isRepeat) return;
    carryOut((reply) => {
      const isLatest = this.latest.get(client) === exchange;
      if (isLatest) this.forget(client);
      exchange.reply = reply;
      if (isLatest) this.remember(client, exchange);
      for (const each of exchange.waiting.splice(0)) each(reply);
    });
  }

  private remember(client: string, exchange: Exchange): void {
    this.latest.set(client, exchange);
    this.bytes += sizeOf(exchange);
    for (const [other, { reply }] of this.latest) {
      if (this.latest.size <= LIMITS.clients && this.bytes <= this.mostBytes) break;
      // A request still at work is the one most likely to be sent again, and the models' queues bound those.
      if (reply && other !== client) this.forget(other);
    }
  }

  private forget(client: string): void {
    const exchange = this.latest.get(client);
    if (exchange) this.bytes -= sizeOf(exchange);
    this.latest.delete(client);
  }
}

function sizeOf({ request, reply }: Exchange): number {
  return request.length + (reply?.length ?? 0);
}
