import type { Solute } from "../../model/solutes.js";
import { shareCopies, type TransportKernel } from "../load-kernel.js";

/** The root-mean-square Courant number to aim for, where the concentration is changing. */
const COURANT = 0.9;
/** A node shorter than this share of the mean does not hold the step back any further. */
const SHORTEST_SHARE = 0.25;
/** The most of a solute that should decay in a step. */
const DECAY_SHARE = 0.1;
/** A step may be of any length if it changes the concentration by this share of its mean. */
const CALM_SHARE = 1e-5;

/** Judges from a step of transport how long such a step should be. */
export class Pace {
  private readonly kernel: TransportKernel;

  constructor(kernel: TransportKernel, reach: Float64Array) {
    const shortest = (SHORTEST_SHARE * reach.reduce((total, length) => total + length, 0)) / reach.length;
    this.kernel = kernel;
    shareCopies(kernel, { perLength: reach.map((length) => 1 / Math.max(length, shortest)) });
  }

  /** The length (s) that suits the step just solved. A mass under `faint` (kg) is no longer followed closely. */
  judge(solute: Solute, duration: number, faint: number): number {
    const { meanChange, meanSquaredRate, totalMass, totalWater } = this.kernel.variables;
    this.kernel.run.measureChanges(solute.diffusion, solute.decay / DECAY_SHARE);
    if (!(meanSquaredRate.value > 0)) return Number.MAX_VALUE;
    const byCourant = COURANT / Math.sqrt(meanSquaredRate.value);
    const mean = Math.max(totalMass.value, faint) / totalWater.value;
    const calm = (duration * CALM_SHARE * mean) / meanChange.value;
    return Math.min(Number.MAX_VALUE, Math.max(calm || 0, byCourant));
  }
}
