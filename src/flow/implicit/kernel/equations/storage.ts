// The water that a node holds. A gentle conduit gives half of its length to each node, filled to that node's
// depth. In a steep one the nodes keep only its ends so. Between these, the lower node holds the wedge under
// its level, and the upper node the stream that runs down to that level.

import { greater, lesser } from "../memory";
import { conduitOfEnd, ends } from "../network";
import { Conduit, Node } from "../records";

/** Moves a node to a depth. The results depend on the depth alone; a node that stays full only saves work. */
// @inline
export function setDepth(node: Node, depth: f64): void {
  const before = node.depth;
  node.depth = depth;
  if (depth >= node.brim && before >= node.brim) node.poolVolume = node.fullIntercept + node.surface * depth;
  else if (depth !== before) measurePool(node);
}

// @inline
export function isFootOfSlope(conduit: Conduit, isTo: bool): bool {
  return conduit.isSteep && isTo === conduit.rise < 0;
}

/** The depth at a node from which its part of a conduit is full, m. */
// @inline
export function brimOf(conduit: Conduit, isTo: bool): f64 {
  const wedge = isFootOfSlope(conduit, isTo) ? abs(conduit.rise) - conduit.section.endRise : 0;
  return conduit.offset(isTo) + conduit.section.height + wedge;
}

export function measureBrim(node: Node): void {
  let brim = node.crown;
  for (let k = node.firstEnd; k < node.next.firstEnd; k++) {
    const conduit = conduitOfEnd(ends[k]);
    if (conduit.length > 0) brim = greater(brim, brimOf(conduit, <bool>(ends[k] & 1)));
  }
  node.brim = changetype<usize>(node.chamber) ? Infinity : brim;
}

/** Works out the volume under the node's level, and its surface. */
export function measurePool(node: Node): void {
  let intercept: f64 = 0;
  let linear = node.planArea;
  let free: f64 = 0;
  if (changetype<usize>(node.chamber)) {
    node.chamber.measure(node.depth);
    intercept = node.chamber.volume;
    free = node.chamber.area;
  }
  for (let k = node.firstEnd, last = node.next.firstEnd; k < last; k++) {
    const conduit = conduitOfEnd(ends[k]);
    const isTo = <bool>(ends[k] & 1);
    const section = conduit.section;
    const offset = conduit.offset(isTo);
    const depth = node.depth - offset;
    if (depth < 0) continue;
    const half = 0.5 * conduit.length;
    const lengthPerRise = conduit.isSteep ? conduit.length / abs(conduit.rise) : 0;
    const piece = conduit.isSteep ? section.endRise * lengthPerRise : half;
    section.measureArea(depth);
    intercept += piece * section.area;
    free += piece * section.width;
    if (depth >= section.height) {
      intercept -= half * section.slotWidth * (section.height + offset);
      linear += half * section.slotWidth;
    }
    if (!isFootOfSlope(conduit, isTo) || depth <= section.endRise) continue;
    if (node.depth >= brimOf(conduit, isTo)) {
      intercept += (conduit.length - 2 * piece) * section.fullArea;
      continue;
    }
    intercept += lengthPerRise * section.momentAt(depth - section.endRise);
    const areaAtFoot = section.area;
    intercept -= lengthPerRise * section.momentAt(depth + section.endRise - abs(conduit.rise));
    free += lengthPerRise * (areaAtFoot - section.area);
  }
  node.fullIntercept = intercept;
  node.surface = linear + free;
  node.poolVolume = intercept + linear * node.depth;
}

/** Adds a steep conduit's stream to its upper node: what that depth has more than the wedge, where it is more. */
// @inline
export function addStream(conduit: Conduit): void {
  const isToUpper = conduit.rise > 0;
  const section = conduit.section;
  const streamDepth = conduit.depthAt(isToUpper);
  const poolDepth = conduit.depthAt(!isToUpper);
  // Both are heights of the conduit's floor over its foot.
  const top = abs(conduit.rise) - section.endRise;
  const bottom = greater(section.endRise, poolDepth - lesser(streamDepth, section.height));
  conduit.covering = 0;
  if (bottom >= top || streamDepth === 0) return;

  const scale = ((1 - conduit.thinning) * conduit.length) / abs(conduit.rise);
  let wedge = section.momentAt(poolDepth - bottom);
  const areaAtBottom = section.area;
  wedge -= section.momentAt(poolDepth - top);
  conduit.covering = scale * (areaAtBottom - section.area);
  section.measureArea(streamDepth);
  const upper = isToUpper ? conduit.to : conduit.from;
  upper.streamVolume += scale * greater(0, section.area * (top - bottom) - wedge);
  upper.streamSurface += scale * section.width * (top - bottom);
}
