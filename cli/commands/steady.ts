import type { Command } from "commander";
import { OutputFolder } from "../../src/formats/output-folder.js";
import { loadModel } from "../../src/input/load.js";
import { Recorder } from "../../src/results/write/recorder.js";
import { Simulation } from "../../src/simulation/simulation.js";
import { count, formatNotes, formatNumber, formatTable, formatWarnings } from "../terminal/text.js";

export function addSteadyCommand(program: Command): void {
  program
    .command("steady")
    .description("find the steady flow under the boundaries of time 0, and write it as results")
    .argument("<model>", "model file, YAML or JSON")
    .option("-o, --out <folder>", "where the results go", "out")
    .option("--force", "replace the results of an earlier run")
    .action(steady);
}

function steady(modelPath: string, { out, force }: { out: string; force?: boolean }): void {
  const model = loadModel(modelPath);
  const simulation = new Simulation({ ...model, initial: { ...model.initial, isSteady: true } });
  const summary = new Recorder(simulation, new OutputFolder(out), { force }).finish();
  const { deepest, iterations } = summary;
  const rows = simulation.boundaryFlows().map(({ name, type, rate }) => [name, type, formatNumber(rate)]);
  const lines = [
    `${modelPath}: steady after ${count(iterations, "iteration")}.`,
    ...formatNotes(model.notes),
    ...(rows.length > 0 ? ["", ...formatTable([["boundary", "type", "flow, m³/s"], ...rows], 2), ""] : []),
    `Deepest: ${formatNumber(deepest.depth)} m above the floor of node ${deepest.node}.`,
    ...formatWarnings(summary),
    `Wrote the results to ${out}.`,
  ];
  console.log(lines.join("\n"));
}
