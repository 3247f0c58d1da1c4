import { allRows, type Graph, type Nodes } from "./network.js";
import { connectedParts, endsByNode, farNode, JoinedSets, straightDistance } from "./topology.js";

/**
 * Strips dead ends one conduit at a time, until only loops and the ways between `isKept` nodes are left.
 * Gives the end of each stripped conduit that lay outward, the outermost first.
 */
function stripDeadEnds(graph: Graph, isKept: (node: number) => boolean): number[] {
  const { start, ends } = endsByNode(graph);
  const degree = allRows(graph.nodeCount).map((node) => start[node + 1] - start[node]);
  const isStripped = new Uint8Array(graph.from.length);
  const stripped: number[] = [];
  for (let tip = 0; tip < graph.nodeCount; tip++) {
    for (let node = tip; degree[node] === 1 && !isKept(node); ) {
      let k = start[node];
      while (isStripped[ends[k] >> 1]) k++;
      isStripped[ends[k] >> 1] = 1;
      stripped.push(ends[k]);
      degree[node] = 0;
      node = farNode(graph, ends[k]);
      degree[node]--;
    }
  }
  return stripped;
}

/** For each conduit end, whether it is where a side passage meets a junction: two other ways there lead to more cave. */
export function sidePassageMouths(network: Graph & Nodes): Uint8Array {
  const { nodeCount, from } = network;
  const { partOf } = connectedParts(network);
  const [partLength, behind] = [0, 1].map(() => new Float64Array(nodeCount));
  for (let row = 0; row < from.length; row++) partLength[partOf[from[row]]] += straightDistance(network, row);
  // The length of cave that each end leads to. A loop leads to all.
  const beyond = new Float64Array(2 * from.length).fill(Infinity);
  for (const end of stripDeadEnds(network, () => false)) {
    const [outer, inner] = [farNode(network, end ^ 1), farNode(network, end)];
    beyond[end] = partLength[partOf[outer]] - behind[outer];
    beyond[end ^ 1] = behind[outer] + straightDistance(network, end >> 1);
    behind[inner] += beyond[end ^ 1];
  }
  const { start, ends } = endsByNode(network);
  const isMouth = new Uint8Array(2 * from.length);
  for (let node = 0; node < nodeCount; node++) {
    if (start[node + 1] - start[node] < 3) continue;
    const own = ends.subarray(start[node], start[node + 1]);
    const second = Float64Array.from(own, (end) => beyond[end]).sort()[own.length - 2];
    for (const end of own) isMouth[end] = Number(beyond[end] < second * (1 - 1e-9));
  }
  return isMouth;
}

/** As few of the conduits in `spare` as join the parts that those in `kept` leave apart. */
export function findLinks({ nodeCount, from, to }: Graph, kept: Int32Array, spare: Int32Array): Int32Array {
  const pick = (rows: Int32Array, nodeOf: (node: number) => number): Graph => ({
    nodeCount,
    from: rows.map((row) => nodeOf(from[row])),
    to: rows.map((row) => nodeOf(to[row])),
  });
  const { partOf } = connectedParts(pick(kept, (node) => node));
  const isPassage = new Uint8Array(nodeCount);
  for (const row of kept) isPassage[partOf[from[row]]] = 1;
  const sets = new JoinedSets(nodeCount);
  const forest = spare.filter((row) => sets.join(partOf[from[row]], partOf[to[row]]));
  const loose = stripDeadEnds(
    pick(forest, (node) => partOf[node]),
    (part) => isPassage[part] === 1,
  );
  const isLoose = new Uint8Array(forest.length);
  for (const end of loose) isLoose[end >> 1] = 1;
  return forest.filter((_, index) => !isLoose[index]);
}
