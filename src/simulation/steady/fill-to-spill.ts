import FlatQueue from "flatqueue";
import type { Domain } from "../../flow/domain.js";
import { setLevel } from "../set-flow.js";

/** The stream that is laid along the water's way, as a share of the passage's height, and at most in m. */
const STREAM = { share: 0.05, deepest: 0.05 };

/**
 * A first guess at a steady state, which saves the march from filling one sump after another. Water
 * from each inlet follows the lowest way to an outlet, and the pools on that way fill to their lips.
 */
export function fillToSpill(domain: Domain): void {
  const { network, nodeEnds, forcing, state, storage } = domain;
  const { from, to, z } = network;
  const { spill, next } = spillLevels(domain);
  const isFed = new Uint8Array(network.nodeCount);
  const waiting: number[] = [];
  const feed = (node: number): void => {
    if (node < 0 || isFed[node] || spill[node] === Infinity) return;
    isFed[node] = 1;
    waiting.push(node);
  };
  for (let node = 0; node < z.length; node++) {
    if (forcing.supply[node] > forcing.demand[node] || levelOfSource(domain, node) > z[node]) feed(node);
  }
  for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
    feed(next[node]);
    for (let k = nodeEnds.start[node]; k < nodeEnds.start[node + 1]; k++) {
      const end = nodeEnds.ends[k];
      const other = (end & 1 ? from : to)[end >> 1];
      if (z[other] < spill[node] && spill[other] === spill[node]) feed(other);
    }
    const head = spill[node] + Math.min(STREAM.share * storage.crown[node], STREAM.deepest);
    const needsStream = next[node] >= 0 && state.depth[node] < 1e-6;
    if (!forcing.isHeld[node] && (needsStream || state.head[node] < spill[node]))
      setLevel(domain, node, head - z[node], head);
  }
}

/** The level (m) up to which a node takes water from outside, or −Infinity. */
function levelOfSource({ forcing }: Domain, node: number): number {
  if (forcing.isHeld[node]) return forcing.heldHead[node];
  return forcing.conductance[node] > 0 ? forcing.matrixHead[node] : -Infinity;
}

/** The lowest head (m) from which each node's water can leave, and the next node on its way, or −1. */
function spillLevels(domain: Domain): { spill: Float64Array; next: Int32Array } {
  const { network, nodeEnds, forcing, outlets } = domain;
  const { from, to, z } = network;
  const spill = z.map((floor, node) => {
    const level = forcing.demand[node] > 0 && !forcing.isHeld[node] ? floor : levelOfSource(domain, node);
    return level === -Infinity ? Infinity : level;
  });
  for (const [k, node] of outlets.nodes.entries()) {
    if (!forcing.isHeld[node]) spill[node] = Math.min(spill[node], z[node] + outlets.threshold[k]);
  }
  const next = new Int32Array(z.length).fill(-1);
  const queue = new FlatQueue<number>();
  for (let node = 0; node < z.length; node++) if (spill[node] < Infinity) queue.push(node, spill[node]);
  for (let node = queue.pop(); node !== undefined; node = queue.pop()) {
    for (let k = nodeEnds.start[node]; k < nodeEnds.start[node + 1]; k++) {
      const end = nodeEnds.ends[k];
      const other = (end & 1 ? from : to)[end >> 1];
      const level = Math.max(spill[node], z[other]);
      if (level >= spill[other] || forcing.isHeld[other]) continue;
      spill[other] = level;
      next[other] = node;
      queue.push(other, level);
    }
  }
  return { spill, next };
}
