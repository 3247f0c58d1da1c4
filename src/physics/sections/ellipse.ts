import { KNOT_FILLS, type Outline } from "./section-table.js";

/** Half the angle that the water's surface subtends in a circle, at each knot. */
const ANGLES = KNOT_FILLS.map((fill) => 2 * Math.asin(Math.sqrt(fill)));

/** An ellipse 1 m high and `width` m wide. */
export function ellipseOutline(width: number): Outline {
  const arcPerAngle = (angle: number): number => Math.sqrt(1 + (width * width - 1) * Math.cos(angle) ** 2);
  let arc = 0;
  const perimeter = ANGLES.map((high, knot) => {
    const low = ANGLES[Math.max(0, knot - 1)];
    arc += ((high - low) / 6) * (arcPerAngle(low) + 4 * arcPerAngle(0.5 * (low + high)) + arcPerAngle(high));
    return arc;
  });
  const area = ANGLES.map((angle) => (width * (2 * angle - Math.sin(2 * angle))) / 8);
  return { area, perimeter, fullPerimeter: ellipsePerimeter(width, 1) };
}

/** By the arithmetic-geometric mean, which is exact to round-off in a few turns, m. */
export function ellipsePerimeter(width: number, height: number): number {
  let [greater, lesser] = [Math.max(width, height), Math.min(width, height)];
  let sum = 0.5 * (greater * greater + lesser * lesser);
  for (let weight = 1; greater - lesser > 1e-12 * greater; weight *= 2) {
    sum -= 0.25 * weight * (greater - lesser) ** 2;
    [greater, lesser] = [0.5 * (greater + lesser), Math.sqrt(greater * lesser)];
  }
  return (Math.PI * sum) / greater;
}
