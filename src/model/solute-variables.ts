import type { Solute } from "./solutes.js";
import type { Variable } from "./variables.js";

/** The short names of a solute's variables, which are also their names in a saved state. */
export function soluteNames(name: string) {
  return {
    concentration: `${name}_concentration`,
    immobile: `${name}_immobile_concentration`,
    outflowMass: `${name}_outflow_mass`,
    exchangeMass: `${name}_exchange_mass`,
    recharge: `${name}_recharge_concentration`,
    matrix: `${name}_matrix_concentration`,
  } as const;
}

/** The variables that a solute adds to its model. */
export function soluteVariables({
  name,
  immobileFraction,
}: Pick<Solute, "name" | "immobileFraction">): Variable[] {
  const names = soluteNames(name);
  const concentration = { location: "node", units: "kg m-3" } as const;
  const mass = { location: "node", units: "kg", role: "output" } as const;
  const variables: Variable[] = [
    {
      ...concentration,
      short: names.concentration,
      long: `conduit_water_${name}__mass_concentration`,
      role: "state",
      meaning: "In the flowing water; a dry node keeps its last value",
    },
    {
      ...concentration,
      short: names.immobile,
      long: `conduit_water~immobile_${name}__mass_concentration`,
      role: "state",
      meaning: "In the immobile zone, if the solute has one",
    },
    {
      ...mass,
      short: names.outflowMass,
      long: `conduit_boundary_water~outgoing_${name}__time_integral_of_mass_flow_rate`,
      meaning: "Exact net mass that has left with `outflow_volume`",
    },
    {
      ...mass,
      short: names.exchangeMass,
      long: `conduit_wall_water~incoming_${name}__time_integral_of_mass_flow_rate`,
      meaning: "Exact net mass that has entered with `exchange_volume`",
    },
    {
      ...concentration,
      short: names.recharge,
      long: `conduit_water_recharge_${name}__mass_concentration`,
      role: "input",
      meaning: "In the water that `recharge` and `diffuse_recharge` bring to the node; starts at 0",
    },
    {
      ...concentration,
      short: names.matrix,
      long: `groundwater_${name}__mass_concentration`,
      role: "input",
      meaning:
        "In matrix water. While it is NaN, as at first, the file's `exchange` gives it, or else it is 0",
    },
  ];
  return variables
    .filter(({ short }) => short !== names.immobile || immobileFraction > 0)
    .map((variable) => Object.freeze(variable));
}
