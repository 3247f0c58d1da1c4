import type { Solute } from "../model/solutes.js";
import type { Network } from "../network/network.js";
import { FlowMatrix } from "../solver/sparse/flow-matrix.js";
import type { Carrier } from "./carrier.js";

/** A volume (m³) too small to count, by which a dry node keeps its last concentration. */
export const TRACE = 1e-30;

/** The flowing water at each node. */
export interface Parcels {
  /** m³ */
  readonly volume: Float64Array;
  /** kg/m³ */
  readonly concentration: Float64Array;
}

/**
 * One step of advection and dispersion, by finite volumes. A node first gives the water that it holds,
 * at a third-order face value (QUICKEST) under the universal limiter. Whatever more passes through it
 * leaves at its new concentration. That part and dispersion share one linear system without a negative
 * coefficient, so a step of any length makes no new extremes.
 */
export class AdvectionDispersion {
  /** The result of the last step. */
  readonly after: Parcels;
  /** The share of each node's outflow that left at its new concentration. */
  readonly lateShare: Float64Array;
  private readonly network: Network;
  private readonly reach: Float64Array;
  private readonly carrier: Carrier;
  private readonly matrix: FlowMatrix;
  /** The step's outflow over the volume, up to 1. */
  private readonly courant: Float64Array;
  /** By how much each node exceeds the mix of what flows into it, kg/m³. */
  private readonly rise: Float64Array;
  /** The part of that rise which falls in the node's own upstream half. */
  private readonly nearRise: Float64Array;

  constructor(network: Network, reach: Float64Array, carrier: Carrier) {
    const { nodeCount } = network;
    this.network = network;
    this.reach = reach;
    this.carrier = carrier;
    this.matrix = new FlowMatrix(network);
    this.after = { volume: new Float64Array(nodeCount), concentration: new Float64Array(nodeCount) };
    this.lateShare = new Float64Array(nodeCount);
    this.courant = new Float64Array(nodeCount);
    this.rise = new Float64Array(nodeCount);
    this.nearRise = new Float64Array(nodeCount);
  }

  /** `load` (kg/s) enters at each node. Until the solve, the new concentrations hold masses. */
  step(solute: Solute, before: Parcels, load: Float64Array, duration: number): void {
    this.rise.fill(0);
    this.nearRise.fill(0);
    this.matrix.transfer.fill(0);
    this.sumRises(before);
    this.keep(before, load, duration);
    this.pass(before, solute.dispersivity, duration);
    if (solute.diffusion > 0) this.diffuse(before, solute.diffusion * duration);
    this.matrix.solve(this.after.concentration);
  }

  private sumRises({ volume, concentration }: Parcels): void {
    const { flow, donor, receiver } = this.carrier;
    const { rise, nearRise } = this;
    for (let conduit = 0; conduit < flow.length; conduit++) {
      const giving = donor[conduit];
      const taking = receiver[conduit];
      const weighted = flow[conduit] * (concentration[taking] - concentration[giving]);
      rise[taking] += weighted;
      nearRise[taking] += (weighted * volume[taking]) / (volume[taking] + volume[giving] + TRACE);
    }
  }

  private keep({ volume, concentration }: Parcels, load: Float64Array, duration: number): void {
    const { entering, leaving, inflow, outflow } = this.carrier;
    const { volume: newVolume, concentration: mass } = this.after;
    const { retention } = this.matrix;
    const { courant, lateShare, rise, nearRise } = this;
    for (let node = 0; node < volume.length; node++) {
      const given = duration * outflow[node];
      const early = given > volume[node] ? volume[node] / given : 1;
      const late = 1 - early;
      let kept = early < 1 ? 0 : volume[node] - given;
      let left = kept + duration * inflow[node] - late * given;
      if (left < 0) {
        // The flow may overdraw a drying node by a hair.
        kept -= left;
        left = 0;
      }
      newVolume[node] = left;
      lateShare[node] = late;
      retention[node] = left + late * duration * leaving[node] + TRACE;
      mass[node] = (kept + TRACE) * concentration[node] + duration * load[node];
      courant[node] = early < 1 ? 1 : given / (volume[node] + TRACE);
      const fromOutside = entering[node] * concentration[node] - load[node];
      const perInflow = inflow[node] > TRACE ? 1 / inflow[node] : 0;
      rise[node] = (rise[node] + fromOutside) * perInflow;
      nearRise[node] = (nearRise[node] + fromOutside) * perInflow;
    }
  }

  private pass({ volume, concentration }: Parcels, dispersivity: number, duration: number): void {
    const { from, properties } = this.network;
    const { length } = properties;
    const { flow, donor, receiver } = this.carrier;
    const { transfer, entry } = this.matrix;
    const { courant, lateShare, rise, nearRise } = this;
    const mass = this.after.concentration;
    for (let conduit = 0; conduit < flow.length; conduit++) {
      const water = duration * flow[conduit];
      if (water === 0) continue;
      const giving = donor[conduit];
      const taking = receiver[conduit];
      const ahead = concentration[taking] - concentration[giving];
      const behind = rise[giving];
      const cr = courant[giving];
      let correction = 0;
      if (ahead * behind > 0 && cr < 1) {
        const nearAhead = (ahead * volume[giving]) / (volume[giving] + volume[taking]);
        const wanted = ((1 - cr) / 3) * ((2 - cr) * nearAhead + (1 + cr) * nearRise[giving]);
        const sign = ahead > 0 ? 1 : -1;
        let size = sign * wanted;
        if (size > sign * ahead) size = sign * ahead;
        if (size * cr > sign * behind * (1 - cr)) size = (sign * behind * (1 - cr)) / cr;
        if (size > 0) correction = sign * size * water;
      }
      const late = lateShare[giving];
      mass[giving] -= correction;
      mass[taking] += (1 - late) * water * concentration[giving] + correction;
      const mixed = (dispersivity * water) / length[conduit];
      const downstream = giving === from[conduit] ? entry[conduit] : entry[conduit] ^ 1;
      transfer[downstream] += mixed + late * water;
      transfer[downstream ^ 1] += mixed;
    }
  }

  /** `spread` is the diffusion coefficient times the step, m². The drier end sets the area. */
  private diffuse({ volume }: Parcels, spread: number): void {
    const { from, to, properties } = this.network;
    const { length } = properties;
    const { transfer, entry } = this.matrix;
    const { reach } = this;
    for (let conduit = 0; conduit < from.length; conduit++) {
      const one = from[conduit];
      const other = to[conduit];
      const area = Math.min(volume[one] / reach[one], volume[other] / reach[other]);
      const mixed = (spread * area) / length[conduit];
      transfer[entry[conduit]] += mixed;
      transfer[entry[conduit] ^ 1] += mixed;
    }
  }
}
