import { Chamber, ROW_SIZE } from "./chamber.js";

/** A chamber's plan areas (m²) at heights that rise from 0 (m). */
export interface ChamberWalls {
  readonly heights: readonly number[];
  readonly areas: readonly number[];
}

export function createChamber({ heights, areas }: ChamberWalls): Chamber {
  const chamber = new Chamber();
  let volume = 0;
  const rows = heights.flatMap((height, row) => {
    if (row > 0) volume += 0.5 * (height - heights[row - 1]) * (areas[row] + areas[row - 1]);
    return [height, areas[row], volume];
  });
  chamber.rows = Float64Array.from(rows);
  chamber.last = rows.length - ROW_SIZE;
  return chamber;
}

/** Two chambers at one node. */
export function joinWalls(first: ChamberWalls, second: ChamberWalls): ChamberWalls {
  const heights = [...new Set([...first.heights, ...second.heights])].sort((a, b) => a - b);
  const [a, b] = [first, second].map(createChamber);
  const areas = heights.map((height) => {
    a.measure(height);
    b.measure(height);
    return a.area + b.area;
  });
  return { heights, areas };
}
