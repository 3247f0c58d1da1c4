import { EstavelleError } from "../base/errors.js";
import { nearest, show } from "../base/wording.js";
import { soluteVariables } from "./solute-variables.js";
import type { Solute } from "./solutes.js";

export type FlowInputName =
  "recharge" | "diffuse_recharge" | "matrix_head" | "matrix_head_rate" | "conductance" | "fixed_head";
export type InputName = FlowInputName | `${string}_${"recharge" | "matrix"}_concentration`;
export type ConcentrationName = `${string}_concentration`;
export type RegimeName = "reynolds" | "froude" | "pressurized";
export type OutputName =
  | "depth"
  | "head"
  | "discharge"
  | "velocity"
  | "volume"
  | "outflow"
  | "outflow_volume"
  | "exchange"
  | "exchange_volume"
  | "unmet_withdrawal_volume"
  | RegimeName
  | ConcentrationName
  | `${string}_mass`;

interface Description {
  readonly long: string;
  readonly location: "node" | "edge";
  /** As UDUNITS spells them. */
  readonly units: string;
  readonly meaning: string;
}

/** A "state" is an output that can also be set. */
export type Variable = Description &
  (
    | { readonly role: "input"; readonly short: InputName }
    | { readonly role: "state"; readonly short: "depth" | "head" | "discharge" | ConcentrationName }
    | { readonly role: "output"; readonly short: OutputName }
  );

/** The variables that every model has. All are float64, on grid 0. */
export const VARIABLES: readonly Variable[] = [
  {
    short: "depth",
    long: "conduit_water__depth",
    location: "node",
    units: "m",
    role: "state",
    meaning: "Head above the floor; more than the conduit's height under pressure",
  },
  {
    short: "head",
    long: "conduit_water__hydraulic_head",
    location: "node",
    units: "m",
    role: "state",
    meaning: "Floor plus depth",
  },
  {
    short: "discharge",
    long: "conduit_water__volume_flow_rate",
    location: "edge",
    units: "m3 s-1",
    role: "state",
    meaning: "Positive from `from` to `to`",
  },
  {
    short: "velocity",
    long: "conduit_water_flow__velocity",
    location: "edge",
    units: "m s-1",
    role: "output",
    meaning: "Mean over the flow area, signed as the discharge",
  },
  {
    short: "volume",
    long: "conduit_water__volume",
    location: "node",
    units: "m3",
    role: "output",
    meaning: "Water in the nearer half of each of the node's conduits, and in its chamber",
  },
  {
    short: "outflow",
    long: "conduit_boundary_water~outgoing__volume_flow_rate",
    location: "node",
    units: "m3 s-1",
    role: "output",
    meaning: "Leaving at held nodes, outfalls and springs; negative when water comes in",
  },
  {
    short: "outflow_volume",
    long: "conduit_boundary_water~outgoing__time_integral_of_volume_flow_rate",
    location: "node",
    units: "m3",
    role: "output",
    meaning: "Exact net outflow since the start",
  },
  {
    short: "exchange",
    long: "conduit_wall_water~incoming__volume_flow_rate",
    location: "node",
    units: "m3 s-1",
    role: "output",
    meaning: "From the matrix into the conduit",
  },
  {
    short: "exchange_volume",
    long: "conduit_wall_water~incoming__time_integral_of_volume_flow_rate",
    location: "node",
    units: "m3",
    role: "output",
    meaning: "Exact net exchange since the start",
  },
  {
    short: "unmet_withdrawal_volume",
    long: "conduit_water_withdrawal~unmet__time_integral_of_volume_flow_rate",
    location: "node",
    units: "m3",
    role: "output",
    meaning: "Asked for by negative inflows since the start, and not there to take",
  },
  {
    short: "reynolds",
    long: "conduit_water_flow__reynolds_number",
    location: "edge",
    units: "1",
    role: "output",
    meaning: "Speed times four hydraulic radii, over the kinematic viscosity",
  },
  {
    short: "froude",
    long: "conduit_water_flow__froude_number",
    location: "edge",
    units: "1",
    role: "output",
    meaning: "Speed over that of surface waves; 0 when full or dry",
  },
  {
    short: "pressurized",
    long: "conduit_water_flow__pressurized_flag",
    location: "edge",
    units: "1",
    role: "output",
    meaning: "1 where the conduit flows full, else 0",
  },
  {
    short: "recharge",
    long: "conduit_water_recharge~point__volume_flow_rate",
    location: "node",
    units: "m3 s-1",
    role: "input",
    meaning: "Starts at 0, and adds to the file's inflows; negative withdraws",
  },
  {
    short: "diffuse_recharge",
    long: "conduit_water_recharge~diffuse__volume-per-length_flow_rate",
    location: "edge",
    units: "m2 s-1",
    role: "input",
    meaning: "Per metre of conduit; starts at 0, and adds to the file's",
  },
  {
    short: "matrix_head",
    long: "groundwater__head",
    location: "node",
    units: "m",
    role: "input",
    meaning: "While it is NaN, as at first, the file's `exchange` gives it, or else it is the floor",
  },
  {
    short: "conductance",
    long: "conduit_wall__hydraulic_conductance",
    location: "node",
    units: "m2 s-1",
    role: "input",
    meaning: "Starts from the file's `exchange`, else 0",
  },
  {
    short: "fixed_head",
    long: "conduit_boundary_water__hydraulic_head",
    location: "node",
    units: "m",
    role: "input",
    meaning: "Starts as NaN; a number holds the node there, over the file's boundary",
  },
  {
    short: "matrix_head_rate",
    long: "groundwater__time_derivative_of_head",
    location: "node",
    units: "m s-1",
    role: "input",
    meaning: "Starts at 0; `matrix_head` moves on at this rate from the time at which it was set",
  },
];
for (const variable of Object.freeze(VARIABLES)) Object.freeze(variable);

/** The variables of a model that has these solutes. */
export function variablesWith(solutes: readonly Solute[]): readonly Variable[] {
  return solutes.length === 0
    ? VARIABLES
    : Object.freeze([...VARIABLES, ...solutes.flatMap(soluteVariables)]);
}

/** Takes the short or the long name. Throws `unknown_variable`. */
export function findVariable(name: string, variables: readonly Variable[]): Variable {
  const variable = variables.find(({ short, long }) => name === short || name === long);
  if (variable) return variable;
  const names = variables.flatMap(({ short, long }) => [short, long]);
  const guess = typeof name === "string" ? nearest(name, names) : undefined;
  const hint = guess
    ? `Did you mean "${guess}"?`
    : `The variables are ${variables.map(({ short }) => short).join(", ")}.`;
  throw new EstavelleError("unknown_variable", `There is no variable ${show(name)}. ${hint}`);
}
