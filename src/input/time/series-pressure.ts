import { measures, PRESSURE } from "../../base/quantities.js";
import { plainLetters } from "../../base/units.js";
import type { Column } from "./series-columns.js";
import type { Conversion, UnitKeys } from "./series-units.js";

/** The air's pressure at 3,500 m, in m of water: a sealed sensor never reads less. */
const THINNEST_AIR = 6.7;
const ABSOLUTE = /\b(?:abs|absol\w*|barom?|baromet\w*|atm|atmos\w*|air|luftdruck|psia|bara|uncompensated)\b/;
const COMPENSATED = /\b(?:gau?ge|diff\w*|rel\w*|comp\w*|vented|psig|barg)\b/;
const PRESSURE_WORD = /\b(?:pres|press\w*|presion|druc?k)\b/;
const DOWNWARD = /\b(?:depth to water|dtw|m?bgl|below (?:land|ground|top)|abstich|flurabstand)\b/;

/** The words of a column's title and unit, in lower case. */
function wordsOf({ title }: Column, { text = "" }: Partial<Conversion>): string {
  return plainLetters(`${title} ${text}`)
    .toLowerCase()
    .replace(/\(lgr.*\)/, "")
    .replaceAll("_", " ");
}

/** Whether the file says that the column holds the pressure of the air, alone or with that of the water. */
export function isAbsolutePressure(column: Column, maker: string | undefined): boolean {
  const words = wordsOf(column, column.units[0] ?? {});
  const isNamed = PRESSURE_WORD.test(words);
  const isPressure = isNamed || column.units.some(({ unit }) => measures(unit, PRESSURE));
  return isPressure && (ABSOLUTE.test(words) || (isNamed && maker === "Diver")) && !COMPENSATED.test(words);
}

/**
 * Why a column of lengths or pressures is no water level, if it is not. `isDoubt` where only the size of its
 * `lowest` value, m, suggests so, and a level could be as high.
 */
export function whyNoLevel(
  column: Column,
  maker: string | undefined,
  conversion: Conversion,
  lowest: number,
  keys: UnitKeys,
): { reason: string; isDoubt: boolean } | undefined {
  const words = wordsOf(column, conversion);
  const scale = `scale: ${Number(conversion.factor.toPrecision(7))}`;
  const compensate =
    "subtract a barometer's record, as the logger's software does, and use the compensated column.";
  if (keys.scale !== undefined) return undefined;
  if (DOWNWARD.test(words)) {
    const remedy = `Add ${scale.replace(" ", " -")} to the series, with the elevation that it is measured from as its offset.`;
    return { reason: `is measured down to the water, and is no level. ${remedy}`, isDoubt: false };
  }
  if (isAbsolutePressure(column, maker)) {
    const fact = "is an absolute pressure, which includes about 10 m of water for the air, and is no depth.";
    return { reason: `${fact} To get one, ${compensate}`, isDoubt: false };
  }
  const isPressure = conversion.isPressure || PRESSURE_WORD.test(words);
  // A Levelogger calls its pressure LEVEL, compensated or not.
  if (!(lowest > THINNEST_AIR) || COMPENSATED.test(words) || !(isPressure || maker === "Solinst"))
    return undefined;
  const fact = `is never below ${Number(lowest.toPrecision(3))} m of water, so it may be an absolute pressure, with about 10 m for the air.`;
  const isDoubt = !isPressure || keys.unit !== undefined || conversion.factor === 1;
  return {
    reason: `${fact} If so, ${compensate}${isDoubt ? "" : ` If not, add unit: ${conversion.text} to the series.`}`,
    isDoubt,
  };
}
