import * as layout from "./churchill-layout.js";

const { LAMINAR_OCTAVE, BINS_PER_OCTAVE_BITS, CURVE_SIZE, CURVES_PER_OCTAVE, SMOOTH_OFFSET } = layout;
/** Below this Reynolds number Churchill's factor equals 64/Re, and its powers overflow as flow stops. */
const LAMINAR_REYNOLDS = 2 ** LAMINAR_OCTAVE;

/** Darcy friction factor of Churchill (1977), from laminar to fully rough flow. */
export function churchillFactor(reynolds: number, relativeRoughness: number): number {
  if (reynolds < LAMINAR_REYNOLDS) return 64 / reynolds;
  const turbulent = (-2.457 * Math.log((7 / reynolds) ** 0.9 + 0.27 * relativeRoughness)) ** 16;
  const transition = (37530 / reynolds) ** 16;
  return 8 * ((8 / reynolds) ** 12 + (turbulent + transition) ** -1.5) ** (1 / 12);
}

const BINS_PER_OCTAVE = 2 ** BINS_PER_OCTAVE_BITS;

/** Reynolds numbers at which the curves are tabulated: 0, then evenly within each power of two. */
const REYNOLDS_KNOTS: Float64Array = Float64Array.from({ length: layout.LAST_BIN + 2 }, (_, knot) => {
  if (knot === 0) return 0;
  const octave = LAMINAR_OCTAVE + ((knot - 1) >> BINS_PER_OCTAVE_BITS);
  return 2 ** octave * (1 + ((knot - 1) % BINS_PER_OCTAVE) / BINS_PER_OCTAVE);
});

/** From a smooth wall to just past the roughest. */
export const CURVE_COUNT = Math.floor(layout.curveOf(Infinity)) + 2;

const tabulated: Float64Array[] = [];

/**
 * f·Re on one curve, which is constant in laminar flow and straight in rough flow, and so interpolates
 * well. Each bin holds the intercept and the slope of a line in Re.
 */
export function churchillLines(curve: number): Float64Array {
  tabulated[curve] ??= tabulate(SMOOTH_OFFSET * (2 ** (curve / CURVES_PER_OCTAVE) - 1));
  return tabulated[curve];
}

function tabulate(relativeRoughness: number): Float64Array {
  const curve = REYNOLDS_KNOTS.map((re) => (re === 0 ? 64 : re * churchillFactor(re, relativeRoughness)));
  const lines = new Float64Array(CURVE_SIZE);
  for (let bin = 0; 2 * bin < lines.length; bin++) {
    const slope = (curve[bin + 1] - curve[bin]) / (REYNOLDS_KNOTS[bin + 1] - REYNOLDS_KNOTS[bin]);
    lines[2 * bin] = curve[bin] - slope * REYNOLDS_KNOTS[bin];
    lines[2 * bin + 1] = slope;
  }
  return lines;
}

/** f·Re from the tables, at a place that `curveOf` gave. */
export function factorTimesReynolds(reynolds: number, place: number): number {
  const at = 2 * layout.binOf(reynolds);
  const curve = place | 0;
  const smoother = churchillLines(curve);
  const rougher = churchillLines(curve + 1);
  const low = smoother[at] + smoother[at + 1] * reynolds;
  return low + (place - curve) * (rougher[at] + rougher[at + 1] * reynolds - low);
}
