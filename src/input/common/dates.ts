import { show } from "../../base/wording.js";
import { type DateOrder, formatDate, hasOpenOrder, parseDate } from "../../formats/tables/dates.js";

export interface DateOptions {
  readonly order?: DateOrder;
  /** Minutes ahead of UTC, for dates that name no zone. */
  readonly zone?: number;
  /** The remedy for an ambiguous date, besides writing its year first. */
  readonly otherRemedy?: string;
}

/**
 * Dates that were written together, in ms since 1970. One that fits only one order of day and month settles
 * that for all; nothing is guessed. NaN for those left unread, after a `problem`.
 */
export function readDates(
  texts: readonly string[],
  problem: (index: number, message: string) => void,
  { order, zone, otherRemedy = "" }: DateOptions = {},
): Float64Array {
  const settled = order ?? findOrder(texts);
  if (typeof settled === "number") {
    const [first, second] = readBothWays(texts[settled]).map((date) => formatDate(date).slice(0, 10));
    const fact = `${show(texts[settled])} is ambiguous: with the day first it is ${first}, and with the month first ${second}.`;
    problem(settled, `${fact} Write the year first, like that${otherRemedy}.`);
    return new Float64Array(texts.length).fill(Number.NaN);
  }
  return Float64Array.from(texts, (text, index) => {
    const isOpen = hasOpenOrder(text);
    const date = parseDate(text, order ?? (isOpen ? settled : "day_first"), zone);
    if (Number.isNaN(date)) {
      const reading = isOpen ? ` with the ${settled.replace("_", " ")}` : "";
      const remedy = "Write it like 2025-03-04 14:30, with any zone as an offset such as +01:00.";
      problem(index, `${show(text)} is not a date${reading}. ${remedy}`);
    }
    return date;
  });
}

function readBothWays(text: string): number[] {
  return [parseDate(text, "day_first"), parseDate(text, "month_first")];
}

/** The order, or the index of the first date that depends on it if none settles it. */
function findOrder(texts: readonly string[]): DateOrder | number {
  let ambiguous: number | undefined;
  for (const [index, text] of texts.entries()) {
    if (!hasOpenOrder(text)) continue;
    const [dayFirst, monthFirst] = readBothWays(text);
    if (Number.isNaN(dayFirst) !== Number.isNaN(monthFirst)) {
      return Number.isNaN(dayFirst) ? "month_first" : "day_first";
    }
    if (Math.abs(dayFirst - monthFirst) > 0) ambiguous ??= index;
  }
  return ambiguous ?? "day_first";
}
