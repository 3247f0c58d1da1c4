import { TimeZone } from "../../base/time-zones.js";
import { formatCsvRow } from "../../formats/tables/delimited.js";
import type { Simulation } from "../../simulation/simulation.js";
import type { TableName } from "../run-info.js";
import { shownTime } from "./times.js";

/** A table gains rows at each output time, or at each time of observation. */
export type Rhythm = "output" | "observation";

export interface TableSpec {
  readonly name: TableName;
  readonly rhythm: Rhythm | "end";
  readonly header: readonly string[];
  /** The rows for the current time, as CSV. */
  readonly lines: () => string;
}

/** The time, and beside it the date if the model has one. */
export function timeColumns(simulation: Simulation): { header: string[]; stamp: () => string } {
  const { start, zone: name = "UTC" } = simulation.model.time;
  if (start === undefined) return { header: ["time"], stamp: () => `${shownTime(simulation.time)}` };
  const zone = TimeZone.named(name) ?? TimeZone.UTC;
  const date = (): string => zone.format(Math.round(start + 1000 * simulation.time));
  return { header: ["time", "date"], stamp: () => `${shownTime(simulation.time)},${date()}` };
}

/** Part of a row of CSV, in which the user's names stay text. */
export function textCells(...texts: string[]): string {
  return formatCsvRow(texts).slice(0, -1);
}
