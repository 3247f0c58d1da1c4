// The local error of a solved step in the volumes stored and passed, before the factor for its length.
import { awake, awakeCount } from "../iteration/awake";
import { totalVolume } from "../iteration/volumes";
import { nodeAt } from "../network";
import { settings } from "../settings";
import * as shared from "../shared";

/** Errors in films thinner than this (m) are measured against this depth. */
const THINNEST_FILM: f64 = 1e-6;
/** m³ */
const NEGLIGIBLE_VOLUME: f64 = 1e-15;
/** This share of all the water counts as passing, which keeps water hammer under the tolerance. */
const STANDING_SHARE: f64 = 0.002;

/** Where each error last measured is greatest; −1 if it is 0 everywhere. */
export let storageErrorNode: i32 = -1;
export let crossingErrorNode: i32 = -1;

/** Fills `crossing` with the mean of outflow plus exchange. Returns the gross flow over all boundaries, m³/s. */
export function measureCrossing(): f64 {
  let gross: f64 = 0;
  for (let k = 0; k < shared.openCount; k++) {
    const index = shared.openNodes[k];
    const node = nodeAt(index);
    const last = shared.meanExchange[index];
    let rate = last + shared.exchangeWeight[index] * (shared.trialExchange[index] - last);
    if (node.isHeld) rate += (node.volumeByFlux - node.volume) / settings.duration;
    shared.crossing[index] = rate;
    gross += abs(rate) + shared.supply[index] + shared.trialOutlet[index];
  }
  return gross;
}

/**
 * As a share of the water that is free to move, of which `passing` (m³) crosses the boundaries. Nodes
 * that stay full count for nothing, so a flooded maze does not hide the stream that feeds it.
 */
export function storageError(order: i32, perSpan: f64, passing: f64): f64 {
  const perTime = 1 / settings.duration;
  let error: f64 = 0;
  let worst: f64 = 0;
  storageErrorNode = -1;
  let scale = passing + NEGLIGIBLE_VOLUME;
  for (let k = 0; k < awakeCount; k++) {
    const node = awake[k];
    const index = node.index;
    const staysFull = node.depth >= node.brim && shared.depth[index] >= node.brim && node.planArea === 0;
    if (staysFull || node.isHeld) continue;
    const curvature =
      ((node.volumeByFlux - shared.stored[index]) * perTime - shared.volumeRate[index]) * perSpan;
    const local = abs(order === 1 ? curvature : curvature - shared.volumeCurvature[index]);
    error += local;
    if (local > worst) {
      worst = local;
      storageErrorNode = index;
    }
    if (node.depth > 0) scale += node.volume + THINNEST_FILM * node.surface;
  }
  return error / scale;
}

export function crossingError(order: i32, perSpan: f64, passing: f64): f64 {
  let error: f64 = 0;
  let worst: f64 = 0;
  crossingErrorNode = -1;
  for (let k = 0; k < shared.openCount; k++) {
    const index = shared.openNodes[k];
    const curvature = (shared.crossing[index] - shared.crossingRate[index]) * perSpan;
    const local = abs(order === 1 ? curvature : curvature - shared.crossingCurvature[index]);
    error += local;
    if (local > worst || (local === worst && index < crossingErrorNode)) {
      worst = local;
      crossingErrorNode = index;
    }
  }
  const scale = passing + STANDING_SHARE * totalVolume;
  return scale > 0 ? error / scale : 0;
}
