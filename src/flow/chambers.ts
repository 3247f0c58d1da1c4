import type { Boundary } from "../model/model.js";
import { type ChamberWalls, joinWalls } from "../physics/sections/chamber-walls.js";

/** The `storage` boundaries, node by node. */
export interface Chambers {
  /** The plan area of those with upright walls, m². */
  readonly area: Float64Array;
  /** The others. */
  readonly walls: ReadonlyMap<number, ChamberWalls>;
}

export function findChambers(boundaries: readonly Boundary[], nodeCount: number): Chambers {
  const area = new Float64Array(nodeCount);
  const walls = new Map<number, ChamberWalls>();
  for (const boundary of boundaries) {
    if (boundary.action !== "store") continue;
    for (const node of boundary.nodes) {
      const known = walls.get(node);
      if (boundary.walls) walls.set(node, known ? joinWalls(known, boundary.walls) : boundary.walls);
      else area[node] += boundary.area;
    }
  }
  return { area, walls };
}

/** The greatest plan area at each node, m². */
export function greatestAreas({ area, walls }: Chambers): Float64Array {
  return area.map((upright, node) => upright + Math.max(...(walls.get(node)?.areas ?? [0])));
}
