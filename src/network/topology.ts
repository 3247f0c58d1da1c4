import { allRows, type Graph, type Network, type Nodes } from "./network.js";

/**
 * The conduit ends at each node: `ends[start[node]]` up to `ends[start[node + 1]]`.
 * End 2k is the `from` end of conduit k, and end 2k + 1 its `to` end.
 */
export interface NodeEnds {
  readonly start: Int32Array;
  readonly ends: Int32Array;
}

export function endsByNode({ nodeCount, from, to }: Graph): NodeEnds {
  const start = new Int32Array(nodeCount + 1);
  for (let conduit = 0; conduit < from.length; conduit++) {
    start[from[conduit] + 1]++;
    start[to[conduit] + 1]++;
  }
  for (let node = 0; node < nodeCount; node++) start[node + 1] += start[node];
  const next = start.slice(0, nodeCount);
  const ends = new Int32Array(2 * from.length);
  for (let conduit = 0; conduit < from.length; conduit++) {
    ends[next[from[conduit]]++] = 2 * conduit;
    ends[next[to[conduit]]++] = 2 * conduit + 1;
  }
  return { start, ends };
}

/** Half the length of each node's conduits, counting only those in `conduits`, m. */
export function nodeReach(network: Network, conduits = allRows(network.from.length)): Float64Array {
  const { nodeCount, from, to, properties } = network;
  const reach = new Float64Array(nodeCount);
  // Summed by length, so that the round-off does not depend on the order of the rows.
  for (const conduit of conduits.toSorted((a, b) => properties.length[a] - properties.length[b])) {
    reach[from[conduit]] += properties.length[conduit] / 2;
    reach[to[conduit]] += properties.length[conduit] / 2;
  }
  return reach;
}

/** Sets of nodes that grow by joining. Each goes by its first node. */
export class JoinedSets {
  private readonly parent: Int32Array;

  constructor(nodeCount: number) {
    this.parent = allRows(nodeCount);
  }

  first(start: number): number {
    const { parent } = this;
    let node = start;
    while (parent[node] !== node) {
      parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  }

  /** False if they were in one set already. */
  join(node: number, otherNode: number): boolean {
    const one = this.first(node);
    const other = this.first(otherNode);
    this.parent[Math.max(one, other)] = Math.min(one, other);
    return one !== other;
  }
}

/** Connected parts, each labelled by its first node. A lone node is a part. */
export function connectedParts({ nodeCount, from, to }: Graph): { count: number; partOf: Int32Array } {
  const sets = new JoinedSets(nodeCount);
  let count = nodeCount;
  for (let conduit = 0; conduit < from.length; conduit++) if (sets.join(from[conduit], to[conduit])) count--;
  return { count, partOf: allRows(nodeCount).map((node) => sets.first(node)) };
}

/** The node at the far end of a conduit, seen from one of its ends. */
export function farNode({ from, to }: Graph, end: number): number {
  return (end & 1 ? from : to)[end >> 1];
}

/** How many other nodes each node is joined to, counting no further than 2. A dead end has 1. */
export function neighbourCounts(graph: Graph): Uint8Array {
  const first = new Int32Array(graph.nodeCount);
  const counts = new Uint8Array(graph.nodeCount);
  for (let end = 0; end < 2 * graph.from.length; end++) {
    const node = farNode(graph, end ^ 1);
    const other = farNode(graph, end);
    if (other === node) continue;
    if (counts[node] === 0) first[node] = other;
    counts[node] = Math.max(counts[node], other === first[node] ? 1 : 2);
  }
  return counts;
}

/** Says of each conduit that it is shown whether an earlier one joined the same nodes, either way round. */
export function repeatFinder(nodeCount: number): (one: number, other: number) => boolean {
  // Most nodes have one neighbour after them, and a large Set is slow.
  const firstPartner = new Int32Array(nodeCount).fill(-1);
  const pairs = new Set<number>();
  return (one, other) => {
    const [lower, higher] = [Math.min(one, other), Math.max(one, other)];
    if (firstPartner[lower] < 0) {
      firstPartner[lower] = higher;
      return false;
    }
    return firstPartner[lower] === higher || pairs.size === pairs.add(lower * nodeCount + higher).size;
  };
}

/** Between the ends of a conduit, m. */
export function straightDistance({ x, y, z, from, to }: Graph & Nodes, row: number): number {
  const [east, north, up] = [x[to[row]] - x[from[row]], y[to[row]] - y[from[row]], z[to[row]] - z[from[row]]];
  // Not Math.hypot: a square root is the same to the bit everywhere, and saved states depend on it.
  return Math.sqrt(east * east + north * north + up * up);
}
