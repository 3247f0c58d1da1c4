import * as layout from "./section.js";

const { BINS, STRIDE, ENERGY_SPAN, FILM_FILL, NEAR_CROWN, conveyanceNearCrown } = layout;

/** A·R^(2/3), m^(8/3). */
export function conveyanceOf(area: number, perimeter: number): number {
  return area > 0 ? area * (area / perimeter) ** (2 / 3) : 0;
}

/** With one spare bin, for a fill whose square root rounds up to 1. */
export const TABLE_SIZE = (BINS + 1) * STRIDE;
const FILM_BINS = Math.sqrt(FILM_FILL) * BINS;

/** The shares of the height at which sections are sampled, so that shallow flow is as accurate as deep. */
export const KNOT_FILLS: Float64Array = Float64Array.from({ length: BINS + 1 }, (_, k) => (k / BINS) ** 2);

/** A section filled to each of `KNOT_FILLS`. */
export interface Outline {
  /** m² */
  readonly area: Float64Array;
  /** Wetted, m. */
  readonly perimeter: Float64Array;
  /** With the roof, m; Infinity for an open channel. */
  readonly fullPerimeter: number;
}

/** The table that a `Section` reads. Its conveyance never falls as the water rises. */
export function tabulateSection(outline: Outline): Float64Array {
  const table = new Float64Array(TABLE_SIZE);
  tabulateLines(table, layout.AREA, outline.area);
  tabulateLines(table, layout.CONVEYANCE, risingConveyance(outline));
  tabulateMoment(table);
  tabulateCriticalShare(table, outline);
  return table;
}

/** Each bin gets the intercept and the slope of its chord. */
function tabulateLines(table: Float64Array, column: number, curve: Float64Array): void {
  for (let bin = 0; bin <= BINS; bin++) {
    const low = bin < FILM_BINS ? 0 : Math.min(bin, BINS - 1);
    const high = bin < FILM_BINS ? FILM_BINS : low + 1;
    const slope = (curve[high] - curve[low]) / (KNOT_FILLS[high] - KNOT_FILLS[low]);
    table[bin * STRIDE + column] = curve[low] - slope * KNOT_FILLS[low];
    table[bin * STRIDE + column + 1] = slope;
  }
}

/** The constants that join the integrals of the area's lines from bin to bin. */
function tabulateMoment(table: Float64Array): void {
  const integral = (at: number, fill: number): number =>
    table[at + layout.MOMENT] + (table[at + layout.AREA] + 0.5 * table[at + layout.WIDTH] * fill) * fill;
  for (let bin = 1, at = STRIDE; bin <= BINS; bin++, at += STRIDE)
    table[at + layout.MOMENT] = integral(at - STRIDE, KNOT_FILLS[bin]) - integral(at, KNOT_FILLS[bin]);
}

/** The depth with the greatest A·√(E − y) rises with the energy E, so each one found narrows the search. */
function tabulateCriticalShare(table: Float64Array, { area, fullPerimeter }: Outline): void {
  const topWidth = table[BINS * STRIDE + layout.WIDTH];
  const search = (firstBin: number, lastBin: number, lowest: number, highest: number): void => {
    if (firstBin > lastBin) return;
    const bin = (firstBin + lastBin) >> 1;
    const energy = ENERGY_SPAN * ((bin + 0.5) / BINS) ** 2;
    const flowSquared = (knot: number): number => area[knot] * area[knot] * (energy - KNOT_FILLS[knot]);
    let best = lowest;
    for (let knot = lowest + 1; knot <= highest; knot++)
      if (flowSquared(knot) > flowSquared(best)) best = knot;
    let fill = KNOT_FILLS[best];
    const betweenWalls = (2 * energy + 1 - area[BINS] / topWidth) / 3;
    const flowBetweenWalls = (area[BINS] + topWidth * (betweenWalls - 1)) ** 2 * (energy - betweenWalls);
    if (fullPerimeter === Infinity && betweenWalls > 1 && flowBetweenWalls > flowSquared(best))
      fill = betweenWalls;
    table[bin * STRIDE + layout.CRITICAL_SHARE] = best < FILM_BINS ? 2 / 3 : fill / energy;
    search(firstBin, bin - 1, lowest, best);
    search(bin + 1, lastBin, best, highest);
  };
  search(0, BINS, 0, BINS);
}

function risingConveyance({ area, perimeter, fullPerimeter }: Outline): Float64Array {
  const isClosed = fullPerimeter < Infinity;
  const full = isClosed ? conveyanceOf(area[BINS], fullPerimeter) : Infinity;
  let greatest = 0;
  return KNOT_FILLS.map((fill, knot) => {
    if (isClosed && fill > NEAR_CROWN) return conveyanceNearCrown(fill, greatest, full);
    greatest = Math.min(full, Math.max(greatest, conveyanceOf(area[knot], perimeter[knot])));
    return greatest;
  });
}
