import type { SolverSettings } from "../../model/model.js";
import type { Step } from "../scheme.js";
import type { StateStore } from "../state-store.js";

/** BDF2 is stable while each step is under 1 + √2 times the last. */
const GREATEST_GROWTH = 2;
const GREATEST_BDF2_RATIO = 2.4;
const GREATEST_CUT = 0.2;
/** Aim this far below the step that would just meet the tolerance, so that few are rejected. */
const SAFETY = 0.8;
/** What is left of a span is shared among the steps before it, if it is under this share of a step. */
const STRETCH = 0.3;
/** The estimate is rough, so a step is thrown away only when it is this far over the tolerance. */
const REJECTION_MARGIN = 2;
/**
 * Error alone never asks for a step shorter than this many seconds, or this share of the time until
 * results are read. Ringing that fast, as across a 1 cm shot, is damped rather than followed.
 */
const FINEST = { step: 1e-3, share: 5e-4 };
/** A step that took more than this share of the allowed iterations does not grow. */
const EASY_SHARE = 0.4;

/** Chooses the length and the order of the next step. */
export class StepControl {
  private readonly settings: SolverSettings;
  /** `step` is 0 until the first attempt, which goes as far as it may. */
  private readonly next: { step: number; order: number };

  constructor(store: StateStore, settings: SolverSettings) {
    this.settings = settings;
    this.next = store.record("implicit.next", { step: 0, order: 1 });
  }

  get tolerance(): number {
    return this.settings.timeTolerance;
  }

  /** The longest acceptable step that divides `span` evenly, s. */
  stepWithin(span: number): number {
    const wanted = Math.ceil(span / (this.next.step || Infinity) - STRETCH);
    return span / Math.max(1, wanted, Math.ceil(span / this.settings.maxStep - 1e-9));
  }

  orderFor(duration: number, lastDuration: number): number {
    return duration <= GREATEST_BDF2_RATIO * lastDuration ? this.next.order : 1;
  }

  /** An error this small could not shorten the next step. */
  harmlessError({ isWholeUpdate }: Step): number {
    const growth = isWholeUpdate ? 1 : GREATEST_GROWTH;
    return this.settings.timeTolerance * (SAFETY / growth) ** 3;
  }

  /** So many iterations keep the next step from growing. */
  isSlow(iterations: number): boolean {
    return iterations > EASY_SHARE * this.settings.maxIterations && iterations > 2;
  }

  /** After `judge`: the error asks for a shorter step than the one of `duration` (s) just tried. */
  hasShortened(duration: number): boolean {
    return this.next.step < duration;
  }

  afterDivergence(duration: number): void {
    this.next.step = duration / 3;
    this.next.order = 1;
  }

  /** Sets the next step from this one's relative error. True if this one is good enough to keep. */
  judge({ duration, horizon }: Step, error: number, order: number, iterations: number): boolean {
    const { timeTolerance } = this.settings;
    const finest = Math.max(FINEST.step, FINEST.share * horizon);
    const ideal = duration * SAFETY * (timeTolerance / error) ** (1 / (order + 1));
    if (error > timeTolerance * REJECTION_MARGIN && duration > 1.5 * finest) {
      this.next.step = Math.max(ideal, GREATEST_CUT * duration, finest);
      return false;
    }
    const growth = this.isSlow(iterations) ? 1 : GREATEST_GROWTH;
    // A step cut short to land on a time says nothing against the longer one that was wanted.
    const longest = Math.max(growth * duration, this.next.step);
    this.next.step = Math.min(longest, Math.max(ideal, finest));
    this.next.order = 2;
    return true;
  }
}
