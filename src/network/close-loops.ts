import FlatQueue from "flatqueue";
import type { Graph } from "./network.js";

/** East, north and up, m. */
export type Vector = readonly [east: number, north: number, up: number];

/** No shot counts as more exact than one of this length, m. */
const SHORTEST_SHOT = 0.01;
/** Pairs of neighbours joined in all. A maze of 10,000 loops needs less. */
const MOST_WORK = 1e7;

/**
 * The positions that fit the shots best by least squares, with each shot's variance in proportion to its length.
 * One station of each connected part is at the origin. Undefined if the loops are too tangled to solve quickly.
 *
 * The normal equations are a weighted graph Laplacian, which is eliminated fewest neighbours first.
 */
export function closeLoops({ nodeCount, from, to }: Graph, shots: readonly Vector[]): Vector[] | undefined {
  const weights = Array.from({ length: nodeCount }, () => new Map<number, number>());
  const load = new Float64Array(3 * nodeCount);
  const join = (one: number, other: number, weight: number): void => {
    weights[one].set(other, (weights[one].get(other) ?? 0) + weight);
  };
  shots.forEach((shot, row) => {
    if (from[row] === to[row]) return;
    const weight = 1 / Math.max(SHORTEST_SHOT, Math.hypot(...shot));
    join(from[row], to[row], weight);
    join(to[row], from[row], weight);
    shot.forEach((value, axis) => {
      load[3 * to[row] + axis] += weight * value;
      load[3 * from[row] + axis] -= weight * value;
    });
  });

  const queue = new FlatQueue<number>();
  for (let node = 0; node < nodeCount; node++) queue.push(node, weights[node].size);
  const order: number[] = [];
  const pivots = new Float64Array(nodeCount).fill(Number.NaN);
  for (let work = 0; queue.length > 0; ) {
    const [degree, node] = [queue.peekValue(), queue.pop() as number];
    const neighbours = weights[node];
    if (pivots[node] >= 0 || degree !== neighbours.size) continue;
    work += neighbours.size ** 2;
    if (work > MOST_WORK) return undefined;
    order.push(node);
    pivots[node] = 0;
    for (const weight of neighbours.values()) pivots[node] += weight;
    for (const [one, weight] of neighbours) {
      const share = weight / pivots[node];
      weights[one].delete(node);
      for (let axis = 0; axis < 3; axis++) load[3 * one + axis] += share * load[3 * node + axis];
      for (const [other, onward] of neighbours) if (other !== one) join(one, other, share * onward);
      queue.push(one, weights[one].size);
    }
  }

  const positions = new Array<Vector>(nodeCount);
  for (const node of order.reverse()) {
    const [east, north, up] = [0, 1, 2].map((axis) => {
      let sum = load[3 * node + axis];
      for (const [other, weight] of weights[node]) sum += weight * positions[other][axis];
      return pivots[node] > 0 ? sum / pivots[node] : 0;
    });
    positions[node] = [east, north, up];
  }
  return positions;
}
