import type { Vector } from "./close-loops.js";
import type { Graph, Nodes } from "./network.js";
import type { Measurement } from "./station-sizes.js";
import { endsByNode, farNode } from "./topology.js";

/** A splay within 30° of the passage, or of any leg, looks along that, and may end beyond a bend. */
const ALONG = Math.cos(Math.PI / 6);
/** Steeper than 45°, a splay finds the floor, and a passage has none below its station. */
const STEEP = Math.SQRT1_2;
/** A splay within 60° of a direction, seen along the passage, finds the wall on that side. */
const TOWARDS = 0.5;
/** A passage steeper than 80° is a shaft, which has no left or right of its own. */
const SHAFT = Math.sin((80 * Math.PI) / 180);
/** With this many splays, a side without any is taken for the wall that the station is on. */
const WHOLE_SET = 3;
/** Of a junction's legs, only so many are tried in pairs. */
const MOST_LEGS = 8;
const UP: Vector = [0, 0, 1];

/**
 * The passage's size at each station that has splays: the extent of their ends across the passage, and at
 * right angles to that. `splays` holds, for some nodes of `passages`, the vectors from the node to the walls.
 */
export function sizesFromSplays(
  passages: Graph & Nodes,
  splays: ReadonlyMap<number, readonly Vector[]>,
): Measurement[] {
  const { x, y, z } = passages;
  const { start, ends } = endsByNode(passages);
  return [...splays].flatMap(([node, all]) => {
    const legs = Array.from(ends.subarray(start[node], start[node + 1]).subarray(0, MOST_LEGS), (end) => {
      const other = farNode(passages, end);
      return unit([x[other] - x[node], y[other] - y[node], z[other] - z[node]]);
    });
    if (legs.length === 0) return [];
    const axis = passageDirection(legs);
    const walls = all
      .filter(
        (splay) =>
          Math.abs(dot(unit(splay), axis)) < ALONG && legs.every((leg) => dot(unit(splay), leg) < ALONG),
      )
      .map((splay) => seenAlong(axis, splay));
    if (walls.length === 0) return [];
    const longest = walls.reduce((best, wall) => (dot(wall, wall) > dot(best, best) ? wall : best));
    const across = unit(Math.abs(axis[2]) > SHAFT ? longest : cross(axis, UP));
    const [width, height] = [across, cross(across, axis)].map((direction) =>
      extent(walls, direction, all.length),
    );
    const floors = Math.abs(axis[2]) > STEEP ? [] : all.filter((splay) => unit(splay)[2] < -STEEP);
    const down = floors.reduce((deepest, splay) => Math.max(deepest, -splay[2]), 0) || Number.NaN;
    return [{ node, width, height, down, isFromSplays: true }];
  });
}

/** Through the two legs that are most nearly in line. `legs` are unit vectors away from the station. */
function passageDirection(legs: readonly Vector[]): Vector {
  let [direction, straightest] = [legs[0], 0.9];
  legs.forEach((one, k) => {
    for (const other of legs.slice(0, k)) {
      if (dot(one, other) >= straightest) continue;
      straightest = dot(one, other);
      direction = unit([one[0] - other[0], one[1] - other[1], one[2] - other[2]]);
    }
  });
  return direction;
}

/** From wall to wall, m. NaN if the splays do not show it. */
function extent(walls: readonly Vector[], direction: Vector, splayCount: number): number {
  const sides = [1, -1].filter((sign) => walls.some((wall) => sign * dot(unit(wall), direction) > TOWARDS));
  if (sides.length < (splayCount >= WHOLE_SET ? 1 : 2)) return Number.NaN;
  const reach = (sign: number): number =>
    walls.reduce((most, wall) => Math.max(most, sign * dot(wall, direction)), 0);
  return reach(1) + reach(-1);
}

function seenAlong(axis: Vector, splay: Vector): Vector {
  const along = dot(splay, axis);
  return [splay[0] - along * axis[0], splay[1] - along * axis[1], splay[2] - along * axis[2]];
}

function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

function unit(vector: Vector): Vector {
  const length = Math.sqrt(dot(vector, vector));
  return [vector[0] / length, vector[1] / length, vector[2] / length];
}
