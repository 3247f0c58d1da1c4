import { parseUnit, toSi, type Unit } from "./units.js";
import { show } from "./wording.js";

/** A kind of value, and the words that messages use for it. */
export interface Quantity {
  /** With its article. */
  readonly name: string;
  /** The unit of a plain number. */
  readonly si: string;
  /** Usual units, for a remedy. */
  readonly examples: string;
}

export const LENGTH: Quantity = { name: "a length", si: "m", examples: "m, cm or ft" };
export const AREA: Quantity = { name: "an area", si: "m²", examples: "m2, ha or km2" };
export const VOLUME: Quantity = { name: "a volume", si: "m³", examples: "m3 or l" };
export const DURATION: Quantity = { name: "a time", si: "s", examples: "s, h or d" };
export const RATE: Quantity = { name: "a length over time", si: "m/s", examples: "mm/h or mm/d" };
export const FLOW: Quantity = { name: "a flow", si: "m³/s", examples: "m3/s, l/s or cfs" };
export const FLOW_PER_LENGTH: Quantity = { name: "a flow per metre", si: "m²/s", examples: "m2/s or l/s/km" };
export const MASS: Quantity = { name: "a mass", si: "kg", examples: "kg or g" };
export const CONCENTRATION: Quantity = { name: "a concentration", si: "kg/m³", examples: "mg/l or ug/l" };
export const PRESSURE: Quantity = { name: "a pressure", si: "Pa", examples: "kPa or cmH2O" };
export const TEMPERATURE: Quantity = { name: "a temperature", si: "°C", examples: "°C, °F or K" };

const QUANTITIES = [
  LENGTH,
  AREA,
  VOLUME,
  DURATION,
  RATE,
  FLOW,
  FLOW_PER_LENGTH,
  MASS,
  CONCENTRATION,
  PRESSURE,
  TEMPERATURE,
];
const NUMBER_AND_UNIT = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(\D.*)?$/i;

export function measures(unit: Unit | undefined, { si }: Quantity): boolean {
  return unit !== undefined && unit.dimension === parseUnit(si)?.dimension;
}

/** Why a unit does not measure `wanted`, to follow "which" or the unit itself. */
export function describeMismatch(unit: Unit | undefined, wanted: Quantity): string {
  if (!unit) return "is not a known unit";
  const found = QUANTITIES.find((quantity) => measures(unit, quantity));
  return found ? `is ${found.name}, not ${wanted.name}` : `is not ${wanted.name}`;
}

/** The SI value of a number, or of text such as "2.5 km2". NaN after a `problem`. */
export function readQuantity(
  given: number | string,
  wanted: Quantity,
  problem: (message: string) => void,
): number {
  if (typeof given === "number") return given;
  const [, number, written = wanted.si] = NUMBER_AND_UNIT.exec(given.slice(0, 200).trim()) ?? [];
  const unit = parseUnit(written);
  const isNumber = Number.isFinite(Number(number)) && !/^[.,\s]*\d/.test(written);
  if (isNumber && unit && measures(unit, wanted)) return toSi(Number(number), unit);
  const fact = isNumber ? `, and ${show(written)} ${describeMismatch(unit, wanted)}` : "";
  problem(
    `it is ${show(given)}${fact}. Give a number in ${wanted.si}, or a number and a unit such as ${wanted.examples}.`,
  );
  return Number.NaN;
}
