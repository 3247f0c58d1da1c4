// One iteration of Newton's method on the depths is two sweeps: `assemble` up the order of elimination,
// and `correct` back down it.

import { WITHDRAWAL_DEPTH } from "../../../../physics/thresholds";
import { isDrowned, linearizeFull } from "../equations/full-flow";
import { linearize } from "../equations/momentum";
import { setDepth } from "../equations/storage";
import { greater, lesser } from "../memory";
import { nodeAt } from "../network";
import { Conduit, UNDROWNED } from "../records";
import { settings } from "../settings";
import * as shared from "../shared";
import { FOLLOWED_ITERATIONS, MILD_CHANGE } from "../tuning";
import {
  awake,
  awakeConduitCount,
  awakeConduits,
  awakeCount,
  steep,
  steepCount,
  updateAwakeList,
  wakeAround,
} from "./awake";
import { FREE_ITERATIONS, limitedDepth } from "./depth-limiter";
import { freezeMomentum, measureStreams } from "./freeze";
import { matrix } from "./matrix";
import { isResidualSmall, MOST_UNDROWNED, undrowned } from "./residual";

/** A head of thousands of kilometres, in a sealed cave, has fewer digits to give. */
const RELATIVE_HEAD_TOLERANCE: f64 = 1e-10;
/** The last correction as a share of the flow. What error remains is about its square. */
const FLOW_TOLERANCE: f64 = 0.01;
/** Round-off in a head, as a share of it. */
const HEAD_NOISE: f64 = 1e-14;
/** m³/s */
const NEGLIGIBLE_FLOW: f64 = 1e-13;

/** A change of a full node by less than this share of its crown leaves its drowned conduits full. */
const SMALL_CHANGE: f64 = 0.1;

/** The node whose level changed most in the last iteration. */
export let worstNode: i32 = 0;
/** The levels and the flows are within their tolerances after the last iteration. */
export let hasSettled: bool = false;

/** The last iteration changed little, so its result is a better guess than the first. */
let wasMild = false;
let followedCount = 0;

/** The outlets must be measured at `trialDepth`. */
export function assemble(iteration: i32): void {
  updateAwakeList();
  settings.isFirstIteration = iteration === 1;
  if (iteration === 1) followedCount = 0;
  else if (settings.isFine && wasMild && followedCount++ < FOLLOWED_ITERATIONS) freezeMomentum();
  assembleOpenNodes();
  assembleConduits();
  const perTime = 1 / settings.duration;
  for (let k = 0; k < steepCount; k++) addCovering(steep[k], steep[k].covering * perTime);
  for (let k = 0, count = awakeCount; k < count; k++) {
    const node = awake[k];
    // A debt of round-off size waits in the account until water comes; no depth could repay it.
    matrix.eliminate(
      node,
      (node.surface + node.streamSurface) * perTime,
      (greater(0, node.startVolume) - node.volume) * perTime,
    );
  }
}

/** A level that climbs a steep conduit takes over its stream, as if that water came from the upper node. */
// @inline
function addCovering(conduit: Conduit, rate: f64): void {
  (conduit.rise > 0 ? conduit.from : conduit.to).retention -= rate;
  if (conduit.rise > 0) conduit.pair.forward += rate;
  else conduit.pair.back += rate;
}

function assembleConduits(): void {
  const none = changetype<Conduit>(0);
  let waiting = none;
  for (let k = 0, count = awakeConduitCount; k < count; k++) {
    const conduit = awakeConduits[k];
    if (!isDrowned(conduit)) {
      linearize(conduit);
      addToRows(conduit);
    } else if (waiting === none) {
      waiting = conduit;
    } else {
      linearizeFull(waiting, conduit);
      addToRows(waiting);
      addToRows(conduit);
      waiting = none;
    }
  }
  if (waiting === none) return;
  linearizeFull(waiting, waiting);
  addToRows(waiting);
}

// @inline
function addToRows(conduit: Conduit): void {
  const weight = conduit.weight;
  const flow = weight * conduit.discharge;
  conduit.from.residual -= flow;
  conduit.to.residual += flow;
  conduit.pair.forward += weight * conduit.byFrom;
  conduit.pair.back += weight * conduit.byTo;
}

function assembleOpenNodes(): void {
  for (let k = 0; k < shared.openCount; k++) {
    const index = shared.openNodes[k];
    const node = nodeAt(index);
    const weight = shared.exchangeWeight[index];
    const conductance = shared.conductance[index];
    const demand = shared.demand[index];
    const exchange = conductance * (shared.matrixHead[index] - node.head);
    const isFading = node.depth < WITHDRAWAL_DEPTH;
    node.residual = weight * (exchange - shared.outletFlow[index]);
    node.residual -= isFading ? (demand * node.depth) / WITHDRAWAL_DEPTH : demand;
    node.retention =
      weight * (conductance + shared.outletSlope[index]) + (isFading ? demand / WITHDRAWAL_DEPTH : 0);
    shared.trialExchange[index] = exchange;
  }
}

/**
 * Moves the flows along their tangents, and the levels as far as is safe. Returns the worst change, m.
 *
 * A small change shows that the iteration has settled. In a flooded network so does a small residual,
 * one iteration sooner; see residual.ts.
 */
export function correct(iteration: i32, headTolerance: f64): f64 {
  let worst: f64 = 0;
  let worstBent: f64 = 0;
  let deepest: f64 = 0;
  let drownedCount = 0;
  let undrownedCount = 0;
  let missedHead: f64 = 0;
  // Each is a sum of length times flow, m⁴/s.
  let moved: f64 = 0;
  let missedFlow: f64 = 0;
  let allowed: f64 = 0;
  for (let k = awakeCount - 1; k >= 0; k--) {
    const node = awake[k];
    const change = matrix.substitute(node);
    deepest = greater(deepest, node.depth);
    const headNoise = HEAD_NOISE * (1 + abs(node.head));
    for (
      let conduit = node.firstConduit, last = node.next.firstConduit;
      conduit !== last;
      conduit = conduit.next
    ) {
      const atTo = conduit.to.change;
      const isDrowned = conduit.slopeExcess >= 0;
      if (conduit.slopeExcess === UNDROWNED && undrownedCount++ < MOST_UNDROWNED)
        undrowned[undrownedCount - 1] = conduit;
      if (conduit.area === 0) continue;
      const correction = conduit.byFrom * change - conduit.byTo * atTo;
      const length = conduit.length;
      const discharge = conduit.discharge + correction;
      const speedUp = isDrowned
        ? conduit.mobility * (change - atTo)
        : conduit.speedByFrom * change - conduit.speedByTo * atTo;
      const passing = conduit.area * conduit.mobility;
      conduit.discharge = discharge;
      conduit.velocity += speedUp;
      moved += length * abs(correction);
      allowed += length * (FLOW_TOLERANCE * abs(discharge) + headNoise * passing + NEGLIGIBLE_FLOW);
      if (!isDrowned) {
        if (<f64>conduit.fitting.onlyWay * discharge < 0) conduit.discharge = conduit.velocity = 0;
        continue;
      }
      drownedCount++;
      const missed =
        abs(speedUp) *
        (conduit.slopeExcess + (length * conduit.section.fullCurvature + conduit.localDrag) * abs(speedUp));
      missedHead += missed;
      missedFlow += length * passing * missed;
    }
    const size = abs(change) - RELATIVE_HEAD_TOLERANCE * node.depth;
    if (!(size <= worst)) {
      worst = isNaN(size) ? Infinity : size;
      worstNode = node.index;
    }
    if (!(size < Infinity)) continue;
    const isBent = node.hasOutlet || node.isPumped || node.depth === 0 || size > SMALL_CHANGE * node.crown;
    if (isBent) worstBent = greater(worstBent, size);
    const depth = limitedDepth(node, change, iteration);
    if (depth === node.depth) continue;
    const surface = node.surface;
    const expected = node.poolVolume + surface * change;
    const staysFull = depth >= node.brim && node.depth >= node.brim;
    setDepth(node, depth);
    node.head = node.floor + depth;
    if (!staysFull && undrownedCount <= MOST_UNDROWNED)
      missedHead += abs(node.poolVolume - expected) / surface;
    if (!node.isWet) wakeAround(node);
  }
  updateAwakeList();
  measureStreams();
  wasMild =
    worst < MILD_CHANGE * lesser(deepest, nodeAt(worstNode).crown) &&
    moved * FLOW_TOLERANCE < MILD_CHANGE * allowed;
  hasSettled = worst < headTolerance && moved <= allowed;
  if (!hasSettled && iteration < FREE_ITERATIONS && undrownedCount <= min(MOST_UNDROWNED, drownedCount >> 3))
    hasSettled = isResidualSmall(
      undrownedCount,
      headTolerance - worstBent - missedHead,
      FLOW_TOLERANCE * allowed - missedFlow,
    );
  correctOpenNodes();
  return worst;
}

function correctOpenNodes(): void {
  for (let k = 0; k < shared.openCount; k++) {
    const index = shared.openNodes[k];
    const node = nodeAt(index);
    const before = shared.trialDepth[index];
    const share = before >= WITHDRAWAL_DEPTH ? 1 : (before + node.change) / WITHDRAWAL_DEPTH;
    shared.trialShare[index] = share < 1 ? greater(0, share) : 1;
    shared.trialExchange[index] -= shared.conductance[index] * node.change;
    shared.trialOutlet[index] = greater(
      0,
      shared.outletFlow[index] + shared.outletSlope[index] * node.change,
    );
    shared.trialDepth[index] = node.depth;
  }
}
