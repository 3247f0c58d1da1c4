// The part of a step that is known before it is solved. BDF2 is written as a weighted mean,
//
//     mean rate over this step = w · rate at its end + (1 − w) · mean rate over the last step,
//
// which conserves water for any w, conduit by conduit. Backward Euler is w = 1.

import { isDeepAtBothEnds } from "../equations/full-flow";
import { setDepth } from "../equations/storage";
import { nodeAt, waiting } from "../network";
import { Conduit, Node } from "../records";
import { settings } from "../settings";
import * as shared from "../shared";
import { FINE_COURANT } from "../tuning";
import { awake, awakeConduitCount, awakeConduits, awakeCount, updateAwakeList, wakeAround } from "./awake";
import { limitDraining, limitSpring } from "./draining";
import { freezeMomentum, measureStreams } from "./freeze";
import { relaxTerms } from "./relaxation";

/**
 * Sets up a step and Newton's first guess, which follows the last step's rates for `ahead` seconds and
 * their curvature by `bend` (s²). False if the last step's rates cannot be carried: use a weight of 1.
 * `relaxation` is 0, except in a search for the steady state.
 */
export function startStep(duration: f64, weight: f64, ahead: f64, bend: f64, relaxation: f64): bool {
  settings.duration = duration;
  settings.weight = weight;
  settings.inertiaPerLength = 1 / (settings.gravity * weight * duration);
  for (let k = 0; k < shared.openCount; k++) {
    const node = nodeAt(shared.openNodes[k]);
    if (!node.isWet) wakeAround(node);
  }
  updateAwakeList();
  loadNodes();
  loadConduits();
  startOpenNodes();
  // A guess that looks far ahead is too rough to fix anything by.
  if (relaxation > 0) settings.isFine = false;
  if (!settings.isFine) freezeMomentum();
  if (relaxation > 0) relaxTerms(relaxation);
  guessVelocities(ahead, bend);
  const drainedCount = guessLevels(ahead, bend);
  if (settings.isFine) freezeMomentum();
  measureStreams();
  for (let k = 0; k < shared.openCount; k++) {
    const node = nodeAt(shared.openNodes[k]);
    if (weight < 1) limitSpring(node);
    shared.trialDepth[node.index] = node.depth;
  }
  return weight === 1 || limitDraining(drainedCount);
}

function loadNodes(): void {
  for (let k = 0, count = awakeCount; k < count; k++) {
    const node = awake[k];
    const index = node.index;
    setDepth(node, shared.depth[index]);
    node.head = shared.head[index];
    node.startVolume = shared.stored[index];
  }
}

function loadConduits(): void {
  const weight = settings.weight;
  const duration = settings.duration;
  const carriedTime = (1 - weight) * duration;
  let momentum: f64 = 0;
  let travel: f64 = 0;
  for (let k = 0, count = awakeConduitCount; k < count; k++) {
    const conduit = awakeConduits[k];
    const index = conduit.index;
    const carried = carriedTime * shared.meanDischarge[index];
    conduit.weight = weight;
    conduit.velocity = shared.velocity[index];
    conduit.discharge = shared.discharge[index];
    conduit.contraction = shared.contraction[index];
    conduit.from.startVolume -= carried;
    conduit.to.startVolume += carried;
    const distance = abs(conduit.velocity) * duration;
    momentum += abs(conduit.discharge) * conduit.length;
    travel += abs(conduit.discharge) * distance;
    if (conduit.isSteep) followThinning(conduit, distance);
  }
  settings.isFine = travel < FINE_COURANT * momentum;
}

/** A stream takes the contraction at its lip along, as far as it runs in this step (m). */
// @inline
function followThinning(conduit: Conduit, distance: f64): void {
  const before = shared.thinning[conduit.index];
  const atLip = conduit.velocity * conduit.rise < 0 ? conduit.contraction : 0;
  const followed = before + ((atLip - before) * distance) / (conduit.length + distance);
  conduit.thinning = isDeepAtBothEnds(conduit) ? 0 : followed;
}

function guessVelocities(ahead: f64, bend: f64): void {
  for (let k = 0, count = awakeConduitCount; k < count; k++) {
    const conduit = awakeConduits[k];
    const trend = ahead * shared.velocityRate[conduit.index] + bend * shared.velocityCurvature[conduit.index];
    // Where the flow crosses the whole conduit in a fine step, a trend fixed into convection would feed itself.
    const distance = abs(conduit.velocity) * ahead;
    conduit.velocity +=
      settings.isFine && distance > conduit.length ? (trend * conduit.length) / distance : trend;
  }
}

function startOpenNodes(): void {
  const carriedTime = (1 - settings.weight) * settings.duration;
  for (let k = 0; k < shared.openCount; k++) {
    const index = shared.openNodes[k];
    const node = nodeAt(index);
    node.isOpen = true;
    node.isHeld = shared.isHeld[index] !== 0;
    node.isPumped = shared.demand[index] > 0;
    node.hasOutlet = shared.outletCount[index] > 0;
    node.startVolume +=
      settings.duration * shared.supply[index] +
      carriedTime * (shared.meanExchange[index] - shared.meanOutlet[index]);
    shared.exchangeWeight[index] = settings.weight;
  }
}

/** Lists the nodes that the last step's rates would drain past empty in `waiting`, and returns their number. */
function guessLevels(ahead: f64, bend: f64): i32 {
  let drainedCount = 0;
  for (let k = 0; k < awakeCount; k++) {
    const node = awake[k];
    if (node.startVolume < 0 && !node.isHeld) waiting[drainedCount++] = node;
    guess(node, ahead * shared.depthRate[node.index] + bend * shared.depthCurvature[node.index]);
  }
  return drainedCount;
}

/** The held level, or the trend where it is mild and stays on one side of the crown. */
// @inline
function guess(node: Node, trend: f64): void {
  const now = node.depth;
  const next = now + trend;
  if (node.isHeld) {
    setDepth(node, shared.heldDepth[node.index]);
    node.head = shared.heldHead[node.index];
  } else if (
    trend !== 0 &&
    abs(trend) < 0.3 * now &&
    now < node.crown === next < node.crown &&
    now < node.brim === next < node.brim
  ) {
    setDepth(node, next);
    node.head = node.floor + next;
  }
}
