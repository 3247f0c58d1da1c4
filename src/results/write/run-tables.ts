import type { Simulation } from "../../simulation/simulation.js";
import type { TableName } from "../run-info.js";
import { observationTable, observedGroups } from "./observations.js";
import { soluteTables } from "./solute-tables.js";
import type { TableSpec } from "./table-spec.js";
import { shownTime } from "./times.js";

/** The tables that a run of this model writes. */
export function runTables(simulation: Simulation): TableSpec[] {
  const { boundaries, output } = simulation.model;
  const wide = (name: TableName, columns: readonly string[], read: () => number[]): TableSpec => ({
    name,
    rhythm: "output",
    header: ["time", ...columns],
    lines: () => `${[shownTime(simulation.time), ...read()].join()}\n`,
  });
  const keyed = (name: TableName, read: () => object): TableSpec =>
    wide(name, Object.keys(read()), () => Object.values(read()));
  const names = boundaries.map(({ name }) => name);
  return [
    wide("boundaries", names, () => simulation.boundaryFlows().map(({ rate }) => rate)),
    keyed("balance", () => simulation.waterBalance()),
    keyed("diagnostics", () => ({ ...simulation.diagnostics(output.percentile), ...effort(simulation) })),
    ...(observedGroups(simulation).length > 0 ? [observationTable(simulation)] : []),
    ...soluteTables(simulation),
  ];
}

export function effort({ effort }: Simulation): Record<"steps" | "rejected_steps" | "iterations", number> {
  return { steps: effort.steps, rejected_steps: effort.rejectedSteps, iterations: effort.iterations };
}
