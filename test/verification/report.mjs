// The slow cases, and the figures of the verification page. Fails if any case misses its limit.
//   node test/verification/report.mjs [--channels] [--rapid] [--laboratory] [--storms] [--write]
// Without a choice of parts it runs all but --storms, the dry caves against finely split runs.
// --write puts the tables and the plots into the docs.
import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { isMainThread, parentPort, Worker } from "node:worker_threads";
import { Estavelle } from "../../dist/index.js";
import { HAS_DATA, NO_DATA } from "../support/data-folder.mjs";
import { CHANNELS, channelError, channelModel } from "./channels.mjs";
import { runCadam, runFilling } from "./measured.mjs";
import { drawPlot } from "./plot.mjs";
import { rapidRows } from "./rapid-table.mjs";
import { comparePeaks, FINE_SPLIT, runStorm, storm } from "./storms.mjs";

/** The channel, its spacing (m), and in percent the published RMSE and the limit for `implicit`. */
const CASES = [
  ["wavy", 1, 0.7],
  ["wavy", 10, undefined, 0.01],
  ["wavy", 50, undefined, 0.3],
  ["wavy", 200, 3, 3],
  ["Gaussian", 1, 1, 0.01],
  ["Gaussian", 10, undefined, 0.1],
  ["Gaussian", 50, 1.7, 1.2],
  ["rain", 1, 3.5, 0.01],
  ["rain", 50, 4.6, 0.8],
  ["supercritical", 1, undefined, 0.6],
  ["transcritical", 1, undefined, 0.5],
].map(([name, spacing, published, limit]) => ({ name, spacing, published, limit }));
const PICARD_MARGIN = 1.25;
const AS_PUBLISHED = { time: { end: 5000 }, solver: { scheme: "picard", fixed_step: 0.1 } };
const docs = (file) => new URL(`../../docs/${file}`, import.meta.url);

function start(config) {
  const model = new Estavelle();
  model.initialize(config);
  return model;
}

/** What a worker can be asked to run. */
const JOBS = {
  channel({ name, spacing, published }) {
    const run = (settings) => {
      const model = start({ ...channelModel(CHANNELS[name], spacing), ...settings });
      model.update_until(model.get_end_time());
      const depths = model.get_value("depth");
      return { depths, error: channelError(depths, CHANNELS[name], spacing) };
    };
    return { implicit: run({}), picard: published && run(AS_PUBLISHED) };
  },
  rapid: () => rapidRows(start),
  cadam: () => runCadam(start),
  filling: (waveSpeed) => runFilling(start, waveSpeed),
  storm: (name) => comparePeaks(runStorm(start, storm(name)), runStorm(start, storm(name, FINE_SPLIT))),
};

const waiting = [];
const ask = (job, argument) => new Promise((resolve) => waiting.push({ job, argument, resolve }));

async function work() {
  const worker = new Worker(new URL(import.meta.url));
  while (waiting.length > 0) {
    const { resolve, ...request } = waiting.shift();
    worker.postMessage(request);
    resolve(await new Promise((answer) => worker.once("message", answer)));
  }
  await worker.terminate();
}

const figure = (value, digits = 2) => (value === undefined ? "" : Number(value.toPrecision(digits)));

// Each section gives a table's `head` and `rows`, and perhaps its `plots` by file and the cases that it `missed`.

async function channels() {
  const solved = await Promise.all(CASES.map(async (each) => ({ ...each, ...(await ask("channel", each)) })));
  const panels = ["Gaussian", "wavy", "rain"].map((name) => {
    const { implicit, picard } = solved.find((each) => each.name === name && each.spacing === 1);
    const errors = ({ depths }) =>
      Array.from(depths, (depth, x) => [x, 100 * (depth / CHANNELS[name].depth(x) - 1)]);
    const lines = { implicit: errors(implicit), picard: errors(picard) };
    return { title: `${name}, Δx = 1 m`, x: "distance, m", y: "error in depth, %", lines };
  });
  const holds = ({ published, limit = Infinity, implicit, picard }) =>
    implicit.error < limit && (!published || picard.error < PICARD_MARGIN * published);
  return {
    head: ["Channel", "Δx, m", "`implicit`", "Its limit", "`picard`", "Published"],
    rows: solved.map(({ name, spacing, published, limit, implicit, picard }) => [
      name,
      spacing,
      ...[implicit.error, limit, picard?.error, published].map((value) => figure(value)),
    ]),
    plots: { "channels.svg": drawPlot("Errors in depth along three channels", panels) },
    missed: solved
      .filter((each) => !holds(each))
      .map((each) => `The ${each.name} channel at ${each.spacing} m`),
  };
}

async function rapidFlow() {
  const rows = await ask("rapid");
  return {
    head: ["Rapid flow", "estavelle, m", "Reference, m", "Error", "Limit"],
    rows: rows.map(({ name, ours, exact, error, limit, unit }) => [
      name,
      figure(ours, 4),
      figure(exact, 4),
      figure(error) + unit,
      limit ? limit + unit : "",
    ]),
    missed: rows.filter(({ error, limit = Infinity }) => !(error <= limit)).map(({ name }) => name),
  };
}

const inTime = ({ series, step }) => series.map((value, k) => [k * step, value]);

async function cadam() {
  const gauges = await ask("cadam");
  const panels = gauges.map((gauge) => ({
    title: `Gauge ${gauge.name}`,
    x: "time, s",
    y: "depth, m",
    lines: { estavelle: inTime(gauge) },
    measured: gauge.measured,
  }));
  const credit = "CADAM project, digitized by Ersing and Winters";
  return {
    head: ["Gauge", "Arrival, s", "Measured arrival, s", "RMSE of the depth, m"],
    rows: gauges.map(({ name, arrival, measuredArrival, rmse }) => [
      name,
      arrival.toFixed(2),
      measuredArrival.toFixed(2),
      rmse.toFixed(3),
    ]),
    plots: { "cadam-sill.svg": drawPlot("A dam break over a sill", panels, { columns: 2, credit }) },
  };
}

async function filling() {
  const [usual, slow] = await Promise.all([ask("filling"), ask("filling", 25)]);
  const panels = [
    ["Level in the tank", "level, m"],
    ["Pressure at 9.9 m", "head, m"],
    ["Velocity at 9.9 m", "velocity, m/s"],
  ].map(([title, y], k) => ({
    title,
    x: "time, s",
    y,
    lines: { "wave speed 1,000 m/s": inTime(usual[k]), "25 m/s": inTime(slow[k]) },
    measured: usual[k].measured,
  }));
  const credit = "Vasconcelos, Wright and Roe (2006), digitized by the OpenSWMM developers";
  return {
    head: ["Series", "NSE at 1,000 m/s", "NSE at 25 m/s"],
    rows: panels.map(({ title }, k) => [title, usual[k].nse.toFixed(2), slow[k].nse.toFixed(2)]),
    plots: { "filling-pipe.svg": drawPlot("A bore fills a pipe", panels, { credit }) },
  };
}

async function dryStorms() {
  const row = async (cave) => {
    const { wet, closeShare, median, worst } = await ask("storm", `${cave.toLowerCase()}-dry`);
    return [cave, wet, `${(100 * closeShare).toFixed(1)}%`, figure(median), figure(worst)];
  };
  return {
    head: ["Dry cave", "Wet nodes", "Within 0.15 m", "Median difference, m", "Largest, m"],
    rows: await Promise.all(["Sakany", "Migovec"].map(row)),
  };
}

/** Puts a table in place of the one whose first heading is the same. */
function writeTable(heading, table) {
  const page = readFileSync(docs("science/verification.md"), "utf8");
  const old = new RegExp(`^\\| ${heading} \\|.*?\\n\\n`, "ms");
  if (!old.test(page)) throw new Error(`The verification page has no table headed "${heading}".`);
  writeFileSync(docs("science/verification.md"), page.replace(old, `${table}\n\n`));
}

const PARTS = {
  storms: { sections: [dryStorms], needsData: true, onRequest: true },
  laboratory: { sections: [cadam, filling], needsData: true },
  channels: { sections: [channels] },
  rapid: { sections: [rapidFlow] },
};

async function report({ write, ...chosen }) {
  const sections = Object.entries(PARTS).flatMap(([name, part]) => {
    if (Object.keys(chosen).length > 0 ? !chosen[name] : part.onRequest) return [];
    if (HAS_DATA || !part.needsData) return part.sections.map((section) => section());
    console.warn(`--${name} is skipped: ${NO_DATA}.`);
    return [];
  });
  await Promise.all(Array.from({ length: Math.min(3, availableParallelism()) }, work));
  for (const { head, rows, plots = {}, missed = [] } of await Promise.all(sections)) {
    const table = [head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
    console.log(`${table}\n`);
    for (const name of missed) console.error(`${name} misses its limit.`);
    if (missed.length > 0) process.exitCode = 1;
    if (!write) continue;
    writeTable(head[0], table);
    for (const [file, plot] of Object.entries(plots)) writeFileSync(docs(`images/${file}`), plot);
  }
}

if (isMainThread) {
  const flags = [...Object.keys(PARTS), "write"].map((flag) => [flag, { type: "boolean" }]);
  await report(parseArgs({ options: Object.fromEntries(flags) }).values);
} else {
  parentPort.on("message", ({ job, argument }) => parentPort.postMessage(JOBS[job](argument)));
}
