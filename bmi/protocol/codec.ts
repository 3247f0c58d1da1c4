// These entry points leave out msgpackr's native addon, which only speeds up strings.
import { Packr } from "msgpackr/pack";
import { Unpackr } from "msgpackr/unpack";
import { EstavelleError } from "../../src/base/errors.js";
import { show } from "../../src/base/wording.js";
import type { PackedArray } from "./messages.js";

/** msgpackr's defaults are not plain MessagePack. */
const PLAIN = {
  useRecords: false,
  variableMapSize: true,
  int64AsType: "number",
  encodeUndefinedAsNil: true,
} as const;
const packer = new Packr(PLAIN);
const unpacker = new Unpackr(PLAIN);

const DTYPES = { float64: Float64Array, int32: Int32Array };

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

/** Typed arrays, wherever they lie, go as packed arrays, a `Uint8Array` as bin, and a date as text. */
export function encode(message: object): Uint8Array {
  const frame = packer.pack(packArrays(message));
  // The frame is a view on the packer's buffer. One that is kept for a retry must not hold on to a huge one.
  return frame.buffer.byteLength > 2 * frame.length + 2 ** 19 ? new Uint8Array(frame) : frame;
}

/** Packed arrays stay maps until `unpackArrays`. */
export function decode(frame: Uint8Array): unknown {
  return unpacker.unpack(frame);
}

function packArrays(value: unknown): unknown {
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return value;
  if (Array.isArray(value)) return value.map(packArrays);
  if (value instanceof Date) return value.toJSON();
  if (!ArrayBuffer.isView(value)) {
    const given = Object.entries(value).filter(([, item]) => item !== undefined);
    return Object.fromEntries(given.map(([key, item]) => [key, packArrays(item)]));
  }
  const isPackable = value instanceof Float64Array || value instanceof Int32Array;
  const array = isPackable ? value : Float64Array.from(value as Float32Array, Number);
  const data = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
  return { dtype: array instanceof Int32Array ? "int32" : "float64", data } satisfies PackedArray;
}

/** Turns each packed array within a decoded value into a typed one, in place. */
export function unpackArrays(value: unknown, onBin: (bin: Uint8Array) => Uint8Array): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Uint8Array) return onBin(value);
  if (Array.isArray(value)) {
    for (let k = 0; k < value.length; k++) value[k] = unpackArrays(value[k], onBin);
    return value;
  }
  const map = value as Record<string, unknown>;
  if ("dtype" in map) return unpackArray(map);
  for (const key in map) map[key] = unpackArrays(map[key], onBin);
  return map;
}

function unpackArray({ dtype, data }: Record<string, unknown>): Float64Array | Int32Array {
  if (dtype !== "float64" && dtype !== "int32") {
    throw badArray(`dtype is ${show(dtype)}; it must be "float64" or "int32"`);
  }
  if (!(data instanceof Uint8Array)) throw badArray(`data is ${show(data)}; it must be a bin`);
  const size = DTYPES[dtype].BYTES_PER_ELEMENT;
  if (data.length % size !== 0) throw badArray(`data has ${data.length} bytes; each ${dtype} takes ${size}`);
  // A copy, because a bin may start at any byte of its frame.
  return new DTYPES[dtype](new Uint8Array(data).buffer);
}

function badArray(problem: string): EstavelleError {
  return new EstavelleError("invalid_request", `An array's ${problem}.`);
}
