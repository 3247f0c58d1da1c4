import { EstavelleError } from "../../errors.js";
import type { Graph } from "../../network/network.js";

/** The most multiplications that one factorization may take. A real cave takes a few per conduit. */
export const GREATEST_FACTOR_WORK = 2e9;

/** An elimination order that keeps the fill small: always the node with the fewest neighbours left. */
export function minimumDegreeOrder(graph: Graph): Int32Array {
  const { nodeCount } = graph;
  const neighbours = distinctNeighbours(graph);
  const degree = Int32Array.from(neighbours, (list) => list.length);
  const eliminated = new Uint8Array(nodeCount);
  const seenFrom = new Int32Array(nodeCount).fill(-1);
  const order = new Int32Array(nodeCount);

  // A node is filed again whenever its degree changes, and stale entries are skipped. Taking the
  // newest first follows a passage from its end, which keeps neighbours close in memory.
  const byDegree: number[][] = [];
  const file = (node: number): void => {
    byDegree[degree[node]] ??= [];
    byDegree[degree[node]].push(node);
  };
  for (let node = 0; node < nodeCount; node++) file(node);

  const join = (node: number, clique: number[]): void => {
    const list = neighbours[node];
    let kept = 0;
    for (const other of list) {
      if (eliminated[other]) continue;
      seenFrom[other] = node;
      list[kept++] = other;
    }
    list.length = kept;
    for (const other of clique) if (other !== node && seenFrom[other] !== node) list.push(other);
    degree[node] = list.length;
  };

  let work = 0;
  let lastClique: number[] = [];
  for (let done = 0, least = 0; done < nodeCount; ) {
    const pivot = byDegree[least]?.pop();
    if (pivot === undefined) least++;
    if (pivot === undefined || eliminated[pivot] || degree[pivot] !== least) continue;
    eliminated[pivot] = 1;
    order[done++] = pivot;
    const clique = neighbours[pivot].filter((node) => !eliminated[node]);
    neighbours[pivot] = [];
    work += least * least;
    // At best, the nodes that are left form cliques of this size.
    if (work + ((nodeCount - done) * least * least) / 3 > GREATEST_FACTOR_WORK) throw tooDense();
    // The rest of the last clique is joined up already.
    const addsFill = least > 1 && !(least === lastClique.length - 1 && lastClique.includes(pivot));
    lastClique = clique;
    for (const node of clique) {
      if (addsFill) join(node, clique);
      else degree[node]--;
      file(node);
    }
    least = Math.max(0, least - 1);
  }
  return order;
}

function distinctNeighbours({ nodeCount, from, to }: Graph): number[][] {
  const lists = Array.from({ length: nodeCount }, (): number[] => []);
  from.forEach((node, conduit) => {
    if (node === to[conduit]) return;
    lists[node].push(to[conduit]);
    lists[to[conduit]].push(node);
  });
  return lists.map((list) => [...new Set(list)]);
}

function tooDense(): EstavelleError {
  const problem =
    "network: it has too many loops for the solver, which would need over " +
    `${GREATEST_FACTOR_WORK.toExponential()} operations an iteration. Use a coarser lattice.`;
  return new EstavelleError("invalid_model", problem, [problem]);
}
