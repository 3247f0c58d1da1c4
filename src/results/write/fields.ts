import { findVariable, type Variable } from "../../model/variables.js";
import type { Simulation } from "../../simulation/simulation.js";

/** A variable as results hold it. */
export interface Field {
  readonly variable: Variable;
  readonly location: "node" | "conduit";
  /** The values now. They are valid until any field is read again. */
  readonly read: () => Float64Array;
}

export function chooseFields(simulation: Simulation, names: readonly string[]): Field[] {
  const { nodeCount, from } = simulation.model.network;
  const scratch = { node: new Float64Array(nodeCount), conduit: new Float64Array(from.length) };
  return names.map((name) => {
    const variable = findVariable(name, simulation.variables);
    const location = variable.location === "node" ? "node" : "conduit";
    const read = (): Float64Array =>
      variable.role === "input"
        ? simulation.inputs.asked[variable.short]
        : simulation.read(variable.short, scratch[location]);
    return { variable, location, read };
  });
}
