import type { TimeZone } from "../../base/time-zones.js";
import { listIds, show } from "../../base/wording.js";
import type { Path } from "../../formats/document.js";
import { decodeText } from "../../formats/files.js";
import type { DateOrder } from "../../formats/tables/dates.js";
import { describeOverflow } from "../../formats/tables/delimited.js";
import { NumberReader } from "../../formats/tables/numbers.js";
import { parseSeriesTable, type SeriesTable } from "../../formats/tables/series-table.js";
import type { SeriesFileSpec } from "../../model/model-file.js";
import { type Context, readNamedFile } from "../common/context.js";
import type { Problems } from "../common/problems.js";
import { checkOrder, readTimeColumn, rowsInOrder, timeTexts } from "./series-times.js";

/** A file of series with its times read and checked. A reading's index counts from the first row of readings. */
export class SeriesFile {
  readonly name: string;
  readonly table: SeriesTable;
  readonly numbers: NumberReader;
  /** s */
  readonly times: Float64Array;
  /** The times as written. */
  readonly texts: readonly string[];
  private readonly readings: Int32Array;
  private readonly problems: Problems;

  constructor(
    name: string,
    bytes: Uint8Array,
    clock: { order?: DateOrder; zone?: TimeZone },
    context: Context,
  ) {
    const table = parseSeriesTable(decodeText(bytes));
    const { rows, timeColumns, valueColumns, delimiter, readings } = table;
    this.name = name;
    this.table = table;
    this.readings = readings;
    this.problems = context.problems;
    this.numbers = new NumberReader(() => rows.inColumns([...valueColumns, ...timeColumns]), delimiter);
    this.texts = timeTexts(table);
    // A fault of one row matters only if the run needs that row.
    const faults: [index: number, message: string][] = [];
    const rowProblem = (index: number, message: string): void => void faults.push([index, message]);
    const problem = this.problem.bind(this);
    const times = readTimeColumn(
      this,
      { order: clock.order, zone: clock.zone, problem, rowProblem },
      context,
    );
    readings.forEach((row, index) => {
      const overflow = describeOverflow(table, row);
      if (!overflow) return;
      rowProblem(index, overflow);
      times[index] = Number.NaN;
    });
    checkOrder(times, (index) => show(this.texts[index]), rowProblem);
    this.times = times;
    if (faults.length === 0) return;
    const kept = rowsInOrder(times, context.time?.end ?? Infinity);
    if (!kept) {
      for (const [index, message] of faults) problem(index, message);
      return;
    }
    const faulty = faults.map(([index]) => String(this.rowNumber(index)));
    const first = `In row ${faulty[0]}, ${faults[0][1]}`;
    context.problems.notes.push(`Left out of ${name}, outside the run: ${listIds("row", faulty)}. ${first}`);
    this.times = Float64Array.from(kept, (index) => times[index]);
    this.texts = Array.from(kept, (index) => this.texts[index]);
    this.readings = kept.map((index) => readings[index]);
  }

  rowNumber(index: number): number {
    return this.table.rows.rowNumber(this.readings[index]);
  }

  cell(index: number, position: number): string {
    const { rows, header, isFixedWidth } = this.table;
    const row = this.readings[index];
    return isFixedWidth && rows.width(row) < header.length ? "" : rows.cell(row, position);
  }

  problem(index: number, message: string): void {
    this.problems.add(`${this.name}, row ${this.rowNumber(index)}`, message);
  }
}

/** Each file is read, and its faults are reported, once for a model, however many series it holds. */
const opened = new WeakMap<Problems, Map<string, SeriesFile | undefined>>();

export function openSeriesFile(
  { file, date_order: order }: SeriesFileSpec,
  zone: TimeZone | undefined,
  path: Path,
  context: Context,
): SeriesFile | undefined {
  const files = opened.get(context.problems) ?? new Map<string, SeriesFile | undefined>();
  opened.set(context.problems, files);
  const key = `${order} ${zone?.name} ${file}`;
  if (!files.has(key)) {
    const parse = (bytes: Uint8Array): SeriesFile => new SeriesFile(file, bytes, { order, zone }, context);
    files.set(key, readNamedFile(context, [...path, "file"], file, parse));
  }
  return files.get(key);
}
