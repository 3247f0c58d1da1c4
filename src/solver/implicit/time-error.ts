import type { Domain } from "../domain.js";
import type { Step } from "../scheme.js";
import { type FlowMatrix, PINNED } from "../sparse/flow-matrix.js";
import type { ConduitFlows } from "./conduit-flows.js";
import type { History } from "./history.js";
import type { MomentumTerms } from "./momentum-terms.js";
import type { Newton } from "./newton.js";
import type { StepStart } from "./step-start.js";

/** Errors in flows slower than this (m/s) are measured against this speed. */
const SLOWEST_SPEED = 1e-4;
/** A fading flow is measured against at least this share of the strongest so far. */
const PEAK_SHARE = 0.1;
/** Errors in films thinner than this (m) are measured against this depth. */
const THINNEST_FILM = 1e-6;
/** The share of the slot's storage that stays in the filter, to keep a sealed cave solvable. */
const SLOT_SHARE = 1e-6;

interface Parts {
  readonly domain: Domain;
  readonly history: History;
  readonly start: StepStart;
  readonly terms: MomentumTerms;
  readonly flows: ConduitFlows;
  readonly newton: Newton;
  readonly matrix: FlowMatrix;
}

/** Estimates the local error of a solved step, from divided differences of volume and velocity. */
export class TimeError {
  private readonly parts: Parts;
  private readonly peak: { momentum: number };
  private readonly driveError: Float64Array;
  private readonly headError: Float64Array;
  /** Σ L·|Q| (m⁴/s) and Σ L·A (m³) at the end of the step last estimated. */
  private momentum = Number.NaN;
  private wetVolume = Number.NaN;

  constructor(parts: Parts) {
    const { network, store } = parts.domain;
    this.parts = parts;
    this.peak = store.record("implicit.peak", { momentum: 0 });
    this.driveError = new Float64Array(network.from.length);
    this.headError = new Float64Array(network.nodeCount);
  }

  /**
   * Relative error of the step at this order; order 2 needs two steps of history. An error known to
   * be under `harmless` is not worked out more finely.
   */
  estimate(step: Step, order: number, harmless: number): number {
    const volumeError = this.volumeError(step, order);
    const rawError = this.rawMomentumError(order);
    const scale = this.momentum + PEAK_SHARE * this.peak.momentum + SLOWEST_SPEED * this.wetVolume;
    if (rawError <= Math.max(harmless, volumeError) * scale)
      return Math.max(volumeError, rawError / scale || 0);
    return Math.max(volumeError, this.filteredMomentumError() / scale);
  }

  /** Call when the step last estimated is taken. */
  accept(): void {
    this.peak.momentum = Math.max(this.peak.momentum, this.momentum);
  }

  /** The local error is this (s²) times the curvature at order 1, or its change at order 2. */
  private errorFactor(order: number): number {
    const { duration } = this.parts.start;
    const { last, beforeLast } = this.parts.history.steps;
    if (order === 1) return duration * duration;
    const span = duration + last;
    return (duration * span) ** 2 / ((span + duration) * (span + beforeLast));
  }

  /** Misplaced water, as a share of the water that the network will hold when next looked at. */
  private volumeError(step: Step, order: number): number {
    const { domain, history, newton } = this.parts;
    const { isHeld, supply } = domain.forcing;
    const { volume, surface } = domain.storage;
    const { stored, volumeRate, volumeCurvature } = history;
    const perTime = 1 / step.duration;
    const perSpan = 1 / (step.duration + history.steps.last);
    const remaining = step.horizon - step.duration;
    let error = 0;
    let scale = 0;
    for (let node = 0; node < volume.length; node++) {
      scale += volume[node] + supply[node] * remaining + THINNEST_FILM * surface[node];
      if (isHeld[node]) continue;
      const rate = (newton.volumeByFlux[node] - stored[node]) * perTime;
      const curvature = (rate - volumeRate[node]) * perSpan;
      error += Math.abs(order === 1 ? curvature : curvature - volumeCurvature[node]);
    }
    return (this.errorFactor(order) * error) / scale;
  }

  /** Misplaced momentum (m⁴/s), less what friction forgets within the step. */
  private rawMomentumError(order: number): number {
    const { domain, history, start, terms, flows } = this.parts;
    const { length } = domain.network.properties;
    const { velocityRate, velocityCurvature } = history;
    const { area, mobility, velocity, discharge } = flows;
    const { driveError } = this;
    const before = domain.state.velocity;
    const perTime = 1 / start.duration;
    const perSpan = 1 / (start.duration + history.steps.last);
    const factor = this.errorFactor(order);
    let error = 0;
    this.momentum = 0;
    this.wetVolume = 0;
    for (let conduit = 0; conduit < length.length; conduit++) {
      const rate = (velocity[conduit] - before[conduit]) * perTime;
      const curvature = (rate - velocityRate[conduit]) * perSpan;
      const velocityError = factor * (order === 1 ? curvature : curvature - velocityCurvature[conduit]);
      const volume = length[conduit] * area[conduit];
      driveError[conduit] = terms.inertia[conduit] * velocityError;
      error += volume * mobility[conduit] * Math.abs(driveError[conduit]);
      this.momentum += length[conduit] * Math.abs(discharge[conduit]);
      this.wetVolume += volume;
    }
    return error;
  }

  private assembleFilter(): void {
    const { domain, start, flows, newton, matrix } = this.parts;
    const { from, to } = domain.network;
    const { isHeld, conductance } = domain.forcing;
    const { surface, crown } = domain.storage;
    const { retention, transfer, entry } = matrix;
    const { driveError, headError } = this;
    const perTime = 1 / (start.weight * start.duration);
    transfer.fill(0);
    for (let node = 0; node < retention.length; node++) {
      const free = newton.depth[node] < crown[node] ? surface[node] : SLOT_SHARE * surface[node];
      retention[node] = isHeld[node] ? PINNED : free * perTime + conductance[node];
      headError[node] = 0;
    }
    for (let conduit = 0; conduit < from.length; conduit++) {
      const passing = flows.area[conduit] * flows.mobility[conduit];
      headError[from[conduit]] -= passing * driveError[conduit];
      headError[to[conduit]] += passing * driveError[conduit];
      transfer[entry[conduit]] += passing;
      transfer[entry[conduit] ^ 1] += passing;
    }
  }

  /**
   * Passes the raw error through the step's own equations for incompressible water, because a change
   * of speed that continuity dictates is no error. So swings between pools are followed, and water
   * hammer is damped.
   */
  private filteredMomentumError(): number {
    const { domain, flows, matrix } = this.parts;
    const { from, to } = domain.network;
    const { length } = domain.network.properties;
    const { area, mobility } = flows;
    const { driveError, headError } = this;
    let error = 0;
    this.assembleFilter();
    matrix.solve(headError);
    for (let conduit = 0; conduit < from.length; conduit++) {
      const drive = driveError[conduit] + headError[from[conduit]] - headError[to[conduit]];
      error += length[conduit] * area[conduit] * mobility[conduit] * Math.abs(drive);
    }
    return error;
  }
}
