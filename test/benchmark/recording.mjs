// What writing results adds to a run, and whether memory grows with its length.
//   node test/benchmark/recording.mjs [MODEL]
// Each run is a fresh process, and they take turns, so that the ratios survive a noisy machine.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "yaml";
import { DATA, HAS_DATA, NO_DATA } from "../support/data-folder.mjs";

const ROUNDS = 7;
const LIMITS = { added: 0.3, growth: 1.2 };
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const percent = (share) => `${Math.round(100 * share)}%`;

if (!process.argv[2] && !HAS_DATA) console.log(`Timing an example instead of the coastal maze: ${NO_DATA}.`);
const usual = HAS_DATA ? join(DATA, "cases/coastal.json") : here("../../examples/cave-storm.yaml");
const modelPath = resolve(process.argv[2] ?? usual);
const model = parse(readFileSync(modelPath, "utf8"));
const reportMemory =
  'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

function run(changes) {
  const out = mkdtempSync(join(tmpdir(), "estavelle-"));
  const command = ["--import", reportMemory, here("../../dist/cli.js"), "run", "-", "--json", "--out", out];
  const input = JSON.stringify({ ...model, ...changes });
  const began = performance.now();
  const printed = execFileSync(process.execPath, command, {
    input,
    cwd: dirname(modelPath),
    encoding: "utf8",
  });
  const seconds = (performance.now() - began) / 1000;
  rmSync(out, { recursive: true });
  const [summary, kilobytes] = printed.trim().split("\n").map(JSON.parse);
  return { seconds, stepping: summary.solver_seconds, megabytes: kilobytes / 1024 };
}

const outputs = {
  nothing: { interval: model.time.end, variables: [] },
  "the default fields": { interval: 60 },
  "all fields": { interval: 60, variables: "all" },
};
const rounds = Array.from({ length: ROUNDS }, () => Object.values(outputs).map((output) => run({ output })));
const rows = Object.keys(outputs).map((writing, k) => ({
  writing,
  seconds: median(rounds.map((round) => round[k].seconds)),
  added: median(rounds.map((round) => round[k].seconds / round[0].seconds - 1)),
  overStepping: median(rounds.map((round) => (round[k].seconds - round[0].seconds) / round[0].stepping)),
  megabytes: median(rounds.map((round) => round[k].megabytes)),
}));
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}, median of ${ROUNDS} runs`);
console.table(
  rows.map(({ writing, seconds, added, overStepping, megabytes }) => ({
    writing,
    "whole run, s": Number(seconds.toFixed(2)),
    "added to the run": percent(added),
    "as a share of stepping": percent(overStepping),
    "peak memory, MB": Math.round(megabytes),
  })),
);

const { added, megabytes } = rows.at(-1);
const longer = run({ output: outputs["all fields"], time: { ...model.time, end: 10 * model.time.end } });
console.log(`All fields add ${percent(added)} (limit ${percent(LIMITS.added)}).`);
console.log(
  `A run ten times as long takes ${Math.round(longer.megabytes)} MB, against ${Math.round(megabytes)}.`,
);
if (added > LIMITS.added || longer.megabytes > LIMITS.growth * megabytes) process.exitCode = 1;
