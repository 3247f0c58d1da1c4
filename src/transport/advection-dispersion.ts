import type { Solute } from "../model/solutes.js";
import type { Network } from "../network/network.js";
import { FlowMatrix } from "../solver/sparse/flow-matrix.js";
import type { Carrier } from "./carrier.js";

/** A volume (m³) too small to count, by which a dry node keeps its last concentration. */
export const TRACE = 1e-30;

/** The nodes as cells. */
export interface Cells {
  /** The length of conduit that each stands for, m. */
  readonly reach: Float64Array;
  /** In plan, m². A node that has any is a well-mixed tank. */
  readonly chamberArea: Float64Array;
}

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
  private readonly chamberArea: Float64Array;
  private readonly carrier: Carrier;
  private readonly matrix: FlowMatrix;
  /**
   * Four sums for each node, of flow × the rise in concentration along it, kg/s: over the conduits that
   * feed it and those that it feeds, each in whole and for the part that lies within the node.
   */
  private readonly rises: Float64Array;
  /** The concentration at which each node gives its own water to its conduits, kg/m³. */
  private readonly face: Float64Array;

  constructor(network: Network, carrier: Carrier, { reach, chamberArea }: Cells) {
    const { nodeCount } = network;
    this.network = network;
    this.reach = reach;
    this.chamberArea = chamberArea;
    this.carrier = carrier;
    this.matrix = new FlowMatrix(network);
    this.after = { volume: new Float64Array(nodeCount), concentration: new Float64Array(nodeCount) };
    this.lateShare = new Float64Array(nodeCount);
    this.rises = new Float64Array(4 * nodeCount);
    this.face = new Float64Array(nodeCount);
  }

  /** `load` (kg/s) enters at each node. Until the solve, the new concentrations hold masses. */
  step(solute: Solute, before: Parcels, load: Float64Array, duration: number): void {
    this.rises.fill(0);
    this.matrix.transfer.fill(0);
    this.sumRises(before);
    this.keep(before, load, duration);
    this.pass(solute.dispersivity, duration);
    if (solute.diffusion > 0) this.diffuse(before, solute.diffusion * duration);
    this.matrix.solve(this.after.concentration);
  }

  private sumRises({ volume, concentration }: Parcels): void {
    const { flow, donor, receiver } = this.carrier;
    const { rises } = this;
    for (let conduit = 0; conduit < flow.length; conduit++) {
      const giving = donor[conduit];
      const taking = receiver[conduit];
      const rise = flow[conduit] * (concentration[taking] - concentration[giving]);
      if (rise === 0) continue;
      const inTaking = (rise * volume[taking]) / (volume[taking] + volume[giving] + TRACE);
      rises[4 * taking] += rise;
      rises[4 * taking + 1] += inTaking;
      rises[4 * giving + 2] += rise;
      rises[4 * giving + 3] += rise - inTaking;
    }
  }

  /** All of a node's conduits get one face value, so that a junction splits mass as it splits water. */
  private keep({ volume, concentration }: Parcels, load: Float64Array, duration: number): void {
    const { entering, leaving, inflow, outflow } = this.carrier;
    const { volume: newVolume, concentration: mass } = this.after;
    const { retention } = this.matrix;
    const { lateShare, rises, face, chamberArea } = this;
    for (let node = 0; node < volume.length; node++) {
      const own = concentration[node];
      const given = duration * outflow[node];
      let late = given > volume[node] ? 1 - volume[node] / given : 0;
      if (chamberArea[node] > 0) late = lateShareOfTank(given / (volume[node] + TRACE));
      let kept = Math.max(0, volume[node] - (1 - late) * given);
      let correction = 0;
      const fromOutside = entering[node] * own - load[node];
      const behind = rises[4 * node] + fromOutside;
      const ahead = rises[4 * node + 2];
      if (behind * ahead > 0 && late === 0 && inflow[node] > TRACE && given > TRACE) {
        const courant = given / volume[node];
        const sign = ahead > 0 ? 1 : -1;
        const perInflow = sign / inflow[node];
        const perOutflow = sign / outflow[node];
        const nearBehind = (rises[4 * node + 1] + fromOutside) * perInflow;
        const nearAhead = rises[4 * node + 3] * perOutflow;
        let size = ((1 - courant) / 3) * ((2 - courant) * nearAhead + (1 + courant) * nearBehind);
        if (size > ahead * perOutflow) size = ahead * perOutflow;
        if (size * given > behind * perInflow * kept) size = (behind * perInflow * kept) / given;
        if (size > 0) correction = sign * size;
      }
      let left = kept + duration * inflow[node] - late * given;
      if (left < 0) {
        // Round-off, at a node that gives all it has.
        kept -= left;
        left = 0;
      }
      newVolume[node] = left;
      lateShare[node] = late;
      face[node] = own + correction;
      retention[node] = left + late * duration * leaving[node] + TRACE;
      mass[node] =
        (kept + TRACE) * own + duration * (load[node] - correction * (outflow[node] - leaving[node]));
    }
  }

  private pass(dispersivity: number, duration: number): void {
    const { from, properties } = this.network;
    const { length } = properties;
    const { flow, donor, receiver } = this.carrier;
    const { transfer, entry } = this.matrix;
    const { lateShare, face } = this;
    const mass = this.after.concentration;
    for (let conduit = 0; conduit < flow.length; conduit++) {
      const water = duration * flow[conduit];
      const giving = donor[conduit];
      const late = lateShare[giving];
      const mixed = (dispersivity * water) / length[conduit];
      const downstream = giving === from[conduit] ? entry[conduit] : entry[conduit] ^ 1;
      mass[receiver[conduit]] += (1 - late) * water * face[giving];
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

/** The share that makes a step exact for a well-mixed tank with a steady inflow. */
function lateShareOfTank(courant: number): number {
  return courant < 1e-4 ? 0.5 : -1 / Math.expm1(-courant) - 1 / courant;
}
