import type { Simulation } from "../../simulation/simulation.js";
import type { ObservedGroup } from "../run-info.js";
import { chooseFields } from "./fields.js";
import { type TableSpec, textCells, timeColumns } from "./table-spec.js";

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

export function observationTable(simulation: Simulation): TableSpec {
  const series = observedGroups(simulation).flatMap(({ location, rows, ids, variables }) =>
    chooseFields(
      simulation,
      variables.map(({ name }) => name),
    ).map(({ variable, read }) => ({
      rows,
      read,
      labels: ids.map((id) => textCells(location, id, variable.short)),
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
