import type { Dataset, Field } from "../dataset.js";

/** A field, and the way to its values. They are read when asked for, so a long run costs no memory. */
export interface FieldReader {
  readonly field: Field;
  /** At every node or conduit. */
  frame(frame: number): Float64Array;
  /** In every frame. The regime has none. */
  series?(row: number): Float64Array;
}

/** All that the page can be given. `readers` is in the order of the dataset's fields. */
export interface Exhibit {
  readonly dataset: Dataset;
  readonly readers: readonly FieldReader[];
}

/** A frame as the page takes it. */
export function frameBytes(reader: FieldReader, frame: number): Uint8Array {
  return new Uint8Array(new Float32Array(reader.frame(frame)).buffer);
}
