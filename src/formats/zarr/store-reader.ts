import { closeSync, openSync, readSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { confinePath, FormatError, readBytes } from "../files.js";
import {
  type ArrayHeader,
  type Attributes,
  bytesOf,
  CONSOLIDATED,
  chunkName,
  DTYPES,
  decodeTexts,
  type NumberArray,
  type NumberType,
  TEXT_DTYPE,
} from "./layout.js";

/** Reads a store as `StoreWriter` had left it when this was made. Throws FormatError. */
export class StoreReader {
  private readonly path: string;
  private readonly metadata: Readonly<Record<string, unknown>>;

  constructor(path: string) {
    this.path = path;
    const text = bytesOf(readBytes(join(basename(path), CONSOLIDATED), dirname(path))).toString();
    try {
      this.metadata = { ...JSON.parse(text).metadata };
    } catch {
      throw new FormatError(`its ${CONSOLIDATED} is damaged. Copy the results again.`);
    }
  }

  /** Of an array, or without a name of the store. */
  attributes(name?: string): Attributes {
    return { ...(this.metadata[name === undefined ? ".zattrs" : `${name}/.zattrs`] as Attributes) };
  }

  rowCount(name: string): number {
    return this.header(name).shape[0];
  }

  /** `count` rows from `first` on, end to end. */
  rows(name: string, first = 0, count = this.rowCount(name)): Float64Array {
    const type = this.type(name);
    return widen(this.read(name, type, { first, count, column: 0, width: this.header(name).shape[1] ?? 1 }));
  }

  column(name: string, column: number): Float64Array {
    return widen(
      this.read(name, this.type(name), { first: 0, count: this.rowCount(name), column, width: 1 }),
    );
  }

  texts(name: string): string[] {
    const { dtype, shape } = this.header(name);
    if (!dtype.startsWith(TEXT_DTYPE)) throw rewritten(name);
    const width = Number(dtype.slice(TEXT_DTYPE.length));
    const points = this.read(name, Int32Array, { first: 0, count: shape[0], column: 0, width }, width);
    return decodeTexts(points as Int32Array, width);
  }

  private read(
    name: string,
    type: NumberType,
    { first, count, column, width }: Record<"first" | "count" | "column" | "width", number>,
    rowLength = this.header(name).shape[1] ?? 1,
  ): NumberArray {
    const { chunks } = this.header(name);
    const values = new type(count * width);
    const bytes = bytesOf(values);
    const size = type.BYTES_PER_ELEMENT;
    for (let row = first; row < first + count; ) {
      const index = Math.floor(row / chunks[0]);
      const end = Math.min(first + count, (index + 1) * chunks[0]);
      const stride = width === rowLength ? end - row : 1;
      this.withChunk(`${name}/${chunkName(index, chunks.length)}`, (fill) => {
        for (; row < end; row += stride) {
          const at = size * width * (row - first);
          fill(
            bytes.subarray(at, at + size * width * stride),
            size * ((row % chunks[0]) * rowLength + column),
          );
        }
      });
    }
    return values;
  }

  private withChunk(key: string, use: (fill: (bytes: Uint8Array, position: number) => void) => void): void {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(confinePath(join(basename(this.path), key), dirname(this.path)), "r");
      use((bytes, position) => {
        if (readSync(descriptor as number, bytes, 0, bytes.length, position) < bytes.length)
          throw new Error();
      });
    } catch {
      throw new FormatError(`its file ${key} is missing or cut short. Copy the results again.`);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }

  private type(name: string): NumberType {
    const { dtype } = this.header(name);
    for (const [type, code] of DTYPES) if (code === dtype) return type;
    throw rewritten(name);
  }

  private header(name: string): ArrayHeader {
    const header = this.metadata[`${name}/.zarray`] as ArrayHeader | undefined;
    if (!header || !/^\w[\w-]*$/.test(name)) throw new FormatError(`it lacks ${name}. Run the model again.`);
    const { shape, chunks, compressor, filters } = header;
    const isPlain = !compressor && !filters && chunks?.[0] >= 1 && shape?.[0] >= 0;
    if (!isPlain || (shape[1] || 1) !== (chunks[1] ?? 1)) throw rewritten(name);
    return header;
  }
}

function widen(values: NumberArray): Float64Array {
  return values instanceof Float64Array ? values : new Float64Array(values);
}

function rewritten(name: string): FormatError {
  return new FormatError(
    `another program has rewritten ${name}. Open it with xarray, or run the model again.`,
  );
}
