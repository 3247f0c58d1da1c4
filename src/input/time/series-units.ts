import {
  describeMismatch,
  FLOW,
  LENGTH,
  measures,
  PRESSURE,
  type Quantity,
  RATE,
  VOLUME,
} from "../../base/quantities.js";
import { METRE_OF_WATER, parseUnit, plainLetters, type Unit, withoutRoundOff } from "../../base/units.js";
import { show } from "../../base/wording.js";
import type { Path } from "../../formats/document.js";
import type { SeriesFileSpec } from "../../model/model-file.js";
import type { Problems } from "../common/problems.js";
import type { Column, Suitability } from "./series-columns.js";
import { isAbsolutePressure } from "./series-pressure.js";

/** What takes a series' numbers to SI: `number × factor + zero`. */
export interface Conversion {
  readonly factor: number;
  readonly zero: number;
  /** Each value is then the amount of an interval, and not yet a rate. */
  readonly areTotals: boolean;
  /** The unit as written; undefined where none was converted. */
  readonly text?: string;
  readonly isPressure?: boolean;
}

export type UnitKeys = Pick<SeriesFileSpec, "unit" | "scale" | "stamp">;

/** Levels and totals of rain are both lengths, so only their names tell them apart. */
const RAIN_WORD = /rain|precip|pluie|niederschlag|lluvia|pioggia|evap/i;
const LEVEL_WORD = /level|stage|height|depth|head|niveau|hauteur|stand|pegel|nivel|livello/i;

/** kg/m³ */
const WATER_DENSITY = 1000;
const AS_IS: Conversion = { factor: 1, zero: 0, areTotals: false };

/** Undefined if the unit cannot give what is wanted. */
function convertFrom(
  unit: Unit | undefined,
  text: string,
  wanted: Quantity,
  { stamp }: UnitKeys,
): Conversion | undefined {
  if (!unit) return undefined;
  const same = { factor: unit.factor, zero: unit.zero, areTotals: false, text };
  if (measures(unit, wanted)) return same;
  if (wanted === LENGTH && measures(unit, PRESSURE)) {
    return { ...same, factor: withoutRoundOff(unit.factor / METRE_OF_WATER), isPressure: true };
  }
  // Weather models give rain by its mass.
  if (wanted === RATE && /^kg1 m-2( s-1)?$/.test(unit.dimension))
    return { ...same, factor: unit.factor / WATER_DENSITY, areTotals: !unit.dimension.includes("s") };
  // "Flow (l)" may as well be careless for l/s, so volumes are totals only with a stamp.
  const areTotals =
    wanted === RATE ? measures(unit, LENGTH) : wanted === FLOW && stamp && measures(unit, VOLUME);
  return areTotals ? { ...same, areTotals } : undefined;
}

/** From the key `unit`; SI without it. Undefined after a problem. */
export function conversionOfKeys(
  keys: UnitKeys,
  wanted: Quantity,
  path: Path,
  problems: Problems,
): Conversion | undefined {
  if (keys.unit === undefined) return { ...AS_IS, factor: keys.scale ?? 1 };
  const unit = parseUnit(keys.unit);
  const conversion = convertFrom(unit, keys.unit, wanted, keys);
  if (!conversion) {
    const remedy = `Use a unit such as ${wanted.examples}.${hintForVolumes(unit, wanted)}`;
    problems.add([...path, "unit"], `${show(keys.unit)} ${describeMismatch(unit, wanted)}. ${remedy}`);
  } else if (keys.scale !== undefined && !isSameAs(keys.scale, conversion)) {
    const fact = `it has unit: ${keys.unit} and scale: ${keys.scale}, but a scale takes the place of the unit's conversion.`;
    problems.add(path, `${fact} Keep one of them.`);
    return undefined;
  }
  return conversion;
}

export function suitability(wanted: Quantity, keys: UnitKeys, maker: string | undefined): Suitability {
  const isOther = ({ title }: Column): boolean =>
    /^pH\b/.test(title) ||
    (wanted === LENGTH && RAIN_WORD.test(plainLetters(title))) ||
    (wanted === RATE && LEVEL_WORD.test(title));
  const suits = (column: Column): boolean =>
    !isOther(column) && column.units.some(({ unit, text }) => convertFrom(unit, text, wanted, keys));
  return {
    suits,
    maySuit: (column) =>
      (suits(column) || !column.units.some(({ unit, isCertain }) => unit && isCertain)) &&
      !isOther(column) &&
      !isAbsolutePressure(column, maker),
  };
}

/** From the series' keys, or else from what the file says, with a note. Undefined after a problem. */
export function conversionOfColumn(
  column: Column,
  fileName: string,
  keys: UnitKeys,
  wanted: Quantity,
  path: Path,
  problems: Problems,
): Conversion | undefined {
  const subject = `${column.label} in ${fileName}`;
  const suitable = column.units.flatMap(({ unit, text }) => convertFrom(unit, text, wanted, keys) ?? []);
  const [own] = suitable;
  const certain = column.units.find(({ isCertain }) => isCertain);
  const note = (conversion: Conversion, how: string): Conversion => {
    const text = `${subject} ${how}`;
    if (!problems.notes.includes(text)) problems.notes.push(text);
    return conversion;
  };
  if (keys.unit !== undefined || keys.scale !== undefined) {
    const given = conversionOfKeys(keys, wanted, path, problems);
    if (!given) return undefined;
    const differs = own && (own.factor !== given.factor || own.areTotals !== given.areTotals);
    if (keys.unit !== undefined) {
      return note(
        given,
        `is read ${describe(given, keys)}${differs ? `, although the file says ${own.text}` : ""}.`,
      );
    }
    const otherwise = own?.areTotals
      ? ` The file gives totals in ${own.text}, not rates in ${wanted.si}: remove the scale to spread each over its interval.`
      : own && !isSameAs(given.factor, own)
        ? ` The file says ${own.text}, which would take ${own.factor}.`
        : "";
    return note(given, `is multiplied by its scale, ${keys.scale}, and read in ${wanted.si}.${otherwise}`);
  }
  const rival = column.units[0]?.isMention && suitable.find(({ factor }) => factor !== own.factor);
  const setUnit = `set "unit" in the series to one such as ${wanted.examples}`;
  if (rival) {
    problems.add(path, `${subject} may be in ${own.text} or in ${rival.text}. To say which, ${setUnit}.`);
    return undefined;
  }
  if (own && (!certain || certain.unit)) return note(own, `is read ${describe(own, keys)}.`);
  if (!certain) return note(AS_IS, `names no unit, and is read in ${wanted.si}.`);
  const fact = `${subject} is in ${show(certain.text)}, which ${describeMismatch(certain.unit, wanted)}.`;
  const remedy = certain.unit
    ? `Choose another column or type of boundary; if the file is wrong, ${setUnit}.${hintForVolumes(certain.unit, wanted)}`
    : `To say what it is, ${setUnit}, or "scale" to the factor that gives ${wanted.si}.`;
  problems.add(path, `${fact} ${remedy}`);
  return undefined;
}

function describe({ text, areTotals, isPressure }: Conversion, { stamp }: UnitKeys): string {
  if (areTotals)
    return `as totals in ${text}, each of the interval that ${stamp === "end" ? "ends" : "starts"} at its time`;
  return isPressure ? `in ${text}, as the height of water that gives this pressure` : `in ${text}`;
}

function isSameAs(scale: number, { factor, zero, areTotals }: Conversion): boolean {
  return Math.abs(scale / factor - 1) < 1e-3 && zero === 0 && !areTotals;
}

function hintForVolumes(unit: Unit | undefined, wanted: Quantity): string {
  return wanted === FLOW && measures(unit, VOLUME)
    ? " For the volumes of intervals, add stamp: start or stamp: end."
    : "";
}
