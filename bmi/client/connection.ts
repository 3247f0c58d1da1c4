import { randomUUID } from "node:crypto";
import { Dealer } from "zeromq";
import { type ErrorCode, EstavelleError } from "../../src/base/errors.js";
import { readKeyPair, readPublicKey } from "../protocol/certificates.js";
import { decode, encode, unpackArrays } from "../protocol/codec.js";
import type { Reply } from "../protocol/messages.js";
import type { ClientOptions } from "./client.js";
import { ServerError } from "./server-error.js";

interface Pending {
  readonly id: number;
  readonly frame: Uint8Array;
  sends: number;
  readonly settle: (reply: Reply | Error) => void;
}

/** A request that breaks the connection this often is taken for the cause. */
const MOST_SENDS = 3;
const DELIMITER = new Uint8Array();

/**
 * Sends one request at a time. Heartbeats tell a server at work from one that is gone, so a reply is
 * awaited for as long as the connection stands. After a break the request is sent again, which is safe.
 */
export class Connection {
  private readonly client = randomUUID();
  private readonly endpoint: string;
  private readonly model: string | undefined;
  /** ms */
  private readonly timeout: number;
  private readonly curve: object;
  private socket: Dealer | undefined;
  private isConnected = false;
  private isClosed = false;
  private lastId = 0;
  private pending: Pending | undefined;
  private deadline: NodeJS.Timeout | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(endpoint: string, { model, timeout = 5, key, serverKey }: ClientOptions) {
    if (!(timeout > 0 && timeout <= 1e6)) {
      throw new EstavelleError(
        "invalid_value",
        `timeout is ${timeout}; it must be above 0 s and at most 1e6.`,
      );
    }
    if ((key === undefined) !== (serverKey === undefined)) {
      throw new EstavelleError("invalid_value", "CURVE needs both key and serverKey. Give both or neither.");
    }
    this.endpoint = endpoint;
    this.model = model;
    this.timeout = Math.ceil(1000 * timeout);
    this.curve = key === undefined ? {} : curveOptions(key, serverKey as string);
  }

  async request(method: string, params: object): Promise<unknown> {
    const id = ++this.lastId;
    // Encoded at once, so that the caller may reuse an array while the request waits.
    const frame = encode({ method, params, model: this.model, id, client: this.client });
    const answered = this.queue.then(() => this.exchange(id, frame));
    this.queue = answered;
    const reply = await answered;
    if (reply instanceof Error) throw reply;
    if ("error" in reply) throw new ServerError(reply.error);
    return unpackArrays(reply.result, (bin) => new Uint8Array(bin));
  }

  close(): void {
    this.isClosed = true;
    this.fail("interrupted", "The client was closed before the reply came.");
  }

  private exchange(id: number, frame: Uint8Array): Promise<Reply | Error> {
    return new Promise((settle) => {
      this.pending = { id, frame, sends: 0, settle };
      if (this.isClosed) this.fail("unreachable", "The client is closed. Connect again.");
      else if (this.isConnected) this.send();
      else this.awaitHandshake();
    });
  }

  private awaitHandshake(): void {
    const problem = `No answer from ${this.endpoint} in ${this.timeout / 1000} s.`;
    const remedy = "Check that `estavelle serve` runs there, and that both sides have the right keys.";
    this.deadline ??= setTimeout(() => this.fail("unreachable", `${problem} ${remedy}`), this.timeout);
    if (this.socket) return;
    try {
      this.open();
    } catch (error) {
      const forms = "tcp://HOST:PORT or ipc://PATH";
      this.fail(
        "invalid_value",
        `Cannot connect to ${this.endpoint}: ${(error as Error).message}. Give ${forms}.`,
      );
    }
  }

  private open(): void {
    const socket = new Dealer({
      linger: 0,
      ipv6: this.endpoint.includes("["),
      heartbeatInterval: Math.ceil(this.timeout / 5),
      heartbeatTimeout: this.timeout,
      ...this.curve,
    });
    this.socket = socket;
    void this.watch(socket);
    socket.connect(this.endpoint);
    void this.receive(socket);
  }

  private async watch(socket: Dealer): Promise<void> {
    for await (const { type } of socket.events) {
      if (socket !== this.socket) continue;
      if (type === "handshake:error:auth") {
        this.fail("unreachable", `${this.endpoint} does not admit this key. Add it to the server's --allow.`);
      } else if (type === "handshake") {
        this.isConnected = true;
        this.send();
      } else if (type === "disconnect") {
        this.isConnected = false;
        if (this.pending) this.awaitHandshake();
      }
    }
  }

  private async receive(socket: Dealer): Promise<void> {
    try {
      for await (const [, frame] of socket) {
        const reply = decode(frame) as Reply;
        // A request too large to read is refused without its id.
        if (reply.id === undefined || reply.id === this.pending?.id) this.settle(reply);
      }
    } catch {
      this.fail("unreachable", `${this.endpoint} does not speak this protocol. Check the endpoint.`);
    }
  }

  private send(): void {
    const { pending, socket } = this;
    this.clearDeadline();
    if (!pending || !socket) return;
    const fail = (): void =>
      this.fail("unreachable", `${this.endpoint} drops this request. It may be far over --max-message-mb.`);
    if (++pending.sends > MOST_SENDS) fail();
    else socket.send([DELIMITER, pending.frame]).catch(fail);
  }

  /** Drops the socket too, or a request that it still holds could be carried out after it was given up. */
  private fail(code: ErrorCode, message: string): void {
    this.socket?.close();
    this.socket = undefined;
    this.isConnected = false;
    this.settle(new EstavelleError(code, message));
  }

  private settle(reply: Reply | Error): void {
    this.clearDeadline();
    this.pending?.settle(reply);
    this.pending = undefined;
  }

  private clearDeadline(): void {
    clearTimeout(this.deadline);
    this.deadline = undefined;
  }
}

function curveOptions(key: string, serverKey: string): object {
  const { publicKey, secretKey } = readKeyPair(key);
  return { curvePublicKey: publicKey, curveSecretKey: secretKey, curveServerKey: readPublicKey(serverKey) };
}
