import { formatCsvRow } from "../formats/delimited.js";
import type { Simulation } from "../simulation/simulation.js";
import { chooseFields } from "./fields.js";
import type { ObservedGroup, TableName } from "./run-info.js";
import { shownTime } from "./times.js";

/** A table gains rows at each output time, or at each time of observation. */
export type Rhythm = "output" | "observation";

export interface TableSpec {
  readonly name: TableName;
  readonly rhythm: Rhythm;
  readonly header: readonly string[];
  /** The rows for the current time, as CSV. */
  readonly lines: () => string;
}

/** The tables that a run of this model writes. */
export function tableSpecs(simulation: Simulation): TableSpec[] {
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
    ...(observedGroups(simulation).length > 0 ? [observations(simulation)] : []),
  ];
}

export function effort({ effort }: Simulation): Record<"steps" | "rejected_steps" | "iterations", number> {
  return { steps: effort.steps, rejected_steps: effort.rejectedSteps, iterations: effort.iterations };
}

export function observedGroups(simulation: Simulation): ObservedGroup[] {
  const { network, output } = simulation.model;
  const fields = chooseFields(simulation, output.observe.variables);
  const group = (location: "node" | "conduit", rows: Int32Array, ids: readonly string[]): ObservedGroup => ({
    location,
    rows: [...rows],
    ids: Array.from(rows, (row) => ids[row]),
    variables: fields
      .filter((field) => field.location === location)
      .map(({ variable }) => ({ name: variable.short, units: variable.units })),
  });
  return [
    group("node", output.observe.nodes, network.nodeIds),
    group("conduit", output.observe.conduits, network.conduitIds),
  ].filter(({ rows, variables }) => rows.length > 0 && variables.length > 0);
}

function observations(simulation: Simulation): TableSpec {
  const cells = (...texts: string[]): string => formatCsvRow(texts).slice(0, -1);
  const series = observedGroups(simulation).flatMap(({ location, rows, ids, variables }) =>
    chooseFields(
      simulation,
      variables.map(({ name }) => name),
    ).map(({ variable, read }) => ({
      rows,
      read,
      labels: ids.map((id) => cells(location, id, variable.short)),
      units: variable.units,
    })),
  );
  const { header, stamp } = timeColumns(simulation);
  return {
    name: "observations",
    rhythm: "observation",
    header: [...header, "location", "id", "variable", "value", "units"],
    lines: () => {
      const when = stamp();
      let text = "";
      for (const { rows, read, labels, units } of series) {
        const values = read();
        for (let k = 0; k < rows.length; k++) text += `${when},${labels[k]},${values[rows[k]]},${units}\n`;
      }
      return text;
    },
  };
}

/** The time, and beside it the date if the model has one. */
function timeColumns(simulation: Simulation): { header: string[]; stamp: () => string } {
  const { start } = simulation.model.time;
  if (start === undefined) return { header: ["time"], stamp: () => `${shownTime(simulation.time)}` };
  const date = (): string => new Date(Math.round(start + 1000 * simulation.time)).toJSON() ?? "";
  return { header: ["time", "date"], stamp: () => `${shownTime(simulation.time)},${date()}` };
}
