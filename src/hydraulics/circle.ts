/** Flow area of a circle of unit diameter, filled to `fill` (0 to 1). */
export function circleArea(fill: number): number {
  const angle = 4 * Math.asin(Math.sqrt(fill));
  return (angle - Math.sin(angle)) / 8;
}

/** Conveyance A·R^(2/3) of a circle of unit diameter, filled to `fill` (above 0, up to 1). */
export function circleConveyance(fill: number): number {
  const area = circleArea(fill);
  const perimeter = 2 * Math.asin(Math.sqrt(fill));
  return area * (area / perimeter) ** (2 / 3);
}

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

export const CIRCLE_BINS = 1024;
export const CIRCLE_STRIDE = 4;
const FILM_BINS = 16;
/** Below this fill the circle is a narrow rectangle of the same area, so that a dry node has a surface. */
export const FILM_FILL = (FILM_BINS / CIRCLE_BINS) ** 2;

/**
 * Area and conveyance of the unit circle as straight lines in the fill. Bin k starts at the fill
 * (k / CIRCLE_BINS)², so that shallow flow is as accurate as deep flow, and holds the area's
 * intercept and slope, then the conveyance's.
 */
export const CIRCLE_TABLE: Float64Array = tabulateCircle();

function tabulateCircle(): Float64Array {
  const conveyance = (fill: number): number => {
    if (fill === 0) return 0;
    if (fill <= NEAR_CROWN) return circleConveyance(fill);
    return conveyanceNearCrown(fill, circleConveyance(NEAR_CROWN), circleConveyance(1));
  };
  // One spare bin, for a fill whose square root rounds up to 1.
  const table = new Float64Array((CIRCLE_BINS + 1) * CIRCLE_STRIDE);
  for (let bin = 0; bin <= CIRCLE_BINS; bin++) {
    const knot = Math.min(bin, CIRCLE_BINS - 1);
    const low = knot < FILM_BINS ? 0 : (knot / CIRCLE_BINS) ** 2;
    const high = knot < FILM_BINS ? FILM_FILL : ((knot + 1) / CIRCLE_BINS) ** 2;
    [circleArea, conveyance].forEach((curve, index) => {
      const slope = (curve(high) - curve(low)) / (high - low);
      table.set([curve(low) - slope * low, slope], bin * CIRCLE_STRIDE + 2 * index);
    });
  }
  return table;
}
