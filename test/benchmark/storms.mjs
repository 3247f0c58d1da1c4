// Times the storms, each in a fresh process and in turns, so that ratios survive a noisy machine.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { cpus } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { DATA, HAS_DATA, NO_DATA } from "../support/data-folder.mjs";

const ROUNDS = 5;
const LIMITS = { ratio: 3, megabytes: 300 };
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const inFolder = (folder, ending) =>
  readdirSync(folder)
    .filter((file) => file.endsWith(ending))
    .map((file) => join(folder, file));
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const models = [
  ...inFolder(here("../../examples"), ".yaml"),
  ...(HAS_DATA ? inFolder(join(DATA, "cases"), ".json") : []),
];
const jobs = new Map(models.map((path) => [basename(path), [path]]));
const baseline = join(DATA, "sketch/implicit.mjs");
if (HAS_DATA && existsSync(baseline))
  jobs.set("baseline", [join(DATA, "cases/coastal-manning.json"), baseline]);
else console.log(`Only the examples are timed: ${NO_DATA}.`);

const runs = new Map([...jobs.keys()].map((name) => [name, []]));
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, args] of jobs) {
    runs
      .get(name)
      .push(JSON.parse(execFileSync(process.execPath, [here("measure.mjs"), ...args], { encoding: "utf8" })));
  }
}

const seconds = (name) => median(runs.get(name).map((run) => run.seconds));
const megabytes = (name) => Math.max(...runs.get(name).map((run) => run.megabytes));
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}, median of ${ROUNDS} runs`);
console.table(
  [...runs].map(([name, [{ balance }]]) => ({
    model: name,
    "stepping, s": Number(seconds(name).toFixed(2)),
    "peak memory, MB": Math.round(megabytes(name)),
    "balance error": Number(balance.toPrecision(1)),
  })),
);

if (runs.has("baseline")) {
  const ratio = seconds("coastal.json") / seconds("baseline");
  const memory = megabytes("coastal.json");
  console.log(
    `coastal.json takes ${ratio.toFixed(2)} × the baseline's time on coastal-manning.json (limit ${LIMITS.ratio}),`,
  );
  console.log(`in ${Math.round(memory)} MB (limit ${LIMITS.megabytes}).`);
  if (ratio > LIMITS.ratio || memory > LIMITS.megabytes) process.exitCode = 1;
}
