import type { Sign } from "../model/model.js";
import type { BusyNode } from "../simulation/busy-nodes.js";
import type { WaterBalance } from "../simulation/ledger.js";
import type { SoluteBalance } from "../transport/solutes/accounts.js";

/** The content of summary.json. */
export interface RunSummary {
  format: 1;
  status: "finished" | "failed" | "interrupted";
  /** Why the run failed. */
  error?: { code: string; message: string };
  /** How far the run got, s. */
  time: number;
  nodes: number;
  conduits: number;
  water_balance: WaterBalance;
  /** By name, if the model has any. */
  solutes?: Record<string, SoluteBalance>;
  boundaries: BoundarySummary[];
  /** The greatest depth (m) at any output time (s), and its node. */
  deepest: { depth: number; node: string; time: number };
  steps: number;
  rejected_steps: number;
  iterations: number;
  /** Spent in stepping, without reading or writing. */
  solver_seconds: number;
  notes: string[];
  /** Reasons not to trust the numbers. The first results had no such list, and no `busiest_nodes`. */
  warnings?: RunWarning[];
  /** Those that most often held back a step, the busiest first. */
  busiest_nodes?: BusyNode[];
}

export interface RunWarning {
  code: "water_above_cave" | "unconverged_steps" | "water_balance" | "solute_balance" | "unmet_withdrawal";
  message: string;
}

export interface BoundarySummary {
  name: string;
  type: string;
  /** Its volume times this is what the network gained. The first results had none. */
  sign?: Sign;
  /** Net, m³. */
  volume: number;
  /** The strongest flow at any output time, with its sign, m³/s. */
  peak: number;
  /** s */
  peak_time: number;
}
