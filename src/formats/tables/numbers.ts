type Mark = "." | ",";

const ZERO = "0".charCodeAt(0);
const PLAIN = {
  ".": /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  ",": /^[+-]?(?:\d+(?:,\d*)?|,\d+)(?:e[+-]?\d+)?$/i,
};
/** With thousands separators, by decimal mark. */
const GROUPED = {
  ".": /^[+-]?[1-9]\d{0,2}([,\s'’])\d{3}(?:\1\d{3}){0,4}(?:\.\d*)?$/,
  ",": /^[+-]?[1-9]\d{0,2}([.\s'’])\d{3}(?:\1\d{3}){0,4}(?:,\d*)?$/,
};
/** Reads as a thousands separator just as well as a decimal mark. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** What to say of a cell that is no number to its reader, but looks like one. */
export function punctuationHint(cell: unknown): string {
  const isPunctuated = typeof cell === "string" && /\d[.,\s']\d/.test(cell) && /^[-+\d.,\s']+$/.test(cell);
  return isPunctuated ? " Use one kind of decimal mark in a file, and no thousands separators." : "";
}

export function looksLikeNumber(cell: string): boolean {
  return fits(cell, ".") || fits(cell, ",");
}

function fits(cell: string, mark: Mark): boolean {
  const signed = cell.replace("−", "-");
  return PLAIN[mark].test(signed) || GROUPED[mark].test(signed);
}

/** Reads numbers as one file writes them. Its first cell that can be read in only one way sets the decimal mark. */
export class NumberReader {
  private readonly cells: () => Iterable<string>;
  private readonly mark: Mark;
  private groupsThousands: boolean | undefined;

  /** `cells` gives all the cells that should hold numbers. */
  constructor(cells: () => Iterable<string>, delimiter: string) {
    this.cells = cells;
    this.mark = findMark(cells(), delimiter);
  }

  /** NaN for anything else than a number, and for one such as 1,234 that the file does not settle. */
  read(cell: string): number {
    const { mark } = this;
    const short = readShortDecimal(cell, mark);
    if (!Number.isNaN(short)) return short;
    if (PLAIN[mark].test(cell)) return Number(mark === "." ? cell : cell.replace(",", "."));
    if (cell[0] === "−") return -this.read(cell.slice(1, 400));
    if (!GROUPED[mark].test(cell) || (AMBIGUOUS.test(cell) && !this.hasGroups())) return Number.NaN;
    return this.read(cell.replace(mark === "." ? /[^-\d.]/g : /[^-\d,]/g, ""));
  }

  private hasGroups(): boolean {
    if (this.groupsThousands !== undefined) return this.groupsThousands;
    this.groupsThousands = false;
    for (const cell of this.cells()) {
      this.groupsThousands ||= GROUPED[this.mark].test(cell) && !AMBIGUOUS.test(cell);
    }
    return this.groupsThousands;
  }
}

/** Up to 15 digits, and their power of ten, are exact, so one division rounds as `Number` does, and sooner. */
function readShortDecimal(cell: string, mark: Mark): number {
  const { length } = cell;
  if (length > 15) return Number.NaN;
  const first = cell[0] === "-" ? 1 : 0;
  let digits = 0;
  let divisor = 0;
  for (let k = first; k < length; k++) {
    const digit = cell.charCodeAt(k) - ZERO;
    if (digit >= 0 && digit <= 9) {
      digits = 10 * digits + digit;
      divisor *= 10;
    } else if (cell[k] === mark && divisor === 0 && k > first) divisor = 1;
    else return Number.NaN;
  }
  return length === first ? Number.NaN : (first ? -digits : digits) / (divisor || 1);
}

function findMark(cells: Iterable<string>, delimiter: string): Mark {
  let usual: Mark = delimiter === ";" ? "," : ".";
  for (const cell of cells) {
    if (!cell.includes(".") && !cell.includes(",")) continue;
    const [isPoint, isComma] = [fits(cell, "."), fits(cell, ",")];
    if (isPoint !== isComma) return isPoint ? "." : ",";
    if (isPoint && cell.includes(".")) usual = ".";
  }
  return usual;
}
