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
  private momentum = Number.NaN;

  constructor(parts: Parts) {
    const { network, store } = parts.domain;
    this.parts = parts;
    this.peak = store.record("implicit.peak", { momentum: 0 });
    this.driveError = new Float64Array(network.from.length);
    this.headError = new Float64Array(network.nodeCount);
  }

  /** Relative error of the step, had it been taken at this order. Order 2 needs two steps of history. */
  estimate(step: Step, order: number): number {
    return Math.max(this.volumeError(step, order), this.momentumError(order));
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

  /**
   * Misplaced momentum, as a share of the network's. The raw error is passed through the step's own
   * equations for incompressible water: what friction forgets within the step, or continuity
   * dictates, is no error. So swings between pools are followed, and water hammer is damped.
   */
  private momentumError(order: number): number {
    const { domain, history, start, terms, flows, matrix } = this.parts;
    const { from, to, properties } = domain.network;
    const { isHeld, conductance } = domain.forcing;
    const { surface, crown } = domain.storage;
    const { velocityRate, velocityCurvature } = history;
    const { area, mobility, velocity, discharge } = flows;
    const { retention, transfer, entry } = matrix;
    const { driveError, headError } = this;
    const before = domain.state.velocity;
    const depth = this.parts.newton.depth;
    const perTime = 1 / start.duration;
    const perSpan = 1 / (start.duration + history.steps.last);
    const factor = this.errorFactor(order);

    for (let node = 0; node < retention.length; node++) {
      const free = depth[node] < crown[node] ? surface[node] : SLOT_SHARE * surface[node];
      retention[node] = isHeld[node] ? PINNED : (free * perTime) / start.weight + conductance[node];
    }
    transfer.fill(0);
    headError.fill(0);
    for (let conduit = 0; conduit < from.length; conduit++) {
      const i = from[conduit];
      const j = to[conduit];
      const rate = (velocity[conduit] - before[conduit]) * perTime;
      const curvature = (rate - velocityRate[conduit]) * perSpan;
      const raw = factor * (order === 1 ? curvature : curvature - velocityCurvature[conduit]);
      const passing = area[conduit] * mobility[conduit];
      driveError[conduit] = terms.inertia[conduit] * raw;
      headError[i] -= passing * driveError[conduit];
      headError[j] += passing * driveError[conduit];
      transfer[entry[conduit]] += passing;
      transfer[entry[conduit] ^ 1] += passing;
    }
    matrix.solve(headError);

    let error = 0;
    let momentum = 0;
    let wetVolume = 0;
    for (let conduit = 0; conduit < from.length; conduit++) {
      const length = properties.length[conduit];
      const drive = driveError[conduit] + headError[from[conduit]] - headError[to[conduit]];
      error += length * area[conduit] * mobility[conduit] * Math.abs(drive);
      momentum += length * Math.abs(discharge[conduit]);
      wetVolume += length * area[conduit];
    }
    this.momentum = momentum;
    if (error === 0) return 0;
    return error / (momentum + PEAK_SHARE * this.peak.momentum + SLOWEST_SPEED * wetVolume);
  }
}
