// MacDonald's channels in both schemes, at full length. Fails if any misses its limit.
//   node test/verification/report.mjs [--write]
// With --write it also puts the table and the plots into the docs.
import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { isMainThread, parentPort, Worker } from "node:worker_threads";
import { Estavelle } from "../../dist/index.js";
import { CHANNELS, channelError, channelModel } from "./channels.mjs";
import { drawPlot } from "./plot.mjs";

/** The channel, its spacing (m), and in percent the published RMSE and the limit for `implicit`. */
const CASES = [
  ["wavy", 1, 0.7],
  ["wavy", 10, undefined, 0.01],
  ["wavy", 50, undefined, 0.3],
  ["wavy", 200, 3],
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

function solve({ name, spacing, published }) {
  const run = (settings) => {
    const model = new Estavelle();
    model.initialize({ ...channelModel(CHANNELS[name], spacing), ...settings });
    model.update_until(model.get_end_time());
    const depths = model.get_value("depth");
    return { depths, error: channelError(depths, CHANNELS[name], spacing) };
  };
  const steady = { initial: { steady: true } };
  return { implicit: run(spacing === 1 ? steady : {}), picard: published && run(AS_PUBLISHED) };
}

async function solveAll() {
  const waiting = [...CASES];
  const work = async () => {
    const worker = new Worker(new URL(import.meta.url));
    for (let next = waiting.shift(); next; next = waiting.shift()) {
      worker.postMessage(next);
      Object.assign(next, await new Promise((resolve) => worker.once("message", resolve)));
    }
    await worker.terminate();
  };
  await Promise.all(Array.from({ length: Math.min(3, availableParallelism()) }, work));
}

function table() {
  const figure = (value) => (value ? Number(value.toPrecision(2)) : "");
  const rows = CASES.map(({ name, spacing, published, limit, implicit, picard }) =>
    [name, spacing, figure(implicit.error), figure(limit), figure(picard?.error), figure(published)].join(
      " | ",
    ),
  );
  const head = [
    "Channel | Δx, m | `implicit` | Its limit | `picard` | Published",
    Array(6).fill("---").join(" | "),
  ];
  return [...head, ...rows].map((row) => `| ${row} |`).join("\n");
}

function plot() {
  const panels = ["Gaussian", "wavy", "rain"].map((name) => {
    const { implicit, picard } = CASES.find((each) => each.name === name && each.spacing === 1);
    const errors = ({ depths }) =>
      Array.from(depths, (depth, x) => 100 * (depth / CHANNELS[name].depth(x) - 1));
    return { title: `${name}, Δx = 1 m`, lines: { implicit: errors(implicit), picard: errors(picard) } };
  });
  return drawPlot(panels, { x: "distance, m", y: "error in depth, %" });
}

if (isMainThread) {
  await solveAll();
  console.log(`RMSE of the depths, %\n${table()}`);
  for (const { name, spacing, published, limit, implicit, picard } of CASES) {
    if (implicit.error < (limit ?? Infinity) && (!published || picard.error < PICARD_MARGIN * published))
      continue;
    console.error(`The ${name} channel at ${spacing} m misses its limit.`);
    process.exitCode = 1;
  }
  if (process.argv.includes("--write")) {
    const page = readFileSync(docs("science/verification.md"), "utf8");
    writeFileSync(docs("science/verification.md"), page.replace(/^\| Channel \|.*?\n\n/ms, `${table()}\n\n`));
    writeFileSync(docs("images/channels.svg"), plot());
  }
} else {
  parentPort.on("message", (each) => parentPort.postMessage(solve(each)));
}
