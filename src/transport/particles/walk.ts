import { Random } from "../../base/random.js";
import type { Solute } from "../../model/solutes.js";
import type { Surroundings } from "../surroundings.js";
import { exponential, passageFactor } from "./random-times.js";

/** Faster exchange is slowed to this many stays in the immobile zone per node, which keeps their total time. */
const MOST_STAYS = 20;
/** m³. Keeps time moving through nodes that hold no water. */
const LEAST_VOLUME = 1e-12;
/** Of a passage, relative to its mean. Reached only by diffusion in all but still water. */
const GREATEST_VARIANCE = 1e6;

/**
 * A time-domain random walk over one step of the flow, of one particle at a time. A particle passes a
 * node once the water ahead of it has flowed out, and then takes each way out by its share of the flow.
 */
export class Walk {
  node = 0;
  /** s */
  time = 0;
  /** The water that must leave the node before the particle does, m³. */
  ahead = 0;
  /** The whole of this passage, as a multiple of the node's flowing water. */
  factor = 0;
  /** The conduit that it came by, or −1, and the node that was then giving to it. */
  conduit = -1;
  cameFrom = -1;
  isImmobile = false;
  private random = new Random(0);
  private start = 0;
  private end = 0;
  private readonly solute: Solute;
  private readonly around: Surroundings;
  /** At the start of the step, m³. */
  private readonly volume: Float64Array;

  constructor(solute: Solute, volume: Float64Array, around: Surroundings) {
    this.solute = solute;
    this.volume = volume;
    this.around = around;
  }

  begin(start: number, end: number, random: Random): void {
    this.start = start;
    this.end = end;
    this.random = random;
  }

  /** Puts a particle at the node itself: the head of its water at an inlet, and the middle along a passage. */
  release(node: number, time: number): void {
    const { inflow, entering } = this.around.carrier;
    this.time = time;
    this.isImmobile = false;
    this.enter(node, -1, inflow[node] > 0 ? 0.5 + (0.5 * entering[node]) / inflow[node] : 1);
  }

  /** Moves the particle to the end of the step, or until it leaves the network or decays. */
  proceed(): "inside" | "left" | "decayed" {
    const lifeEnd = this.time + exponential(this.random, this.solute.decay);
    const until = Math.min(this.end, lifeEnd);
    this.followReversal();
    while (this.passNode(until)) if (!this.takeConduit()) return "left";
    return lifeEnd < this.end ? "decayed" : "inside";
  }

  private enter(node: number, conduit: number, share: number): void {
    const { dispersivity, diffusion } = this.solute;
    const { carrier, reach, storageArea } = this.around;
    // A mixed chamber has no water behind the particle, and so no way that it came.
    this.conduit = storageArea[node] > 0 ? -1 : conduit;
    this.cameFrom = conduit < 0 ? -1 : carrier.donor[conduit];
    this.node = node;
    const flowing = this.flowingVolume();
    const speed = (Math.max(carrier.inflow[node], carrier.outflow[node]) * reach[node]) / flowing;
    const spreading = dispersivity + (speed > 0 ? diffusion / speed : 0);
    const variance = Math.min(GREATEST_VARIANCE, (2 * spreading) / (share * reach[node]));
    this.factor =
      storageArea[node] > 0 ? exponential(this.random, 1) : share * passageFactor(this.random, variance);
    this.ahead = this.factor * flowing;
  }

  /** When the flow turns, the water behind the particle is ahead of it. A draining node has less of both. */
  private followReversal(): void {
    const { flow, donor } = this.around.carrier;
    const { conduit } = this;
    const whole = this.factor * this.flowingVolume();
    if (this.ahead > whole) this.ahead = whole;
    if (conduit < 0 || flow[conduit] === 0 || donor[conduit] === this.cameFrom) return;
    this.cameFrom = donor[conduit];
    this.ahead = whole - this.ahead;
  }

  /** False if the particle is still in the node at `until`. */
  private passNode(until: number): boolean {
    const { immobileFraction: fraction, exchangeRate } = this.solute;
    const outflow = this.around.carrier.outflow[this.node];
    const stay = Math.min(this.end - this.start, this.flowingVolume() / outflow);
    const trapping = fraction > 0 ? Math.min(exchangeRate / (1 - fraction), MOST_STAYS / stay) : 0;
    while (this.time < until) {
      const rate = this.isImmobile ? (trapping * (1 - fraction)) / fraction : trapping;
      const toSwitch = exponential(this.random, rate);
      const span = Math.min(toSwitch, until - this.time);
      if (!this.isImmobile) {
        if (outflow > 0 && this.ahead <= outflow * span) {
          this.time += this.ahead / outflow;
          return true;
        }
        this.ahead -= outflow * span;
      }
      if (span < toSwitch) break;
      this.time += span;
      this.isImmobile = !this.isImmobile;
    }
    this.time = until;
    return false;
  }

  /** False if the particle leaves the network instead. */
  private takeConduit(): boolean {
    const { flow, donor, receiver, outflow, leaving } = this.around.carrier;
    const { start, ends } = this.around.domain.nodeEnds;
    const { node } = this;
    let draw = this.random.between(0, outflow[node]) - leaving[node];
    let chosen = -1;
    for (let k = start[node]; k < start[node + 1] && draw >= 0; k++) {
      const conduit = ends[k] >> 1;
      if (donor[conduit] !== node || flow[conduit] === 0) continue;
      chosen = conduit;
      draw -= flow[conduit];
    }
    if (chosen >= 0) this.enter(receiver[chosen], chosen, 1);
    return chosen >= 0;
  }

  private flowingVolume(): number {
    const { inflow, outflow } = this.around.carrier;
    const { node } = this;
    const total = this.volume[node] + (this.time - this.start) * (inflow[node] - outflow[node]);
    return Math.max(LEAST_VOLUME, (1 - this.solute.immobileFraction) * total);
  }
}
