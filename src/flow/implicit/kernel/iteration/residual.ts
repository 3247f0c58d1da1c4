// No head can be out by more than the sum, over all conduits and nodes, of what their tangents missed.
// In a drowned conduit only friction is not linear, and its curvature bounds that. The few others are
// solved again at the new levels, which costs far less than one more iteration.
import { linearize } from "../equations/momentum";
import { List } from "../memory";
import { Conduit } from "../records";

export const MOST_UNDROWNED: i32 = 1024;
export const undrowned = changetype<List<Conduit>>(memory.data(4 * MOST_UNDROWNED));

/** True if the first `count` undrowned conduits miss less than the head (m) and the length times flow (m⁴/s) left. */
export function isResidualSmall(count: i32, headLeft: f64, flowLeft: f64): bool {
  for (let k = 0; k < count && headLeft > 0; k++) {
    const conduit = undrowned[k];
    const discharge = conduit.discharge;
    const velocity = conduit.velocity;
    const passing = conduit.area * conduit.mobility;
    linearize(conduit);
    const missed = abs(conduit.discharge - discharge);
    if (missed !== 0) headLeft -= missed / passing;
    flowLeft -= conduit.length * missed;
    conduit.discharge = discharge;
    conduit.velocity = velocity;
  }
  return headLeft > 0 && flowLeft >= 0;
}
