import type { Domain } from "../../flow/domain.js";
import { sillFrom } from "../../network/fittings.js";
import { spillLevels } from "../../network/spill-levels.js";
import { farNode } from "../../network/topology.js";
import { setLevel } from "../set-flow.js";

/** The stream that is laid along the water's way, as a share of the passage's height, and at most in m. */
const STREAM = { share: 0.05, deepest: 0.05 };

/**
 * A first guess at a steady state, which saves the march from filling one sump after another. Water
 * from each inlet follows the lowest way to an outlet, and the pools on that way fill to their lips.
 */
export function fillToSpill(domain: Domain): void {
  const { network, nodeEnds, forcing, state, storage } = domain;
  const { z } = network;
  const { spill, next } = spillLevels(network, nodeEnds, exitLevels(domain), forcing.isHeld);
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
      const other = farNode(network, nodeEnds.ends[k]);
      if (sillFrom(network, nodeEnds.ends[k]) < spill[node] && spill[other] === spill[node]) feed(other);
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

/** The head (m) at which water leaves the network at each node, or Infinity. */
function exitLevels(domain: Domain): Float64Array {
  const { network, forcing, outlets } = domain;
  const { z } = network;
  const exits = z.map((floor, node) => {
    const level = forcing.demand[node] > 0 && !forcing.isHeld[node] ? floor : levelOfSource(domain, node);
    return level === -Infinity ? Infinity : level;
  });
  for (const [k, node] of outlets.nodes.entries()) {
    if (!forcing.isHeld[node]) exits[node] = Math.min(exits[node], z[node] + outlets.threshold[k]);
  }
  return exits;
}
