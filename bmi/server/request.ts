import { EstavelleError } from "../../src/errors.js";
import { nearest, show, unknownKey } from "../../src/model/report.js";
import { decode, isMap, unpackArrays } from "../protocol/codec.js";
import type { Failure, Id, Method } from "../protocol/messages.js";
import { METHODS, OPTIONAL_PARAMS } from "../protocol/methods.js";
import { type CheckedCall, toFailure } from "./calls.js";
import { LIMITS, MEGABYTE } from "./limits.js";
import { scanFrame } from "./scan.js";

/** A request whose form is right. The model checks the arguments. */
export interface CheckedRequest {
  readonly id: Id | undefined;
  readonly client: string | undefined;
  readonly model: string;
  readonly isBatch: boolean;
  readonly calls: readonly CheckedCall[];
}

export interface RefusedRequest {
  readonly id: Id | undefined;
  readonly error: Failure;
}

/** Never throws. A refusal carries the request's id whenever that can be read. */
export function readRequest(frame: Buffer, maxMessageMb: number): CheckedRequest | RefusedRequest {
  let id: Id | undefined;
  let index: number | undefined;
  try {
    if (frame.length > maxMessageMb * MEGABYTE) {
      const problem = `The request has ${frame.length} bytes; the limit is ${maxMessageMb} MB.`;
      throw new EstavelleError("too_large", `${problem} Send tables as files, or raise --max-message-mb.`);
    }
    scanFrame(frame, maxMessageMb * LIMITS.valuesPerMegabyte);
    const request = asMap("The request", decode(frame));
    id = Number.isSafeInteger(request.id) ? (request.id as number) : asName("id", request.id);
    checkKeys("The request", request, ["method"], ["method", "params", "model", "id", "client"]);
    const names = {
      client: asName("client", request.client),
      model: asName("model", request.model) ?? "default",
    };
    if (request.method !== "batch") return { id, ...names, isBatch: false, calls: [readCall(request)] };
    const calls = listCalls(request.params).map((item, k) => {
      index = k;
      return readCall(checkKeys("A call", asMap("A call", item), ["method"], ["method", "params"]));
    });
    return { id, ...names, isBatch: true, calls };
  } catch (error) {
    return { id, error: toFailure(error, index) };
  }
}

function listCalls(params: unknown): unknown[] {
  const { calls } = readParams("batch", params, ["calls"]);
  if (!Array.isArray(calls)) throw invalid(`calls is ${show(calls)}; it must be a list.`);
  if (calls.length <= LIMITS.callsInBatch) return calls;
  const problem = `The batch has ${calls.length} calls; the limit is ${LIMITS.callsInBatch}.`;
  throw new EstavelleError("too_large", `${problem} Split it.`);
}

function readCall({ method, params }: Record<string, unknown>): CheckedCall {
  if (typeof method !== "string") throw invalid(`method is ${show(method)}; it must be a string.`);
  if (method === "batch") throw invalid("A batch cannot hold a batch. List its calls in the outer one.");
  if (!Object.hasOwn(METHODS, method)) {
    const guess = nearest(method, [...Object.keys(METHODS), "batch"]);
    const hint = guess ? `Did you mean "${guess}"?` : "The reply to hello lists the methods.";
    throw new EstavelleError("unknown_method", `There is no method ${show(method)}. ${hint}`);
  }
  const names: readonly string[] = METHODS[method as Method];
  const given = readParams(method, params, names);
  const args = names.map((name) =>
    unpackArrays(given[name] ?? undefined, (bin) => {
      if (name === "state") return bin;
      throw invalid(`${name} holds a bare bin. Send numbers as {dtype, data}, and text as a string.`);
    }),
  );
  return { method: method as Method, args };
}

function readParams(method: string, params: unknown, names: readonly string[]): Record<string, unknown> {
  const given = asMap("params", params ?? {});
  if (names.length === 0 && Object.keys(given).length > 0) throw invalid(`${method} takes no params.`);
  const required = names.filter((name) => !OPTIONAL_PARAMS.some((optional) => optional === name));
  return checkKeys(`The params of ${method}`, given, required, names);
}

function asMap(what: string, value: unknown): Record<string, unknown> {
  if (isMap(value)) return value;
  throw invalid(`${what} is ${value instanceof Uint8Array ? "a bin" : show(value)}; it must be a map.`);
}

function asName(key: string, value: unknown): string | undefined {
  if (value === undefined || value === null) return undefined;
  if (typeof value === "string" && value.length <= LIMITS.nameLength) return value;
  const rule = `${key === "id" ? "an integer below 2^53 or " : ""}a string of at most ${LIMITS.nameLength} characters`;
  throw invalid(`${key} is ${show(value)}; it must be ${rule}.`);
}

function checkKeys(
  what: string,
  map: Record<string, unknown>,
  required: readonly string[],
  known: readonly string[],
): Record<string, unknown> {
  for (const key in map) {
    if (known.includes(key)) continue;
    throw invalid(`${what}: ${unknownKey(key, known)}`);
  }
  const missing = required.find((key) => !Object.hasOwn(map, key));
  if (missing) throw invalid(`${what}: the key "${missing}" is missing.`);
  return map;
}

function invalid(message: string): EstavelleError {
  return new EstavelleError("invalid_request", message);
}
