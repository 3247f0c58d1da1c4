import { show } from "../../base/wording.js";
import { type DateOrder, parseDate, zoneInHeading } from "../../formats/tables/dates.js";
import { splitHeading } from "../../formats/tables/headings.js";
import { looksLikeNumber, type NumberReader, punctuationHint } from "../../formats/tables/numbers.js";
import { DATE_HEADING, type SeriesTable } from "../../formats/tables/series-table.js";
import { type DateOptions, readDates } from "../common/dates.js";
import { NEEDS_START } from "./time.js";

type Problem = (index: number, message: string) => void;

/** s */
const DAY = 86_400;
const TEN_YEARS = 3653 * DAY;
const SPREADSHEET_1970 = 25_569;
const SECONDS_IN: readonly [unit: RegExp, seconds: number][] = [
  [/^(ms|milliseconds?)$/, 0.001],
  [/^(s|secs?|seconds?)\b/, 1],
  [/^(mins?|minutes?)\b/, 60],
  [/^(h|hrs?|hours?)\b/, 3600],
  [/^(d|days?)\b/, DAY],
];
const DURATION = /^(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/;

/** Seconds since `start`, which is in ms since 1970. NaN after a problem. */
export function secondsOfDates(
  texts: readonly string[],
  start: number | undefined,
  problem: Problem,
  options: DateOptions,
): Float64Array {
  const otherRemedy = ", or add date_order: day_first or date_order: month_first to the series";
  const dates = readDates(texts, problem, { ...options, otherRemedy });
  const first = dates.findIndex((date) => !Number.isNaN(date));
  if (start === undefined && first >= 0) problem(first, `${show(texts[first])} is a date. ${NEEDS_START}`);
  return dates.map((date) => (date - (start ?? Number.NaN)) / 1000);
}

/** The times of a file's rows as written. */
export function timeTexts({ rows, timeColumns, firstRow, endRow }: SeriesTable): string[] {
  const [day, clock] = timeColumns;
  return Array.from({ length: endRow - firstRow }, (_, index) => {
    const text = rows.cell(firstRow + index, day);
    return clock === undefined ? text : `${text} ${rows.cell(firstRow + index, clock)}`;
  });
}

export interface TimeColumn {
  readonly table: SeriesTable;
  readonly texts: readonly string[];
  readonly numbers: NumberReader;
}

/** Seconds from a column of dates, of numbers in the unit of its heading, or of h:mm:ss. NaN after a problem. */
export function readTimeColumn(
  { table, texts, numbers }: TimeColumn,
  start: number | undefined,
  order: DateOrder | undefined,
  problem: Problem,
): Float64Array {
  const heading = table.timeColumns.map((position) => table.header[position]).join(" ");
  const { name } = splitHeading(heading);
  const unit = table.units[table.timeColumns[0]];
  const sample = texts.find((text) => /\d/.test(text)) ?? "";
  const refuse = (message: string): Float64Array => {
    problem(0, message);
    return new Float64Array(texts.length).fill(Number.NaN);
  };
  const readEach = (read: (text: string) => number, rule: string): Float64Array =>
    Float64Array.from(texts, (text, index) => {
      const seconds = read(text);
      if (Number.isFinite(seconds)) return seconds;
      problem(index, `the time is ${show(text || undefined)}; it must be ${rule}.${punctuationHint(text)}`);
      return Number.NaN;
    });

  if (DURATION.test(sample)) {
    if (start && start % (DAY * 1000) !== 0) {
      return refuse(
        `${show(sample)} may be a time of day or the time since time.start. Add the dates, or use seconds.`,
      );
    }
    return readEach(readDuration, "hours and minutes, such as 01:30");
  }
  const isCompactDate = (text: string): boolean => !Number.isNaN(parseDate(text, "day_first"));
  if (!looksLikeNumber(sample) || texts.every(isCompactDate)) {
    return secondsOfDates(texts, start, problem, { order, zone: zoneInHeading(`${heading} ${unit}`) });
  }
  const named = unit || name.replace(/^(elapsed_time|elapsed|time|t)_/, "");
  const factor = SECONDS_IN.find(([pattern]) => pattern.test(named))?.[1];
  const first = numbers.read(sample);
  const mayBeDate = first !== 0 && (DATE_HEADING.test(name) || isDateNumber(first, start));
  if (factor === undefined && (unit !== "" || mayBeDate)) {
    const remedy = 'Write dates like 2025-03-04 14:30, or head the column "time (s)", or (min), (h) or (d).';
    return refuse(`the unit of ${show(sample)} under ${show(heading)} is not known. ${remedy}`);
  }
  return readEach((text) => numbers.read(text) * (factor ?? 1), "a number, like the first");
}

/** Whether this is a date within ten years of `start`, as a spreadsheet's day number or as Unix time. */
function isDateNumber(value: number, start = Number.NaN): boolean {
  const readings = [(value - SPREADSHEET_1970) * DAY, value, value / 1000];
  return (
    start > 1000 * TEN_YEARS * 2 && readings.some((seconds) => Math.abs(seconds - start / 1000) < TEN_YEARS)
  );
}

function readDuration(text: string): number {
  const [, hours, minutes, seconds = 0] = DURATION.exec(text) ?? [];
  return 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
}

/** Reports each time that does not follow the one before. */
export function checkOrder(times: Float64Array, showTime: (index: number) => string, problem: Problem): void {
  const isReversed = times.length > 2 && times.every((time, k) => k === 0 || time < times[k - 1]);
  for (let k = 1; k < (isReversed ? 2 : times.length); k++) {
    if (!(times[k] <= times[k - 1])) continue;
    const forRepeat = "Remove one of them. For a jump, use interpolation: step.";
    const remedy =
      times[k] === times[k - 1]
        ? forRepeat
        : isReversed
          ? "Sort them, earliest first."
          : "Put them in order.";
    problem(k, `${showTime(k)} follows ${showTime(k - 1)}; times must increase. ${remedy}`);
  }
}
