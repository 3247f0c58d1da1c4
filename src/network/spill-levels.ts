import FlatQueue from "flatqueue";
import { type Fitted, sillFrom } from "./fittings.js";
import { farNode, type NodeEnds } from "./topology.js";

/** The lowest way out of a network from each node. */
export interface SpillLevels {
  /** The lowest head from which the node's water can leave, m. Infinity where there is no way out. */
  readonly spill: Float64Array;
  /** The next node on that way, and the conduit to it. Both are −1 where the way ends. */
  readonly next: Int32Array;
  readonly conduit: Int32Array;
  /** The nodes that have a next one, each after it. */
  readonly upstream: readonly number[];
}

/**
 * Floods the network from its exits, lowest level first. `exits` has the head (m) at which water leaves each
 * node, or Infinity. A node that `isHeld` keeps that level, even if a lower way leads on from it.
 */
export function spillLevels(
  network: Fitted,
  { start, ends }: NodeEnds,
  exits: Float64Array,
  isHeld?: Uint8Array,
): SpillLevels {
  const { nodeCount } = network;
  const spill = exits.slice();
  const [next, conduit] = [0, 1].map(() => new Int32Array(nodeCount).fill(-1));
  const upstream: number[] = [];
  const queue = new FlatQueue<number>();
  for (let node = 0; node < nodeCount; node++) if (spill[node] < Infinity) queue.push(node, spill[node]);
  for (let node = queue.pop(); node !== undefined; node = queue.pop()) {
    for (let k = start[node]; k < start[node + 1]; k++) {
      const other = farNode(network, ends[k]);
      const level = Math.max(spill[node], sillFrom(network, ends[k] ^ 1));
      if (level >= spill[other] || isHeld?.[other]) continue;
      spill[other] = level;
      next[other] = node;
      conduit[other] = ends[k] >> 1;
      upstream.push(other);
      queue.push(other, level);
    }
  }
  return { spill, next, conduit, upstream };
}
