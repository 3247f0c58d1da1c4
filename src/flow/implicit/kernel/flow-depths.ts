import { measureFace } from "./equations/face";
import { setDepth } from "./equations/storage";
import { greater } from "./memory";
import { conduitAt, nodeAt, nodeCount } from "./network";
import { Passage } from "./records";
import * as shared from "./shared";

/** Halvings that find a jet's depth to a millionth of its donor's. */
const HALVINGS: i32 = 20;

/** Fills `flowDepths` with the depth (m) at which each conduit carries the flow of the flow state. */
export function measureFlowDepths(conduitCount: i32): void {
  for (let index = 0; index < nodeCount; index++) setDepth(nodeAt(index), shared.depth[index]);
  for (let index = 0; index < conduitCount; index++) {
    const conduit = conduitAt(index);
    const section = conduit.section;
    let depth = greater(0, greater(conduit.from.depth - conduit.fromSill, conduit.to.depth - conduit.toSill));
    conduit.velocity = shared.velocity[index];
    if (depth > 0 && conduit.velocity !== 0 && conduit.length > 0) {
      conduit.contraction = shared.contraction[index];
      depth = measureFace(conduit);
      if (conduit.contraction > 0)
        depth = depthOfArea(section, (1 - conduit.contraction) * conduit.area, depth);
    }
    shared.flowDepths[index] = depth;
  }
}

function depthOfArea(section: Passage, area: f64, deepest: f64): f64 {
  let depth = 0.5 * deepest;
  for (let turn = 0, step = 0.25 * deepest; turn < HALVINGS; turn++, step *= 0.5) {
    section.measureArea(depth);
    depth += section.area < area ? step : -step;
  }
  return depth;
}
