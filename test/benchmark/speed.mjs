// The solver's speed and memory, against its targets. Each run is a fresh process, and they take turns.
//   node test/benchmark/speed.mjs [storms] [picard] [year] [scale] [lattices]
// Without a name it runs all but the lattices, which take minutes.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { DATA, HAS_DATA, NO_DATA } from "../support/data-folder.mjs";
import { cave, lattice, withHourlyYear } from "./models.mjs";

const ROUNDS = 5;
const BASELINE = join(DATA, "sketch/implicit.mjs");
const STORMS = [
  "sakany-dry",
  "sakany-flooded",
  "migovec-dry",
  "migovec-flooded",
  "coastal-manning",
  "coastal",
];
const casePath = (name) => join(DATA, "cases", `${name}.json`);
const readCase = (name) => JSON.parse(readFileSync(casePath(name), "utf8"));
/** The coastal maze, or without the data a generated cave of its size. */
const flooded = HAS_DATA ? readCase("coastal") : cave(10_000);
const rounded = (value) => Number(value.toPrecision(3));

function measure(job) {
  const script = fileURLToPath(new URL("measure.mjs", import.meta.url));
  const options = { input: JSON.stringify(job), cwd: HAS_DATA ? join(DATA, "cases") : ".", encoding: "utf8" };
  return JSON.parse(execFileSync(process.execPath, [script], options));
}

/** For each job, the run with the median time. */
function medians(jobs, rounds = ROUNDS) {
  const runs = Array.from({ length: rounds }, () => Object.values(jobs).map(measure));
  const median = (k) => runs.map((round) => round[k]).sort((a, b) => a.seconds - b.seconds)[rounds >> 1];
  return Object.fromEntries(Object.keys(jobs).map((name, k) => [name, median(k)]));
}

function show(runs) {
  const rows = Object.entries(runs).map(([name, run]) => ({
    name,
    conduits: run.conduits,
    "set-up, s": run.setup && rounded(run.setup),
    "stepping, s": rounded(run.seconds),
    iterations: run.iterations,
    "ns a conduit and iteration": run.conduits && Math.round(nanoseconds(run)),
    "peak, MB": Math.round(run.peakBytes / 1e6),
    balance: Number(run.balance.toPrecision(1)),
  }));
  console.table(rows);
}

const nanoseconds = (run) => (1e9 * run.seconds) / (run.conduits * run.iterations);

function judge(what, value, { least = -Infinity, most = Infinity }) {
  const isMet = value >= least && value <= most;
  console.log(
    `${what}: ${rounded(value)} (${most < Infinity ? `at most ${most}` : `at least ${least}`})${isMet ? "" : " MISSED"}`,
  );
  if (!isMet) process.exitCode = 1;
}

const PARTS = {
  storms() {
    const names = HAS_DATA ? STORMS : [];
    const gains =
      HAS_DATA && existsSync(BASELINE) ? { "coastal-manning": 2, "migovec-dry": 3, "sakany-dry": 1 } : {};
    const runs = medians({
      "generated, dry": { model: cave(2000, { isDry: true }) },
      "generated, flooded": { model: cave(10_000) },
      ...Object.fromEntries(names.map((name) => [name, { model: readCase(name) }])),
      ...Object.fromEntries(
        Object.keys(gains).map((name) => [`baseline ${name}`, { baseline: BASELINE, path: casePath(name) }]),
      ),
    });
    show(runs);
    for (const [name, least] of Object.entries(gains))
      judge(
        `Times as fast as the baseline on ${name}`,
        runs[`baseline ${name}`].seconds / runs[name].seconds,
        { least },
      );
    if (HAS_DATA)
      judge("Churchill over Manning", runs.coastal.seconds / runs["coastal-manning"].seconds, { most: 1.3 });
  },

  picard() {
    const [from, to] = [3590, 3610];
    const solver = { scheme: "picard", fixed_step: 0.025, relaxation: 0.6, head_tolerance: 1e-4 };
    const stretch = { ...flooded, solver, time: { end: to - from } };
    const runs = medians(
      {
        implicit: { model: flooded },
        "picard, 20 s at the peak": { model: stretch, warm: { model: flooded, time: from } },
      },
      3,
    );
    show(runs);
    const scaled = (runs["picard, 20 s at the peak"].seconds * flooded.time.end) / (to - from);
    judge(`Times as fast as picard, scaled to ${Math.round(scaled)} s`, scaled / runs.implicit.seconds, {
      least: 1000,
    });
  },

  year() {
    const runs = {
      ...medians({ storm: { model: flooded } }),
      year: measure({ model: withHourlyYear(flooded) }),
    };
    show(runs);
    judge("A year of hourly recharge over the storm", runs.year.seconds / runs.storm.seconds, { most: 100 });
  },

  scale() {
    const sizes = [10_000, 100_000, 1_000_000];
    const runs = Object.fromEntries(
      sizes.map((size) => [size, measure({ model: cave(size), streams: true })]),
    );
    const [small, middle, large] = Object.values(runs);
    show(runs);
    console.log(
      `A plain pass over as many bytes, ns a conduit: ${Object.values(runs)
        .map((run) => rounded(run.streaming))
        .join(", ")}`,
    );
    judge("Time a conduit and iteration, largest over smallest", nanoseconds(large) / nanoseconds(small), {
      most: 2,
    });
    judge(
      "Set-up a conduit, largest over middle",
      large.setup / large.conduits / (middle.setup / middle.conduits),
      { most: 1.5 },
    );
    judge("Bytes a conduit", (large.peakBytes - large.idleBytes) / large.conduits, { most: 1024 });
  },

  lattices() {
    const runs = Object.fromEntries(
      [
        [300, 300, 1],
        [40, 40, 40],
      ].map((shape) => [shape.join(" × "), measure({ model: lattice(shape) })]),
    );
    show(runs);
    for (const [name, run] of Object.entries(runs)) judge(`GB for ${name}`, run.peakBytes / 1e9, { most: 2 });
  },
};

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
if (!HAS_DATA) console.log(`Only generated networks are timed: ${NO_DATA}.`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : ["storms", "picard", "year", "scale"])
  PARTS[name]();
