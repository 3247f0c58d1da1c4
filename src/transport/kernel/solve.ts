import { eliminateNode, UNLISTED } from "../../flow/implicit/kernel/lu";
import { firstPair, laterNode, newConcentration, nodeCount, retention, transfer } from "./shared";

@unmanaged
class Rows {
  @inline
  later(pair: i32): i32 {
    return laterNode[pair];
  }

  @inline
  firstPairOf(node: i32): i32 {
    return firstPair[node];
  }

  @inline
  retain(node: i32, amount: f64): void {
    retention[node] += amount;
  }
}
const rows = changetype<Rows>(0);

/** Solves the system of the flow's `lu.ts`. `newConcentration` holds its right-hand side, and then its answer. */
export function solveDirectly(): void {
  for (let node = 0; node < nodeCount; node++) {
    const first = firstPair[node];
    const last = firstPair[node + 1];
    const value =
      newConcentration[node] * eliminateNode(rows, transfer, first, last, retention[node], UNLISTED);
    newConcentration[node] = value;
    for (let pair = first; pair < last; pair++)
      newConcentration[laterNode[pair]] += transfer[2 * pair] * value;
  }
  for (let node = nodeCount - 1; node >= 0; node--) {
    let value = newConcentration[node];
    for (let pair = firstPair[node], end = firstPair[node + 1]; pair < end; pair++)
      value += transfer[2 * pair + 1] * newConcentration[laterNode[pair]];
    newConcentration[node] = value;
  }
}
