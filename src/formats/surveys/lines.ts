import { FARTHEST, LARGEST_NETWORK } from "../../network/network.js";
import { faultOfSize } from "../../network/station-sizes.js";
import { FormatError } from "../files.js";
import { type Point, quote } from "./survey.js";

/** Hears of each fault in a file, with its row from 1. Reading goes on, so that all are found in one go. */
export type Complain = (row: number, message: string) => void;

const NUMBER = /^[+−-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
/** The first that a line has splits it. A comma between digits comes last, as it may be a decimal mark. */
const SEPARATORS = [/;/, /\t/, /","|, | ,/, / +/];
/** The rest of a line holds nothing that is read. */
const MOST_WORDS = 500;
/** Heights that programs write where they have none. */
const NO_HEIGHT = [-9999, -99999];

/** A line of a survey file, split into words. */
export class Line {
  readonly row: number;
  readonly words: string[];
  private readonly complain: Complain;

  constructor(row: number, words: string[], complain: Complain) {
    this.row = row;
    this.words = words;
    this.complain = complain;
  }

  problem(message: string): void {
    this.complain(this.row, message);
  }

  /** NaN for a word that is no number. */
  peek(position: number): number {
    const word = this.words[position] ?? "";
    const value = NUMBER.test(word)
      ? Number(word) || Number(word.replace(",", ".").replace("−", "-"))
      : Number.NaN;
    return Number.isFinite(value) ? value : Number.NaN;
  }

  /** NaN for a word that has been reported. */
  number(position: number, what: string): number {
    const value = this.peek(position);
    const word = this.words[position];
    if (Number.isNaN(value)) {
      this.problem(`${what} is ${word === undefined ? "missing" : quote(word)}; it must be a number.`);
    }
    return value;
  }

  /** A width, height or radius, for which 0 means not measured. */
  size(position: number, what: string): number {
    const value = this.number(position, what);
    const fault = faultOfSize(value);
    if (fault) this.problem(`${what} ${fault}`);
    return fault ? Number.NaN : value;
  }

  /** Three coordinates in a row, in the file's own order and unit. */
  point(position: number, owner: string, axes = ["x", "y", "z"]): Point {
    const [first, second, third] = axes.map((axis, k) => {
      const value = this.number(position + k, `${axis} of ${owner}`);
      if (!(Math.abs(value) > FARTHEST || (k === 2 && NO_HEIGHT.includes(value)))) return value;
      this.problem(`${axis} of ${owner} is ${value}, which marks missing data. Give its coordinate.`);
      return Number.NaN;
    });
    return [first, second, third];
  }
}

/** The lines that are neither empty nor a `#` comment, one at a time. */
export function* readLines(text: string, complain: Complain, split = splitAtBlanks): Generator<Line> {
  checkRowCount(text);
  for (let start = 0, row = 1; start < text.length; row++) {
    const found = text.indexOf("\n", start);
    const end = found < 0 ? text.length : found;
    const line = text.slice(start, end).trim();
    start = end + 1;
    const words = line === "" || line.startsWith("#") ? [] : split(line);
    if (words.some((word) => word !== "")) yield new Line(row, words, complain);
  }
}

/** A row adds at most one station and one leg, so this also bounds the network, and before any work is done. */
function checkRowCount(text: string): void {
  for (let at = 0, rows = 1; at < text.length; rows++) {
    if (rows > LARGEST_NETWORK) {
      throw new FormatError(`it has more than the limit of ${LARGEST_NETWORK} rows. Export a part of it.`);
    }
    at = text.indexOf("\n", at) + 1 || text.length;
  }
}

export function splitAtBlanks(line: string): string[] {
  return line.split(/\s+/, MOST_WORDS);
}

/** For lists of numbers, which a spreadsheet may have saved with its own separator, and in quotes. */
export function splitAtAnySeparator(line: string): string[] {
  const separator = SEPARATORS.find((each) => each.test(line)) ?? ",";
  return line.split(separator, MOST_WORDS).map((cell) => cell.replaceAll('"', "").trim());
}
