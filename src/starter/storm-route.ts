import { allRows, type Graph, type Nodes } from "../network/network.js";
import { type SpillLevels, spillLevels } from "../network/spill-levels.js";
import { extent, median } from "../network/statistics.js";
import { endsByNode, neighbourCounts, straightDistance } from "../network/topology.js";

const MOST_SINKS = { entrances: 5, deadEnds: 3 };
/** Of the longest way to the spring: what one sink's way must reach, and what a further sink must add. */
const SHARE = { crossing: 0.5, added: 0.05 };

/** Where a first storm enters and leaves. */
export interface StormRoute {
  readonly sinks: readonly number[];
  readonly spring: number;
  /** Of the longest way from a sink to the spring, and of all the ways together, m. */
  readonly longest: number;
  readonly length: number;
}

/** Chooses a spring, and sinks from which the water crosses the cave. The network is one connected part. */
export function chooseRoute(network: Graph & Nodes, entrances: readonly number[]): StormRoute {
  const { nodeCount, z } = network;
  const neighbours = neighbourCounts(network);
  const nodes = Array.from(allRows(nodeCount));
  const deadEnds = nodes.filter((node) => neighbours[node] === 1);
  const spring = chooseSpring(z, [...new Set(entrances)], deadEnds);
  const exits = z.map((floor, node) => (node === spring ? floor : Infinity));
  const ways = new Ways(network, spillLevels(network, endsByNode(network), exits));
  const crossing = SHARE.crossing * ways.longestFrom(nodes);
  // Water would pond over a sink that lies below a lip on its way.
  const isDry = (node: number): boolean => z[node] >= ways.levels.spill[node];
  const sinks = ways.addSinks(entrances.filter(isDry), MOST_SINKS.entrances);
  const fallbacks: [candidates: readonly number[], most: number][] = [
    [entrances, MOST_SINKS.entrances],
    [deadEnds.filter(isDry), MOST_SINKS.deadEnds],
    [deadEnds, MOST_SINKS.deadEnds],
    [nodes, 1],
  ];
  for (const [candidates, most] of fallbacks) {
    if (ways.longest < crossing && ways.longestFrom(candidates) >= crossing)
      sinks.push(...ways.addSinks(candidates, most));
  }
  // All nodes of a table may be at one spot.
  if (sinks.length === 0) sinks.push((spring + 1) % nodeCount);
  return { sinks, spring, longest: ways.longest, length: ways.length };
}

/**
 * The lowest entrance, if it is a likely resurgence: below half the stations, or the lowest of all the ways in
 * and on. Else the lowest dead end, where the water goes on unsurveyed, unless that is high up.
 */
function chooseSpring(z: Float64Array, entrances: readonly number[], deadEnds: readonly number[]): number {
  const lowest = (nodes: readonly number[]): number | undefined =>
    nodes.reduce((best, node) => (z[node] < z[best] ? node : best), nodes[0]);
  const [entrance, deadEnd] = [lowest(entrances), lowest(deadEnds)];
  const [bottom, top] = extent(z);
  if (entrance !== undefined) {
    const isLowestEnd = entrances.length > 1 && !(z[deadEnd ?? entrance] < z[entrance]);
    if (isLowestEnd || z[entrance] < median(z.slice())) return entrance;
  }
  const unmarked = lowest(deadEnds.filter((node) => node !== entrance));
  const isOutlet =
    unmarked !== undefined &&
    (z[unmarked] <= (bottom + top) / 2 || (deadEnds.length > 1 && unmarked === deadEnd));
  return isOutlet ? unmarked : z.indexOf(bottom);
}

/** The lowest ways to the spring, of which some carry the storm. */
class Ways {
  readonly levels: SpillLevels;
  /** m */
  longest = 0;
  length = 0;
  private readonly network: Graph & Nodes;
  private readonly isWet: Uint8Array;
  private readonly toSpring: Float64Array;
  private readonly greatest: number;

  constructor(network: Graph & Nodes, levels: SpillLevels) {
    this.network = network;
    this.levels = levels;
    this.isWet = new Uint8Array(network.nodeCount);
    this.toSpring = this.dryLengths();
    this.greatest = extent(this.toSpring)[1];
  }

  longestFrom(nodes: readonly number[]): number {
    return nodes.reduce((most, node) => Math.max(most, this.toSpring[node]), 0);
  }

  /** Takes, one by one, the candidates that wet the most further passage. */
  addSinks(candidates: readonly number[], most: number): number[] {
    const sinks: number[] = [];
    while (sinks.length < most && candidates.length > 0) {
      const dry = this.dryLengths();
      const sink = candidates.reduce((best, node) => (dry[node] > dry[best] ? node : best));
      if (dry[sink] <= (sinks.length > 0 ? SHARE.added * this.greatest : 0)) break;
      sinks.push(sink);
      this.length += dry[sink];
      this.longest = Math.max(this.longest, this.toSpring[sink]);
      for (let node = sink; node >= 0; node = this.levels.next[node]) this.isWet[node] = 1;
    }
    return sinks;
  }

  /** From each node to where its water would meet the storm, or the spring, m. */
  private dryLengths(): Float64Array {
    const { next, conduit, upstream } = this.levels;
    const lengths = new Float64Array(this.network.nodeCount);
    for (const node of upstream) {
      if (!this.isWet[node])
        lengths[node] = lengths[next[node]] + straightDistance(this.network, conduit[node]);
    }
    return lengths;
  }
}
