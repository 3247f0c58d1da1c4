/** Above this share of its height, a closed section's conveyance follows `conveyanceNearCrown`. */
export const NEAR_CROWN = 0.75;

/**
 * True conveyance peaks below the crown, so one flow would have two depths. This quartic rises from
 * its value at `NEAR_CROWN` to that of the full section instead.
 */
export function conveyanceNearCrown(fill: number, atStart: number, full: number): number {
  const left = (1 - fill) / (1 - NEAR_CROWN);
  return full - (full - atStart) * (left * left) * (left * left);
}

/** A·R^(2/3), m^(8/3). */
export function conveyanceOf(area: number, perimeter: number): number {
  return area > 0 ? area * (area / perimeter) ** (2 / 3) : 0;
}

export const BINS = 1024;
export const STRIDE = 4;
/** With one spare bin, for a fill whose square root rounds up to 1. */
export const TABLE_SIZE = (BINS + 1) * STRIDE;
const FILM_BINS = 16;
/** Below this fill a section is a narrow rectangle of the same area, so that a dry node has a surface. */
export const FILM_FILL = (FILM_BINS / BINS) ** 2;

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

/**
 * Area and conveyance as straight lines in the fill. Each bin holds the area's intercept and slope,
 * then the conveyance's. The conveyance never falls as the water rises.
 */
export function tabulateSection(outline: Outline): Float64Array {
  const curves = [outline.area, risingConveyance(outline)];
  const table = new Float64Array(TABLE_SIZE);
  for (let bin = 0; bin <= BINS; bin++) {
    const low = bin < FILM_BINS ? 0 : Math.min(bin, BINS - 1);
    const high = bin < FILM_BINS ? FILM_BINS : low + 1;
    for (let index = 0; index < 2; index++) {
      const curve = curves[index];
      const slope = (curve[high] - curve[low]) / (KNOT_FILLS[high] - KNOT_FILLS[low]);
      table[bin * STRIDE + 2 * index] = curve[low] - slope * KNOT_FILLS[low];
      table[bin * STRIDE + 2 * index + 1] = slope;
    }
  }
  return table;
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
