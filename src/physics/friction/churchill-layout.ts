// Where Churchill's factor is found in its tables: one curve for each of many roughnesses, cut into bins
// of the Reynolds number.
import { type Int, leadingBits, lesser } from "../portable.js";

/** Below 2 to this power the flow is laminar, and above 2 to the other the last bin goes on. */
export const LAMINAR_OCTAVE: Int = 9;
export const TOP_OCTAVE: Int = 30;
export const BINS_PER_OCTAVE_BITS: Int = 6;
export const LAST_BIN: Int = (TOP_OCTAVE - LAMINAR_OCTAVE) << BINS_PER_OCTAVE_BITS;
/** Each bin of a curve holds the intercept and the slope of f·Re. */
export const CURVE_SIZE: Int = 2 * (LAST_BIN + 1);

export const CURVES_PER_OCTAVE: number = 8;
/** Added to the relative roughness, to give a smooth pipe a logarithm: 2⁻³⁰. */
export const SMOOTH_OFFSET: number = 9.313225746154785e-10;
/** Churchill's formula has no meaning for bumps larger than the passage. */
export const GREATEST_RELATIVE_ROUGHNESS: number = 1;

/** The curve below a relative roughness, plus the share of the way to the next. */
export function curveOf(relativeRoughness: number): number {
  const limited = lesser(relativeRoughness, GREATEST_RELATIVE_ROUGHNESS);
  const place = CURVES_PER_OCTAVE * Math.log2(1 + limited / SMOOTH_OFFSET);
  const past = place - Math.floor(place);
  // The share is that of the roughness itself, not of its logarithm.
  return place - (past * (1 - past) * Math.LN2) / (2 * CURVES_PER_OCTAVE);
}

/** Found from the leading bits of the Reynolds number, without a logarithm. */
// @inline
export function binOf(reynolds: number): Int {
  const bits = leadingBits(reynolds, BINS_PER_OCTAVE_BITS);
  const bin = bits - ((1023 + LAMINAR_OCTAVE) << BINS_PER_OCTAVE_BITS) + 1;
  const capped = bin < LAST_BIN ? bin : LAST_BIN;
  return capped > 0 ? capped : 0;
}
