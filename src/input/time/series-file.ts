import { nearest, show } from "../../base/wording.js";
import type { Path } from "../../formats/document.js";
import { decodeText } from "../../formats/files.js";
import type { DateOrder } from "../../formats/tables/dates.js";
import { describeOverflow } from "../../formats/tables/delimited.js";
import { splitHeading } from "../../formats/tables/headings.js";
import { looksLikeNumber, NumberReader } from "../../formats/tables/numbers.js";
import { parseSeriesTable, type SeriesTable } from "../../formats/tables/series-table.js";
import type { SeriesFileSpec } from "../../model/model-file.js";
import { type Context, readNamedFile } from "../common/context.js";
import type { Problems } from "../common/problems.js";
import { checkOrder, readTimeColumn, timeTexts } from "./series-times.js";

/** A file of series with its times read and checked. A reading's index counts from the first row of readings. */
export class SeriesFile {
  readonly name: string;
  readonly table: SeriesTable;
  readonly numbers: NumberReader;
  /** s */
  readonly times: Float64Array;
  /** The times as written. */
  readonly texts: readonly string[];
  private readonly problems: Problems;

  constructor(name: string, bytes: Uint8Array, order: DateOrder | undefined, { problems, time }: Context) {
    const table = parseSeriesTable(decodeText(bytes));
    const { rows, timeColumns, valueColumns, delimiter } = table;
    this.name = name;
    this.table = table;
    this.problems = problems;
    this.numbers = new NumberReader(() => rows.inColumns([...valueColumns, ...timeColumns]), delimiter);
    this.texts = timeTexts(table);
    const problem = this.problem.bind(this);
    for (const index of this.texts.keys()) {
      const overflow = describeOverflow(table, table.firstRow + index);
      if (overflow) problem(index, overflow);
    }
    this.times = readTimeColumn(this, time?.start, order, problem);
    checkOrder(this.times, (index) => show(this.texts[index]), problem);
  }

  rowNumber(index: number): number {
    return this.table.rows.rowNumber(this.table.firstRow + index);
  }

  cell(index: number, position: number): string {
    return this.table.rows.cell(this.table.firstRow + index, position);
  }

  problem(index: number, message: string): void {
    this.problems.add(`${this.name}, row ${this.rowNumber(index)}`, message);
  }

  /** The position of the column with this heading or number from 1; by default, of the only one with numbers. */
  findColumn(wanted: string | number | undefined, path: Path): number | undefined {
    const { header, valueColumns } = this.table;
    const candidates = wanted === undefined ? this.numericColumns() : this.columnsCalled(String(wanted));
    if (candidates.length === 1) return candidates[0];
    if (typeof wanted === "number" && valueColumns.includes(wanted - 1)) return wanted - 1;
    const listed = candidates.length > 0 ? candidates : valueColumns;
    const names = listed
      .slice(0, 20)
      .map((position) => (header[position] ? show(header[position]) : position + 1));
    const guess = typeof wanted === "string" && candidates.length === 0 && nearest(wanted, header);
    const called = wanted === undefined ? "of values" : `called ${show(wanted)}`;
    const fact = `${this.name} has ${candidates.length > 0 ? "several columns" : "no column"} ${called}.`;
    const choice = `Set "column" to one of ${names.join(", ")}, or to a column's number from 1.`;
    const remedy = guess ? `Did you mean ${show(guess)}?` : names.length > 0 ? choice : "Add one.";
    this.problems.add(wanted === undefined ? path : [...path, "column"], `${fact} ${remedy}`);
    return undefined;
  }

  private numericColumns(): readonly number[] {
    const { header, valueColumns } = this.table;
    const hasNumber = (position: number): boolean =>
      this.texts.some((_, index) => looksLikeNumber(this.cell(index, position)));
    // A named column with nothing in it may be the sensor that failed, so it is not passed over.
    const isBlank = (position: number): boolean =>
      this.texts.every((_, index) => !this.cell(index, position));
    const isRemarks = (position: number): boolean =>
      /^(notes?|comments?|remarks?|flags?|)$/i.test(header[position]);
    if (valueColumns.length === 1) return valueColumns;
    return valueColumns.filter(
      (position) => hasNumber(position) || (isBlank(position) && !isRemarks(position)),
    );
  }

  private columnsCalled(wanted: string): readonly number[] {
    const { header } = this.table;
    const others = [...header.keys()].filter((position) => !this.table.timeColumns.includes(position));
    const spellings = [
      (heading: string) => heading,
      (heading: string) => heading.toLowerCase(),
      (heading: string) => splitHeading(heading).name,
    ];
    for (const spell of spellings) {
      const found = others.filter(
        (position) => spell(header[position].normalize()) === spell(wanted.normalize()),
      );
      if (found.length > 0) return found;
    }
    return [];
  }
}

/** Each file is read, and its faults are reported, once for a model, however many series it holds. */
const opened = new WeakMap<Problems, Map<string, SeriesFile | undefined>>();

export function openSeriesFile(spec: SeriesFileSpec, path: Path, context: Context): SeriesFile | undefined {
  const files = opened.get(context.problems) ?? new Map<string, SeriesFile | undefined>();
  opened.set(context.problems, files);
  const key = `${spec.date_order} ${spec.file}`;
  if (!files.has(key)) {
    const parse = (bytes: Uint8Array): SeriesFile =>
      new SeriesFile(spec.file, bytes, spec.date_order, context);
    files.set(key, readNamedFile(context, [...path, "file"], spec.file, parse));
  }
  return files.get(key);
}
