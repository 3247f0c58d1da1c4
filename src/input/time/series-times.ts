import { show } from "../../base/wording.js";
import { parseDate } from "../../formats/tables/dates.js";
import { splitHeading, unitInCell } from "../../formats/tables/headings.js";
import { looksLikeNumber, type NumberReader, punctuationHint } from "../../formats/tables/numbers.js";
import { DATE_HEADING, type SeriesTable } from "../../formats/tables/series-table.js";
import type { Context } from "../common/context.js";
import { type DateRules, type Problem, secondsOfFileDates } from "./series-dates.js";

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
/** The hours of a date in which clocks go back. */
const NIGHT_HOUR = /[ T](?:0?[0-3]|23):\d\d(?!.*PM)/i;
const DURATION = /^(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/;

/** The times of a file's rows as written. */
export function timeTexts({ rows, timeColumns, readings }: SeriesTable): string[] {
  const [day, clock] = timeColumns;
  return Array.from(readings, (row) =>
    clock === undefined ? rows.cell(row, day) : `${rows.cell(row, day)} ${rows.cell(row, clock)}`,
  );
}

export interface TimeColumn {
  readonly name: string;
  readonly table: SeriesTable;
  readonly texts: readonly string[];
  readonly numbers: NumberReader;
}

/** Seconds from a column of dates, of numbers in the unit of its heading, or of h:mm:ss. NaN after a problem. */
export function readTimeColumn(column: TimeColumn, rules: DateRules, context: Context): Float64Array {
  const { table, texts, numbers } = column;
  const { problem, rowProblem } = rules;
  const start = context.time?.start;
  const heading = table.timeColumns.map((position) => table.header[position]).join(" ");
  const { name } = splitHeading(heading);
  const [position] = table.timeColumns;
  const unit = splitHeading(table.header[position]).unit || unitInCell(table.belowHeader[position] ?? "");
  const sample = texts.find((text) => /\d/.test(text)) ?? "";
  const refuse = (message: string): Float64Array => {
    problem(0, message);
    return new Float64Array(texts.length).fill(Number.NaN);
  };
  const readEach = (read: (text: string) => number, rule: string): Float64Array =>
    Float64Array.from(texts, (text, index) => {
      const seconds = read(text);
      if (Number.isFinite(seconds)) return seconds;
      rowProblem(
        index,
        `the time is ${show(text || undefined)}; it must be ${rule}.${punctuationHint(text)}`,
      );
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
    const seconds = secondsOfFileDates(column.name, table, texts, rules, context);
    return seconds.map((whole, index) => whole + fractionOfSecond(table, index));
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

/** Solinst gives the milliseconds, or tenths of a second, in a column of their own. */
function fractionOfSecond({ header, rows, readings, millisecondColumn }: SeriesTable, index: number): number {
  if (millisecondColumn < 0) return 0;
  const count = Number(rows.cell(readings[index], millisecondColumn)) || 0;
  return count / (header[millisecondColumn] === "ms" ? 1000 : 10);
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
    const usual = times[k] === times[k - 1] ? forRepeat : "Put them in order.";
    const isAutumnNight = times[k - 1] - times[k] < 3600 && NIGHT_HOUR.test(showTime(k));
    const forAutumn =
      "If the clock went back from daylight saving time, add its zone to the series, such as time_zone: Europe/Paris.";
    const remedy = isReversed ? "Sort them, earliest first." : isAutumnNight ? forAutumn : usual;
    problem(k, `${showTime(k)} follows ${showTime(k - 1)}; times must increase. ${remedy}`);
  }
}

/**
 * Which rows to keep, if all those with an unreadable or backward time are clear of the readings that the run
 * uses; otherwise undefined.
 */
export function rowsInOrder(times: Float64Array, end: number): Int32Array | undefined {
  const kept: number[] = [];
  times.forEach((time, index) => {
    if (time > (times[kept[kept.length - 1]] ?? -Infinity)) kept.push(index);
  });
  const first = kept.findLast((index) => times[index] <= 0) ?? -1;
  const last = kept.find((index) => times[index] >= end) ?? times.length;
  const isKept = new Set(kept.filter((index) => index >= first && index <= last));
  const isClear = (time: number, index: number): boolean =>
    index < first || isKept.has(index) || (index > last && !(time <= times[last]));
  const meetsRun = times[kept[0]] <= end && times[kept[kept.length - 1]] >= 0;
  return meetsRun && times.every(isClear) ? Int32Array.from(kept) : undefined;
}
