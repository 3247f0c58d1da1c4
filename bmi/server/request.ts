import { EstavelleError } from "../../src/base/errors.js";
import { nearest, show, unknownKey } from "../../src/base/wording.js";
import { isMap } from "../protocol/codec.js";
import type { Failure, Id, Method } from "../protocol/messages.js";
import { METHODS, OPTIONAL_PARAMS } from "../protocol/methods.js";
import { type CheckedCall, toFailure } from "./calls.js";
import { LIMITS, MEGABYTE } from "./limits.js";
import { countItems, outline, splitItems } from "./outline.js";
import { scanFrame } from "./scan.js";

/** A request whose form is right. The model's thread decodes and checks the arguments, which may take long. */
export interface CheckedRequest {
  readonly id: Id | undefined;
  readonly client: string | undefined;
  readonly model: string;
  readonly isBatch: boolean;
  /** Those before the first malformed one. */
  readonly calls: readonly CheckedCall[];
  /** What is wrong with that one. */
  readonly malformed?: Failure;
}

export interface RefusedRequest {
  readonly id: Id | undefined;
  readonly error: Failure;
}

/** A map whose values are still MessagePack. */
type Fields = Map<string, Uint8Array>;

/** Never throws. A refusal carries the request's id whenever that can be read. */
export function readRequest(frame: Buffer, maxMessageMb: number): CheckedRequest | RefusedRequest {
  let id: Id | undefined;
  try {
    if (frame.length > maxMessageMb * MEGABYTE) {
      const problem = `The request has ${frame.length} bytes; the limit is ${maxMessageMb} MB.`;
      throw new EstavelleError("too_large", `${problem} Send tables as files, or raise --max-message-mb.`);
    }
    scanFrame(frame, maxMessageMb * LIMITS.valuesPerMegabyte);
    const request = readFields("The request", frame);
    const givenId = field(request, "id");
    id = Number.isSafeInteger(givenId) ? (givenId as number) : asName("id", givenId);
    checkKeys("The request", request, ["method"], ["method", "params", "model", "id", "client"]);
    const client = asName("client", field(request, "client"));
    const model = asName("model", field(request, "model")) ?? "default";
    const isBatch = field(request, "method") === "batch";
    return { id, client, model, isBatch, ...(isBatch ? readBatch(request) : { calls: [readCall(request)] }) };
  } catch (error) {
    return { id, error: toFailure(error) };
  }
}

function readBatch(request: Fields): Pick<CheckedRequest, "calls" | "malformed"> {
  const list = readParams("batch", request, ["calls"]).get("calls") as Uint8Array;
  if (!Array.isArray(outline(list))) throw invalid(`calls is ${show(outline(list))}; it must be a list.`);
  if (countItems(list) > LIMITS.callsInBatch) {
    const problem = `The batch has ${countItems(list)} calls; the limit is ${LIMITS.callsInBatch}.`;
    throw new EstavelleError("too_large", `${problem} Split it.`);
  }
  const calls: CheckedCall[] = [];
  try {
    for (const item of splitItems(list)) {
      calls.push(readCall(checkKeys("A call", readFields("A call", item), ["method"], ["method", "params"])));
    }
    return { calls };
  } catch (error) {
    return { calls, malformed: toFailure(error, calls.length) };
  }
}

function readCall(call: Fields): CheckedCall {
  const method = field(call, "method");
  if (typeof method !== "string") throw invalid(`method is ${show(method)}; it must be a string.`);
  if (method === "batch") throw invalid("A batch cannot hold a batch. List its calls in the outer one.");
  if (!Object.hasOwn(METHODS, method)) {
    const guess = nearest(method, [...Object.keys(METHODS), "batch"]);
    const hint = guess ? `Did you mean "${guess}"?` : "The reply to hello lists the methods.";
    throw new EstavelleError("unknown_method", `There is no method ${show(method)}. ${hint}`);
  }
  return { method: method as Method, params: readParams(method, call, METHODS[method as Method]) };
}

function readParams(method: string, call: Fields, names: readonly string[]): Fields {
  const params = call.get("params");
  const given: Fields = params && outline(params) !== null ? readFields("params", params) : new Map();
  if (names.length === 0 && given.size > 0) throw invalid(`${method} takes no params.`);
  const required = names.filter((name) => !OPTIONAL_PARAMS.some((optional) => optional === name));
  return checkKeys(`The params of ${method}`, given, required, names);
}

function readFields(what: string, bytes: Uint8Array): Fields {
  const value = outline(bytes);
  if (!isMap(value)) {
    throw invalid(`${what} is ${value instanceof Uint8Array ? "a bin" : show(value)}; it must be a map.`);
  }
  if (countItems(bytes) > LIMITS.keys) throw invalid(`${what} has ${countItems(bytes)} keys, far too many.`);
  const items = splitItems(bytes);
  const fields: Fields = new Map();
  for (let k = 0; k < items.length; k += 2) fields.set(outline(items[k]) as string, items[k + 1]);
  return fields;
}

function field(fields: Fields, key: string): unknown {
  const bytes = fields.get(key);
  return bytes && outline(bytes);
}

function asName(key: string, value: unknown): string | undefined {
  if (value === undefined || value === null) return undefined;
  if (typeof value === "string" && value.length <= LIMITS.nameLength) return value;
  const rule = `${key === "id" ? "an integer below 2^53 or " : ""}a string of at most ${LIMITS.nameLength} characters`;
  throw invalid(`${key} is ${show(value)}; it must be ${rule}.`);
}

function checkKeys(
  what: string,
  fields: Fields,
  required: readonly string[],
  known: readonly string[],
): Fields {
  for (const key of fields.keys()) {
    if (!known.includes(key)) throw invalid(`${what}: ${unknownKey(key, known)}`);
  }
  const missing = required.find((key) => !fields.has(key));
  if (missing) throw invalid(`${what}: the key "${missing}" is missing.`);
  return fields;
}

function invalid(message: string): EstavelleError {
  return new EstavelleError("invalid_request", message);
}
