// Where the records of the network are.

import { List } from "./memory";
import { Conduit, Node, Pair } from "./records";

export let nodeCount: i32 = 0;
export let pairCount: i32 = 0;
export let nodes = changetype<Node>(0);
export let conduits = changetype<Conduit>(0);
export let pairs = changetype<Pair>(0);
/** The later node of each pair. */
export let laterNodes = changetype<List<Node>>(0);
/** For each two pairs of a node in turn, the pair that its elimination adds to. */
export let joinedPairs = changetype<List<Pair>>(0);
/** The conduit ends at each node: a conduit's address, plus 1 for its `to` end. */
export let ends = changetype<List<usize>>(0);
/** Room for a list of all nodes. */
export let waiting = changetype<List<Node>>(0);

/** A node with more pairs than this has no entries in `joinedPairs`, which would grow as their square. */
export const mostListedPairs: i32 = 32;
export const nodeBytes: usize = offsetof<Node>();
export const conduitBytes: usize = offsetof<Conduit>();
export const firstFreeByte: usize = __heap_base;

// @inline
export function nodeAt(index: i32): Node {
  return changetype<Node>(changetype<usize>(nodes) + <usize>index * nodeBytes);
}

// @inline
export function pairAt(index: i32): Pair {
  return changetype<Pair>(changetype<usize>(pairs) + index * offsetof<Pair>());
}

export function conduitAt(index: i32): Conduit {
  return changetype<Conduit>(changetype<usize>(conduits) + <usize>index * conduitBytes);
}

// @inline
export function conduitOfEnd(end: usize): Conduit {
  return changetype<Conduit>(end & ~1);
}

export function listJoinedPairs(): void {
  for (let index = 0, count = 0; index < nodeCount; index++) {
    const node = nodeAt(index);
    node.firstJoined = count;
    if (node.next.firstPair - node.firstPair > mostListedPairs) continue;
    for (let k = node.firstPair; k < node.next.firstPair; k++) {
      // The neighbour's own list holds all of this node's later ones, in the same order.
      let at = laterNodes[k].firstPair;
      for (let other = k + 1; other < node.next.firstPair; other++) {
        while (laterNodes[at] !== laterNodes[other]) at++;
        joinedPairs[count++] = pairAt(at);
      }
    }
  }
}
