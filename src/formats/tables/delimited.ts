import Papa from "papaparse";
import { FormatError } from "../files.js";
import { BLANKS, Cells } from "./cells.js";

export interface DelimitedText {
  readonly header: string[];
  readonly rows: Cells;
  readonly delimiter: string;
}

/** One of the first lines of a text, as one of the delimiters splits it. */
export interface Line {
  readonly cells: string[];
  readonly delimiter: string;
  readonly isComment: boolean;
  /** From 1. */
  readonly number: number;
  /** Offsets of this line and of the next. */
  readonly start: number;
  readonly end: number;
}

const FORMULA = /^[=+\-@\t\r]/;
const DELIMITERS = [",", ";", "\t", "|", BLANKS];
/** The header is among this many lines, below any titles and comments, and within this many characters. */
const LONGEST_PREAMBLE = { lines: 200, characters: 500_000 };

/** Each line that may start a table, split in each way that gives it several cells. */
export function* openingLines(text: string): Generator<Line> {
  const lines = text.slice(0, LONGEST_PREAMBLE.characters).split("\n", LONGEST_PREAMBLE.lines);
  let start = 0;
  for (const [index, line] of lines.entries()) {
    const end = start + line.length + 1;
    const content = line.replace(/^ *#+ */, "");
    for (const delimiter of DELIMITERS) {
      const cells = splitLine(content, delimiter);
      if (cells.length > 1)
        yield { cells, delimiter, isComment: content !== line, number: index + 1, start, end };
    }
    start = end;
  }
}

function splitLine(line: string, delimiter: string): string[] {
  try {
    const cells = new Cells(line, delimiter);
    return cells.rowCount > 0 ? cells.row(0) : [];
  } catch (error) {
    if (error instanceof FormatError) return [];
    throw error;
  }
}

/** Splits a table, finding its header and delimiter by `isHeader`. Undefined if no line is one. */
export function parseDelimited(
  text: string,
  isHeader: (cells: string[]) => boolean,
): DelimitedText | undefined {
  // A comment or a title may use the columns' names, so a plainer or shorter line below it wins.
  const rank = (line: Line): number => (line.isComment ? 2 : 0) + (line.delimiter === BLANKS ? 1 : 0);
  let best: Line | undefined;
  for (const line of openingLines(text)) {
    if (!isHeader(line.cells)) continue;
    if (!best || (rank(line) - rank(best) || line.cells.length - best.cells.length) < 0) best = line;
    if (rank(best) === 0) break;
  }
  return best && tableBelow(text, best);
}

export function tableBelow(text: string, { cells, delimiter, end, number }: Line): DelimitedText {
  return { header: cells, rows: new Cells(text, delimiter, end, number + 1), delimiter };
}

/** What is wrong with a row that has more cells than there are headings, if it has. */
export function describeOverflow(
  { header, rows, delimiter }: DelimitedText,
  row: number,
): string | undefined {
  if (!rows.overflows(row, header.length)) return undefined;
  const remedy = `Quote any cell that holds ${JSON.stringify(delimiter)}, or add the missing heading.`;
  return `it has ${rows.width(row)} cells under ${header.length} headings. ${remedy}`;
}

/** One line of CSV. Text that a spreadsheet would run as a formula is marked to stay text. */
export function formatCsvRow(cells: readonly (string | number)[]): string {
  const quotes = (cell: unknown): boolean => typeof cell === "string" && cell[0] === "#";
  return `${Papa.unparse([[...cells]], { escapeFormulae: FORMULA, quotes })}\n`;
}

/** Takes off the mark that keeps text from being run as a formula. */
export function unescapeFormula(cell: string): string {
  return cell[0] === "'" && FORMULA.test(cell.slice(1)) ? cell.slice(1) : cell;
}
