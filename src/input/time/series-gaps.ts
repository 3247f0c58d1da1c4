import { listIds, show } from "../../base/wording.js";
import type { Context } from "../common/context.js";
import type { SeriesFile } from "./series-file.js";

/** What loggers, spreadsheets, R and pandas write where there is no reading. */
const MISSING = /^(|-+|—|–|\?|nan|na|n\/a|#n\/a|#nv|null|none|nodata|no data|missing)$/i;
const MISSING_NUMBERS = [
  -999, -999.9, -999.99, -9999, -9999.9, -9999.99, -99999, -999999, -6999, -7999, -32768,
];
/** A logger's series has at least this share of equal intervals. */
const REGULAR_SHARE = 0.6;

export function isMissing(cell: string, value: number): boolean {
  return Number.isNaN(value) ? MISSING.test(cell) : MISSING_NUMBERS.includes(value) || Math.abs(value) > 1e30;
}

/**
 * Reports the readings that a column lacks, given by their indices. A gap that would change the run is a
 * problem unless it may be bridged.
 */
export function reportMissing(
  file: SeriesFile,
  column: string,
  missing: readonly number[],
  mayBridge: boolean,
  { problems, time }: Context,
): void {
  const { times } = file;
  const bridged: string[] = [];
  for (let first = 0, last = 0; first < missing.length; first = ++last) {
    while (missing[last + 1] === missing[last] + 1) last++;
    const [from, to] = [missing[first], missing[last]];
    const rows = `${file.rowNumber(from)}${to > from ? ` to ${file.rowNumber(to)}` : ""}`;
    if (mayBridge || times[to + 1] <= 0 || times[from - 1] >= (time?.end ?? Infinity)) {
      bridged.push(`row${to > from ? "s" : ""} ${rows}`);
    } else {
      const span =
        to > from ? `from ${file.texts[from]} to ${file.texts[to]} (rows ${rows})` : `at ${file.texts[from]}`;
      const remedy = "Fill it in, or add gaps: bridge to the series to interpolate across it.";
      file.problem(from, `${column} has a gap: its value is missing ${span}. ${remedy}`);
    }
  }
  if (bridged.length > 0) {
    problems.notes.push(
      `Values of ${column} are missing in ${file.name}, and bridged: ${listIds("gap", bridged)}.`,
    );
  }
}

/** Notes where a file at regular intervals skips rows, and where it does not cover the run. */
export function noteCoverage({ name, times, texts }: SeriesFile, { problems, time }: Context): void {
  const end = time?.end ?? Infinity;
  const last = times.length - 1;
  const intervals = times.subarray(1).map((next, k) => next - times[k]);
  const usual = intervals.toSorted()[(last - 1) >> 1];
  const regular = intervals.filter((interval) => Math.abs(interval / usual - 1) < 0.01).length;
  const skips: string[] = [];
  if (regular >= REGULAR_SHARE * last) {
    intervals.forEach((interval, k) => {
      if (interval > 1.5 * usual && times[k + 1] > 0 && times[k] < end)
        skips.push(`from ${texts[k]} to ${texts[k + 1]}`);
    });
  }
  const notes = [
    skips.length > 0 &&
      `${name} has a row every ${usual} s, but skips some, which are bridged: ${listIds("gap", skips)}.`,
    times[0] > 0 &&
      `${name} starts at ${show(texts[0])}, ${times[0]} s into the run; its first value holds until then.`,
    times[last] < end &&
      `${name} ends at ${show(texts[last])}, ${end - times[last]} s before the run does; its last value holds from then.`,
  ];
  for (const note of notes) if (note && !problems.notes.includes(note)) problems.notes.push(note);
}
