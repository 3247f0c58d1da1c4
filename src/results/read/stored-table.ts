import Papa from "papaparse";
import { unescapeFormula } from "../../formats/tables/delimited.js";

/** One of a run's CSV files. A tidy one repeats the same rows, in the same order, at each time. */
export class StoredTable {
  readonly header: readonly string[];
  private readonly rows: string[][];

  constructor(bytes: Uint8Array) {
    const text = new TextDecoder().decode(bytes);
    // A run that is killed may leave part of a row.
    const whole = text.slice(0, text.lastIndexOf("\n") + 1);
    const { data } = Papa.parse<string[]>(whole, { delimiter: ",", skipEmptyLines: true });
    this.header = (data[0] ?? []).map(unescapeFormula);
    this.rows = data.slice(1);
  }

  firstTimeRowCount(): number {
    const count = this.rows.findIndex(([time]) => time !== this.rows[0][0]);
    return count < 0 ? this.rows.length : count;
  }

  text(column: string, row: number): string {
    return unescapeFormula(this.rows[row][this.header.indexOf(column)] ?? "");
  }

  /** A column at each whole time, from the row at `place` among the `rowsPerTime`. */
  numbers(column: string, place = 0, rowsPerTime = 1): Float64Array {
    const cell = this.header.indexOf(column);
    const length = rowsPerTime > 0 ? Math.floor(this.rows.length / rowsPerTime) : 0;
    return Float64Array.from({ length }, (_, k) => Number(this.rows[place + k * rowsPerTime][cell]));
  }
}
