// The linear system of a Newton iteration, in the form of ../lu.ts. A node with one or two later neighbours,
// which is most of them, is eliminated without a loop.
import { eliminateNode, UNLISTED } from "../lu";
import { Doubles, List } from "../memory";
import { joinedPairs, laterNodes, mostListedPairs, nodeAt, nodeCount, pairAt, pairCount } from "../network";
import { Node } from "../records";
import { settings } from "../settings";
import { rowRetention, rowValue } from "../shared";

/** A retention so great that the node's unknown comes out as good as 0. */
const PINNED: f64 = 1e100;

@unmanaged
class Matrix {
  /** Call for each node in order, with its own terms, once its conduits are in their pairs. */
  @inline
  eliminate(node: Node, ownRetention: f64, ownResidual: f64): void {
    const retention = node.isHeld ? PINNED : node.retention + ownRetention;
    const residual = node.residual + ownResidual;
    const first = node.firstPair;
    const count = node.next.firstPair - first;
    node.retention = node.residual = 0;
    if (settings.isSolvedOutside) {
      rowRetention[node.index] = retention;
      rowValue[node.index] = node.isHeld ? 0 : residual;
    } else if (count === 1) {
      const pair = pairAt(first);
      const neighbour = laterNodes[first];
      const inverse = 1 / (retention + pair.forward);
      const received = pair.back * inverse;
      node.change = residual * inverse;
      neighbour.residual += pair.forward * (residual * inverse);
      neighbour.retention += received * retention;
      pair.back = received;
    } else if (count === 2) {
      eliminateInChain(node, retention, residual, first);
    } else {
      eliminateJunction(node, retention, residual, first, first + count);
    }
  }

  /** Call for each node in reverse order. Sets and returns its unknown, and clears its pairs. */
  @inline
  substitute(node: Node): f64 {
    let change = node.change;
    for (let k = node.firstPair, last = node.next.firstPair; k < last; k++) {
      const pair = pairAt(k);
      change += pair.back * laterNodes[k].change;
      pair.forward = pair.back = 0;
    }
    if (settings.isSolvedOutside) change = rowValue[node.index];
    if (node.isHeld) change = 0;
    node.change = change;
    return change;
  }
}
export const matrix = changetype<Matrix>(memory.data(8));

/** The usual case in a maze: a node on a passage, whose two neighbours it joins. */
// @inline
function eliminateInChain(node: Node, retention: f64, residual: f64, first: i32): void {
  const nearPair = pairAt(first);
  const farPair = nearPair.next;
  const near = laterNodes[first];
  const far = laterNodes[first + 1];
  const inverse = 1 / (retention + nearPair.forward + farPair.forward);
  const change = residual * inverse;
  const fromNear = nearPair.back * inverse;
  const fromFar = farPair.back * inverse;
  const joined = joinedPairs[node.firstJoined];
  joined.forward += fromNear * farPair.forward;
  joined.back += fromFar * nearPair.forward;
  near.residual += nearPair.forward * change;
  near.retention += fromNear * retention;
  far.residual += farPair.forward * change;
  far.retention += fromFar * retention;
  node.change = change;
  nearPair.back = fromNear;
  farPair.back = fromFar;
}

@unmanaged
class Rows {
  @inline
  later(pair: i32): Node {
    return laterNodes[pair];
  }

  @inline
  firstPairOf(node: Node): i32 {
    return node.firstPair;
  }

  @inline
  retain(node: Node, amount: f64): void {
    node.retention += amount;
  }
}
const rows = changetype<Rows>(0);

function eliminateJunction(node: Node, retention: f64, residual: f64, first: i32, last: i32): void {
  const joined =
    last - first > mostListedPairs ? UNLISTED : changetype<List<Doubles>>(joinedPairs).from(node.firstJoined);
  const inverse = eliminateNode(rows, changetype<Doubles>(pairAt(0)), first, last, retention, joined);
  node.change = residual * inverse;
  for (let k = first; k < last; k++) laterNodes[k].residual += pairAt(k).forward * inverse * residual;
}

/** After a solve that overflowed, which may have left NaN even in the rows of sleeping nodes. */
export function clearMatrix(): void {
  for (let k = 0; k <= pairCount; k++) pairAt(k).forward = pairAt(k).back = 0;
  for (let index = 0; index < nodeCount; index++) {
    const node = nodeAt(index);
    node.retention = node.residual = node.change = 0;
  }
}
