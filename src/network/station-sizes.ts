import FlatQueue from "flatqueue";
import { sidePassageMouths } from "./branches.js";
import type { Graph, Nodes } from "./network.js";
import { endsByNode, farNode, straightDistance } from "./topology.js";

/** The passage at a station, m. What is not above 0 was not measured, except that `down` may be 0. */
export interface Measurement {
  readonly node: number;
  readonly width: number;
  readonly height: number;
  /** From the station to the floor. */
  readonly down: number;
  readonly isFromSplays?: boolean;
}

/** No passage is this wide or high, so such a size marks missing data, as a negative one does, m. */
const NO_DATA_SIZE = 9999;

/** What is wrong with a measured size, if anything, to follow its name in a message. */
export function faultOfSize(value: number): string | undefined {
  if (!(value < 0 || value >= NO_DATA_SIZE)) return undefined;
  return `is ${value}; it must be above 0 and under ${NO_DATA_SIZE} m. Write 0 where it was not measured.`;
}

/** For each node, m; NaN where unknown. */
export type StationSizes = Record<"width" | "height" | "down", Float64Array>;

/** For each conduit, m; NaN where unknown. */
export type ConduitSizes = Record<"width" | "height", Float64Array>;

/** A station that was measured more than once takes the mean. Splays count only where nothing else does. */
export function meanSizes(nodeCount: number, measurements: readonly Measurement[]): StationSizes {
  const mean = (size: keyof StationSizes): Float64Array => {
    const [sum, count] = [0, 1].map(() => new Float64Array(nodeCount));
    const bySplays = new Float64Array(nodeCount).fill(Number.NaN);
    for (const { node, [size]: value, isFromSplays } of measurements) {
      if (!(size === "down" ? value >= 0 : value > 0)) continue;
      if (isFromSplays) {
        bySplays[node] = value;
        continue;
      }
      sum[node] += value;
      count[node]++;
    }
    return sum.map((total, node) => (count[node] > 0 ? total / count[node] : bySplays[node]));
  };
  return { width: mean("width"), height: mean("height"), down: mean("down") };
}

/** Two measurements of one passage say more than one does, and bridge a gap of this many reaches. */
const BRIDGE = 5;

/**
 * Fills each NaN from the two measured nodes that are nearest along the passages, weighted by inverse
 * distance. That is linear between two measurements, and constant beyond the last. Parts without any stay NaN.
 * With a finite `reach` (m), so do nodes further than that from any, unless they lie in a gap that is
 * bridged, and no size leaves a side passage.
 */
export function fillAlongPassages(
  rawNetwork: Graph & Nodes,
  measured: Float64Array,
  reach: number,
): Float64Array {
  if (measured.every(Number.isNaN)) return measured;
  const { start, ends } = endsByNode(rawNetwork);
  const isMouth = reach < Infinity ? sidePassageMouths(rawNetwork) : undefined;
  const filled = measured.slice();
  const sourceCount = Uint8Array.from(measured, (value) => (Number.isNaN(value) ? 0 : 2));
  const nearest = new Int32Array(rawNetwork.nodeCount).fill(-1);
  const nearestDistance = new Float64Array(rawNetwork.nodeCount);
  const nearestVia = new Int32Array(rawNetwork.nodeCount);
  const isBridged = new Uint8Array(rawNetwork.nodeCount);
  const isOpenTo = (node: number, source: number): boolean =>
    sourceCount[node] < 2 && nearest[node] !== source;
  const queue = new FlatQueue<Arrival>();
  const spread = ({ node, source, distance }: Arrival): void => {
    for (let k = start[node]; k < start[node + 1]; k++) {
      const next = farNode(rawNetwork, ends[k]);
      if (!isOpenTo(next, source) || isMouth?.[ends[k] ^ 1]) continue;
      const further = distance + straightDistance(rawNetwork, ends[k] >> 1);
      if (further <= BRIDGE * reach)
        queue.push({ node: next, source, distance: further, via: ends[k] }, further);
    }
  };
  measured.forEach((value, node) => {
    if (!Number.isNaN(value)) spread({ node, source: node, distance: 0, via: -1 });
  });
  for (let arrival = queue.pop(); arrival; arrival = queue.pop()) {
    const { node, source, distance, via } = arrival;
    if (!isOpenTo(node, source)) continue;
    if (sourceCount[node]++ === 0) {
      nearest[node] = source;
      nearestDistance[node] = distance;
      nearestVia[node] = via;
      filled[node] = measured[source];
    } else if (distance > 0) {
      isBridged[node] = Number(
        via !== nearestVia[node] && nearestDistance[node] + distance <= BRIDGE * reach,
      );
      filled[node] +=
        ((measured[source] - filled[node]) * nearestDistance[node]) / (nearestDistance[node] + distance);
    }
    spread(arrival);
  }
  return filled.map((size, node) => (nearestDistance[node] > reach && !isBridged[node] ? Number.NaN : size));
}

/** The mean of each conduit's ends. Within a finite `reach` (m) of a measured end, that alone will do. */
export function alongConduits(
  network: Graph & Nodes,
  measured: Float64Array,
  filled: Float64Array,
  reach: number,
): Float64Array {
  const { from, to } = network;
  return Float64Array.from(from, (start, row) => {
    const mean = (filled[start] + filled[to[row]]) / 2;
    if (mean > 0 || straightDistance(network, row) > reach) return mean;
    return measured[start] || measured[to[row]];
  });
}

interface Arrival {
  readonly node: number;
  /** The measured node that it set out from. */
  readonly source: number;
  /** m */
  readonly distance: number;
  /** The conduit end by which it left the node before. */
  readonly via: number;
}
