import Papa from "papaparse";
import { FormatError } from "./files.js";

export interface DelimitedText {
  readonly header: string[];
  readonly rows: string[][];
  /** For each row, its number as a spreadsheet shows it. */
  readonly rowNumbers: number[];
  readonly delimiter: string;
}

const BLANKS = " ";
const DELIMITERS = [",", ";", "\t", "|", BLANKS];
/** Titles and comments may take this many lines above the header. */
const LONGEST_PREAMBLE = 50;

/** Splits a table, finding its header and delimiter by `isHeader`. Undefined if no line is one. */
export function parseDelimited(
  text: string,
  isHeader: (cells: string[]) => boolean,
): DelimitedText | undefined {
  let best: { rank: number; offset: number; delimiter: string; row: number } | undefined;
  let offset = 0;
  for (const [index, line] of text.split("\n", LONGEST_PREAMBLE).entries()) {
    const delimiter = DELIMITERS.find((candidate) => isHeader(split(line, candidate).data[0] ?? []));
    // A comment or a title may use the columns' names, so a plainer line below it wins.
    const rank = (line.startsWith("#") ? 2 : 0) + (delimiter === BLANKS ? 1 : 0);
    if (delimiter && rank < (best?.rank ?? Infinity)) best = { rank, offset, delimiter, row: index + 1 };
    offset += line.length + 1;
  }
  return best && readFromHeader(text.slice(best.offset), best.delimiter, best.row);
}

function readFromHeader(text: string, delimiter: string, headerRow: number): DelimitedText {
  const { data, errors } = split(text, delimiter);
  if (errors.length > 0) {
    const row = headerRow + (errors[0].row ?? 0);
    throw new FormatError(`row ${row} has a quotation mark that is not closed. Close or remove it.`);
  }
  const rows: string[][] = [];
  const rowNumbers: number[] = [];
  for (let index = 1; index < data.length; index++) {
    const cells = data[index].map((cell) => cell.trim());
    if (cells.every((cell) => cell === "") || /^#(\s|$)/.test(cells[0])) continue;
    rows.push(cells);
    rowNumbers.push(headerRow + index);
  }
  return { header: data[0].map((cell) => cell.trim()), rows, rowNumbers, delimiter };
}

function split(text: string, delimiter: string): { data: string[][]; errors: Papa.ParseError[] } {
  if (delimiter !== BLANKS) return Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  const words = (line: string): string[] =>
    Array.from(line.matchAll(/"([^"]*)"|\S+/g), ([word, quoted]) => quoted ?? word);
  return { data: text.split("\n").map(words), errors: [] };
}

/** One line of CSV. Text that a spreadsheet would run as a formula is marked to stay text. */
export function formatCsvRow(cells: readonly (string | number)[]): string {
  return `${Papa.unparse([[...cells]], { escapeFormulae: /^[=+\-@\t\r]/ })}\n`;
}
