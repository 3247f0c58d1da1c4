/** How to read 03/04/25. */
export type DateOrder = "day_first" | "month_first" | "year_first";

/** A date as a clock shows it. */
export interface ClockReading {
  /** Milliseconds since 1970 on that clock, or NaN for what is no date. */
  readonly reading: number;
  /** How far the clock is ahead of UTC, if the date says, ms. */
  readonly offset?: number;
}

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const ZONE = /(?:z|(?:utc|gmt)? ?([+-])(\d\d?)(?::?(\d\d))?|utc|gmt)/;
const CLOCK = new RegExp(
  `(?:t|,? (?:at )?|_)(\\d\\d?)[:h](\\d\\d)(?::(\\d\\d(?:[.,]\\d+)?))? ?(?:([ap])\\.?m\\.?)? ?(${ZONE.source})?$`,
);
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[t _]?(\d\d)(\d\d)?(\d\d)?(z|[+-]\d{4})?)?$/;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const DAY_THEN_NAME =
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(?<name>\p{L}{3,})\.?,?[-/ ]?(?<year>\d{4}|\d\d)$/u;
const NAME_THEN_DAY = /^(?<name>\p{L}{3,})\.?[-/ ](?<day>\d\d?)(?:st|nd|rd|th)?,?[-/ ](?<year>\d{4}|\d\d)$/u;
const YEAR_THEN_NAME = /^(?<year>\d{4})[-/ ](?<name>\p{L}{3,})[-/ ](?<day>\d\d?)$/u;
const NO_DATE: ClockReading = { reading: Number.NaN };
const LANGUAGES = ["en", "fr", "de", "es", "it"];
/** ms */
const MINUTE = 60_000;

/** Milliseconds since 1970, or NaN for what is no date. A date that names no zone is in UTC. */
export function parseDate(written: string, order: DateOrder): number {
  const { reading, offset = 0 } = readClock(written, order);
  return reading - offset;
}

/** `order` applies where the month is a number, and the date does not start with four digits. */
export function readClock(written: string, order: DateOrder): ClockReading {
  if (written.length > 80) return NO_DATE;
  const text = written.trim().toLowerCase().replace(/\s+/g, " ").replace(WEEKDAY, "");
  const compact = COMPACT.exec(text);
  if (compact) {
    const [, year, month, day, hour = "0", minute = "00", second = "00", ownZone = ""] = compact;
    return readClock(`${year}-${month}-${day} ${hour}:${minute}:${second}${ownZone}`, order);
  }
  const clock = CLOCK.exec(text);
  const midnight = parseDay(text.slice(0, clock?.index), order);
  if (!clock) return { reading: midnight };
  const [hour, minute, second] = [+clock[1], +clock[2], Number(clock[3]?.replace(",", ".") ?? 0)];
  const half = clock[4];
  const isValid = minute < 60 && second < 61 && (half ? hour <= 12 : hour + (minute + second) / 120 <= 24);
  const hours = half ? (hour % 12) + (half === "p" ? 12 : 0) : hour;
  const offset = clock[5] ? zoneOffset(clock[6], clock[7], clock[8]) * MINUTE : undefined;
  if (!isValid || Number.isNaN(offset)) return NO_DATE;
  return { reading: midnight + (hours * 60 + minute) * MINUTE + second * 1000, offset };
}

/** The offset from UTC that a date ends with, ms. */
export function offsetIn(text: string): number | undefined {
  const orders = ["day_first", "month_first", "year_first"] as const;
  return orders.map((order) => readClock(text, order).offset).find((offset) => offset !== undefined);
}

/** Whether the day and the month are numbers whose order the spelling leaves open. With points the day is first. */
export function hasOpenOrder(text: string): boolean {
  return /^(?:[a-z]{3,9}\.?,? )?\d\d?[-/] ?\d\d?[-/]/i.test(text.trim());
}

/** Whether the date starts with three short numbers, of which the first may be the year. */
export function hasShortYear(text: string): boolean {
  return /^\s*\d\d([-/.])\d\d?\1\d\d?(?!\d)/.test(text);
}

/** Such as 2025-03-04 12:00:00, in UTC. */
export function formatDate(milliseconds: number): string {
  return new Date(milliseconds)
    .toISOString()
    .replace("T", " ")
    .replace(/(\.000)?Z$/, "");
}

function zoneOffset(sign = "+", hours = "0", minutes = "0"): number {
  return +hours > 14 || +minutes > 59 ? Number.NaN : (sign === "-" ? -1 : 1) * (+hours * 60 + +minutes);
}

function parseDay(text: string, order: DateOrder): number {
  const iso = YEAR_FIRST.exec(text);
  if (iso) return dayOf(iso[1], +iso[3], +iso[4]);
  const local = YEAR_LAST.exec(text);
  if (local) {
    const [, first, , second, last] = local;
    if (order === "year_first") return last.length > 2 ? Number.NaN : dayOf(first, +second, +last);
    return order === "day_first" ? dayOf(last, +second, +first) : dayOf(last, +first, +second);
  }
  const named = (DAY_THEN_NAME.exec(text) ?? NAME_THEN_DAY.exec(text) ?? YEAR_THEN_NAME.exec(text))?.groups;
  return named ? dayOf(named.year, monthOf(named.name), +named.day) : Number.NaN;
}

/** Two-digit years run from 1969 to 2068, as in POSIX. */
function dayOf(year: string, month: number, day: number): number {
  const fullYear = year.length > 2 ? +year : +year + (+year < 69 ? 2000 : 1900);
  const date = new Date(0);
  date.setUTCFullYear(fullYear, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : Number.NaN;
}

let monthNames: string[][] | undefined;

/** From 1; NaN unless the name, or its start, is that of exactly one month. */
function monthOf(name: string): number {
  if (!monthNames) {
    const formats = LANGUAGES.map((tag) => new Intl.DateTimeFormat(tag, { month: "long", timeZone: "UTC" }));
    monthNames = Array.from({ length: 12 }, (_, month) =>
      formats.map((format) => format.format(Date.UTC(2000, month)).toLowerCase()),
    );
  }
  const matches = (names: string[]): boolean => names.some((full) => full.startsWith(name));
  const month = monthNames.findIndex(matches);
  return month >= 0 && month === monthNames.findLastIndex(matches) ? month + 1 : Number.NaN;
}
