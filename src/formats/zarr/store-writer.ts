import type { OutputFile, OutputFolder } from "../output-folder.js";
import { GrowingArray } from "./growing-array.js";
import {
  type Attributes,
  arrayHeader,
  bytesOf,
  CONSOLIDATED,
  chunkName,
  encodeValues,
  type NumberArray,
  type NumberType,
} from "./layout.js";

interface ArraySpec {
  readonly name: string;
  readonly dimensions: readonly string[];
  readonly attributes: Attributes;
}

export interface FixedSpec extends ArraySpec {
  readonly values: NumberArray | readonly string[];
}

/** Its first dimension is the one that grows. */
export interface GrowingSpec extends ArraySpec {
  readonly type: NumberType;
  /** The values of the next row. */
  readonly read: () => Float64Array;
}

export interface StoreSpec {
  readonly attributes: Attributes;
  /** The length of each dimension but the one that grows. */
  readonly sizes: Readonly<Record<string, number>>;
  readonly chunkRows: number;
  readonly fixed: readonly FixedSpec[];
  readonly growing: readonly GrowingSpec[];
}

const GROUP = { zarr_format: 2 };
const COUNT_WIDTH = 16;

/**
 * Writes a Zarr group that can be opened at any moment. A row counts once the headers say so. They give
 * the count a fixed width, so that one small write in place updates each, even on a full disk.
 */
export class StoreWriter {
  rows = 0;
  private readonly folder: OutputFolder;
  private readonly path: string;
  private readonly spec: StoreSpec;
  private readonly arrays: GrowingArray[];
  /** Each file's text, up to its last count, split at the counts. */
  private readonly headers: { file: OutputFile; pieces: string[] }[] = [];

  constructor(folder: OutputFolder, path: string, spec: StoreSpec) {
    this.folder = folder;
    this.path = path;
    this.spec = spec;
    this.arrays = spec.growing.map(({ name, type, dimensions }) => {
      const chunks = dimensions.map((dimension) => spec.sizes[dimension] ?? spec.chunkRows);
      return new GrowingArray(folder, `${path}/${name}`, type, chunks);
    });
  }

  get rowBytes(): number {
    return this.arrays.reduce((total, { rowBytes }) => total + rowBytes, 0);
  }

  /** The files that must be there to carry on after `rows` rows. */
  files(rows: number): { file: string; bytes: number }[] {
    return this.arrays.flatMap((array) => array.files(rows));
  }

  /** Starts a new store, or with `rows` above 0 takes up the one that is there after that many. */
  open(rows: number): void {
    const { attributes, sizes, fixed, growing } = this.spec;
    const counted = new Map(growing.map(({ name }, k) => [`${name}/.zarray`, this.arrays[k].header]));
    const constant = new Map<string, object>([
      [".zgroup", GROUP],
      [".zattrs", attributes],
    ]);
    const write = (key: string, content: string | Uint8Array): void => {
      if (rows === 0) this.folder.write(`${this.path}/${key}`, content);
    };
    for (const { name, dimensions, values } of fixed) {
      const shape = dimensions.map((dimension) => sizes[dimension]);
      const { dtype, numbers } = encodeValues(values);
      write(`${name}/${chunkName(0, shape.length)}`, bytesOf(numbers));
      constant.set(`${name}/.zarray`, arrayHeader(shape, shape, dtype));
    }
    for (const { name, dimensions, attributes } of [...fixed, ...growing]) {
      constant.set(`${name}/.zattrs`, { _ARRAY_DIMENSIONS: dimensions, ...attributes });
    }
    this.rows = rows;
    for (const [key, value] of constant) write(key, JSON.stringify(value));
    for (const [key, header] of counted) this.openHeader(key, header, 1);
    const metadata = Object.fromEntries([...counted, ...constant]);
    this.openHeader(CONSOLIDATED, { zarr_consolidated_format: 1, metadata }, counted.size);
  }

  append(): void {
    this.arrays.forEach((array, k) => {
      array.write(this.rows, this.spec.growing[k].read());
    });
    this.rows++;
    for (const { file, pieces } of this.headers) file.writeAt(0, Buffer.from(this.withCount(pieces)));
  }

  private openHeader(key: string, content: object, counts: number): void {
    const path = `${this.path}/${key}`;
    const pieces = JSON.stringify(content).split(/(?<="shape":\[)0/);
    const head = [...pieces.slice(0, counts), ""];
    this.folder.replace(path, this.withCount(head) + pieces.slice(counts).join("0"));
    this.headers.push({ file: this.folder.reopen(path), pieces: head });
  }

  private withCount(pieces: readonly string[]): string {
    return pieces.join(String(this.rows).padStart(COUNT_WIDTH));
  }
}
