import type { Domain } from "../domain.js";
import type { Step } from "../scheme.js";
import { errorFactor, type History } from "./history.js";
import type { Newton } from "./newton.js";
import type { StepStart } from "./step-start.js";

/** Errors in films thinner than this (m) are measured against this depth. */
const THINNEST_FILM = 1e-6;
/** This share of all the water counts as passing, which keeps water hammer under the tolerance. */
const STANDING_SHARE = 0.002;

/** Estimates the local error of a solved step in the volumes stored and passed. */
export class VolumeError {
  private readonly domain: Domain;
  private readonly history: History;
  private readonly start: StepStart;
  private readonly newton: Newton;
  /** The mean of outflow plus exchange at each node over the step last estimated, m³/s. */
  private readonly crossing: Float64Array;
  /** The same of the last step taken, and its divided difference in time, m³/s². */
  private readonly crossingRate: Float64Array;
  private readonly crossingCurvature: Float64Array;

  constructor(domain: Domain, history: History, start: StepStart, newton: Newton) {
    this.domain = domain;
    this.history = history;
    this.start = start;
    this.newton = newton;
    this.crossing = new Float64Array(domain.network.nodeCount);
    this.crossingRate = domain.store.array("implicit.crossing_rate", "node");
    this.crossingCurvature = domain.store.array("implicit.crossing_curvature", "node");
  }

  /** Misplaced water, as a share of the water that is free to move before results are next read. */
  estimate(step: Step, order: number): number {
    const passing = this.measureCrossing() * step.horizon;
    const factor = errorFactor(this.history, step.duration, order);
    const stored = factor * this.storageError(order, passing);
    // Sources are integrated exactly, but the flow that a moving level drives is not.
    return step.levelsMove ? Math.max(stored, factor * this.crossingError(order, passing)) : stored;
  }

  /** Call when the step last estimated is taken, before the history moves on. */
  accept(): void {
    const { crossing, crossingRate, crossingCurvature } = this;
    const perSpan = 1 / (this.start.duration + this.history.steps.last);
    for (let node = 0; node < crossing.length; node++) {
      crossingCurvature[node] = (crossing[node] - crossingRate[node]) * perSpan;
      crossingRate[node] = crossing[node];
    }
  }

  /** Fills `crossing`, and returns the gross flow over all boundaries, m³/s. */
  private measureCrossing(): number {
    const { isHeld, supply } = this.domain.forcing;
    const { volume } = this.domain.storage;
    const { meanExchange } = this.history;
    const { exchangeWeight, duration } = this.start;
    const { exchange, outlet, volumeByFlux } = this.newton;
    const { crossing } = this;
    let gross = 0;
    for (let node = 0; node < crossing.length; node++) {
      let rate = meanExchange[node] + exchangeWeight[node] * (exchange[node] - meanExchange[node]);
      if (isHeld[node]) rate += (volumeByFlux[node] - volume[node]) / duration;
      crossing[node] = rate;
      gross += Math.abs(rate) + supply[node] + outlet[node];
    }
    return gross;
  }

  /** Nodes that stay full count for nothing, so a flooded maze does not hide the stream that feeds it. */
  private storageError(order: number, passing: number): number {
    const { isHeld } = this.domain.forcing;
    const { volume, surface, roof } = this.domain.storage;
    const { stored, volumeRate, volumeCurvature, steps } = this.history;
    const { volumeByFlux, depth } = this.newton;
    const depthBefore = this.domain.state.depth;
    const perTime = 1 / this.start.duration;
    const perSpan = 1 / (this.start.duration + steps.last);
    let error = 0;
    let scale = passing;
    for (let node = 0; node < volume.length; node++) {
      if (isHeld[node] || (depth[node] >= roof[node] && depthBefore[node] >= roof[node])) continue;
      const curvature = ((volumeByFlux[node] - stored[node]) * perTime - volumeRate[node]) * perSpan;
      error += Math.abs(order === 1 ? curvature : curvature - volumeCurvature[node]);
      scale += volume[node] + THINNEST_FILM * surface[node];
    }
    return error / (scale || 1);
  }

  private crossingError(order: number, passing: number): number {
    const { volume } = this.domain.storage;
    const { crossing, crossingRate, crossingCurvature } = this;
    const perSpan = 1 / (this.start.duration + this.history.steps.last);
    let error = 0;
    let scale = passing;
    for (let node = 0; node < crossing.length; node++) {
      const curvature = (crossing[node] - crossingRate[node]) * perSpan;
      error += Math.abs(order === 1 ? curvature : curvature - crossingCurvature[node]);
      scale += STANDING_SHARE * volume[node];
    }
    return error / (scale || 1);
  }
}
