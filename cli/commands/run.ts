import { existsSync, statSync } from "node:fs";
import { json } from "node:stream/consumers";
import type { Command } from "commander";
import { EstavelleError } from "../../src/base/errors.js";
import { OutputFolder } from "../../src/formats/output-folder.js";
import { loadWithSources } from "../../src/input/load-with-sources.js";
import { isNetworkFile } from "../../src/input/sources/file.js";
import type { ModelFile } from "../../src/model/model-file.js";
import { openResults } from "../../src/results/read/open-results.js";
import type { RunSummary } from "../../src/results/summary.js";
import { recordRun } from "../../src/results/write/record-run.js";
import { Recorder } from "../../src/results/write/recorder.js";
import { resume } from "../../src/results/write/resume.js";
import { Simulation } from "../../src/simulation/simulation.js";
import { EXIT } from "../exit-status.js";
import { describeSummary } from "../terminal/describe-summary.js";
import { Interruption } from "../terminal/interruption.js";
import { ProgressBar } from "../terminal/progress-bar.js";
import { count, formatNotes, formatNumber, formatWarnings } from "../terminal/text.js";

interface RunOptions {
  out: string;
  force?: boolean;
  resume?: boolean;
  json?: boolean;
}

export function addRunCommand(program: Command): void {
  program
    .command("run")
    .description("run a model to its end, and write the results")
    .argument("<model>", "model file, YAML or JSON; or - for JSON on standard input")
    .option("-o, --out <folder>", "where the results go", "out")
    .option("--force", "replace the results of an earlier run")
    .option("--resume", "carry on with a run that was stopped, from its last checkpoint")
    .option("--json", "print only the summary, or the error, as JSON")
    .action(async (modelPath: string, options: RunOptions) => {
      try {
        process.exitCode = await run(modelPath, options);
      } catch (error) {
        if (options.json && error instanceof EstavelleError) {
          const { code, message, problems } = error;
          console.log(JSON.stringify({ error: { code, message, problems } }));
        }
        throw error;
      }
    });
}

async function run(modelPath: string, options: RunOptions): Promise<number> {
  const { out, force } = options;
  if (isNetworkFile(modelPath)) {
    const message = `${modelPath} is a survey, not a model. Write a model for it with: estavelle init ${modelPath}`;
    throw new EstavelleError("invalid_model", message);
  }
  const { model, sources } = loadWithSources(modelPath === "-" ? await readStandardInput() : modelPath);
  checkOptions(options);
  const simulation = new Simulation(model);
  const folder = new OutputFolder(out);
  const recorder = options.resume
    ? resume(simulation, folder, sources)
    : new Recorder(simulation, folder, { force, sources });
  if (!recorder) {
    const { summary } = openResults(out);
    const lines = [`The run in ${out} has already finished.`, ...(summary ? formatWarnings(summary) : [])];
    console.log(options.json ? JSON.stringify(summary) : lines.join("\n"));
    return EXIT.done;
  }
  if (!options.json) announce(modelPath, simulation, recorder, options);

  const progress = new ProgressBar(process.stderr, model.time.end);
  const interruption = new Interruption();
  try {
    const summary = await recordRun(simulation, recorder, async (time) => {
      progress.show(time);
      return !(await interruption.isAsked());
    }).finally(() => progress.clear());
    report(summary, options);
    return summary.status === "finished" ? EXIT.done : EXIT.runFailed;
  } finally {
    interruption.passOn();
  }
}

async function readStandardInput(): Promise<ModelFile> {
  const value = await json(process.stdin).catch(() => undefined);
  if (typeof value === "object") return value as ModelFile;
  throw new EstavelleError("invalid_model", "Standard input is not a model in JSON. Give YAML as a file.");
}

function checkOptions({ out, force, resume }: RunOptions): void {
  const refuse = (message: string): never => {
    throw new EstavelleError("invalid_value", message);
  };
  if (force && resume) refuse("--force starts again and --resume carries on. Choose one of them.");
  if (out === "") refuse("--out is empty. Give it a folder.");
  if (existsSync(out) && !statSync(out).isDirectory()) refuse(`${out} is a file. Give --out a folder.`);
}

function announce(
  modelPath: string,
  { model, time }: Simulation,
  recorder: Recorder,
  options: RunOptions,
): void {
  const { nodeCount, from } = model.network;
  const gigabytes = recorder.expectedBytes / 1e9;
  const bulk =
    `The fields may take ${formatNumber(Math.ceil(gigabytes))} GB. ` +
    "To write less, lengthen output.interval or choose output.variables.";
  const lines = [
    `${modelPath}: ${count(nodeCount, "node")}, ${count(from.length, "conduit")}`,
    ...formatNotes(gigabytes > 1 ? [...model.notes, bulk] : model.notes),
    ...(options.resume ? [`Resuming from ${formatNumber(time)} s.`] : []),
  ];
  console.log(lines.join("\n"));
}

function report(summary: RunSummary, { out, json }: RunOptions): void {
  const { status, error, time } = summary;
  if (json) console.log(JSON.stringify(summary));
  if (status !== "finished") {
    const cause = error?.message ?? `Interrupted at ${formatNumber(time)} s.`;
    const remedy = !error || error.code === "output_failed" ? " To carry on, add --resume." : "";
    for (const warning of formatWarnings(summary)) console.error(warning);
    console.error(`${cause}\nResults up to then are in ${out}.${remedy}`);
  } else if (!json) {
    console.log([...describeSummary(summary), `Wrote the results to ${out}.`].join("\n"));
  }
}
