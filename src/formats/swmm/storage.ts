import { type Inp, type InpRow, keyword, namedCurve, quote, tidy } from "./inp.js";

/** Plan areas (m²) at heights (m) that increase from 0. */
export interface Areas {
  readonly heights: number[];
  readonly areas: number[];
}

/** Straight pieces for an area that follows a formula. */
const PIECES = 64;

/** How far above its greatest depth a storage node's water may stand, and the columns that follow it. */
export function surchargePosition(row: InpRow): number {
  return keyword(row, 4) === "TABULAR" ? 6 : 8;
}

/** Up to the node's greatest depth. Undefined after a fault. */
export function readAreas(inp: Inp, row: InpRow): Areas | undefined {
  const depth = inp.number(row, 2, "greatest depth");
  const points = keyword(row, 4) === "TABULAR" ? tabulated(inp, row, depth) : calculated(inp, row, depth);
  if (points.length === 0 || points.flat().some(Number.isNaN)) return undefined;
  if (
    points.some(
      ([height, area], k) => !(area >= 0 && area < Infinity) || height < 0 || height <= points[k - 1]?.[0],
    )
  ) {
    inp.fault(row, `storage ${quote(row.words[0])} needs depths that increase, and areas of at least 0.`);
    return undefined;
  }
  return {
    heights: points.map(([height]) => tidy(height * inp.length)),
    areas: points.map(([, area]) => tidy(area * inp.length ** 2)),
  };
}

/** SWMM draws a curve down to no area at the floor, and carries its last slope on if that widens. */
function tabulated(inp: Inp, row: InpRow, depth: number): number[][] {
  const points: number[][] = namedCurve(inp, row, 5);
  if (points.length === 0) return [];
  const [[lower, lowerArea], [upper, upperArea]] = [points.at(-2) ?? points[0], points[points.length - 1]];
  if (depth > upper && upperArea > lowerArea)
    points.push([depth, upperArea + ((depth - upper) * (upperArea - lowerArea)) / (upper - lower)]);
  return points[0][0] > 0 ? [[0, 0], ...points] : points;
}

function calculated(inp: Inp, row: InpRow, depth: number): number[][] {
  const [a, b, c] = [5, 6, 7].map((position) => inp.number(row, position, "size"));
  const ellipse = (Math.PI / 4) * a * b;
  const formulas: Record<string, (height: number) => number> = {
    FUNCTIONAL: (height) => c + a * height ** b,
    CYLINDRICAL: () => ellipse,
    CONICAL: (height) => ellipse * (1 + (2 * c * height) / a) ** 2,
    PARABOLIC: (height) => (ellipse * height) / c,
    PYRAMIDAL: (height) => (a + 2 * c * height) * (b + 2 * c * height),
  };
  const shape = keyword(row, 4).replace("PARABOLOID", "PARABOLIC");
  const areaAt = formulas[shape];
  if (!areaAt) {
    inp.fault(
      row,
      `the shape of storage ${quote(row.words[0])} must be one of TABULAR, ${Object.keys(formulas).join(", ")}.`,
    );
    return [];
  }
  const isStraight = Math.abs(areaAt(0) + areaAt(depth) - 2 * areaAt(depth / 2)) <= 1e-9 * areaAt(depth);
  const pieces = isStraight ? 1 : PIECES;
  // Closer together near the floor, where a power bends most.
  const heights = depth > 0 ? Array.from({ length: pieces + 1 }, (_, k) => depth * (k / pieces) ** 2) : [0];
  return heights.map((height) => [height, areaAt(height)]);
}
