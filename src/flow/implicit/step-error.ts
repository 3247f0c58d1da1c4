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
  /** Of the last estimate: its greatest part, and where that arose. */
  private readonly greatest = { error: 0, place: "storageErrorNode" };

  constructor(kernel: Kernel, history: History, newton: Newton, store: StateStore) {
    this.kernel = kernel;
    this.history = history;
    this.newton = newton;
    this.peak = store.record("implicit.peak", { momentum: 0 });
  }

  /** The node with most of the error last estimated; −1 if there was none. */
  get worstNode(): number {
    return this.kernel.variables[this.greatest.place].value;
  }

  /** `weight` is the step's w. An error under `harmless` is not worked out finely. */
  estimate(step: Step, order: number, weight: number, harmless: number): number {
    const { run, variables } = this.kernel;
    const perSpan = 1 / (step.duration + this.history.steps.last);
    const factor = errorFactor(this.history, step.duration, order);
    const passing = run.measureCrossing() * step.horizon;
    // Sources are integrated exactly, but the flow that a moving level drives is not.
    const crossing = step.levelsMove ? run.crossingError(order, perSpan, passing) : 0;
    const storage = run.storageError(order, perSpan, passing);
    const inVolume = factor * Math.max(crossing, storage);
    this.greatest.error = inVolume;
    this.greatest.place = crossing > storage ? "crossingErrorNode" : "storageErrorNode";

    const stepsLeft = (step.horizon - step.duration) / (weight * step.duration);
    const raw = run.rawMomentumError(order, perSpan, factor, stepsLeft);
    if (raw === 0) return inVolume;
    const scale =
      variables.momentum.value + PEAK_SHARE * this.peak.momentum + SLOWEST_SPEED * variables.wetVolume.value;
    const inMomentum = (raw <= Math.max(inVolume, harmless) * scale ? raw : this.filtered(raw)) / scale;
    return Math.max(inVolume, this.inFlow(inMomentum));
  }

  /** The error of fixing convection before the step. Call after `estimate`. */
  ofConvection(step: Step, order: number, tolerance: number): number {
    const { run, variables } = this.kernel;
    const momentum = variables.momentum.value;
    run.measureConvectionError(step.horizon, 0.5 * tolerance * momentum);
    const lagging = variables.laggingMomentum.value / (momentum + PEAK_SHARE * this.peak.momentum);
    return this.inFlow(Math.max(tolerance * variables.frontCourant.value ** (order + 1), lagging || 0));
  }

  /** Call when the step last estimated is taken. */
  accept(): void {
    this.peak.momentum = Math.max(this.peak.momentum, this.kernel.variables.momentum.value);
  }

  /** Passes on an error of the flows, which is put down to where the momentum's is greatest. */
  private inFlow(error: number): number {
    if (error > this.greatest.error) {
      this.greatest.error = error;
      this.greatest.place = "momentumErrorNode";
    }
    return error;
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
