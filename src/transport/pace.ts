import type { Solute } from "../model/solutes.js";
import { type Cells, type Parcels, TRACE } from "./advection-dispersion.js";
import type { Carrier } from "./carrier.js";

/** The root-mean-square Courant number to aim for, where the concentration is changing. */
const COURANT = 0.9;
/** A node shorter than this share of the mean does not hold the step back any further. */
const SHORTEST_SHARE = 0.25;
/** m/s. Water seems faster than this only where a node has all but dried. */
const FASTEST = 10;
/** The most of a solute that should decay in a step. */
const DECAY_SHARE = 0.1;
/** A step may be of any length if it changes the concentration by this share of its mean. */
const CALM_SHARE = 1e-5;
/** kg/m³. Less than this is round-off, or on its way to the slow arithmetic of subnormal numbers. */
const NEGLIGIBLE = 1e-100;
/** A chamber is exact at any step, so its great mass must not outvote the conduits. */
const CHAMBER_WEIGHT = 1e-4;

/** Judges from a step of transport how long such a step should be. */
export class Pace {
  private readonly reach: Float64Array;
  /** 1/m */
  private readonly perLength: Float64Array;
  private readonly chamberArea: Float64Array;
  private readonly carrier: Carrier;
  /** Sums over the nodes. `moved` is |change| × volume, and weights the two after it. */
  private readonly sums = { moved: 0, change: 0, squaredRate: 0, mass: 0, water: 0 };

  constructor(carrier: Carrier, { reach, chamberArea }: Cells) {
    const shortest = (SHORTEST_SHARE * reach.reduce((total, length) => total + length, 0)) / reach.length;
    this.reach = reach;
    this.chamberArea = chamberArea;
    this.perLength = reach.map((length) => 1 / Math.max(length, shortest));
    this.carrier = carrier;
  }

  /** Takes in a step, and clears the negligible concentrations that it left. */
  measure(solute: Solute, before: Parcels, after: Parcels): void {
    const { reach, chamberArea, perLength, sums } = this;
    const { outflow } = this.carrier;
    const { volume: oldVolume, concentration: old } = before;
    const { volume, concentration } = after;
    const decayRate = solute.decay / DECAY_SHARE;
    const twiceDiffusion = 2 * solute.diffusion;
    sums.moved = sums.change = sums.squaredRate = sums.mass = sums.water = 0;
    for (let node = 0; node < volume.length; node++) {
      if (concentration[node] < NEGLIGIBLE) concentration[node] = 0;
      sums.mass += volume[node] * concentration[node];
      sums.water += volume[node];
      const change = Math.abs(concentration[node] - old[node]);
      if (change === 0) continue;
      const held = 0.5 * (oldVolume[node] + volume[node]) + TRACE;
      const speed = (outflow[node] * reach[node]) / held + twiceDiffusion * perLength[node];
      let rate = speed * perLength[node] + decayRate;
      if (rate > FASTEST * perLength[node]) rate = FASTEST * perLength[node];
      const moved = held * change * (chamberArea[node] > 0 ? CHAMBER_WEIGHT : 1);
      sums.moved += moved;
      sums.change += moved * change;
      sums.squaredRate += moved * rate * rate;
    }
  }

  /** The length (s) that suits the step last measured. A mass under `faint` (kg) is no longer followed closely. */
  suitedStep(duration: number, faint: number): number {
    const { moved, change, squaredRate, mass, water } = this.sums;
    if (!(squaredRate > 0)) return Number.MAX_VALUE;
    const resolved = COURANT * Math.sqrt(moved / squaredRate);
    const calm = (duration * CALM_SHARE * (Math.max(mass, faint) / (water + TRACE))) / (change / moved);
    return Math.min(Number.MAX_VALUE, Math.max(calm || 0, resolved));
  }
}
