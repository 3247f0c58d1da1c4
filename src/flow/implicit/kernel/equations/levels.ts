import { measureNode } from "../network";
import { Node } from "../records";

/** Moves a node to a depth. The results depend on the depth alone; a node that stays full only saves work. */
// @inline
export function setDepth(node: Node, depth: f64): void {
  const before = node.depth;
  node.depth = depth;
  if (depth >= node.crown && before >= node.crown) node.volume = node.fullIntercept + node.surface * depth;
  else if (depth !== before) measureNode(node);
}
