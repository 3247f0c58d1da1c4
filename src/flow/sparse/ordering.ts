import type { Graph } from "../../network/network.js";
import { endsByNode } from "../../network/topology.js";

/** The most multiplications that an exact factorization may take. A real cave takes a few per conduit. */
export function greatestFactorWork({ from }: Graph): number {
  return 1e6 + 4000 * from.length;
}

/** Minimum degree where that leaves little fill; else the order that suits an incomplete factorization. */
export function eliminationOrder(graph: Graph): Int32Array {
  return minimumDegreeOrder(graph) ?? sweepOrder(graph);
}

/** Always the node with the fewest neighbours left. Undefined if the fill would be too great. */
export function minimumDegreeOrder(graph: Graph): Int32Array | undefined {
  const { nodeCount } = graph;
  const neighbours = new Neighbours(graph);
  const { degree } = neighbours;
  const order = new Int32Array(nodeCount);
  // A node is filed again whenever its degree changes, and stale entries are skipped. Taking the
  // newest first follows a passage from its end, which keeps neighbours close in memory.
  const byDegree: number[][] = [];
  const file = (node: number): void => {
    byDegree[degree[node]] ??= [];
    byDegree[degree[node]].push(node);
  };
  for (let node = 0; node < nodeCount; node++) file(node);

  const clique = new Int32Array(nodeCount);
  const lastCliqueOf = new Int32Array(nodeCount).fill(-1);
  let work = 0;
  for (let done = 0, least = 0, lastSize = 0; done < nodeCount; ) {
    const pivot = byDegree[least]?.pop();
    if (pivot === undefined) least++;
    if (pivot === undefined || degree[pivot] !== least) continue;
    work += least * least;
    // At best, the nodes that are left form cliques of this size.
    if (work + ((nodeCount - done) * least * least) / 3 > greatestFactorWork(graph)) return undefined;
    neighbours.eliminate(pivot, clique);
    // The rest of the last clique is joined up already.
    const addsFill = least > 1 && !(least === lastSize - 1 && lastCliqueOf[pivot] === done - 1);
    for (let k = 0; k < least; k++) {
      if (addsFill) neighbours.join(clique[k], clique, least);
      else degree[clique[k]]--;
      lastCliqueOf[clique[k]] = done;
      file(clique[k]);
    }
    order[done++] = pivot;
    lastSize = least;
    least = Math.max(0, least - 1);
  }
  return order;
}

/** Breadth first from the first node of each part, reversed, so that every other node has a later neighbour. */
function sweepOrder(graph: Graph): Int32Array {
  const { nodeCount, from, to } = graph;
  const { start, ends } = endsByNode(graph);
  const order = new Int32Array(nodeCount);
  const isReached = new Uint8Array(nodeCount);
  let reached = 0;
  const reach = (node: number): void => {
    if (!isReached[node]) order[reached++] = node;
    isReached[node] = 1;
  };
  for (let seed = 0, next = 0; next < nodeCount; next++) {
    while (reached === next) reach(seed++);
    const node = order[next];
    for (let k = start[node]; k < start[node + 1]; k++) reach((ends[k] & 1 ? from : to)[ends[k] >> 1]);
  }
  return order.reverse();
}

const ELIMINATED = -1;

/** Each node's neighbours, in one pool. Eliminated nodes stay in the lists until these are next rewritten. */
class Neighbours {
  readonly degree: Int32Array;
  private pool: Int32Array;
  private used: number;
  private readonly start: Int32Array;
  private readonly length: Int32Array;
  private readonly room: Int32Array;
  private readonly seenIn: Int32Array;
  private turn = 0;

  constructor(graph: Graph) {
    const { start, ends } = endsByNode(graph);
    this.pool = ends.map((end) => (end & 1 ? graph.from : graph.to)[end >> 1]);
    this.used = ends.length;
    this.start = start;
    this.degree = new Int32Array(graph.nodeCount);
    this.length = this.degree.map((_, node) => start[node + 1] - start[node]);
    this.room = this.length.slice();
    this.seenIn = new Int32Array(graph.nodeCount);
    for (let node = 0; node < graph.nodeCount; node++) this.join(node, ends, 0);
  }

  /** Puts the node's neighbours into `clique`. */
  eliminate(node: number, clique: Int32Array): void {
    const { pool, start, length, degree } = this;
    degree[node] = ELIMINATED;
    for (let k = start[node], count = 0; k < start[node] + length[node]; k++) {
      if (degree[pool[k]] !== ELIMINATED) clique[count++] = pool[k];
    }
  }

  /** Makes the first `count` of `others` neighbours of the node. */
  join(node: number, others: Int32Array, count: number): void {
    const { start, length, degree, seenIn } = this;
    const turn = ++this.turn;
    let kept = 0;
    seenIn[node] = turn;
    for (let k = 0; k < length[node]; k++) {
      const other = this.pool[start[node] + k];
      if (degree[other] === ELIMINATED || seenIn[other] === turn) continue;
      seenIn[other] = turn;
      this.pool[start[node] + kept++] = other;
    }
    for (let k = 0; k < count; k++) {
      if (seenIn[others[k]] === turn) continue;
      if (kept === this.room[node]) this.move(node, 2 * kept + 2);
      this.pool[start[node] + kept++] = others[k];
    }
    length[node] = degree[node] = kept;
  }

  private move(node: number, room: number): void {
    if (this.used + room > this.pool.length) {
      const larger = new Int32Array(2 * (this.used + room));
      larger.set(this.pool);
      this.pool = larger;
    }
    this.pool.copyWithin(this.used, this.start[node], this.start[node] + this.room[node]);
    this.start[node] = this.used;
    this.room[node] = room;
    this.used += room;
  }
}
