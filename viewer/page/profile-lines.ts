import { type Cave, DRY_DEPTH } from "../dataset.js";
import type { Path } from "./shortest-path.js";

type Levels = (number | null)[];

/** Levels (m) at distances along a path (m). Null is a gap: no ceiling, no water, or no pressure. */
export interface ProfileLines {
  readonly distance: number[];
  readonly floor: number[];
  readonly ceiling: Levels;
  /** The surface, or the ceiling where the conduit is full. */
  readonly water: Levels;
  /** Where it is at the ceiling or above. */
  readonly head: Levels;
}

/** A depth (m) at a part of the way along a conduit. */
type Knot = readonly [part: number, depth: number];

/** Each conduit gives both of its ends, since ceilings step. */
export function profileLines(cave: Cave, path: Path, depthAt: (node: number) => number): ProfileLines {
  const lines: ProfileLines = { distance: [], floor: [], ceiling: [], water: [], head: [] };
  let travelled = 0;
  for (const [k, conduit] of path.conduits.entries()) {
    const [first, last] = [path.nodes[k], path.nodes[k + 1]];
    const height = cave.height[conduit] ?? Infinity;
    const [start, end] = [first, last].map((node) => {
      const offset = cave.offsets?.[node === cave.from[conduit] ? "from" : "to"][conduit] ?? 0;
      return { floor: cave.z[node] + offset, depth: Math.max(0, depthAt(node) - offset) };
    });
    const surface = withPoolEdge(start.depth, end.depth, end.floor - start.floor);
    const knots = withFilling(surface, height);
    for (const [at, [part, depth]] of knots.entries()) {
      const floor = (1 - part) * start.floor + part * end.floor;
      const isByWater = knots.slice(Math.max(0, at - 1), at + 2).some(([, near]) => near >= DRY_DEPTH);
      lines.distance.push(travelled + part * cave.length[conduit]);
      lines.floor.push(floor);
      lines.ceiling.push(height === Infinity ? null : floor + height);
      lines.water.push(isByWater ? floor + Math.min(depth, height) : null);
      lines.head.push(depth >= height ? floor + depth : null);
    }
    travelled += cave.length[conduit];
  }
  return lines;
}

/** A pool that does not reach the upper end lies level, as far as where it meets the floor or the stream. */
function withPoolEdge(first: number, last: number, rise: number): Knot[] {
  const [lower, upper] = rise > 0 ? [first, last] : [last, first];
  const reach = (lower - upper) / Math.abs(rise);
  const edge: Knot[] = reach > 0 && lower < Math.abs(rise) ? [[rise > 0 ? reach : 1 - reach, upper]] : [];
  return [[0, first], ...edge, [1, last]];
}

/** Adds the points at which the water meets the ceiling. */
function withFilling(knots: readonly Knot[], height: number): Knot[] {
  return knots.flatMap(([part, depth], k): Knot[] => {
    const [nextPart, nextDepth] = knots[k + 1] ?? knots[k];
    const share = (height - depth) / (nextDepth - depth);
    return share > 0 && share < 1 ? [knots[k], [part + share * (nextPart - part), height]] : [knots[k]];
  });
}
