import type { RunSummary } from "../../src/results/summary.js";
import type { SoluteBalance } from "../../src/transport/solutes/accounts.js";
import { count, formatNumber, formatTable, formatWarnings } from "./text.js";

export function describeSummary(summary: RunSummary): string[] {
  const { water_balance: balance, deepest } = summary;
  const effort = `${count(summary.steps, "step")}, ${count(summary.iterations, "iteration")}`;
  const rows = summary.boundaries.map(({ name, type, volume, peak, peak_time }) => [
    name,
    type,
    ...[volume, peak, peak_time].map(formatNumber),
  ]);
  const table = formatTable([["boundary", "type", "volume, m³", "peak, m³/s", "at, s"], ...rows], 2);
  const lines = [
    `Ran ${formatNumber(summary.time)} s of flow in ${summary.solver_seconds.toFixed(2)} s (${effort}).`,
    ...(rows.length > 0 ? ["", ...table, ""] : []),
    `Deepest: ${formatNumber(deepest.depth)} m above the floor of node ${deepest.node}, at ${formatNumber(deepest.time)} s.`,
    `Water: ${formatNumber(balance.inflow)} m³ in, ${formatNumber(balance.outflow)} m³ out, storage change ` +
      `${formatNumber(balance.storage_change)} m³; relative error ${balance.relative_error.toExponential(1)}.`,
  ];
  const busiest = (summary.busiest_nodes ?? []).map(({ node, steps }) => `${node} (${count(steps, "step")})`);
  return [
    ...lines,
    ...Object.entries(summary.solutes ?? {}).map(describeSolute),
    ...(busiest.length > 0 ? [`Nodes that most often held back a step: ${busiest.join(", ")}.`] : []),
    ...formatWarnings(summary),
  ];
}

function describeSolute([name, balance]: [string, SoluteBalance]): string {
  const mass = (kilograms: number): string => `${formatNumber(kilograms)} kg`;
  const recovered = Object.entries(balance.recovery)
    .filter(([, share]) => share > 0)
    .map(([boundary, share]) => `${formatNumber(100 * share)}% at ${boundary}`);
  const parts = [
    `${mass(balance.inflow)} in`,
    `${mass(balance.outflow)} out${recovered.length > 0 ? ` (${recovered.join(", ")})` : ""}`,
    ...(balance.decayed > 0 ? [`${mass(balance.decayed)} decayed`] : []),
    `storage change ${mass(balance.storage_change)}`,
  ];
  return `Solute ${name}: ${parts.join(", ")}; relative error ${balance.relative_error.toExponential(1)}.`;
}
