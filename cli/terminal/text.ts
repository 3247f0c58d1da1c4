/** Four significant digits, without an exponent for everyday sizes. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e12)) return value.toExponential(2);
  return (value + 0).toLocaleString(
    "en-US",
    size >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 },
  );
}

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
