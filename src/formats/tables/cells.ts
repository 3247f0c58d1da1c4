import { FormatError } from "../files.js";

/** As a delimiter, any run of blanks. */
export const BLANKS = " ";
const MOST_ROWS = 5_000_000;
const MOST_CELLS = 100_000_000;

const QUOTED_WORD = /"[^"\n]*"(?!\S)/;
const DATE_WITH_TIME = /\d{1,4}[-/.]\w{1,9}[-/.]\d{1,4} +\d+:\S+(?: [ap]m\b)?(?: UTC\b)?|date +time(?!\S)/;
const WORD_WITH_UNIT = /\S*(?: [([][^\n()[\]]{1,20}[)\]](?!\S))?/;
const WORD = [QUOTED_WORD, DATE_WITH_TIME, WORD_WITH_UNIT].map((pattern) => pattern.source).join("|");

/** Matches one cell, up to the character that ends it. Fails at a quotation mark that is not closed. */
function cellPattern(delimiter: string): RegExp {
  if (delimiter === BLANKS) return new RegExp(`[^\\S\\n]*(?:${WORD})(?:[^\\S\\n]+(?=\\n|$))?`, "iy");
  return new RegExp(`(?! *")[^${delimiter}\\n]*| *"[^"]*(?:""[^"]*){0,9999}" *(?=[${delimiter}\\n]|$)`, "y");
}

/**
 * The rows of delimited text, without its empty rows and comments. Only the offset of each cell is
 * kept. On a million rows of four cells, papaparse's string for each takes five times the memory and twice
 * the time. Nor can it split at runs of blanks, or number the rows that it skips.
 */
export class Cells {
  rowCount = 0;
  private readonly text: string;
  /** Where each cell starts, and after a row's last cell, where the next line does. */
  private readonly offsets = new IntList();
  private readonly firstOffsets = new IntList();
  private readonly rowNumbers = new IntList();

  /** Reads from the offset `start`, which is in the row `firstRow`. */
  constructor(text: string, delimiter: string, start = 0, firstRow = 1) {
    this.text = text;
    const { offsets } = this;
    const cell = cellPattern(delimiter);
    const skipped = new RegExp(
      `(?:[ \\t\\u00a0\\u001a${delimiter}]|""){0,9999}(?:\\n|$)| *#(?:[ \\t].*|[^${delimiter}\\n]*)(?:\\n|$)`,
      "y",
    );
    this.firstOffsets.push(0);
    for (let offset = start, row = firstRow; offset < text.length; row++) {
      skipped.lastIndex = offset;
      if (skipped.test(text)) {
        offset = skipped.lastIndex;
        continue;
      }
      do {
        offsets.push(offset);
        cell.lastIndex = offset;
        if (!cell.test(text)) {
          throw new FormatError(`row ${row} has a quotation mark that is not closed. Close or remove it.`);
        }
        if (offsets.length > MOST_CELLS + this.rowCount) throw tooLarge(MOST_CELLS, "cells");
        offset = cell.lastIndex + 1;
      } while (offset <= text.length && text[offset - 1] !== "\n");
      offsets.push(offset);
      this.firstOffsets.push(offsets.length);
      this.rowNumbers.push(row);
      if (++this.rowCount > MOST_ROWS) throw tooLarge(MOST_ROWS, "rows");
    }
  }

  /** The row's number as a spreadsheet shows it. */
  rowNumber(row: number): number {
    return this.rowNumbers.values[row];
  }

  width(row: number): number {
    return this.firstOffsets.values[row + 1] - this.firstOffsets.values[row] - 1;
  }

  /** Trimmed and unquoted; empty past the end of the row. */
  cell(row: number, position: number): string {
    if (position >= this.width(row)) return "";
    const index = this.firstOffsets.values[row] + position;
    const cell = this.text.slice(this.offsets.values[index], this.offsets.values[index + 1] - 1).trim();
    const isQuoted = cell.length > 1 && cell[0] === '"' && cell.endsWith('"');
    return isQuoted ? cell.slice(1, -1).replaceAll('""', '"').trim() : cell;
  }

  row(row: number): string[] {
    return Array.from({ length: this.width(row) }, (_, position) => this.cell(row, position));
  }

  /** Whether the row has something in a cell past the first `width`. */
  overflows(row: number, width: number): boolean {
    for (let position = width; position < this.width(row); position++) {
      if (this.cell(row, position) !== "") return true;
    }
    return false;
  }

  /** The cells at `positions`, row after row. */
  *inColumns(positions: readonly number[]): Generator<string> {
    for (let row = 0; row < this.rowCount; row++) {
      for (const position of positions) yield this.cell(row, position);
    }
  }
}

function tooLarge(limit: number, what: string): FormatError {
  return new FormatError(`it has more than the limit of ${limit} ${what}. Use a smaller table.`);
}

class IntList {
  values = new Int32Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) {
      const longer = new Int32Array(2 * this.length);
      longer.set(this.values);
      this.values = longer;
    }
    this.values[this.length++] = value;
  }
}
