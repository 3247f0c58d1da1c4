// LU for the water and for the solutes. In both, whatever leaves one node enters another:
//
//     retention[i]·x[i] + Σ transfer(i→j)·x[i] − Σ transfer(j→i)·x[j] = b[i]
//
// With no negative coefficient it is diagonally dominant by columns, so LU needs no pivoting. Each pivot
// is built as a sum, never a difference (Grassmann, Taksar and Heyman), so the tiny storage of a flooded
// cave is not lost beside the huge conductance of a 1 cm shot, and no concentration comes out negative.
//
// Pair k joins a node to a later one. `transfer[2k]` runs forward, to the later node, and `transfer[2k + 1]`
// back. Each kernel stores its nodes in its own way, and passes a `Rows` with these methods:
//
//     later(pair)               the pair's later node
//     firstPairOf(node)         where that node's own pairs start
//     retain(node, amount)      adds to its retention
import { Doubles, List } from "./memory";

/** In place of a list of joined pairs. */
export const UNLISTED = changetype<List<Doubles>>(0);

/**
 * Takes the node with the pairs `first` to `last` out of the later rows, and returns 1 over its pivot.
 * Its transfers back are left divided by the pivot. The caller passes on the right-hand side.
 * `joined` has, for each two of its pairs in turn, the pair between their later nodes.
 */
// @inline
export function eliminateNode<Rows>(
  rows: Rows,
  transfer: Doubles,
  first: i32,
  last: i32,
  retention: f64,
  joined: List<Doubles>,
): f64 {
  let pivot = retention;
  for (let k = first; k < last; k++) pivot += transfer[2 * k];
  const inverse = 1 / pivot;
  for (let k = first, listed = 0; k < last; k++) {
    const passedOn = transfer[2 * k] * inverse;
    const received = transfer[2 * k + 1] * inverse;
    rows.retain(rows.later(k), received * retention);
    transfer[2 * k + 1] = received;
    if (joined !== UNLISTED) {
      for (let other = k + 1; other < last; other++)
        join(joined[listed++], transfer.from(2 * other), received, passedOn);
      continue;
    }
    // The neighbour's own list holds all of this node's later ones, in the same order.
    for (let other = k + 1, at = rows.firstPairOf(rows.later(k)); other < last; other++, at++) {
      while (rows.later(at) !== rows.later(other)) at++;
      join(transfer.from(2 * at), transfer.from(2 * other), received, passedOn);
    }
  }
  return inverse;
}

/** What passed between two neighbours by way of the node now passes directly. */
// @inline
function join(direct: Doubles, other: Doubles, received: f64, passedOn: f64): void {
  direct[0] += received * other[0];
  direct[1] += passedOn * other[1];
}
