import { nearest, show } from "../../base/wording.js";
import { decodeText, FormatError } from "../../formats/files.js";
import {
  type DelimitedText,
  describeOverflow,
  parseDelimited,
  unescapeFormula,
} from "../../formats/tables/delimited.js";
import { splitHeading, unitInCell } from "../../formats/tables/headings.js";
import { NumberReader } from "../../formats/tables/numbers.js";
import type { Problems } from "./problems.js";
import { type Columns, Table } from "./table.js";

const TEXT_COLUMNS = ["id", "from", "to", "shape", "flags"];
const USUAL_UNIT = /^(|-|units?|m|metres?|meters?|m ?a\.?s\.?l\.?|s[/ ]m.*)$/;
const FOREIGN_UNIT = /^(mm|cm|dm|km|ft|feet|foot|in|inch|inches|deg|degrees|°)$/;

/** Rows from a delimited text file, whose columns are found by their headings. */
export class FileTable extends Table {
  readonly rowCount: number;
  private readonly file: string;
  private readonly text: DelimitedText;
  private readonly position = new Map<string, number>();
  /** 1 if a row of units follows the header. */
  private readonly firstRow: number;
  private readonly numbers: NumberReader;

  constructor(file: string, bytes: Uint8Array, columns: Columns, problems: Problems) {
    super(problems);
    const content = decodeText(bytes);
    const text = parseDelimited(content, (cells) => {
      const found = cells.map((heading) => columnFor(heading, columns));
      const has = (column: string): boolean => found.includes(column);
      return columns.required.every(has) && (columns.oneOf?.some(has) ?? true);
    });
    if (!text) {
      const start =
        content.trim() === "" ? "is empty" : `starts with ${show(content.trim().split("\n", 1)[0])}`;
      const more = columns.oneOf ? ` and one of ${columns.oneOf.join(", ")}` : "";
      throw new FormatError(
        `it needs a header row with the columns ${columns.required.join(", ")}${more}, but ${start}.`,
      );
    }
    this.file = file;
    this.text = text;
    this.firstRow = Number(hasRowOfUnits(text, columns));
    this.rowCount = text.rows.rowCount - this.firstRow;
    this.findColumns(columns);
    const numeric = [...this.position].filter(([column]) => !TEXT_COLUMNS.includes(column));
    const positions = numeric.map(([, position]) => position);
    this.numbers = new NumberReader(() => text.rows.inColumns(positions), text.delimiter);
    for (let row = 0; row < this.rowCount; row++) {
      const overflow = describeOverflow(text, this.firstRow + row);
      if (overflow) this.problem(row, overflow);
    }
  }

  cell(row: number, column: string): string | undefined {
    const position = this.position.get(column);
    return position === undefined
      ? undefined
      : unescapeFormula(this.text.rows.cell(this.firstRow + row, position)) || undefined;
  }

  place(row: number): string {
    return `${this.file}, ${this.rowName(row)}`;
  }

  rowName(row: number): string {
    return `row ${this.text.rows.rowNumber(this.firstRow + row)}`;
  }

  protected override toNumber(cell: unknown): number {
    return this.numbers.read(String(cell));
  }

  private findColumns(columns: Columns): void {
    const { header } = this.text;
    const ignored: string[] = [];
    // A column's own name wins over its synonyms, and an earlier synonym over a later one.
    const names = header.map((heading) => splitHeading(heading).name);
    const preferred = (column: string): string | undefined =>
      [column, ...columns.known[column]].find((name) => names.includes(name));
    header.forEach((heading, position) => {
      const column = columnFor(heading, columns);
      if (column === undefined || names[position] !== preferred(column)) {
        if (heading !== "") ignored.push(heading);
        return;
      }
      const earlier = this.position.get(column);
      if (earlier !== undefined) {
        const both = `${show(header[earlier])} and ${show(heading)}`;
        this.problems.add(this.file, `the columns ${both} both give ${column}. Rename or remove one.`);
      }
      const unitBelow = this.firstRow > 0 ? unitInCell(this.text.rows.cell(0, position)) : "";
      if (FOREIGN_UNIT.test(splitHeading(heading).unit || unitBelow)) {
        this.problems.add(this.file, `the column ${show(heading)} is not in metres. Convert it.`);
      }
      this.position.set(column, earlier ?? position);
    });
    const absent = Object.keys(columns.known).filter((name) => name.length > 2 && !this.position.has(name));
    const described = ignored.map((heading) => {
      const guess = nearest(heading, absent);
      return guess ? `${show(heading)} (did you mean "${guess}"?)` : show(heading);
    });
    this.problems.noteAll("column", described, `Not used from ${this.file}`);
  }
}

function hasRowOfUnits({ header, rows }: DelimitedText, columns: Columns): boolean {
  if (rows.rowCount === 0) return false;
  const isUnit = (unit: string): boolean => USUAL_UNIT.test(unit) || FOREIGN_UNIT.test(unit);
  const read = header.flatMap((heading, position) => {
    const column = columnFor(heading, columns);
    return column === undefined ? [] : [{ column, unit: unitInCell(rows.cell(0, position)) }];
  });
  return (
    read.every(({ unit }) => isUnit(unit)) &&
    read.some(({ column, unit }) => unit !== "" && !TEXT_COLUMNS.includes(column))
  );
}

function columnFor(heading: string, { known }: Columns): string | undefined {
  const { name } = splitHeading(heading);
  return Object.keys(known).find((column) => column === name || known[column].includes(name));
}
