// The last step's rates may carry off more than a draining node has left. Its outflows then move
// towards backward Euler.
import { greater, lesser } from "../memory";
import { conduitOfEnd, ends, nodeCount, waiting } from "../network";
import { Node } from "../records";
import { settings } from "../settings";
import * as shared from "../shared";

/** A spring may not drain its pool below the spring's level. */
export function limitSpring(node: Node): void {
  const index = node.index;
  const lacking = shared.outletPool[index] - node.startVolume;
  const carried =
    (1 - settings.weight) * settings.duration * (shared.meanOutlet[index] - shared.meanExchange[index]);
  if (shared.outletThreshold[index] === 0 || lacking <= 0 || carried <= 0) return;
  const cut = lesser(1, lacking / carried);
  node.startVolume += cut * carried;
  shared.exchangeWeight[index] += cut * (1 - settings.weight);
}

/** Mends the `count` waiting nodes, which may drain the nodes below them in turn. False if that goes on. */
export function limitDraining(count: i32): bool {
  const duration = settings.duration;
  for (let visits = 0; count > 0; visits++) {
    if (visits > 8 * nodeCount) return false;
    const node = waiting[--count];
    const index = node.index;
    const seeping =
      (1 - shared.exchangeWeight[index]) * greater(0, shared.meanOutlet[index] - shared.meanExchange[index]);
    let leaving = seeping;
    for (let k = node.firstEnd; k < node.next.firstEnd; k++) {
      leaving += (1 - conduitOfEnd(ends[k]).weight) * meanOutflow(ends[k]);
    }
    if (node.startVolume >= 0 || leaving === 0) continue;
    const cut = lesser(1, -node.startVolume / (duration * leaving));
    node.startVolume = lesser(0, node.startVolume + duration * leaving);
    if (seeping > 0) shared.exchangeWeight[index] += cut * (1 - shared.exchangeWeight[index]);
    for (let k = node.firstEnd; k < node.next.firstEnd; k++) {
      const conduit = conduitOfEnd(ends[k]);
      const outward = meanOutflow(ends[k]);
      if (outward === 0) continue;
      const below = ends[k] & 1 ? conduit.from : conduit.to;
      const shift = cut * (1 - conduit.weight);
      const wasSolvent = below.startVolume >= 0;
      conduit.weight += shift;
      below.startVolume -= shift * duration * outward;
      if (wasSolvent && below.startVolume < 0 && !below.isHeld) waiting[count++] = below;
    }
  }
  return true;
}

/** What left a node by one conduit end in the last step, m³/s; 0 if water came in. */
function meanOutflow(end: usize): f64 {
  const discharge = shared.meanDischarge[conduitOfEnd(end).index];
  return greater(0, end & 1 ? -discharge : discharge);
}
