import { endsByNode } from "../../src/network/topology.js";
import type { Cave } from "../dataset.js";

/** Conduit k joins node k to node k + 1. */
export interface Path {
  readonly nodes: readonly number[];
  readonly conduits: readonly number[];
}

export function endsOf({ nodes }: Path): number[] {
  return [nodes[0], nodes[nodes.length - 1]];
}

/** The shortest way along the conduits, by Dijkstra's method; undefined if there is none. */
export function shortestPath(cave: Cave, first: number, last: number): Path | undefined {
  const { from, to, length } = cave;
  const nodeCount = cave.x.length;
  const { start, ends } = endsByNode({ nodeCount, from: Int32Array.from(from), to: Int32Array.from(to) });
  // Searching from the last node leaves each node pointing towards it.
  const distance = new Float64Array(nodeCount).fill(Infinity);
  const onward = new Int32Array(nodeCount);
  const beyond = (conduit: number, node: number): number => from[conduit] + to[conduit] - node;
  distance[last] = 0;
  // A cave's front is short, so looking through all of it costs less than keeping a heap.
  const front = new Set([last]);
  while (front.size > 0) {
    let node = -1;
    for (const each of front) if (node < 0 || distance[each] < distance[node]) node = each;
    if (node === first) break;
    front.delete(node);
    for (let k = start[node]; k < start[node + 1]; k++) {
      const conduit = ends[k] >> 1;
      const next = beyond(conduit, node);
      if (distance[node] + length[conduit] >= distance[next]) continue;
      distance[next] = distance[node] + length[conduit];
      onward[next] = conduit;
      front.add(next);
    }
  }
  if (distance[first] === Infinity) return undefined;
  const nodes = [first];
  const conduits: number[] = [];
  for (let node = first; node !== last; nodes.push(node)) {
    conduits.push(onward[node]);
    node = beyond(onward[node], node);
  }
  return { nodes, conduits };
}
