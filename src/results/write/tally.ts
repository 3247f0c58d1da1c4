import type { Simulation } from "../../simulation/simulation.js";
import type { RunSummary } from "../summary.js";
import { effort } from "./run-tables.js";
import { findWarnings } from "./warnings.js";

/** What the summary needs of the times gone by. Checkpoints hold it, so its names must not change. */
export type TallyRecords = {
  /** At any output time. `node` is a row. */
  deepest: { depth: number; node: number; time: number };
  /** By the boundary's row. */
  peaks: Record<number, number>;
  peak_times: Record<number, number>;
  solver: { seconds: number };
};

/** Keeps the extremes of a run, and makes its summary. */
export class Tally {
  readonly records: TallyRecords;
  private readonly simulation: Simulation;
  private readonly depths: Float64Array;

  constructor(simulation: Simulation, earlier?: TallyRecords) {
    const { deepest = { depth: 0, node: 0, time: 0 }, solver = { seconds: 0 } } = earlier ?? {};
    this.records = { deepest, solver, peaks: { ...earlier?.peaks }, peak_times: { ...earlier?.peak_times } };
    this.simulation = simulation;
    this.depths = new Float64Array(simulation.model.network.nodeCount);
  }

  /** Runs `solve`, and counts the time that it takes as the solver's. */
  timeSolver(solve: () => void): void {
    const began = performance.now();
    solve();
    this.records.solver.seconds += (performance.now() - began) / 1000;
  }

  /** Takes in the current time. */
  update(): void {
    const { simulation, depths } = this;
    const { time } = simulation;
    const { deepest, peaks, peak_times } = this.records;
    const node = greatestRow(simulation.read("depth", depths));
    if (depths[node] > deepest.depth) Object.assign(deepest, { depth: depths[node], node, time });
    simulation.boundaryFlows().forEach(({ rate }, k) => {
      if (Math.abs(rate) > Math.abs(peaks[k] ?? 0)) [peaks[k], peak_times[k]] = [rate, time];
    });
  }

  summary(status: RunSummary["status"], error?: RunSummary["error"]): RunSummary {
    const { simulation } = this;
    const { network, boundaries, notes } = simulation.model;
    const { deepest, peaks, peak_times, solver } = this.records;
    return {
      format: 1,
      status,
      ...(error && { error }),
      time: simulation.time,
      nodes: network.nodeCount,
      conduits: network.from.length,
      water_balance: simulation.waterBalance(),
      ...(simulation.transport && { solutes: simulation.transport.balances() }),
      boundaries: simulation.boundaryFlows().map(({ name, type, volume }, k) => ({
        name,
        type,
        sign: boundaries[k].sign,
        volume,
        peak: peaks[k] ?? 0,
        peak_time: peak_times[k] ?? 0,
      })),
      deepest: { ...deepest, node: network.nodeIds[deepest.node] },
      ...effort(simulation),
      solver_seconds: solver.seconds,
      notes: [...notes],
      warnings: findWarnings(simulation),
      busiest_nodes: simulation.busiestNodes(),
    };
  }
}

function greatestRow(values: Float64Array): number {
  let greatest = 0;
  for (let row = 1; row < values.length; row++) if (values[row] > values[greatest]) greatest = row;
  return greatest;
}
