import type { Model } from "../model/model.js";
import { allRows, type Graph, type Nodes } from "../network/network.js";
import { sumpVolumes } from "../network/sumps.js";
import { neighbourCounts } from "../network/topology.js";

const MOST_SINKS = 3;
/** The share of the first storm that the sumps on its way may keep. */
const KEPT_SHARE = 0.5;

/** A choice, in YAML, of the highest dead ends, or of the highest node where there is none. */
export function highestSinks(network: Graph & Nodes): string {
  const { z } = network;
  const spring = z.reduce((lowest, level, node) => (level < z[lowest] ? node : lowest), 0);
  const deadEnds = neighbourCounts(network).filter((count, node) => count === 1 && node !== spring).length;
  const choice = deadEnds > 0 ? `dead_ends: true, highest: ${Math.min(deadEnds, MOST_SINKS)}` : "highest: 1";
  return `{ ${choice}, except: { lowest: 1 } }`;
}

/**
 * If sumps would keep a starter model's storm from its spring, the ids of the highest dead ends from which
 * it does get there, or else of the highest such node.
 */
export function drainingSinks({ network, boundaries: [sinks, spring], time }: Model): string[] | undefined {
  const { nodeCount, nodeIds, z } = network;
  const [outlet] = spring.nodes;
  const volumes = sumpVolumes(network, outlet);
  const storm = sinks.value.mean(0, time.end) * time.end;
  const drains = (node: number): boolean => node !== outlet && volumes[node] < KEPT_SHARE * storm;
  if (sinks.nodes.every(drains)) return undefined;
  const neighbours = neighbourCounts(network);
  const draining = allRows(nodeCount)
    .filter(drains)
    .sort((one, other) => z[other] - z[one] || one - other);
  const deadEnds = draining.filter((node) => neighbours[node] === 1);
  const chosen = deadEnds.length > 0 ? deadEnds.subarray(0, MOST_SINKS) : draining.subarray(0, 1);
  return chosen.length > 0 ? Array.from(chosen, (node) => nodeIds[node]) : undefined;
}
