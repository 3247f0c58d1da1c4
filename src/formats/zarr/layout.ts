import { endianness } from "node:os";

// Zarr version 2, without compression, and chunked along the first dimension only.

export type NumberArray = Float64Array | Float32Array | Int32Array | Int8Array;
export type Attributes = Readonly<Record<string, string | number | readonly number[]>>;

/** The content of a `.zarray` file. */
export interface ArrayHeader {
  readonly shape: readonly number[];
  readonly chunks: readonly number[];
  readonly dtype: string;
  readonly compressor: null;
  readonly fill_value: "NaN" | null;
  readonly filters: null;
  readonly order: "C";
  readonly zarr_format: 2;
}

/** All the store's headers and attributes in one file, which is what xarray reads. */
export const CONSOLIDATED = ".zmetadata";

const BYTE_ORDER = endianness() === "LE" ? "<" : ">";
/** Followed by the number of characters, each of which is a 32-bit code point. */
export const TEXT_DTYPE = `${BYTE_ORDER}U`;

export interface NumberType {
  new (length: number): NumberArray;
  readonly BYTES_PER_ELEMENT: number;
}

export const DTYPES = new Map<NumberType, string>([
  [Float64Array, `${BYTE_ORDER}f8`],
  [Float32Array, `${BYTE_ORDER}f4`],
  [Int32Array, `${BYTE_ORDER}i4`],
  [Int8Array, "|i1"],
]);

export function arrayHeader(shape: readonly number[], chunks: readonly number[], dtype: string): ArrayHeader {
  return {
    shape,
    chunks: chunks.map((size) => Math.max(1, size)),
    dtype,
    compressor: null,
    // xarray hides the values that equal a fill value, so whole numbers and text have none.
    fill_value: dtype[1] === "f" ? "NaN" : null,
    filters: null,
    order: "C",
    zarr_format: 2,
  };
}

export function chunkName(index: number, rank: number): string {
  return `${index}${".0".repeat(Math.max(0, rank - 1))}`;
}

/** True of the files that an array's folder holds. */
export function isArrayFile(name: string): boolean {
  return /^(\.zarray|\.zattrs|\d+(\.0)?)$/.test(name);
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

export function encodeValues(values: NumberArray | readonly string[]): {
  dtype: string;
  numbers: NumberArray;
} {
  if (ArrayBuffer.isView(values)) {
    return { dtype: DTYPES.get(values.constructor as NumberType) as string, numbers: values };
  }
  const width = values.reduce((widest, text) => Math.max(widest, text.length), 1);
  const numbers = new Int32Array(width * values.length);
  for (let row = 0; row < values.length; row++) {
    const text = values[row];
    for (let k = 0, at = width * row; k < text.length; at++) {
      numbers[at] = text.codePointAt(k) as number;
      k += numbers[at] > 0xffff ? 2 : 1;
    }
  }
  return { dtype: TEXT_DTYPE + width, numbers };
}

export function decodeTexts(points: Int32Array, width: number): string[] {
  return Array.from({ length: points.length / width }, (_, row) => {
    let text = "";
    for (let at = width * row; at < width * (row + 1); at++) text += String.fromCodePoint(points[at]);
    return text.replace(/\0+$/, "");
  });
}
