import { TimeZone } from "../../base/time-zones.js";
import { show } from "../../base/wording.js";
import { type DateOrder, hasShortYear, offsetIn, parseDate } from "../../formats/tables/dates.js";
import { type SeriesTable, splitZoneName } from "../../formats/tables/series-table.js";
import type { RunTime } from "../../model/model.js";
import type { Context } from "../common/context.js";
import { modelZone, readDates, ZONE_REMEDY } from "../common/dates.js";
import { NEEDS_START } from "./time.js";

export type Problem = (index: number, message: string) => void;

/** How the dates of one series are to be read, and who hears of what is wrong with them. */
export interface DateRules {
  readonly order: DateOrder | undefined;
  /** From the series' own `time_zone`. */
  readonly zone: TimeZone | undefined;
  /** For a fault of one row. */
  readonly rowProblem: Problem;
  /** For a fault that puts all rows in doubt. */
  readonly problem: Problem;
}

/** ms */
const DAY = 86_400_000;
const OFFSET_IN_HEADING = /(?:utc|gmt) ?[+-]\d\d?(?::?\d\d)?/i;
/** Abbreviations that mean different zones in different countries. */
const SHARED_ABBREVIATION = /^(?:AST|BST|CST|PST)$/i;
/** For a heading that names both of a clock's times, such as EST/EDT, by either. */
const CHANGING_CLOCKS = new Map(
  Object.entries({
    "America/Halifax": "AST ADT",
    "America/New_York": "EST EDT",
    "America/Chicago": "CST CDT",
    "America/Denver": "MST MDT",
    "America/Los_Angeles": "PST PDT",
    "America/Anchorage": "AKST AKDT",
    "Europe/London": "GMT BST",
    "Europe/Lisbon": "WET WEST",
    "Europe/Paris": "CET CEST MEZ MESZ",
    "Europe/Athens": "EET EEST",
    "Australia/Sydney": "AEST AEDT",
    "Pacific/Auckland": "NZST NZDT",
  }).flatMap(([zone, names]) => names.split(" ").map((name) => [name, zone])),
);
const MOST_SAMPLED = 2000;

/** Seconds since time.start of dates that the model itself lists. NaN after a problem. */
export function secondsOfDates(texts: readonly string[], rules: DateRules, context: Context): Float64Array {
  const zone = rules.zone ?? modelZone(context);
  return sinceStart(
    instantsOf(texts, () => zone, rules),
    context.time?.start,
    texts,
    rules,
  );
}

/** Seconds since time.start of a file's dates, with a note on any zone that was assumed. NaN after a problem. */
export function secondsOfFileDates(
  name: string,
  table: SeriesTable,
  written: readonly string[],
  rules: DateRules,
  context: Context,
): Float64Array {
  const { time, isZoned, problems } = context;
  const order = rules.order ?? (isYearFirst(written, time) ? "year_first" : undefined);
  if (order !== rules.order)
    problems.notes.push(`The dates of ${name}, such as ${show(written[0])}, are read with the year first.`);
  const heading = table.timeColumns
    .map((position) => `${table.header[position]} ${table.belowHeader[position] ?? ""}`)
    .join(" ");
  const given = rules.zone ?? TimeZone.named(OFFSET_IN_HEADING.exec(heading)?.[0] ?? "");
  const stated = given ?? zoneNamedIn(heading) ?? TimeZone.named(table.preamble.zone() ?? "");
  const split = written.map(splitZoneName);
  const texts = split.map(([date]) => date);
  const rowZones = zonesOfRows(table, rules).map((zone, index) => zone ?? split[index][1]);
  const usual = stated ?? modelZone(context);
  const instants = instantsOf(texts, (index) => rowZones[index] ?? usual, { ...rules, order });

  const first = instants.findIndex((instant) => !Number.isNaN(instant));
  let start = time?.start;
  if (start === undefined || first < 0) return sinceStart(instants, start, texts, rules);
  const ownOffset = offsetIn(texts[first]);
  const isAbsolute = given !== undefined || ownOffset !== undefined;
  const local = zoneAtStart(start, instants, (index) => rowZones[index] ?? stated);
  if (isZoned && !isAbsolute && !local) {
    const remedy = "If its clock is another, add time_zone to the series.";
    problems.notes.push(
      `The dates of ${name} name no time zone, and are read in ${(usual ?? TimeZone.UTC).name}. ${remedy}`,
    );
  } else if (!isZoned && isAbsolute && (ownOffset ?? given?.offsetAt(start || 0)) !== 0) {
    const remedy = "If it is local time, add time.zone.";
    problems.notes.push(
      `The dates of ${name} have a time zone, but time.start has none and is read as UTC. ${remedy}`,
    );
  } else if (!isZoned && !isAbsolute && local) {
    start -= local.offsetAt(start || 0);
    if (local !== TimeZone.UTC) {
      const fact = `time.start names no time zone, and is read on the clock of ${name}, ${local.name}.`;
      problems.notes.push(`${fact} If it is on another, add time.zone.`);
    }
  }
  return sinceStart(instants, start, texts, rules);
}

function instantsOf(
  texts: readonly string[],
  zoneOf: (index: number) => TimeZone | undefined,
  { order, problem, rowProblem }: DateRules,
): Float64Array {
  let hasSkipped = false;
  return readDates(texts, rowProblem, {
    order,
    zoneOf,
    otherRemedy: ", or add date_order: day_first, month_first or year_first to the series",
    onSkippedHour: (index, message) => {
      if (!hasSkipped) problem(index, message);
      hasSkipped = true;
    },
  });
}

function sinceStart(
  instants: Float64Array,
  start: number | undefined,
  texts: readonly string[],
  { problem }: DateRules,
): Float64Array {
  const first = instants.findIndex((instant) => !Number.isNaN(instant));
  if (start === undefined && first >= 0) problem(first, `${show(texts[first])} is a date. ${NEEDS_START}`);
  return instants.map((instant) => (instant - (start ?? Number.NaN)) / 1000);
}

/** As in "Date (TU)", "Zeit MEZ" or "time [Europe/Paris]". */
function zoneNamedIn(heading: string): TimeZone | undefined {
  const standard = /\b([A-Z]{3,4})\/[A-Z]{3,4}\b/.exec(heading)?.[1];
  if (standard && CHANGING_CLOCKS.has(standard)) return TimeZone.named(String(CHANGING_CLOCKS.get(standard)));
  const words = heading.match(/[A-Z][a-z]+\/[\w/]+|(?<![A-Za-z])(?:[A-Z]{2,4}|utc|gmt)(?![A-Za-z])/g) ?? [];
  return words.map(TimeZone.named).find(Boolean);
}

/** From a column such as the tz_cd of the USGS. */
function zonesOfRows(
  { rows, readings, zoneColumn }: SeriesTable,
  { zone: given, problem }: DateRules,
): (TimeZone | undefined)[] {
  const zones = new Map<string, TimeZone | undefined>([["", undefined]]);
  return Array.from(readings, (row, index) => {
    const name = zoneColumn < 0 ? "" : rows.cell(row, zoneColumn);
    if (!zones.has(name)) {
      const zone = given && SHARED_ABBREVIATION.test(name) ? undefined : TimeZone.named(name);
      if (!zone && !given && !/^local/i.test(name))
        problem(index, `${show(name)} is not a known zone. Add time_zone to the series. ${ZONE_REMEDY}`);
      zones.set(name, zone);
    }
    return zones.get(name);
  });
}

/** The zone that a file's clock was in when it showed `reading`, or at the nearest row. */
function zoneAtStart(
  reading: number,
  instants: Float64Array,
  zoneOf: (index: number) => TimeZone | undefined,
): TimeZone | undefined {
  const next = instants.findIndex(
    (instant, index) => instant + (zoneOf(index)?.offsetAt(instant || 0) ?? 0) >= reading,
  );
  return zoneOf(next < 0 ? instants.length - 1 : next);
}

/**
 * Whether dates such as 24/04/30 start with their year. In the wrong order, dates leap by years from one day
 * to the next, or miss the run. Where neither tells, the year is last.
 */
function isYearFirst(texts: readonly string[], time: RunTime | undefined): boolean {
  const stride = Math.ceil(texts.length / MOST_SAMPLED);
  const sample = texts.filter(
    (text, index) => (index % stride === 0 || index === texts.length - 1) && hasShortYear(text),
  );
  const start = time?.start ?? Number.NaN;
  const [yearFirst, ...others] = (["year_first", "day_first", "month_first"] as const).map((order) => {
    const dates = sample
      .map((text) => parseDate(splitZoneName(text)[0], order))
      .filter((date) => !Number.isNaN(date));
    const meetsRun =
      Math.min(...dates) < start + 1000 * (time?.end ?? 0) + DAY && Math.max(...dates) > start - DAY;
    const travel = dates.reduce((sum, date, k) => sum + Math.abs(date - (dates[k - 1] ?? date)), 0);
    return { count: dates.length, meetsRun, travel };
  });
  return others.every(
    (other) =>
      yearFirst.count > other.count ||
      (yearFirst.count === other.count &&
        (yearFirst.meetsRun === other.meetsRun
          ? yearFirst.meetsRun && yearFirst.travel < other.travel
          : yearFirst.meetsRun)),
  );
}
