// Runs the job on standard input in this process, and prints its time and memory as JSON.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Estavelle } from "../../dist/index.js";

/** What an iteration reads of each conduit: its record, its node's, and its share of the matrix. */
const BYTES_PER_CONDUIT = 300;
const job = JSON.parse(readFileSync(0, "utf8"));
const peakBytes = () => 1024 * process.resourceUsage().maxRSS;

function secondsOf(work) {
  const began = performance.now();
  work();
  return (performance.now() - began) / 1000;
}

/** The job's model, started from the flow that `warm.model` has at `warm.time`, under the inflow of that time. */
function warmStarted({ model, warm }, folder) {
  const first = new Estavelle();
  first.initialize(warm.model);
  first.update_until(warm.time);
  writeFileSync(join(folder, "state.bin"), first.save_state());
  const shift = (value) =>
    value.times ? { ...value, times: value.times.map((time) => time - warm.time) } : value;
  const boundaries = model.boundaries.map((boundary) => ({ ...boundary, value: shift(boundary.value) }));
  return { ...model, boundaries, initial: { state: join(folder, "state.bin") } };
}

function stepEstavelle() {
  const folder = mkdtempSync(join(tmpdir(), "estavelle-"));
  const config = job.warm ? warmStarted(job, folder) : job.model;
  const idleBytes = peakBytes();
  const model = new Estavelle();
  const setup = secondsOf(() => model.initialize(config));
  rmSync(folder, { recursive: true });
  const end = model.get_end_time();
  const seconds = secondsOf(() => {
    while (model.get_current_time() < end)
      model.update_until(Math.min(end, model.get_current_time() + model.get_time_step()));
  });
  const conduits = model.get_grid_edge_count(0);
  const measured = {
    setup,
    seconds,
    conduits,
    idleBytes,
    peakBytes: peakBytes(),
    balance: model.get_water_balance().relative_error,
  };
  // A saved state's header holds the solver's counts.
  const state = Buffer.from(model.save_state());
  const { iterations } = JSON.parse(state.subarray(12, 12 + state.readUInt32LE(8))).numbers.effort;
  return { ...measured, iterations, streaming: job.streams && streamingNanoseconds(conduits) };
}

/** Two passes that read and write every byte, as the two sweeps of an iteration may. */
function streamingNanoseconds(conduits) {
  const bytes = new Uint8Array(conduits * BYTES_PER_CONDUIT).fill(1);
  const times = Array.from({ length: 9 }, () => secondsOf(() => bytes.copyWithin(0, 64).copyWithin(64, 0)));
  return (1e9 * Math.min(...times)) / conduits;
}

async function stepBaseline() {
  const { simulate } = await import(pathToFileURL(job.baseline).href);
  const { seconds, balance, iterations } = simulate(job.path);
  return { seconds, balance, iterations, peakBytes: peakBytes() };
}

console.log(JSON.stringify(job.baseline ? await stepBaseline() : stepEstavelle()));
