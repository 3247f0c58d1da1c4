// The seam for a law between two nodes: from the two levels, a flow and its two derivatives.

import { Opening } from "../../../../physics/structures";
import { greater } from "../memory";
import { Conduit } from "../records";
import { settings } from "../settings";
import { STRUCTURE_ONSET } from "../tuning";
import { balanceSpeed } from "./friction";

const opening = changetype<Opening>(memory.data(48));

export function linearizeStructure(conduit: Conduit, isForward: bool, donorDepth: f64): void {
  const fitting = conduit.fitting;
  const drop = abs(conduit.from.head - conduit.to.head);
  opening.measure(
    fitting.law,
    fitting.coefficient,
    conduit.section,
    donorDepth,
    donorDepth - drop,
    settings.gravity,
  );
  const drag = settings.headPerSpeedSquared;
  const onset = sqrt(STRUCTURE_ONSET * drag);
  const speed = balanceSpeed(onset, drag, opening.isDrowned ? drop : greater(0, opening.head));
  // The chord to the last linear solve's speed: the tangent overshoots near zero flow.
  const mobility = 1 / (onset + drag * (speed + (opening.isDrowned ? abs(conduit.velocity) : speed)));
  const byDonor = opening.area * mobility * opening.headSlope + opening.areaSlope * speed;
  const byReceiver = opening.isDrowned ? greater(0, opening.area * mobility - opening.areaByTail * speed) : 0;
  conduit.velocity = isForward ? speed : -speed;
  conduit.area = opening.area;
  conduit.discharge = opening.area * conduit.velocity;
  conduit.mobility = mobility;
  conduit.byFrom = isForward ? byDonor : byReceiver;
  conduit.byTo = isForward ? byReceiver : byDonor;
  conduit.speedByFrom = isForward || opening.isDrowned ? mobility : 0;
  conduit.speedByTo = !isForward || opening.isDrowned ? mobility : 0;
}
