import type { StoredVariable } from "../../src/results/read/stored-fields.js";
import type { Field } from "../dataset.js";

const LABELS = new Map([
  ["reynolds", "Reynolds number"],
  ["froude", "Froude number"],
  ["volume", "Stored volume"],
]);
const DIRECTED = ["discharge", "velocity"];
const POWERS = ["", "", "²", "³"];

/** A variable in the words of a legend. */
export function describeVariable({ name, units, location }: Omit<StoredVariable, "meaning">): Field {
  const words = name.replaceAll("_", " ").replace(/^[a-z](?=[a-z])/, (first) => first.toUpperCase());
  const label = LABELS.get(name) ?? words;
  return {
    name,
    label,
    units: writtenUnits(units),
    location: location === "node" ? "node" : "edge",
    isDirected: DIRECTED.includes(name),
  };
}

/** From UDUNITS' "m3 s-1" to "m³/s". Any other spelling is kept. */
function writtenUnits(units: string): string {
  if (units === "1") return "";
  if (!/^[a-zA-Z]+[23]?( [a-zA-Z]+-?[123]?)*$/.test(units)) return units;
  return units.replace(/ ([a-zA-Z]+)-/g, "/$1").replace(/\d/g, (power) => POWERS[Number(power)]);
}
