// The local error of a solved step in the velocities, as misplaced momentum (m⁴/s).
import { awake, awakeConduitCount, awakeConduits, awakeCount } from "../iteration/awake";
import { matrix } from "../iteration/matrix";
import { greater } from "../memory";
import { nodeAt } from "../network";
import { Conduit } from "../records";
import { settings } from "../settings";
import * as shared from "../shared";

/** An error that friction takes more steps than this to forget piles up, and counts for more. */
const SHORT_MEMORY: f64 = 100;
const GREATEST_PILE: f64 = 2.5;
/** The share of the slot's storage that stays in the filter, to keep a sealed cave solvable. */
const SLOT_SHARE: f64 = 1e-6;

/** Σ L·|Q| (m⁴/s) and Σ L·A (m³) at the end of the step last estimated. */
export let momentum: f64 = 0;
export let wetVolume: f64 = 0;
/** The upstream end of the conduit with the greatest error last measured; −1 if none has any. */
export let momentumErrorNode: i32 = -1;

// @inline
function upstreamNode(conduit: Conduit): i32 {
  return (conduit.discharge < 0 ? conduit.to : conduit.from).index;
}

/** Less what friction forgets in the `stepsLeft` before results are next read. */
export function rawMomentumError(order: i32, perSpan: f64, factor: f64, stepsLeft: f64): f64 {
  const perTime = 1 / settings.duration;
  let error: f64 = 0;
  let moving: f64 = 0;
  let wet: f64 = 0;
  let worst: f64 = 0;
  momentumErrorNode = -1;
  for (let k = 0, count = awakeConduitCount; k < count; k++) {
    const conduit = awakeConduits[k];
    const index = conduit.index;
    const inertia = conduit.length * settings.inertiaPerLength;
    const curvature =
      ((conduit.velocity - shared.velocity[index]) * perTime - shared.velocityRate[index]) * perSpan;
    const driveError =
      inertia * factor * (order === 1 ? curvature : curvature - shared.velocityCurvature[index]);
    const volume = conduit.length * conduit.area;
    const forgotten = 1 - inertia * conduit.mobility;
    const fading = forgotten * stepsLeft;
    let cost = volume * conduit.mobility;
    if (forgotten * SHORT_MEMORY < 1) cost /= greater(forgotten * SHORT_MEMORY, 1 / GREATEST_PILE);
    if (stepsLeft > 0) cost /= 1 + fading * (1 + 0.5 * fading);
    conduit.driveError = <f32>driveError;
    conduit.errorCost = <f32>cost;
    const local = cost * abs(driveError);
    error += local;
    if (local > worst) {
      worst = local;
      momentumErrorNode = upstreamNode(conduit);
    }
    moving += conduit.length * abs(conduit.discharge);
    wet += volume;
  }
  momentum = moving;
  wetVolume = wet;
  return error;
}

/**
 * Passes the raw error through the step's own equations for incompressible water, because a change
 * of speed that continuity dictates is no error. So swings between pools are followed, and water
 * hammer is damped. `filteredError` finishes the solve.
 */
export function assembleFilter(): void {
  const perTime = 1 / (settings.weight * settings.duration);
  for (let k = 0; k < shared.openCount; k++) {
    const index = shared.openNodes[k];
    nodeAt(index).retention = shared.conductance[index] + shared.outletSlope[index];
  }
  for (let k = 0; k < awakeCount; k++) {
    const node = awake[k];
    let residual: f64 = 0;
    for (
      let conduit = node.firstConduit, last = node.next.firstConduit;
      conduit !== last;
      conduit = conduit.next
    ) {
      const passing = conduit.area * conduit.mobility;
      const flow = passing * conduit.driveError;
      residual -= flow;
      conduit.to.residual += flow;
      conduit.pair.forward += passing;
      conduit.pair.back += passing;
    }
    const isFree = node.depth < node.brim || node.planArea > 0;
    matrix.eliminate(
      node,
      (isFree ? node.surface + node.streamSurface : SLOT_SHARE * node.surface) * perTime,
      residual,
    );
  }
}

export function filteredError(): f64 {
  let error: f64 = 0;
  let worst: f64 = 0;
  for (let k = awakeCount - 1; k >= 0; k--) {
    const node = awake[k];
    const headError = matrix.substitute(node);
    for (
      let conduit = node.firstConduit, last = node.next.firstConduit;
      conduit !== last;
      conduit = conduit.next
    ) {
      const local = conduit.errorCost * abs(conduit.driveError + headError - conduit.to.change);
      error += local;
      if (local > worst) {
        worst = local;
        momentumErrorNode = upstreamNode(conduit);
      }
    }
  }
  return error;
}
