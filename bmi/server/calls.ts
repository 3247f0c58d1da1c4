import { EstavelleError } from "../../src/base/errors.js";
import { Estavelle } from "../estavelle.js";
import { decode, unpackArrays } from "../protocol/codec.js";
import type { Failure, Method } from "../protocol/messages.js";
import { greeting, METHODS } from "../protocol/methods.js";
import { MEGABYTE } from "./limits.js";
import { outline } from "./outline.js";

export interface CheckedCall {
  readonly method: Method;
  /** Each value is still MessagePack. */
  readonly params: ReadonlyMap<string, Uint8Array>;
}

/** The result of every call, or else the first failure, with its call's index. */
export type Outcome = { readonly results: unknown[] } | { readonly error: Failure };

export interface ModelSettings {
  /** Undefined if paths are not confined. */
  readonly root: string | undefined;
  readonly instance: string;
  readonly maxMessageMb: number;
}

/** One `Estavelle`, called by the names of its methods. */
export class ServedModel {
  private readonly model: Estavelle;
  private readonly settings: ModelSettings;

  constructor(settings: ModelSettings) {
    this.model = new Estavelle({ root: settings.root });
    this.settings = settings;
  }

  /** Asked of the model, because a finalize that fails to write its results has still freed it. */
  get isInitialized(): boolean {
    try {
      return this.model.get_current_time() >= 0;
    } catch {
      return false;
    }
  }

  run(calls: readonly CheckedCall[]): Outcome {
    const { maxMessageMb } = this.settings;
    const results: unknown[] = [];
    let bytes = 0;
    try {
      for (const call of calls) {
        const result = this.call(call);
        bytes += sizeOf(result);
        if (bytes > maxMessageMb * MEGABYTE) {
          const remedy = "Ask for less at once, or raise --max-message-mb.";
          throw new EstavelleError("too_large", `The reply would be over ${maxMessageMb} MB. ${remedy}`);
        }
        results.push(result);
      }
      return { results };
    } catch (error) {
      return { error: toFailure(error, results.length) };
    }
  }

  private call({ method, params }: CheckedCall): unknown {
    if (method === "hello") return greeting(this.settings.instance);
    // Without a model no list is of use, and the server's own thread must not spend its time on one.
    const read = method === "initialize" || this.isInitialized ? decode : outline;
    const args = METHODS[method].map((name) => {
      const bytes = params.get(name);
      return bytes && toArgument(name, read(bytes));
    });
    // A later call of the same batch could overwrite the live array before it is sent.
    const served = method === "get_value_ptr" ? "get_value" : method;
    // No destination comes over the wire, and here BMI puts it before the indices.
    const given = method === "get_value_at_indices" ? [args[0], undefined, args[1]] : args;
    return Reflect.apply(this.model[served], this.model, given);
  }
}

function toArgument(name: string, value: unknown): unknown {
  return unpackArrays(value ?? undefined, (bin) => {
    if (name === "state") return bin;
    const remedy = "Send numbers as {dtype, data}, and text as a string.";
    throw new EstavelleError("invalid_request", `${name} holds a bare bin. ${remedy}`);
  });
}

export function toFailure(error: unknown, index?: number): Failure {
  const failure: Failure =
    error instanceof EstavelleError
      ? { code: error.code, message: error.message }
      : { code: "internal_error", message: `The server met a fault of its own: ${error}` };
  if (error instanceof EstavelleError && error.problems.length > 0) failure.problems = [...error.problems];
  if (index !== undefined) failure.index = index;
  return failure;
}

/** About the bytes that a result takes on the wire. */
function sizeOf(value: unknown): number {
  if (typeof value === "string") return value.length + 1;
  if (typeof value !== "object" || value === null) return 9;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  return Object.values(value).reduce((sum: number, item) => sum + sizeOf(item), 1);
}
