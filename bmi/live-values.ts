import { EstavelleError } from "../src/base/errors.js";
import type { OutputName, Variable } from "../src/model/variables.js";
import type { Simulation } from "../src/simulation/simulation.js";

/** The values of a simulation's variables, and the arrays through which callers watch them. */
export class LiveValues {
  readonly simulation: Simulation;
  /** Copies, so that nothing written to them reaches the state. Only those asked for are kept fresh. */
  private readonly watched = new Map<OutputName, Float64Array>();
  private readonly scratch: Record<Variable["location"], Float64Array>;

  constructor(simulation: Simulation) {
    const { nodeCount, from } = simulation.model.network;
    this.simulation = simulation;
    this.scratch = { node: new Float64Array(nodeCount), edge: new Float64Array(from.length) };
  }

  size({ location }: Variable): number {
    return this.scratch[location].length;
  }

  /** Valid until the next call. */
  read(variable: Variable): Float64Array {
    if (variable.role === "input") return this.simulation.inputs.asked[variable.short];
    return this.simulation.read(variable.short, this.scratch[variable.location]);
  }

  pointer(variable: Variable): Float64Array {
    if (variable.role === "input") return this.read(variable);
    const values = this.watched.get(variable.short) ?? new Float64Array(this.size(variable));
    this.watched.set(variable.short, values);
    return this.simulation.read(variable.short, values);
  }

  write(variable: Variable, values: Float64Array): void {
    const { simulation } = this;
    if (variable.role === "input") {
      simulation.inputs.check(variable.short, values);
      simulation.inputs.asked[variable.short].set(values);
      return;
    }
    if (variable.role === "output") {
      const remedy = "Set an input, or depth, head, discharge or a concentration.";
      throw new EstavelleError("invalid_value", `${variable.short} is a result and cannot be set. ${remedy}`);
    }
    if (variable.short === "discharge") {
      simulation.setDischarges(values);
    } else if (variable.short === "depth" || variable.short === "head") {
      simulation.setLevels(variable.short, values);
    } else {
      simulation.inputs.check(variable.short, values);
      simulation.transport?.setConcentrations(variable.short, values);
    }
    this.refresh();
  }

  /** Call after every change of the state. */
  refresh(): void {
    for (const [name, values] of this.watched) this.simulation.read(name, values);
  }
}
