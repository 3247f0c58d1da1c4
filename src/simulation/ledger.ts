import type { Domain } from "../flow/domain.js";
import type { MeanFlows } from "../flow/scheme.js";

/** Volumes since the start, m³. */
export interface WaterBalance {
  /** All that entered. Each boundary's water at each node counts the way it went in each step. */
  inflow: number;
  outflow: number;
  /** From the depths, not from the fluxes. */
  storage_change: number;
  /** inflow − outflow − storage_change, over the greatest of inflow, outflow and initial storage. */
  relative_error: number;
  initial_storage: number;
  storage: number;
  /** The parts of `inflow` and `outflow` that came from setting depths or heads. */
  added_by_setting: number;
  removed_by_setting: number;
  /** Withdrawals that were asked for and not there to take. They are no part of `outflow`. */
  unmet_withdrawal: number;
  /** With the picard scheme: how many steps it kept although they had not converged. */
  unconverged_steps?: number;
}

/** The accounts of all water that has entered or left. */
export class Ledger {
  /** Running volumes at each node, m³. */
  readonly outflowVolume: Float64Array;
  readonly exchangeVolume: Float64Array;
  readonly unmetVolume: Float64Array;
  private readonly domain: Domain;
  private readonly totals: Record<"inflow" | "outflow" | "initial" | "added" | "removed", number>;

  constructor(domain: Domain) {
    const { store } = domain;
    this.domain = domain;
    this.outflowVolume = store.array("outflow_volume", "node");
    this.exchangeVolume = store.array("exchange_volume", "node");
    this.unmetVolume = store.array("unmet_withdrawal_volume", "node");
    this.totals = store.record("totals", { inflow: 0, outflow: 0, initial: 0, added: 0, removed: 0 });
  }

  /** What the error of the balance is relative to, m³. */
  get scale(): number {
    return Math.max(this.totals.inflow, this.totals.outflow, this.totals.initial);
  }

  /** Takes the water now in the network as the initial storage. */
  open(): void {
    this.totals.initial = this.storage();
  }

  bookStep(duration: number, { outflow, exchange, outlet }: MeanFlows): void {
    const { supply, demand, open } = this.domain.forcing;
    const { withdrawalShare } = this.domain.state;
    const { outflowVolume, exchangeVolume, unmetVolume } = this;
    let entering = 0;
    let leaving = 0;
    const { nodes } = open;
    for (let k = 0; k < nodes.length; k++) {
      const node = nodes[k];
      const withdrawn = withdrawalShare[node] * demand[node];
      const held = outflow[node] - outlet[node];
      entering += supply[node] + Math.max(0, exchange[node]) + Math.max(0, -held);
      leaving += withdrawn + Math.max(0, -exchange[node]) + Math.max(0, held) + outlet[node];
      outflowVolume[node] += duration * outflow[node];
      exchangeVolume[node] += duration * exchange[node];
      unmetVolume[node] += duration * (demand[node] - withdrawn);
    }
    this.totals.inflow += duration * entering;
    this.totals.outflow += duration * leaving;
  }

  /** Books the water that came or went (m³ by node) when the levels were set. */
  bookSetting(addedVolume: Float64Array): void {
    const added = addedVolume.reduce((total, volume) => total + Math.max(0, volume), 0);
    const removed = addedVolume.reduce((total, volume) => total + Math.max(0, -volume), 0);
    this.totals.added += added;
    this.totals.inflow += added;
    this.totals.removed += removed;
    this.totals.outflow += removed;
  }

  balance(): WaterBalance {
    const { inflow, outflow, initial, added, removed } = this.totals;
    const storage = this.storage();
    const error = inflow - outflow - (storage - initial);
    return {
      inflow,
      outflow,
      storage_change: storage - initial,
      relative_error: error === 0 ? 0 : error / (this.scale || storage),
      initial_storage: initial,
      storage,
      added_by_setting: added,
      removed_by_setting: removed,
      unmet_withdrawal: sum(this.unmetVolume),
    };
  }

  private storage(): number {
    const { storage, state } = this.domain;
    storage.measure(state.depth);
    return sum(storage.volume);
  }
}

function sum(values: Float64Array): number {
  let total = 0;
  for (let k = 0; k < values.length; k++) total += values[k];
  return total;
}
