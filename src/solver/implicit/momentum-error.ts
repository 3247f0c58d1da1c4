import type { Domain } from "../domain.js";
import type { Step } from "../scheme.js";
import { type FlowMatrix, PINNED } from "../sparse/flow-matrix.js";
import type { ConduitFlows } from "./conduit-flows.js";
import { errorFactor, type History } from "./history.js";
import type { MomentumTerms } from "./momentum-terms.js";
import type { Newton } from "./newton.js";
import type { StepStart } from "./step-start.js";

/** Errors in flows slower than this (m/s) are measured against this speed. */
const SLOWEST_SPEED = 1e-4;
/** A fading flow is measured against at least this share of the strongest so far. */
const PEAK_SHARE = 0.1;
/** An error that friction takes more steps than this to forget piles up, and counts for more. */
const SHORT_MEMORY = 100;
const GREATEST_PILE = 2.5;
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

/** Estimates the local error of a solved step in the velocities. */
export class MomentumError {
  private readonly parts: Parts;
  private readonly peak: { momentum: number };
  /** The raw error of each conduit as a head, m, and what a metre of it counts for, m³/s. */
  private readonly driveError: Float64Array;
  private readonly cost: Float64Array;
  private readonly headError: Float64Array;
  /** Σ L·|Q| (m⁴/s) and Σ L·A (m³) at the end of the step last estimated. */
  private momentum = Number.NaN;
  private wetVolume = Number.NaN;

  constructor(parts: Parts) {
    const { network, store } = parts.domain;
    this.parts = parts;
    this.peak = store.record("implicit.peak", { momentum: 0 });
    this.driveError = new Float64Array(network.from.length);
    this.cost = new Float64Array(network.from.length);
    this.headError = new Float64Array(network.nodeCount);
  }

  /** Misplaced momentum, as a share of the network's. One under `harmless` is not worked out finely. */
  estimate(step: Step, order: number, harmless: number): number {
    const raw = this.rawError(step, order);
    if (raw === 0) return 0;
    const scale = this.momentum + PEAK_SHARE * this.peak.momentum + SLOWEST_SPEED * this.wetVolume;
    return (raw <= harmless * scale ? raw : this.filteredError()) / scale;
  }

  /** Call when the step last estimated is taken. */
  accept(): void {
    this.peak.momentum = Math.max(this.peak.momentum, this.momentum);
  }

  /** Misplaced momentum (m⁴/s), less what friction forgets before results are next read. */
  private rawError(step: Step, order: number): number {
    const { domain, history, start, terms, flows } = this.parts;
    const { length } = domain.network.properties;
    const { velocityRate, velocityCurvature } = history;
    const { area, mobility, velocity, discharge } = flows;
    const { driveError, cost } = this;
    const before = domain.state.velocity;
    const perTime = 1 / start.duration;
    const perSpan = 1 / (start.duration + history.steps.last);
    const factor = errorFactor(history, start.duration, order);
    const stepsLeft = (step.horizon - step.duration) / (start.weight * step.duration);
    let error = 0;
    this.momentum = 0;
    this.wetVolume = 0;
    for (let conduit = 0; conduit < length.length; conduit++) {
      const rate = (velocity[conduit] - before[conduit]) * perTime;
      const curvature = (rate - velocityRate[conduit]) * perSpan;
      const velocityError = factor * (order === 1 ? curvature : curvature - velocityCurvature[conduit]);
      const volume = length[conduit] * area[conduit];
      const forgotten = 1 - terms.inertia[conduit] * mobility[conduit];
      const pile =
        forgotten * SHORT_MEMORY < 1 ? 1 / Math.max(forgotten * SHORT_MEMORY, 1 / GREATEST_PILE) : 1;
      driveError[conduit] = terms.inertia[conduit] * velocityError;
      const fading = forgotten * stepsLeft;
      cost[conduit] = (pile * volume * mobility[conduit]) / (1 + fading * (1 + 0.5 * fading));
      error += cost[conduit] * Math.abs(driveError[conduit]);
      this.momentum += length[conduit] * Math.abs(discharge[conduit]);
      this.wetVolume += volume;
    }
    return error;
  }

  private assembleFilter(): void {
    const { domain, start, flows, newton, matrix } = this.parts;
    const { from, to } = domain.network;
    const { isHeld, conductance } = domain.forcing;
    const { surface, roof } = domain.storage;
    const { retention, transfer, entry } = matrix;
    const { driveError, headError } = this;
    const perTime = 1 / (start.weight * start.duration);
    transfer.fill(0);
    for (let node = 0; node < retention.length; node++) {
      const free = newton.depth[node] < roof[node] ? surface[node] : SLOT_SHARE * surface[node];
      retention[node] = isHeld[node]
        ? PINNED
        : free * perTime + conductance[node] + domain.outlets.slope[node];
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
  private filteredError(): number {
    const { domain, matrix } = this.parts;
    const { from, to } = domain.network;
    const { driveError, headError, cost } = this;
    let error = 0;
    this.assembleFilter();
    matrix.solve(headError);
    for (let conduit = 0; conduit < from.length; conduit++) {
      const drive = driveError[conduit] + headError[from[conduit]] - headError[to[conduit]];
      error += cost[conduit] * Math.abs(drive);
    }
    return error;
  }
}
