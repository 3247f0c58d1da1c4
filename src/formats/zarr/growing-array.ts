import type { OutputFile, OutputFolder } from "../output-folder.js";
import {
  type ArrayHeader,
  arrayHeader,
  bytesOf,
  chunkName,
  DTYPES,
  type NumberArray,
  type NumberType,
} from "./layout.js";

/** Stretches of this many zeros are not written. They take no time, and on most disks no room. */
const BLOCK = 512;

/** An array that gains a row at a time. Each row goes straight to its place in its chunk's file. */
export class GrowingArray {
  /** With no rows. */
  readonly header: ArrayHeader;
  readonly rowBytes: number;
  private readonly folder: OutputFolder;
  private readonly path: string;
  /** Holds a row in the stored type, if that is not float64. */
  private readonly narrowed: NumberArray | undefined;
  private chunk: OutputFile | undefined;

  constructor(folder: OutputFolder, path: string, type: NumberType, chunks: readonly number[]) {
    this.header = arrayHeader([0, ...chunks.slice(1)], chunks, DTYPES.get(type) as string);
    this.folder = folder;
    this.path = path;
    this.rowBytes = type.BYTES_PER_ELEMENT * (chunks[1] ?? 1);
    this.narrowed = type === Float64Array ? undefined : new type(chunks[1] ?? 1);
  }

  /** The chunks that hold the first `rows` rows, and how much of each those take. */
  files(rows: number): { file: string; bytes: number }[] {
    const [chunkRows] = this.header.chunks;
    return Array.from({ length: Math.ceil(rows / chunkRows) }, (_, index) => ({
      file: this.file(index),
      bytes: this.rowBytes * Math.min(chunkRows, rows - index * chunkRows),
    }));
  }

  /** Rows must come in order. The first one written drops what its chunk held from there on. */
  write(row: number, given: Float64Array): void {
    if (this.narrowed) narrow(given, this.narrowed);
    const values = this.narrowed ?? given;
    const bytes = bytesOf(values);
    const size = values.BYTES_PER_ELEMENT;
    const offset = (row % this.header.chunks[0]) * this.rowBytes;
    const chunk = offset > 0 && this.chunk ? this.chunk : this.openChunk(row, offset);
    for (let start = 0; start < given.length; start += BLOCK) {
      const end = endOfValues(given, start);
      if (end > start) chunk.writeAt(offset + size * start, bytes.subarray(size * start, size * end));
      start = end;
    }
  }

  private openChunk(row: number, offset: number): OutputFile {
    const [chunkRows] = this.header.chunks;
    const file = this.file(Math.floor(row / chunkRows));
    this.chunk?.close();
    this.chunk = offset > 0 ? this.folder.reopen(file) : this.folder.create(file);
    if (offset > 0) this.chunk.resize(offset);
    this.chunk.resize(chunkRows * this.rowBytes);
    return this.chunk;
  }

  private file(index: number): string {
    return `${this.path}/${chunkName(index, this.header.shape.length)}`;
  }
}

/** Several times as fast as `set`, between arrays of different types. */
function narrow(values: Float64Array, narrowed: NumberArray): void {
  for (let k = 0; k < values.length; k++) narrowed[k] = values[k];
}

/** Where the first block of zeros from `start` on begins, or the end of the values. */
function endOfValues(values: Float64Array, start: number): number {
  for (let block = start; block < values.length; block += BLOCK) {
    const end = Math.min(block + BLOCK, values.length);
    let k = block;
    while (k < end && values[k] === 0) k++;
    if (k === end) return block;
  }
  return values.length;
}
