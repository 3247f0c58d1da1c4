import { statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { EstavelleError } from "../../src/base/errors.js";
import { type Observation, openResults, type Results } from "../../src/results/read/open-results.js";
import type { StoredFields } from "../../src/results/read/stored-fields.js";
import { FILES } from "../../src/results/run-info.js";
import type { Dataset, Fact, Site } from "../dataset.js";
import { describeNetwork, NO_NETWORK } from "./describe-network.js";
import { describeVariable } from "./describe-variable.js";
import type { Exhibit, FieldReader } from "./exhibit.js";
import { regimeReader } from "./regime.js";
import { runCharts, type Table } from "./run-charts.js";

/** The results in a folder, as far as the run has got. */
export function resultsExhibit(folder: string): Exhibit {
  const guard = guardAgainstReplacing(folder);
  const results = openResults(folder);
  const fields = results.hasFields ? results.fields : undefined;
  const bare = describeNetwork(basename(resolve(folder)), fields?.network ?? NO_NETWORK, results.boundaries);
  const flows = results.table("boundaries");
  const observations = results.observations();
  const times = Array.from(fields?.times ?? flows.get("time") ?? []);
  const readers = fields && times.length > 0 ? fieldReaders(fields).map(guard) : [];
  const dataset: Dataset = {
    ...bare,
    sites: [...bare.sites, ...observedSites(observations)],
    times,
    start: results.start === undefined ? undefined : Date.parse(results.start),
    zone: results.zone,
    firstFrame: floodFrame(flows, times),
    fields: readers.map(({ field }) => field),
    charts: runCharts(results, flows, observations),
    facts: [...(fields ? bare.facts : []), ...runFacts(results)],
    notes: results.summary?.notes ?? [],
    warning: warningOf(results),
  };
  return { dataset, readers };
}

/** A new run's frames must not be shown under the old one's network and charts. */
function guardAgainstReplacing(folder: string): (reader: FieldReader) => FieldReader {
  // This file is written once for each run, and left alone by a resumed run or an export.
  const stamp = (): number | undefined =>
    statSync(join(folder, FILES.store, ".zgroup"), { throwIfNoEntry: false })?.mtimeMs;
  const first = stamp();
  const checked = (read: (index: number) => Float64Array) => (index: number) => {
    if (stamp() === first) return read(index);
    throw new EstavelleError("invalid_results", `${folder} has changed since it was opened. Open it again.`);
  };
  return ({ field, frame, series }) => ({ field, frame: checked(frame), series: series && checked(series) });
}

function fieldReaders(fields: StoredFields): FieldReader[] {
  const regime = regimeReader(fields);
  // The regime says all that this flag does.
  const variables = fields.variables.filter(({ name }) => !(regime && name === "pressurized"));
  const stored = variables.map((variable) => ({
    field: describeVariable(variable),
    frame: (frame: number) => fields.frame(variable.name, frame),
    series: (row: number) => fields.series(variable.name, row),
  }));
  return regime ? [...stored, regime] : stored;
}

function observedSites(observations: readonly Observation[]): Site[] {
  const rows = observations.flatMap(({ location, row }) => (location === "node" ? [row] : []));
  return rows.length > 0 ? [{ name: "observed", kind: "observed", nodes: [...new Set(rows)] }] : [];
}

/** The frame at which most water passes the boundaries, which shows more than a dry start does. */
function floodFrame(table: Table, times: readonly number[]): number {
  const [rowTimes = [], ...flows] = table.values();
  let peak = { flow: 0, time: Infinity };
  for (const [row, time] of rowTimes.entries()) {
    const flow = flows.reduce((sum, values) => sum + Math.abs(values[row]), 0);
    if (flow > peak.flow) peak = { flow, time };
  }
  return Math.max(
    0,
    times.findLastIndex((time) => time <= peak.time),
  );
}

function runFacts({ summary }: Results): Fact[] {
  if (!summary) return [];
  const { inflow, outflow, storage_change, relative_error } = summary.water_balance;
  // A coupled run's balance counts storage among the flows, and its steps are the matrix model's.
  const facts: Fact[] = [
    ["Time run", summary.time, "s"],
    ["Water in", inflow, "m³"],
    ["Water out", outflow, "m³"],
    ["Storage change", storage_change, "m³"],
    ["Relative error", relative_error],
    ["Steps", summary.steps],
    ["Rejected steps", summary.rejected_steps],
    ["Iterations", summary.iterations],
    ["Time in the solver", summary.solver_seconds, "s"],
  ];
  return facts.filter(([, value]) => value !== undefined);
}

function warningOf({ summary, hasFields }: Results): string | undefined {
  if (!hasFields)
    return "These results have hydrographs, but no network. Run the model again to see the cave.";
  if (!summary) return "This run is still going, or was stopped. It is shown as far as it had got.";
  const doubts = (summary.warnings ?? []).map(({ message }) => message);
  if (summary.error) doubts.unshift(`This run failed. ${summary.error.message}`);
  else if (summary.status !== "finished") doubts.unshift("This run was interrupted before its end.");
  return doubts.join(" ") || undefined;
}
