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
export const REYNOLDS_KNOTS: Float64Array = Float64Array.from(
  { length: (TOP_OCTAVE - LAMINAR_OCTAVE) * BINS_PER_OCTAVE + 2 },
  (_, knot) => {
    if (knot === 0) return 0;
    const octave = LAMINAR_OCTAVE + ((knot - 1) >> BINS_PER_OCTAVE_BITS);
    return 2 ** octave * (1 + ((knot - 1) % BINS_PER_OCTAVE) / BINS_PER_OCTAVE);
  },
);

/** The last knot at or below a Reynolds number, found from its leading bits, without a logarithm. */
export function reynoldsBin(reynolds: number): number {
  if (!(reynolds >= LAMINAR_REYNOLDS)) return 0;
  const whole = Math.min(reynolds, TOP_REYNOLDS) | 0;
  const octave = 31 - Math.clz32(whole);
  const within = (whole >> (octave - BINS_PER_OCTAVE_BITS)) - BINS_PER_OCTAVE;
  return 1 + (octave - LAMINAR_OCTAVE) * BINS_PER_OCTAVE + within;
}

/**
 * Tables of f·Re, which is constant in laminar flow and straight in rough flow, and so interpolates
 * well. Each conduit lies between two curves of a fixed ladder of relative roughness.
 */
export interface ChurchillCurves {
  readonly values: Float64Array;
  /** For each conduit, where its smoother curve starts; the rougher one follows it. */
  readonly start: Int32Array;
  /** For each conduit, the weight of the rougher curve. */
  readonly weight: Float64Array;
}

/** Tabulates the curves that the conduits need; a relative roughness of NaN needs none. */
export function tabulateChurchill(relativeRoughness: Float64Array): ChurchillCurves {
  // The offset gives a smooth pipe a place on the logarithmic ladder.
  const offset = 2 ** -30;
  const roughnessAt = (rung: number): number => offset * (2 ** (rung / CURVES_PER_OCTAVE) - 1);
  const startOfRung = new Map<number, number>();
  const start = new Int32Array(relativeRoughness.length);
  const weight = new Float64Array(relativeRoughness.length);
  const size = REYNOLDS_KNOTS.length;
  relativeRoughness.forEach((roughness, conduit) => {
    if (Number.isNaN(roughness)) return;
    const rung = Math.floor(CURVES_PER_OCTAVE * Math.log2(1 + roughness / offset));
    start[conduit] = startOfRung.get(rung) ?? 2 * size * startOfRung.size;
    startOfRung.set(rung, start[conduit]);
    weight[conduit] = (roughness - roughnessAt(rung)) / (roughnessAt(rung + 1) - roughnessAt(rung));
  });
  const values = new Float64Array(2 * size * startOfRung.size);
  for (const [rung, first] of startOfRung) {
    for (const side of [0, 1]) {
      const roughness = roughnessAt(rung + side);
      const curve = REYNOLDS_KNOTS.map((re) => (re === 0 ? 64 : re * churchillFactor(re, roughness)));
      values.set(curve, first + side * size);
    }
  }
  return { values, start, weight };
}
