import type { Graph } from "../../network/network.js";
import { endsByNode } from "../../network/topology.js";
import { greatestFactorWork } from "./ordering.js";

/** The pairs of nodes that a matrix couples, when its nodes are eliminated in the order of their indices. */
export interface Pattern {
  /** Pair s, from `start[node]` up to `start[node + 1]`, joins the node to `later[s]`, in ascending order. */
  readonly start: Int32Array;
  readonly later: Int32Array;
  /** Each conduit's pair. A conduit from a node to itself has the spare one after the last. */
  readonly pairOf: Int32Array;
  /** It has all the fill. Otherwise that would be too much, and it has only the conduits' own pairs. */
  readonly isComplete: boolean;
}

export function findPattern(graph: Graph): Pattern {
  const filled = listPairs(graph, true);
  const { start, later } = filled ?? (listPairs(graph, false) as NonNullable<typeof filled>);
  const pairOf = graph.from.map((from, conduit) => {
    const to = graph.to[conduit];
    return from === to ? later.length : later.indexOf(Math.max(from, to), start[Math.min(from, to)]);
  });
  return { start, later, pairOf, isComplete: filled !== undefined };
}

/** A node hands its later neighbours on to the first of them. Undefined if that takes too much work. */
function listPairs(graph: Graph, fills: boolean): Pick<Pattern, "start" | "later"> | undefined {
  const { nodeCount, from, to } = graph;
  const { start: firstEnd, ends } = endsByNode(graph);
  const start = new Int32Array(nodeCount + 1);
  const [firstChild, sibling, seenFrom] = [0, 1, 2].map(() => new Int32Array(nodeCount).fill(-1));
  let later = new Int32Array(2 * from.length);
  let count = 0;
  const add = (node: number, other: number): void => {
    if (other <= node || seenFrom[other] === node) return;
    if (count === later.length) {
      const larger = new Int32Array(2 * count);
      larger.set(later);
      later = larger;
    }
    seenFrom[other] = node;
    later[count++] = other;
  };
  for (let node = 0, work = 0; node < nodeCount; node++) {
    for (let k = firstEnd[node]; k < firstEnd[node + 1]; k++)
      add(node, (ends[k] & 1 ? from : to)[ends[k] >> 1]);
    for (let child = firstChild[node]; child >= 0; child = sibling[child]) {
      for (let s = start[child]; s < start[child + 1]; s++) add(node, later[s]);
    }
    const first = start[node];
    start[node + 1] = count;
    if (count - first > 2 || (count - first === 2 && later[first] > later[first + 1]))
      later.subarray(first, count).sort();
    if (!fills || count === first) continue;
    work += (count - first) ** 2;
    if (work > greatestFactorWork(graph)) return undefined;
    sibling[node] = firstChild[later[first]];
    firstChild[later[first]] = node;
  }
  return { start, later: later.slice(0, count) };
}
