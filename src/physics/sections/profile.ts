import { KNOT_FILLS, type Outline } from "./section-table.js";

/** A symmetric section, given by its width at some heights, with straight walls in between. */
export interface Profile {
  readonly name: string;
  /** Increasing from 0, m. */
  readonly heights: readonly number[];
  /** m. Only the first, and the last of a closed section, may be 0. */
  readonly widths: readonly number[];
  /** The walls go straight up from the last height. Otherwise a flat roof closes the section there. */
  readonly isOpen: boolean;
}

export function profileOutline({ heights, widths, isOpen }: Profile): Outline {
  const top = heights.length - 1;
  const area = new Float64Array(KNOT_FILLS.length);
  const perimeter = new Float64Array(KNOT_FILLS.length);
  const wet = { row: 0, depth: 0, width: widths[0], area: 0, perimeter: widths[0] };
  const riseTo = (depth: number, width: number): void => {
    wet.area += 0.5 * (width + wet.width) * (depth - wet.depth);
    wet.perimeter += Math.hypot(width - wet.width, 2 * (depth - wet.depth));
    wet.depth = depth;
    wet.width = width;
  };
  KNOT_FILLS.forEach((fill, knot) => {
    const depth = fill * heights[top];
    for (; heights[wet.row + 1] < depth; wet.row++) riseTo(heights[wet.row + 1], widths[wet.row + 1]);
    const share = (depth - heights[wet.row]) / (heights[wet.row + 1] - heights[wet.row]);
    riseTo(depth, widths[wet.row] + share * (widths[wet.row + 1] - widths[wet.row]));
    area[knot] = wet.area;
    perimeter[knot] = wet.perimeter;
  });
  return { area, perimeter, fullPerimeter: isOpen ? Infinity : wet.perimeter + widths[top] };
}
