import { listIds, show } from "../../base/wording.js";
import type { Context } from "../common/context.js";
import type { SeriesFile } from "./series-file.js";

/** What loggers, spreadsheets, R, pandas and the USGS write where there is no reading. */
const MISSING =
  /^(|-+|—|–|\?|nan|na|n\/a|#n\/a|#nv|null|none|nodata|no data|missing|lacune|lücke|\*+|ice|eqp|ssn|dis|bkw|mnt|rat|fld|dry|pr|tst|zfl)$/i;
const MISSING_NUMBERS = [
  -999, -999.9, -999.99, -9999, -9999.9, -9999.99, -99999, -999999, -6999, -7999, -32768,
];
/** A logger's series has at least this share of equal intervals. */
const REGULAR_SHARE = 0.6;

export function isMissing(cell: string, value: number): boolean {
  return Number.isNaN(value) ? MISSING.test(cell) : MISSING_NUMBERS.includes(value) || Math.abs(value) > 1e30;
}

/** How a series runs between its times: in lines, or with each value for the interval that it starts or ends. */
export type Course = "linear" | "start" | "end";

/** Whether the value at `index` has a part in the run. The first and the last hold beyond their times. */
export function isUsed(times: Float64Array, index: number, course: Course, end = Infinity): boolean {
  const from = index === 0 ? -Infinity : times[course === "start" ? index : index - 1];
  const to = index === times.length - 1 ? Infinity : times[course === "end" ? index : index + 1];
  return !(to <= 0 || from >= end);
}

/** The interval of a series that is regular but for skipped rows, s. */
export function usualInterval(times: Float64Array): number | undefined {
  const intervals = times.subarray(1).map((next, k) => next - times[k]);
  const usual = intervals.toSorted()[(intervals.length - 1) >> 1];
  const regular = intervals.filter((interval) => Math.abs(interval / usual - 1) < 0.01).length;
  return regular >= REGULAR_SHARE * intervals.length ? usual : undefined;
}

export function isSkip(interval: number, usual = Infinity): boolean {
  return interval > 1.5 * usual;
}

export interface GapRules {
  readonly mayBridge: boolean;
  readonly course: Course;
  /** A total that is not known counts as nothing, where another value is interpolated. */
  readonly areTotals: boolean;
}

/**
 * Reports the readings that a column lacks, given by their indices. A gap that would change the run is a
 * problem unless it may be bridged.
 */
export function reportMissing(
  file: SeriesFile,
  column: string,
  missing: readonly number[],
  { mayBridge, course, areTotals }: GapRules,
  { problems, time }: Context,
): void {
  const bridged: string[] = [];
  for (let first = 0, last = 0; first < missing.length; first = ++last) {
    while (missing[last + 1] === missing[last] + 1) last++;
    const [from, to] = [missing[first], missing[last]];
    const rows = `${file.rowNumber(from)}${to > from ? ` to ${file.rowNumber(to)}` : ""}`;
    if (
      mayBridge ||
      !missing.slice(first, last + 1).some((index) => isUsed(file.times, index, course, time?.end))
    ) {
      bridged.push(`row${to > from ? "s" : ""} ${rows}`);
    } else {
      const span =
        to > from ? `from ${file.texts[from]} to ${file.texts[to]} (rows ${rows})` : `at ${file.texts[from]}`;
      const remedy = `Fill it in, or add gaps: bridge to the series to ${areTotals ? "count it as dry" : "interpolate across it"}.`;
      file.problem(from, `${column} has a gap: its value is missing ${span}. ${remedy}`);
    }
  }
  if (bridged.length > 0) {
    const outcome = areTotals ? "counted as dry" : "bridged";
    problems.notes.push(
      `Values of ${column} are missing in ${file.name}, and ${outcome}: ${listIds("gap", bridged)}.`,
    );
  }
}

/** Notes where a file at regular intervals skips rows, and where its values, which `cover` a span, miss the run. */
export function noteCoverage(
  { name, times, texts }: SeriesFile,
  [from, to]: readonly [number, number],
  areTotals: boolean,
  { problems, time }: Context,
): void {
  const end = time?.end ?? Infinity;
  const usual = usualInterval(times);
  const skips: string[] = [];
  for (let k = 1; k < times.length; k++) {
    if (isSkip(times[k] - times[k - 1], usual) && times[k] > 0 && times[k - 1] < end)
      skips.push(`from ${texts[k - 1]} to ${texts[k]}`);
  }
  const [skipped, early, late] = areTotals
    ? ["counted as dry", "it is dry", "it is dry"]
    : ["bridged", "its first value holds", "its last value holds"];
  const notes = [
    skips.length > 0 &&
      `${name} has a row every ${usual} s, but skips some, which are ${skipped}: ${listIds("gap", skips)}.`,
    from > 0 && `${name} starts at ${show(texts[0])}, ${from} s into the run; ${early} until then.`,
    to < end &&
      `${name} ends at ${show(texts.at(-1))}, ${end - to} s before the run does; ${late} from then.`,
  ];
  for (const note of notes) if (note && !problems.notes.includes(note)) problems.notes.push(note);
}
