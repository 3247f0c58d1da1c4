/** Below this Reynolds number Churchill's factor equals 64/Re, and its powers overflow as flow stops. */
const LAMINAR_OCTAVE = 9;
const LAMINAR_REYNOLDS = 2 ** LAMINAR_OCTAVE;

/** Darcy friction factor of Churchill (1977), from laminar to fully rough flow. */
export function churchillFactor(reynolds: number, relativeRoughness: number): number {
  if (reynolds < LAMINAR_REYNOLDS) return 64 / reynolds;
  const turbulent = (-2.457 * Math.log((7 / reynolds) ** 0.9 + 0.27 * relativeRoughness)) ** 16;
  const transition = (37530 / reynolds) ** 16;
  return 8 * ((8 / reynolds) ** 12 + (turbulent + transition) ** -1.5) ** (1 / 12);
}

const BINS_PER_OCTAVE_BITS = 6;
const BINS_PER_OCTAVE = 2 ** BINS_PER_OCTAVE_BITS;
const TOP_OCTAVE = 30;
const TOP_REYNOLDS = 2 ** TOP_OCTAVE - 1;
const CURVES_PER_OCTAVE = 8;

/** Reynolds numbers at which the curves are tabulated: 0, then evenly within each power of two. */
const REYNOLDS_KNOTS: Float64Array = Float64Array.from(
  { length: (TOP_OCTAVE - LAMINAR_OCTAVE) * BINS_PER_OCTAVE + 2 },
  (_, knot) => {
    if (knot === 0) return 0;
    const octave = LAMINAR_OCTAVE + ((knot - 1) >> BINS_PER_OCTAVE_BITS);
    return 2 ** octave * (1 + ((knot - 1) % BINS_PER_OCTAVE) / BINS_PER_OCTAVE);
  },
);

/** The last knot at or below a Reynolds number, found from its leading bits, without a logarithm. */
function reynoldsBin(reynolds: number): number {
  if (!(reynolds >= LAMINAR_REYNOLDS)) return 0;
  const whole = Math.min(reynolds, TOP_REYNOLDS) | 0;
  const octave = 31 - Math.clz32(whole);
  const within = (whole >> (octave - BINS_PER_OCTAVE_BITS)) - BINS_PER_OCTAVE;
  return 1 + (octave - LAMINAR_OCTAVE) * BINS_PER_OCTAVE + within;
}

/** The offset gives a smooth pipe a place on the logarithmic ladder. */
const SMOOTH_OCTAVES = 30;
const OFFSET = 2 ** -SMOOTH_OCTAVES;
/** Relative roughness of each curve, from 0 to just over 1. */
const RUNGS = Float64Array.from(
  { length: SMOOTH_OCTAVES * CURVES_PER_OCTAVE + 2 },
  (_, rung) => OFFSET * (2 ** (rung / CURVES_PER_OCTAVE) - 1),
);

/** `lineValues` is the length of each rung's `churchillLines`. */
export const LADDER = { rungs: RUNGS.length, lineValues: 2 * (REYNOLDS_KNOTS.length - 1) } as const;

const tabulated: Float64Array[] = [];

/**
 * f·Re at one rung, which is constant in laminar flow and straight in rough flow, and so interpolates
 * well. Each bin holds the intercept and the slope of a line in Re.
 */
export function churchillLines(rung: number): Float64Array {
  tabulated[rung] ??= tabulate(RUNGS[rung]);
  return tabulated[rung];
}

function tabulate(relativeRoughness: number): Float64Array {
  const curve = REYNOLDS_KNOTS.map((re) => (re === 0 ? 64 : re * churchillFactor(re, relativeRoughness)));
  const lines = new Float64Array(LADDER.lineValues);
  for (let bin = 0; 2 * bin < lines.length; bin++) {
    const slope = (curve[bin + 1] - curve[bin]) / (REYNOLDS_KNOTS[bin + 1] - REYNOLDS_KNOTS[bin]);
    lines[2 * bin] = curve[bin] - slope * REYNOLDS_KNOTS[bin];
    lines[2 * bin + 1] = slope;
  }
  return lines;
}

/** The rung below a relative roughness of 0 to 1, plus the share of the way to the next. */
export function placeOnLadder(relativeRoughness: number): number {
  const rung = Math.floor(CURVES_PER_OCTAVE * Math.log2(1 + relativeRoughness / OFFSET));
  return rung + Math.max(0, (relativeRoughness - RUNGS[rung]) / (RUNGS[rung + 1] - RUNGS[rung]));
}

/** f·Re from the tables. */
export function factorTimesReynolds(reynolds: number, place: number): number {
  const at = 2 * reynoldsBin(reynolds);
  const rung = place | 0;
  const smoother = churchillLines(rung);
  const rougher = churchillLines(rung + 1);
  const low = smoother[at] + smoother[at + 1] * reynolds;
  return low + (place - rung) * (rougher[at] + rougher[at + 1] * reynolds - low);
}
