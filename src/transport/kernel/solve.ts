import { firstPair, laterNode, newConcentration, nodeCount, retention, transfer } from "./shared";

/**
 * Solves retention[i]·x[i] + Σ transfer(i→j)·x[i] − Σ transfer(j→i)·x[j] = b[i] in `newConcentration`,
 * by LU in the order of the nodes. Nothing is subtracted, so nothing comes out negative.
 */
export function solveDirectly(): void {
  for (let node = 0; node < nodeCount; node++) eliminate(node);
  for (let node = nodeCount - 1; node >= 0; node--) {
    let value = newConcentration[node];
    for (let pair = firstPair[node], end = firstPair[node + 1]; pair < end; pair++)
      value += transfer[2 * pair + 1] * newConcentration[laterNode[pair]];
    newConcentration[node] = value;
  }
}

// @inline
function eliminate(node: i32): void {
  const first = firstPair[node];
  const end = firstPair[node + 1];
  const retained = retention[node];
  let pivot = retained;
  for (let pair = first; pair < end; pair++) pivot += transfer[2 * pair];
  const inverse = 1 / pivot;
  const value = newConcentration[node] * inverse;
  newConcentration[node] = value;
  for (let pair = first; pair < end; pair++) {
    const neighbour = laterNode[pair];
    const given = transfer[2 * pair];
    const received = transfer[2 * pair + 1] * inverse;
    newConcentration[neighbour] += given * value;
    retention[neighbour] += received * retained;
    transfer[2 * pair + 1] = received;
    // The neighbour's own list holds all of this node's later ones, in the same order.
    let joined = firstPair[neighbour];
    for (let other = pair + 1; other < end; other++) {
      while (laterNode[joined] !== laterNode[other]) joined++;
      transfer[2 * joined] += received * transfer[2 * other];
      transfer[2 * joined + 1] += given * inverse * transfer[2 * other + 1];
    }
  }
}
