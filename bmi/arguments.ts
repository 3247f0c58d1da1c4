import { EstavelleError } from "../src/base/errors.js";
import { show } from "../src/base/wording.js";
import type { Indices, Numbers } from "./bmi.js";

// Callers may be plain JavaScript or a wire, so the types of these arguments are checked too.

function isArray(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

function checkArray(what: string, array: unknown, length?: number): void {
  if (!isArray(array)) {
    throw new EstavelleError("invalid_value", `${what} is ${show(array)}; it must be an array of numbers.`);
  }
  if (length !== undefined && array.length !== length) {
    throw new EstavelleError(
      "invalid_value",
      `${what} has length ${array.length}; it must have length ${length}.`,
    );
  }
}

export function toValues(name: string, values: Numbers, length: number): Float64Array {
  checkArray(`The array for ${name}`, values, length);
  if (values instanceof Float64Array) return values;
  return Float64Array.from(values, (value, index) => {
    if (typeof value === "number") return value;
    throw new EstavelleError(
      "invalid_value",
      `${name} at index ${index} is ${show(value)}; it must be a number.`,
    );
  });
}

export function toIndices(name: string, indices: Indices, size: number): Int32Array {
  checkArray(`The list of indices for ${name}`, indices);
  return Int32Array.from(indices as ArrayLike<number | bigint>, (given) => {
    const index = typeof given === "bigint" ? Number(given) : given;
    if (Number.isInteger(index) && index >= 0 && index < size) return index;
    const rule = `it must be a whole number from 0 to ${size - 1}`;
    throw new EstavelleError("invalid_value", `An index for ${name} is ${show(given)}; ${rule}.`);
  });
}

/** Copies `values` into the caller's array, or into a new one if they gave none. */
export function deliver<Dest>(name: string, values: Float64Array | Int32Array, dest: Dest | undefined): Dest {
  if (dest === undefined || dest === null) return values.slice() as Dest;
  checkArray(`The destination for ${name}`, dest, values.length);
  if (Array.isArray(dest)) {
    for (let index = 0; index < values.length; index++) dest[index] = values[index];
    return dest;
  }
  const kind = Object.prototype.toString.call(dest).slice("[object ".length, -1);
  if (!(values instanceof Int32Array ? /^(Int32|Uint32|Float64)/ : /^Float/).test(kind)) {
    const wanted = values.constructor.name;
    throw new EstavelleError(
      "invalid_value",
      `The destination for ${name} is of type ${kind}; use ${wanted}.`,
    );
  }
  (dest as unknown as Float64Array).set(values);
  return dest;
}
