import type { Step } from "../scheme.js";
import type { StateStore } from "../state-store.js";
import { errorFactor, type History } from "./history.js";
import type { Kernel } from "./kernel.js";
import type { Newton } from "./newton.js";

/** Errors in flows slower than this (m/s) are measured against this speed. */
const SLOWEST_SPEED = 1e-4;
/** A fading flow is measured against at least this share of the strongest so far. */
const PEAK_SHARE = 0.1;

/** Estimates the local error of a solved step, as a share of the water and of the momentum in the network. */
export class StepError {
  private readonly kernel: Kernel;
  private readonly history: History;
  private readonly newton: Newton;
  private readonly peak: { momentum: number };

  constructor(kernel: Kernel, history: History, newton: Newton, store: StateStore) {
    this.kernel = kernel;
    this.history = history;
    this.newton = newton;
    this.peak = store.record("implicit.peak", { momentum: 0 });
  }

  /** `weight` is the step's w. An error under `harmless` is not worked out finely. */
  estimate(step: Step, order: number, weight: number, harmless: number): number {
    const { run, variables } = this.kernel;
    const perSpan = 1 / (step.duration + this.history.steps.last);
    const factor = errorFactor(this.history, step.duration, order);
    const passing = run.measureCrossing() * step.horizon;
    // Sources are integrated exactly, but the flow that a moving level drives is not.
    const crossing = step.levelsMove ? run.crossingError(order, perSpan, passing) : 0;
    const inVolume = factor * Math.max(crossing, run.storageError(order, perSpan, passing));

    const stepsLeft = (step.horizon - step.duration) / (weight * step.duration);
    const raw = run.rawMomentumError(order, perSpan, factor, stepsLeft);
    if (raw === 0) return inVolume;
    const scale =
      variables.momentum.value + PEAK_SHARE * this.peak.momentum + SLOWEST_SPEED * variables.wetVolume.value;
    return Math.max(
      inVolume,
      (raw <= Math.max(inVolume, harmless) * scale ? raw : this.filtered(raw)) / scale,
    );
  }

  /** The error of fixing convection before the step. Call after `estimate`. */
  ofConvection(step: Step, order: number, tolerance: number): number {
    const { run, variables } = this.kernel;
    const momentum = variables.momentum.value;
    run.measureConvectionError(step.horizon, 0.5 * tolerance * momentum);
    const lagging = variables.laggingMomentum.value / (momentum + PEAK_SHARE * this.peak.momentum);
    return Math.max(tolerance * variables.frontCourant.value ** (order + 1), lagging || 0);
  }

  /** Call when the step last estimated is taken. */
  accept(): void {
    this.peak.momentum = Math.max(this.peak.momentum, this.kernel.variables.momentum.value);
  }

  private filtered(raw: number): number {
    const { run } = this.kernel;
    run.assembleFilter();
    const error = this.newton.finishSolve() ? run.filteredError() : Number.NaN;
    if (Number.isFinite(error)) return error;
    run.clearMatrix();
    return raw;
  }
}
