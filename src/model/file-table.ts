import { type DelimitedText, parseDelimited } from "../formats/delimited.js";
import { decodeText, FormatError } from "../formats/files.js";
import { nearest, type Report, show } from "./report.js";
import { type Columns, Table } from "./table.js";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** Reads as a thousands separator just as well as a decimal mark. */
const GROUPED = /^[+-]?[1-9]\d{0,2},\d{3}$/;
const UNIT_IN_HEADING = /\s*[([]([^()[\]]*)[)\]]$|[_ ](m|mm|cm|km|ft|feet|in)$/;
const FOREIGN_UNIT = /^(mm|cm|dm|km|ft|feet|foot|in|inch|inches|deg|degrees|°)$/;

/** Rows from a delimited text file, whose columns are found by their headings. */
export class FileTable extends Table {
  readonly rowCount: number;
  private readonly file: string;
  private readonly text: DelimitedText;
  private readonly position = new Map<string, number>();
  private readonly hasDecimalCommas: boolean;

  constructor(file: string, bytes: Uint8Array, columns: Columns, report: Report) {
    super(report);
    const content = decodeText(bytes);
    const text = parseDelimited(content, (cells) => {
      const found = cells.map((heading) => columnFor(heading, columns));
      return columns.required.every((column) => found.includes(column));
    });
    if (!text) {
      const start =
        content.trim() === "" ? "is empty" : `starts with ${show(content.trim().split("\n", 1)[0])}`;
      throw new FormatError(
        `it needs a header row with the columns ${columns.required.join(", ")}, but ${start}.`,
      );
    }
    this.file = file;
    this.text = text;
    this.rowCount = text.rows.length;
    this.findColumns(columns);
    this.hasDecimalCommas = this.findDecimalCommas();
    const width = text.header.length;
    text.rows.forEach((cells, row) => {
      if (cells.length <= width || cells.slice(width).every((cell) => cell === "")) return;
      const remedy = `Quote any cell that holds ${show(text.delimiter)}, or add the missing heading.`;
      this.problem(row, `it has ${cells.length} cells under ${width} headings. ${remedy}`);
    });
  }

  cell(row: number, column: string): string | undefined {
    const position = this.position.get(column);
    return position === undefined ? undefined : this.text.rows[row][position] || undefined;
  }

  place(row: number): string {
    return `${this.file}, ${this.rowName(row)}`;
  }

  rowName(row: number): string {
    return `row ${this.text.rowNumbers[row]}`;
  }

  protected override toNumber(cell: unknown): number {
    const signed = String(cell).replace("−", "-");
    const plain = this.hasDecimalCommas ? signed.replace(",", ".") : signed;
    return NUMBER.test(plain) ? Number(plain) : Number.NaN;
  }

  private findColumns(columns: Columns): void {
    const { header } = this.text;
    const ignored: string[] = [];
    // A column's own name wins over its synonyms, so a table with `id` and `name` reads `id`.
    const exact = header.map((heading) => splitHeading(heading).name);
    header.forEach((heading, position) => {
      const column = columnFor(heading, columns);
      if (column === undefined || (exact[position] !== column && exact.includes(column))) {
        if (heading !== "") ignored.push(heading);
        return;
      }
      const earlier = this.position.get(column);
      if (earlier !== undefined) {
        const both = `${show(header[earlier])} and ${show(heading)}`;
        this.report.problem(this.file, `the columns ${both} both give ${column}. Rename or remove one.`);
      }
      if (FOREIGN_UNIT.test(splitHeading(heading).unit)) {
        this.report.problem(this.file, `the column ${show(heading)} is not in metres. Convert it.`);
      }
      this.position.set(column, earlier ?? position);
    });
    const absent = Object.keys(columns.known).filter((name) => name.length > 2 && !this.position.has(name));
    const described = ignored.map((heading) => {
      const guess = nearest(heading, absent);
      return guess ? `${show(heading)} (did you mean "${guess}"?)` : show(heading);
    });
    this.report.noteAll("column", described, `Not used from ${this.file}`);
  }

  /** A comma is the decimal mark unless the file also has points, or could be grouping thousands. */
  private findDecimalCommas(): boolean {
    const numeric = [...this.position].filter(([column]) => !["id", "from", "to"].includes(column));
    let isCertain = this.text.delimiter === ";";
    for (const cells of this.text.rows) {
      for (const [, position] of numeric) {
        const cell = cells[position] ?? "";
        if (cell.includes(".") && NUMBER.test(cell)) return false;
        isCertain ||= cell.includes(",") && !GROUPED.test(cell);
      }
    }
    return isCertain;
  }
}

function splitHeading(heading: string): { name: string; unit: string } {
  const lower = heading.slice(0, 200).trim().toLowerCase().replace(/^#\s*/, "");
  const unit = UNIT_IN_HEADING.exec(lower);
  return { name: lower.slice(0, unit?.index).replace(/[\s_-]+/g, "_"), unit: unit?.[1] ?? unit?.[2] ?? "" };
}

function columnFor(heading: string, { known }: Columns): string | undefined {
  const { name } = splitHeading(heading);
  return Object.keys(known).find((column) => column === name || known[column].includes(name));
}
