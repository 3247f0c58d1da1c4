import type { Carrier } from "../carrier.js";
import type { Parcels } from "./advection-dispersion.js";
import type { SoluteState } from "./solute-state.js";

/** Where none came in, a trace this small (kg) is only what dry nodes keep to have a concentration. */
const NO_MASS = 1e-20;

/** Masses since the start, kg. */
export interface SoluteBalance {
  /** All that entered, with water or without. */
  inflow: number;
  outflow: number;
  decayed: number;
  storage_change: number;
  /** inflow − outflow − decayed − storage_change, over inflow plus initial storage. */
  relative_error: number;
  initial_storage: number;
  /** In both zones, and lying undissolved at dry nodes. */
  storage: number;
  /** The part of `inflow` that came from injections. */
  injected: number;
  /** The parts of `inflow` and `outflow` that came from setting concentrations or levels. */
  added_by_setting: number;
  removed_by_setting: number;
  /** What has left by each boundary, as a share of inflow plus initial storage. */
  recovery: Record<string, number>;
}

/** The accounts of one solute. What enters with water or by injection is booked by its sources. */
export class Accounts {
  private readonly state: SoluteState;
  private readonly carrier: Carrier;
  /** The leaving water's concentration, integrated over the flow's step so far, kg·s/m³. */
  private readonly exposure: Float64Array;

  constructor(state: SoluteState, carrier: Carrier) {
    this.state = state;
    this.carrier = carrier;
    this.exposure = new Float64Array(state.volume.length);
  }

  /** Over both zones, kg/m³. */
  meanAt(node: number): number {
    const { concentration, immobile, status } = this.state;
    return (1 - status.immobileFraction) * concentration[node] + status.immobileFraction * immobile[node];
  }

  stored(): number {
    const { volume, undissolved } = this.state;
    let mass = 0;
    for (let node = 0; node < volume.length; node++)
      mass += volume[node] * this.meanAt(node) + undissolved[node];
    return mass;
  }

  /** Takes in one step of transport. */
  noteExits(before: Parcels, after: Parcels, lateShare: Float64Array, duration: number): void {
    const { exits, exitCount } = this.carrier;
    const { exposure } = this;
    const { concentration: early } = before;
    const { concentration: late } = after;
    for (let k = 0; k < exitCount; k++) {
      const node = exits[k];
      exposure[node] += duration * ((1 - lateShare[node]) * early[node] + lateShare[node] * late[node]);
    }
  }

  /** Ends a step of the flow. */
  bookExits(): void {
    const { exits, exitCount, leaving, exchange, heldOutflow, boundaries } = this.carrier;
    const { totals, exchangeMass, outflowMass } = this.state;
    const { exposure } = this;
    for (let index = 0; index < boundaries.length; index++) this.bookBoundary(index);
    for (let k = 0; k < exitCount; k++) {
      const node = exits[k];
      totals.outflow += leaving[node] * exposure[node];
      if (exchange[node] < 0) exchangeMass[node] += exchange[node] * exposure[node];
      if (heldOutflow[node] > 0) outflowMass[node] += heldOutflow[node] * exposure[node];
      exposure[node] = 0;
    }
  }

  /** Makes a change from outside at each node, and books the mass that it adds or removes. */
  bookSetting(change: (node: number) => void): void {
    const { volume, totals } = this.state;
    for (let node = 0; node < volume.length; node++) {
      const before = volume[node] * this.meanAt(node);
      change(node);
      const gain = volume[node] * this.meanAt(node) - before;
      totals[gain > 0 ? "added" : "removed"] += Math.abs(gain);
      totals[gain > 0 ? "inflow" : "outflow"] += Math.abs(gain);
    }
  }

  balance(): SoluteBalance {
    const { totals, passed } = this.state;
    const { initial, inflow, outflow, decayed } = totals;
    const storage = this.stored();
    const shareOfAll = (mass: number): number =>
      Math.abs(mass) < NO_MASS && inflow + initial === 0 ? 0 : mass / (inflow + initial || storage);
    return {
      inflow,
      outflow,
      decayed,
      storage_change: storage - initial,
      relative_error: shareOfAll(inflow - outflow - decayed - (storage - initial)),
      initial_storage: initial,
      storage,
      injected: totals.injected,
      added_by_setting: totals.added,
      removed_by_setting: totals.removed,
      recovery: Object.fromEntries(
        this.carrier.boundaries.map(({ name }, index) => [name, shareOfAll(passed[index].left)]),
      ),
    };
  }

  private bookBoundary(index: number): void {
    const { nodes, kind } = this.carrier.boundaries[index];
    const through = this.carrier.throughBoundary[index];
    const { passed, outflowMass } = this.state;
    const { exposure } = this;
    for (let k = 0; k < nodes.length; k++) {
      if (!(through[k] < 0)) continue;
      const mass = -through[k] * exposure[nodes[k]];
      passed[index].left += mass;
      if (kind === "outlet") outflowMass[nodes[k]] += mass;
    }
  }
}
