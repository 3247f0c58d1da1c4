import { TimeZone } from "../../base/time-zones.js";
import { show } from "../../base/wording.js";
import type { Path } from "../../formats/document.js";
import {
  type DateOrder,
  formatDate,
  hasOpenOrder,
  parseDate,
  readClock,
} from "../../formats/tables/dates.js";
import type { Context } from "./context.js";

type Problem = (index: number, message: string) => void;

export interface DateOptions {
  readonly order?: DateOrder;
  /** The clock of a date that names no zone; UTC if undefined. */
  readonly zoneOf?: (index: number) => TimeZone | undefined;
  /**
   * Given for the dates of a series. Their order then tells the two halves of a repeated hour apart, and this
   * hears of a time that their clock never showed.
   */
  readonly onSkippedHour?: Problem;
  /** The remedy for an ambiguous date, besides writing its year first. */
  readonly otherRemedy?: string;
}

/** Undefined if there is none, or after a problem. */
export function readZone(
  name: string | undefined,
  path: Path,
  { problems, soundness }: Context,
): TimeZone | undefined {
  if (name === undefined || !soundness.isSound(...path)) return undefined;
  const zone = TimeZone.named(name);
  // These are IANA names too, and there they follow daylight saving.
  const place = { CET: "Europe/Paris", EET: "Europe/Athens", WET: "Europe/Lisbon" }[
    name.trim().toUpperCase()
  ];
  if (zone && place) {
    problems.add(
      path,
      `${show(name)} may or may not have daylight saving. Use ${place} if it has, or ${zone.name}.`,
    );
    return undefined;
  }
  if (!zone) problems.add(path, `${show(name)} is not a known zone. ${ZONE_REMEDY}`);
  return zone;
}

export const ZONE_REMEDY = "Use an IANA name such as Europe/Paris, or an offset such as UTC+1.";

/** The zone of the model's own dates, if it gives one. */
export function modelZone({ time }: Context): TimeZone | undefined {
  return time?.zone === undefined ? undefined : TimeZone.named(time.zone);
}

/**
 * Dates that were written together, in ms since 1970. One that fits only one order of day and month settles
 * that for all; nothing is guessed. NaN for those left unread, after a `problem`.
 */
export function readDates(
  texts: readonly string[],
  problem: Problem,
  { order, zoneOf, onSkippedHour, otherRemedy = "" }: DateOptions = {},
): Float64Array {
  const settled = order ?? findOrder(texts);
  if (typeof settled === "number") {
    const [first, second] = readBothWays(texts[settled]).map((date) => formatDate(date).slice(0, 10));
    const fact = `${show(texts[settled])} is ambiguous: with the day first it is ${first}, and with the month first ${second}.`;
    problem(settled, `${fact} Write the year first, like that${otherRemedy}.`);
    return new Float64Array(texts.length).fill(Number.NaN);
  }
  let previous = -Infinity;
  return Float64Array.from(texts, (text, index) => {
    const isOpen = hasOpenOrder(text);
    const { reading, offset } = readClock(text, order ?? (isOpen ? settled : "day_first"));
    if (Number.isNaN(reading)) {
      const how = isOpen ? ` with the ${settled.replace("_", " ")}` : "";
      const remedy = "Write it like 2025-03-04 14:30, with any zone as an offset such as +01:00.";
      problem(index, `${show(text)} is not a date${how}. ${remedy}`);
      return reading;
    }
    const zone = offset === undefined ? zoneOf?.(index) : undefined;
    const instants = zone?.instantsOf(reading) ?? [reading - (offset ?? 0)];
    // Where clocks go forward at midnight, the day starts an hour late.
    if (zone && instants.length === 0 && !text.includes(":"))
      instants.push(...zone.instantsOf(reading + 3_600_000));
    if (instants.length === 0) {
      const fact = `${show(text)} never was in ${zone?.name}, whose clocks skip that hour.`;
      const remedy = onSkippedHour
        ? "If this clock ignores daylight saving, give the series its offset, such as time_zone: UTC+1."
        : "Use a time before or after it.";
      (onSkippedHour ?? problem)(index, `${fact} ${remedy}`);
    } else if (instants.length > 1 && !onSkippedHour && text.includes(":")) {
      const both = instants.map((instant) => zone?.format(instant).slice(-6)).join(" or ");
      problem(
        index,
        `${show(text)} came twice in ${zone?.name}, whose clocks repeat that hour. Add ${both}.`,
      );
    }
    const instant = instants.find((each) => each > previous) ?? instants.at(-1) ?? Number.NaN;
    if (!Number.isNaN(instant)) previous = instant;
    return instant;
  });
}

function readBothWays(text: string): number[] {
  return [parseDate(text, "day_first"), parseDate(text, "month_first")];
}

/** The order that most dates demand, or the index of the first date that depends on it if none settles it. */
function findOrder(texts: readonly string[]): DateOrder | number {
  let ambiguous: number | undefined;
  let first: DateOrder | undefined;
  let dayFirstLead = 0;
  for (const [index, text] of texts.entries()) {
    if (!hasOpenOrder(text)) continue;
    const [dayFirst, monthFirst] = readBothWays(text);
    if (Number.isNaN(dayFirst) !== Number.isNaN(monthFirst)) {
      first ??= Number.isNaN(dayFirst) ? "month_first" : "day_first";
      dayFirstLead += Number.isNaN(dayFirst) ? -1 : 1;
      if (Math.abs(dayFirstLead) > 100) break;
    } else if (Math.abs(dayFirst - monthFirst) > 0) ambiguous ??= index;
  }
  if (dayFirstLead !== 0) return dayFirstLead > 0 ? "day_first" : "month_first";
  return first ?? ambiguous ?? "day_first";
}
