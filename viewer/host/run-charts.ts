import type { Observation, Results } from "../../src/results/read/open-results.js";
import type { Chart } from "../dataset.js";
import { describeVariable } from "./describe-variable.js";
import { thinChart } from "./thin-chart.js";

export type Table = ReadonlyMap<string, Float64Array>;
type Column = readonly [label: string, values: Float64Array | undefined, isDashed?: boolean];
type ChartMaker = (title: string, quantity: string, units: string, ...columns: Column[]) => Chart[];

/** The charts of a whole run. One whose columns the results lack is left out. */
export function runCharts(results: Results, flows: Table, observations: readonly Observation[]): Chart[] {
  const balance = results.table("balance");
  const diagnostics = results.table("diagnostics");
  const stored = maker("Hydrographs", balance.get("time"));
  return [
    ...boundaryCharts(results, flows),
    ...breakthroughCharts(results),
    ...observationCharts(observations),
    ...stored("Water in the conduits", "Volume", "m³", ["Stored", balance.get("storage")]),
    ...diagnosticCharts(diagnostics),
    ...balanceCharts(balance),
    ...solverCharts(diagnostics),
  ];
}

function maker(group: string, times: Float64Array | undefined): ChartMaker {
  return (title, quantity, units, ...columns) => {
    const lines = columns.flatMap(([label, values, isDashed]) =>
      values ? [{ label, values, isDashed }] : [],
    );
    if (!times?.length || lines.length === 0) return [];
    return [{ group, title, quantity, units, ...thinChart(times, lines) }];
  };
}

/** Inflows are dashed and on top, since in a flooded cave the outflow follows them exactly. */
function boundaryCharts({ signs }: Results, flows: Table): Chart[] {
  const namesOf = (sign: number): string[] => [...signs.keys()].filter((name) => signs.get(name) === sign);
  const columns = [
    ...namesOf(-1).map((name): Column => [`${name} (out)`, flows.get(name)]),
    ...namesOf(1).map((name): Column => [`${name} (in)`, flows.get(name), true]),
  ];
  return maker("Hydrographs", flows.get("time"))("Flow at the boundaries", "Flow", "m³/s", ...columns);
}

function breakthroughCharts(results: Results): Chart[] {
  const curves = results.breakthrough().filter(({ boundary }) => results.signs.get(boundary) === -1);
  return [...new Set(curves.map(({ solute }) => solute))].flatMap((name) => {
    const own = curves.filter(({ solute }) => solute === name);
    const columns = own.map(({ boundary, concentration }): Column => [boundary, concentration]);
    return maker("Hydrographs", own[0].times)(
      `Breakthrough of ${name}`,
      "Concentration",
      "kg/m³",
      ...columns,
    );
  });
}

function observationCharts(observations: readonly Observation[]): Chart[] {
  return [...new Set(observations.map(({ variable }) => variable))].flatMap((name) => {
    const points = observations.filter(({ variable }) => variable === name);
    const { label, units } = describeVariable({ ...points[0], name });
    const columns = points.map(({ location, id, values }): Column => [`${location} ${id}`, values]);
    return maker("Hydrographs", points[0].times)(
      `${label} at the observation points`,
      label,
      units,
      ...columns,
    );
  });
}

function diagnosticCharts(table: Table): Chart[] {
  const chart = maker("Diagnostics", table.get("time"));
  const percent = (name: string) => table.get(name)?.map((share) => 100 * share);
  return [
    ...chart("Conduits that flow full", "Conduits", "%", ["Pressurized", percent("pressurized_share")]),
    ...chart("Conduits with turbulent flow", "Conduits", "%", ["Turbulent", percent("turbulent_share")]),
    ...chart("Flow focusing", "Conduit volume", "%", ["In the busiest conduits", percent("flow_focusing")]),
  ];
}

function balanceCharts(table: Table): Chart[] {
  const chart = maker("Balance", table.get("time"));
  const unmet = table.get("unmet_withdrawal");
  const volumes: Column[] = [
    ["Out", table.get("outflow")],
    ["In", table.get("inflow"), true],
    ["Storage change", table.get("storage_change")],
    ["Unmet withdrawal", unmet?.some((volume) => volume > 0) ? unmet : undefined],
  ];
  return [
    ...chart("Volumes since the start", "Volume", "m³", ...volumes),
    ...chart("Error of the balance", "Relative error", "", ["Error", table.get("relative_error")]),
  ];
}

/** The table counts from the start; the charts show each output interval. */
function solverCharts(table: Table): Chart[] {
  const chart = maker("Solver", table.get("time"));
  const gained = (name: string) => table.get(name)?.map((total, row, totals) => total - totals[row - 1]);
  const steps = gained("steps");
  const perStep = (name: string) => steps && gained(name)?.map((amount, row) => amount / steps[row]);
  const counts: Column[] = [
    ["Accepted", steps],
    ["Rejected", gained("rejected_steps")],
  ];
  return [
    ...chart("Mean length of a step", "Step", "s", ["Step", perStep("time")]),
    ...chart("Steps in each output interval", "Steps", "", ...counts),
    ...chart("Iterations for each step", "Iterations", "", ["Iterations", perStep("iterations")]),
  ];
}
