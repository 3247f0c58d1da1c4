// Times the coastal storm with and without a solute, each in a fresh process and in turns.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { DATA, HAS_DATA, NO_DATA } from "../support/data-folder.mjs";

const ROUNDS = 7;
const LIMIT = 2;
if (!HAS_DATA) {
  console.log(`Nothing is timed: ${NO_DATA}.`);
  process.exit();
}

const coastal = JSON.parse(readFileSync(join(DATA, "cases/coastal.json"), "utf8"));
for (const table of ["nodes", "conduits"])
  coastal.network[table] = join(DATA, "cases", coastal.network[table]);
const [cenotes, coast] = coastal.boundaries;
const dyed = (properties) => ({
  ...coastal,
  solutes: [{ name: "dye", dispersivity: 4, ...properties }],
  boundaries: [{ ...cenotes, concentration: { dye: 1 } }, coast],
});
const models = {
  "no solute": coastal,
  "dye at every inflow": dyed({}),
  "the same, with decay and an immobile zone": dyed({
    decay: 1e-5,
    immobile: { fraction: 0.2, exchange_rate: 1e-3 },
  }),
};

const measure = fileURLToPath(new URL("measure.mjs", import.meta.url));
const runs = Object.entries(models).map(([name, model]) => ({
  name,
  input: JSON.stringify({ model }),
  seconds: [],
}));
for (let round = 0; round < ROUNDS; round++) {
  for (const { input, seconds } of runs)
    seconds.push(JSON.parse(execFileSync(process.execPath, [measure], { input, encoding: "utf8" })).seconds);
}

const medians = runs.map(({ seconds }) => seconds.toSorted((a, b) => a - b)[ROUNDS >> 1]);
const ratios = medians.map((seconds) => Number((seconds / medians[0]).toFixed(2)));
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}, median of ${ROUNDS} runs`);
console.table(
  runs.map(({ name }, k) => ({
    model: name,
    "stepping, s": Number(medians[k].toFixed(2)),
    ratio: ratios[k],
  })),
);
console.log(`One solute takes ${ratios[1]} × the time of the flow alone (limit ${LIMIT}).`);
if (ratios[1] > LIMIT) process.exitCode = 1;
