import type { OutputFile, OutputFolder } from "../../formats/output-folder.js";
import { formatCsvRow } from "../../formats/tables/delimited.js";
import type { TableSpec } from "./table-spec.js";

/** A CSV file that only ever holds whole rows. */
export class TableWriter {
  readonly spec: TableSpec;
  /** Bytes. */
  length: number;
  private readonly file: OutputFile;

  /** Starts a new file, or with a `length` above 0 keeps that much of the one that is there. */
  constructor(folder: OutputFolder, spec: TableSpec, length: number) {
    this.spec = spec;
    this.length = length;
    this.file = length > 0 ? folder.reopen(`${spec.name}.csv`) : folder.create(`${spec.name}.csv`);
    if (length > 0) this.file.resize(length);
    else this.write(formatCsvRow(spec.header));
  }

  append(): void {
    this.write(this.spec.lines());
  }

  private write(text: string): void {
    const bytes = Buffer.from(text);
    try {
      this.file.writeAt(this.length, bytes);
    } catch (error) {
      this.file.resize(this.length);
      throw error;
    }
    this.length += bytes.length;
  }
}
