import type { Graph, Nodes } from "./network.js";
import { extent, median, steepLength } from "./statistics.js";
import { connectedParts, neighbourCounts, straightDistance } from "./topology.js";

/** Only the largest parts are described one by one. */
const MOST_PARTS = 20;

/** Lengths and heights are in m. */
export interface NetworkDescription {
  nodes: number;
  conduits: number;
  total_length: number;
  components: number;
  loops: number;
  dead_ends: number;
  /** The sum of the distances between the conduits' ends. */
  straight_length: number;
  lengths: { shortest: number; median: number; longest: number };
  lowest: { node: string; z: number };
  highest: { node: string; z: number };
  relief: number;
  /** Of the total length, from 0 to 1. */
  steep_share: number;
  /** The largest first. */
  parts: PartDescription[];
  /** Every part that takes inflow and has no way out, the largest first. */
  parts_without_outlet: PartDescription[];
}

export interface PartDescription {
  nodes: number;
  conduits: number;
  length: number;
  /** Where an outlet would most likely go. */
  lowest_node: string;
}

/** `lengths` are the straight distances unless given. `sealed` holds a node of each part without an outlet. */
export function describeNetwork(
  network: Graph & Nodes,
  given?: Float64Array,
  sealed: readonly number[] = [],
): NetworkDescription {
  const { nodeCount, nodeIds, from, z } = network;
  const straight = Float64Array.from(from, (_, row) => straightDistance(network, row));
  const lengths = given ?? straight;
  const { count, partOf } = connectedParts(network);
  const parts = describeParts(network, lengths, partOf);
  const sealedParts = new Set(sealed.map((node) => partOf[node]));
  const [shortest, longest] = extent(lengths);
  const [lowest, highest] = extent(z).map((level) => ({ node: nodeIds[z.indexOf(level)], z: level }));
  const total = sum(lengths);
  return {
    nodes: nodeCount,
    conduits: from.length,
    total_length: total,
    components: count,
    loops: from.length - nodeCount + count,
    dead_ends: neighbourCounts(network).filter((neighbours) => neighbours === 1).length,
    straight_length: sum(straight),
    lengths: { shortest, median: median(lengths), longest },
    lowest,
    highest,
    relief: highest.z - lowest.z,
    steep_share: total > 0 ? steepLength(network, lengths) / total : 0,
    parts: parts.slice(0, MOST_PARTS).map(([, part]) => part),
    parts_without_outlet: parts.filter(([label]) => sealedParts.has(label)).map(([, part]) => part),
  };
}

function describeParts(
  { nodeIds, from, z }: Graph & Nodes,
  lengths: Float64Array,
  partOf: Int32Array,
): [label: number, part: PartDescription][] {
  const [nodes, conduits, length] = [0, 1, 2].map(() => new Float64Array(partOf.length));
  const lowest = partOf.slice();
  partOf.forEach((label, node) => {
    nodes[label]++;
    if (z[node] < z[lowest[label]]) lowest[label] = node;
  });
  from.forEach((node, row) => {
    conduits[partOf[node]]++;
    length[partOf[node]] += lengths[row];
  });
  const labels = partOf.filter((label, node) => label === node).sort((a, b) => nodes[b] - nodes[a] || a - b);
  return Array.from(labels, (label) => [
    label,
    {
      nodes: nodes[label],
      conduits: conduits[label],
      length: length[label],
      lowest_node: nodeIds[lowest[label]],
    },
  ]);
}

function sum(values: Float64Array): number {
  return values.reduce((total, value) => total + value, 0);
}
