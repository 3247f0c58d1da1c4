import { parseDate } from "../tables/dates.js";
import { looksLikeNumber } from "../tables/numbers.js";
import { type Inp, type InpRow, quote, tidy } from "./inp.js";

/** SWMM's own default, in ms since 1970. */
export const USUAL_START = Date.UTC(2004, 0, 1);
/** s */
const USUAL_REPORT_STEP = 900;

export interface SwmmTime {
  /** ms since 1970 */
  readonly start: number;
  /** s */
  readonly end: number;
  readonly step: number;
}

export function readTime(inp: Inp): SwmmTime {
  const day = (name: string): number | undefined => {
    const row = inp.option(name);
    return row && readDay(inp, row, 1);
  };
  const clock = (name: string): number | undefined => {
    const row = inp.option(name);
    return row && readClock(inp, row, 1);
  };
  const firstDay = day("START_DATE") ?? USUAL_START;
  const start = firstDay + 1000 * (clock("START_TIME") ?? 0);
  const end = ((day("END_DATE") ?? firstDay) - start) / 1000 + (clock("END_TIME") ?? 0);
  return { start, end, step: clock("REPORT_STEP") ?? USUAL_REPORT_STEP };
}

/**
 * Rows of `[date] time value` after the name. A time counts from the last date, or without one
 * from `start`. The result is in seconds from `start`.
 */
export function readPoints(
  inp: Inp,
  rows: readonly InpRow[],
  start: number,
): { times: number[]; values: number[] } {
  const [times, values]: number[][] = [[], []];
  let origin = start;
  for (const row of rows) {
    for (let k = 1; k < row.words.length; k += 2) {
      if (/^\w+[-/]\w+[-/]\w+$/.test(row.words[k])) origin = readDay(inp, row, k++);
      const time = tidy((origin - start) / 1000 + readClock(inp, row, k));
      if (time <= times[times.length - 1])
        inp.fault(row, `the times of ${quote(row.words[0])} must increase. Put them in order.`);
      times.push(time);
      values.push(inp.number(row, k + 1, "value"));
    }
  }
  return { times, values };
}

/** In ms since 1970. SWMM always puts the month first. */
function readDay(inp: Inp, row: InpRow, position: number): number {
  const day = parseDate(row.words[position] ?? "", "month_first");
  if (Number.isNaN(day)) inp.fault(row, `${quote(row.words[position])} is not a date. Write month/day/year.`);
  return day;
}

/** Seconds, from decimal hours or h:mm:ss. */
function readClock(inp: Inp, row: InpRow, position: number): number {
  const word = row.words[position] ?? "";
  const [hours, minutes = 0, seconds = 0] = word
    .split(":")
    .map((part) => (looksLikeNumber(part) ? Number(part) : Number.NaN));
  const total = 3600 * hours + 60 * minutes + seconds;
  if (!Number.isFinite(total)) inp.fault(row, `${quote(word)} is not a time. Write hours, or h:mm:ss.`);
  return Math.round(total * 1e6) / 1e6;
}

/** The date and the time of day, as SWMM writes them. */
export function formatMoment(milliseconds: number): [date: string, time: string] {
  const [year, month, day, time] = new Date(milliseconds).toISOString().split(/[-T.]/);
  return [`${month}/${day}/${year}`, time];
}

/** h:mm:ss */
export function formatDuration(seconds: number): string {
  return `${Math.floor(seconds / 3600)}:${formatMoment(1000 * seconds)[1].slice(3)}`;
}
