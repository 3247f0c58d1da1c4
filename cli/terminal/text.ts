import { formatNumber } from "../../src/base/wording.js";
import type { RunSummary } from "../../src/results/summary.js";

export { formatNumber };

export function count(number: number, noun: string): string {
  return `${formatNumber(number)} ${noun}${number === 1 ? "" : "s"}`;
}

/** Lines up rows: the first `textColumns` to the left, and the rest to the right. */
export function formatTable(rows: readonly string[][], textColumns: number): string[] {
  const widths = rows[0].map((_, k) => rows.reduce((widest, row) => Math.max(widest, row[k].length), 0));
  const pad = (cell: string, k: number): string =>
    k < textColumns ? cell.padEnd(widths[k]) : cell.padStart(widths[k]);
  return rows.map((row) => `  ${row.map(pad).join("   ")}`);
}

export function formatNotes(notes: readonly string[]): string[] {
  return notes.map((note) => `Note: ${note}`);
}

export function formatWarnings({ warnings = [] }: RunSummary): string[] {
  return warnings.map(({ message }) => `Warning: ${message}`);
}
