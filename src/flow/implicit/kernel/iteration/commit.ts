import { WITHDRAWAL_DEPTH } from "../../../../physics/thresholds";
import { lesser } from "../memory";
import { nodeAt } from "../network";
import { Conduit, Node } from "../records";
import { settings } from "../settings";
import * as shared from "../shared";
import { awake, awakeConduitCount, awakeConduits, awakeCount } from "./awake";

/** Makes the solved step the flow state, and moves the history on. `perSpan` is 1/(this step + the last). */
export function commit(perSpan: f64): void {
  const perTime = 1 / settings.duration;
  for (let k = 0, count = awakeCount; k < count; k++) commitNode(awake[k], perTime, perSpan);
  for (let k = 0, count = awakeConduitCount; k < count; k++)
    commitConduit(awakeConduits[k], perTime, perSpan);
  for (let k = 0; k < shared.openCount; k++) commitOpenNode(nodeAt(shared.openNodes[k]), perTime, perSpan);
}

// @inline
function commitNode(node: Node, perTime: f64, perSpan: f64): void {
  const index = node.index;
  const kept = node.isHeld ? node.volume : node.volumeByFlux;
  const filling = (kept - shared.stored[index]) * perTime;
  const rising = (node.depth - shared.depth[index]) * perTime;
  shared.stored[index] = kept;
  shared.volumeCurvature[index] = (filling - shared.volumeRate[index]) * perSpan;
  shared.volumeRate[index] = filling;
  shared.depthCurvature[index] = (rising - shared.depthRate[index]) * perSpan;
  shared.depthRate[index] = rising;
  shared.depth[index] = node.depth;
  shared.head[index] = node.head;
  shared.withdrawalShare[index] = lesser(1, node.depth * (1 / WITHDRAWAL_DEPTH));
}

// @inline
function commitConduit(conduit: Conduit, perTime: f64, perSpan: f64): void {
  const index = conduit.index;
  const rate = (conduit.velocity - shared.velocity[index]) * perTime;
  shared.meanDischarge[index] =
    conduit.weight * conduit.discharge + (1 - conduit.weight) * shared.meanDischarge[index];
  shared.velocityCurvature[index] = (rate - shared.velocityRate[index]) * perSpan;
  shared.velocityRate[index] = rate;
  shared.discharge[index] = conduit.discharge;
  shared.velocity[index] = conduit.velocity;
  // Memory that is never written costs nothing.
  if (shared.contraction[index] !== conduit.contraction) shared.contraction[index] = conduit.contraction;
  if (shared.thinning[index] !== conduit.thinning) shared.thinning[index] = conduit.thinning;
}

function commitOpenNode(node: Node, perTime: f64, perSpan: f64): void {
  const index = node.index;
  const weight = shared.exchangeWeight[index];
  shared.exchange[index] = shared.trialExchange[index];
  shared.outlet[index] = shared.trialOutlet[index];
  if (node.isPumped) shared.withdrawalShare[index] = shared.trialShare[index];
  shared.meanExchange[index] = weight * shared.exchange[index] + (1 - weight) * shared.meanExchange[index];
  shared.meanOutlet[index] = weight * shared.outlet[index] + (1 - weight) * shared.meanOutlet[index];
  shared.outflow[index] =
    shared.meanOutlet[index] + (node.isHeld ? (node.volumeByFlux - node.volume) * perTime : 0);
  shared.crossingCurvature[index] = (shared.crossing[index] - shared.crossingRate[index]) * perSpan;
  shared.crossingRate[index] = shared.crossing[index];
}
