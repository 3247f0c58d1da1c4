import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { loadModel } from "../src/model/load.js";
import { recordRun } from "../src/results/record-run.js";
import { ResultsFolder } from "../src/results/results-folder.js";
import type { RunSummary } from "../src/results/summary.js";
import { Simulation } from "../src/simulation/simulation.js";
import { EXIT } from "./exit-status.js";
import { ProgressBar } from "./progress-bar.js";
import { count, formatNotes, formatNumber, formatTable } from "./text.js";

export function run(modelPath: string, { out, force }: { out: string; force?: boolean }): number {
  const model = loadModel(modelPath);
  if (existsSync(out) && !statSync(out).isDirectory()) {
    console.error(`${out} is a file. Give --out a folder.`);
    return EXIT.badInput;
  }
  const earlier = ResultsFolder.earlierResults(out);
  if (earlier.length > 0 && !force) {
    console.error(
      `${out} already holds ${earlier.join(" and ")}. Choose another --out, or add --force to replace them.`,
    );
    return EXIT.badInput;
  }
  const simulation = new Simulation(model);
  const results = new ResultsFolder(
    out,
    model.boundaries.map(({ name }) => name),
  );
  const size = `${count(model.network.nodeCount, "node")}, ${count(model.network.from.length, "conduit")}`;
  console.log([`${modelPath}: ${size}`, ...formatNotes(model.notes)].join("\n"));

  const progress = new ProgressBar(process.stderr, model.time.end);
  let summary: RunSummary;
  try {
    summary = recordRun(simulation, results, (time) => progress.show(time));
  } finally {
    progress.clear();
  }
  const files = ResultsFolder.files.map((file) => join(out, file)).join(" and ");
  if (summary.error) {
    console.error(`${summary.error.message}\nResults up to then are in ${files}.`);
    return EXIT.runFailed;
  }
  console.log([...describe(summary), `Wrote ${files}.`].join("\n"));
  return EXIT.done;
}

function describe(summary: RunSummary): string[] {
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
  if (balance.unmet_withdrawal > 0) {
    lines.push(
      `Withdrawals fell short by ${formatNumber(balance.unmet_withdrawal)} m³: the water was not there.`,
    );
  }
  return lines;
}
