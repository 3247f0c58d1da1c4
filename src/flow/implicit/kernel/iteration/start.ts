// The part of a step that is known before it is solved. BDF2 is written as a weighted mean,
//
//     mean rate over this step = w · rate at its end + (1 − w) · mean rate over the last step,
//
// which conserves water for any w, conduit by conduit. Backward Euler is w = 1.

import { setDepth } from "../equations/levels";
import { resolve } from "../equations/resolution";
import { nodeAt, waiting } from "../network";
import { Node } from "../records";
import { settings } from "../settings";
import * as shared from "../shared";
import { awake, awakeConduitCount, awakeConduits, awakeCount, updateAwakeList, wakeAround } from "./awake";
import { limitOverdrafts, limitSpring } from "./overdrafts";

/**
 * Sets up a step and Newton's first guess, which follows the last step's rates for `ahead` seconds and
 * their curvature by `bend` (s²). False if the last step's rates cannot be carried: use a weight of 1.
 */
export function startStep(duration: f64, weight: f64, ahead: f64, bend: f64, agility: f64): bool {
  settings.agility = agility;
  settings.duration = duration;
  settings.weight = weight;
  settings.inertiaPerLength = 1 / (settings.gravity * weight * duration);
  for (let k = 0; k < shared.openCount; k++) {
    const node = nodeAt(shared.openNodes[k]);
    if (!node.isWet) wakeAround(node);
  }
  updateAwakeList();
  loadNodes();
  freezeConduits(ahead, bend);
  startOpenNodes();
  const overdrawn = guessLevels(ahead, bend);
  for (let k = 0; k < shared.openCount; k++) {
    const node = nodeAt(shared.openNodes[k]);
    if (weight < 1) limitSpring(node);
    shared.trialDepth[node.index] = node.depth;
  }
  return weight === 1 || limitOverdrafts(overdrawn);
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

/** The nodes must be at the flow state. */
function freezeConduits(ahead: f64, bend: f64): void {
  const weight = settings.weight;
  const carriedTime = (1 - weight) * settings.duration;
  const inertiaPerLength = settings.inertiaPerLength;
  for (let k = 0, count = awakeConduitCount; k < count; k++) {
    const conduit = awakeConduits[k];
    const index = conduit.index;
    const from = conduit.from;
    const to = conduit.to;
    const velocity = shared.velocity[index];
    const rate = shared.velocityRate[index];
    const carried = carriedTime * shared.meanDischarge[index];
    conduit.weight = weight;
    conduit.velocity = velocity + ahead * rate + bend * shared.velocityCurvature[index];
    conduit.carriedDrive = conduit.length * inertiaPerLength * (velocity + carriedTime * rate);
    conduit.resolved = 0;
    from.startVolume -= carried;
    to.startVolume += carried;
    if (from.depth < from.crown || to.depth < to.crown) resolve(conduit, from, to);
  }
}

function startOpenNodes(): void {
  const carriedTime = (1 - settings.weight) * settings.duration;
  for (let k = 0; k < shared.openCount; k++) {
    const index = shared.openNodes[k];
    const node = nodeAt(index);
    node.isHeld = shared.isHeld[index] !== 0;
    node.isPumped = shared.demand[index] > 0;
    node.hasOutlet = shared.outletCount[index] > 0;
    node.startVolume +=
      settings.duration * shared.supply[index] +
      carriedTime * (shared.meanExchange[index] - shared.meanOutlet[index]);
    shared.exchangeWeight[index] = settings.weight;
  }
}

/** Lists the nodes that the last step's rates overdraw in `waiting`, and returns their number. */
function guessLevels(ahead: f64, bend: f64): i32 {
  let overdrawn = 0;
  for (let k = 0; k < awakeCount; k++) {
    const node = awake[k];
    if (node.startVolume < 0 && !node.isHeld) waiting[overdrawn++] = node;
    guess(node, ahead * shared.depthRate[node.index] + bend * shared.depthCurvature[node.index]);
  }
  return overdrawn;
}

/** The held level, or the trend where it is mild and stays on one side of the crown. */
// @inline
function guess(node: Node, trend: f64): void {
  const now = node.depth;
  const next = now + trend;
  if (node.isHeld) {
    setDepth(node, shared.heldDepth[node.index]);
    node.head = shared.heldHead[node.index];
  } else if (trend !== 0 && abs(trend) < 0.3 * now && now < node.crown === next < node.crown) {
    setDepth(node, next);
    node.head = node.floor + next;
  }
}
