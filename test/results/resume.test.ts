import { spawnSync } from "node:child_process";
import { rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import { openResults } from "../../bmi/index.js";
import { OutputFolder } from "../../src/formats/output-folder.js";
import { loadWithSources } from "../../src/input/load-with-sources.js";
import { recordRun } from "../../src/results/write/record-run.js";
import { Recorder } from "../../src/results/write/recorder.js";
import { resume } from "../../src/results/write/resume.js";
import { Simulation } from "../../src/simulation/simulation.js";
import { estavelle, folderWith, node, ROOT } from "../support/files.js";
import { start } from "../support/models.js";
import { contentOf, dyeTrace, pipeStorm } from "../support/results.js";

const CLI = join(ROOT, "dist/cli.js");

/** Runs model.json, and interrupts it after so many stops. */
async function runFor(cwd, out, { stops = Infinity, isResumed = false } = {}) {
  const { model, sources } = loadWithSources(join(cwd, "model.json"));
  const simulation = new Simulation(model);
  const folder = new OutputFolder(join(cwd, out));
  const recorder = isResumed
    ? resume(simulation, folder, sources)
    : new Recorder(simulation, folder, { sources });
  return recorder && recordRun(simulation, recorder, async () => --stops > 0);
}

/** What is in `out` can be read, and is the first part of an unbroken run. */
async function expectFirstPart(cwd) {
  await runFor(cwd, "unbroken");
  const [part, whole] = ["out", "unbroken"].map((name) => openResults(join(cwd, name)));
  const lists = (results) => [
    results.fields.times,
    results.fields.series("discharge", 2),
    results.table("boundaries").get("spring"),
    results.observations().at(-1).values,
  ];
  lists(part).forEach((values, k) => {
    expect(values.length).toBeGreaterThan(1);
    expect(values.length).toBeLessThan(lists(whole)[k].length);
    expect(values).toEqual(lists(whole)[k].slice(0, values.length));
  });
  return part;
}

test("however often a run is interrupted, it ends with the bytes of an unbroken one", async () => {
  const cwd = folderWith({ "model.json": dyeTrace({ time: { end: 400, step: 30 } }) });
  await runFor(cwd, "unbroken");
  const stops = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(stops, async (counts) => {
    rmSync(join(cwd, "out"), { recursive: true, force: true });
    for (const [k, stops] of [...counts, Infinity].entries())
      await runFor(cwd, "out", { stops, isResumed: k > 0 });
    expect(contentOf(cwd, "out")).toEqual(contentOf(cwd, "unbroken"));
  });
  await fc.assert(property, { seed: 3, numRuns: 10 });
});

test.each([
  [
    "SIGINT",
    270,
    { signal: "SIGINT", stderr: /^Interrupted at \d+ s.*--resume/s },
    "interrupted",
    /from [1-9]/,
  ],
  ["SIGTERM", 270, { signal: "SIGTERM", stderr: /^Interrupted/ }, "interrupted", /from [1-9]/],
  ["SIGKILL", 150, { signal: "SIGKILL", stderr: /^$/ }, undefined, /from 0 s/],
  ["SIGKILL", 270, { signal: "SIGKILL", stderr: /^$/ }, undefined, /from [1-9]/],
  [
    "ENOSPC",
    270,
    { status: 1, stderr: /^Cannot write out.*: the disk is full.*--resume/s },
    undefined,
    /from [1-9]/,
  ],
])(
  "%s at write %i leaves results that can be read and resumed",
  async (mishap, nth, ending, status, from) => {
    const cwd = folderWith({ "model.json": pipeStorm() });
    const preload = `${pathToFileURL(join(ROOT, "test/support/mishap.mjs"))}?${mishap}=${nth}`;
    const stopped = node(cwd, "--import", preload, CLI, "run", "model.json");
    expect(stopped).toMatchObject({ ...ending, stderr: expect.stringMatching(ending.stderr) });
    expect((await expectFirstPart(cwd)).summary?.status).toBe(status);
    expect(estavelle(cwd, "run", "model.json", "--resume").stdout).toMatch(from);
    expect(contentOf(cwd, "out")).toEqual(contentOf(cwd, "unbroken"));
  },
);

test.skipIf(process.platform === "win32")(
  "a real limit on file size is a clear error, and leaves whole rows",
  async () => {
    const observe = { nodes: "all", conduits: "all", interval: 10 };
    const cwd = folderWith({ "model.json": pipeStorm({ output: { interval: 60, observe } }) });
    const limited = ["-c", 'ulimit -f 32 && exec "$@"', "sh", process.execPath, CLI, "run", "model.json"];
    const { status, stderr } = spawnSync("sh", limited, { cwd, encoding: "utf8" });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^Cannot write out.observations.csv: the file is larger/),
    ]);
    expect(contentOf(cwd, "out")["observations.csv"]).toMatch(/,m s-1\n$/);
    expect((await expectFirstPart(cwd)).summary).toMatchObject({
      status: "failed",
      error: { code: "output_failed" },
    });
  },
);

const RAIN = "time,value\n0,0.01\n300,0.4\n";

test.each([
  [/model.json has changed/, (cwd) => writeFileSync(join(cwd, "model.json"), JSON.stringify(pipeStorm()))],
  [/rain.csv has changed/, (cwd) => writeFileSync(join(cwd, "rain.csv"), RAIN.replace("0.4", "0.5"))],
  [
    /checkpoint.bin cannot be used, as it is damaged/,
    (cwd) => truncateSync(join(cwd, "out/checkpoint.bin"), 99),
  ],
  [/balance.csv is missing or cut short/, (cwd) => truncateSync(join(cwd, "out/balance.csv"), 99)],
  [/head\/0.0 is missing/, (cwd) => rmSync(join(cwd, "out/results.zarr/head/0.0"))],
  [/holds no run that can be resumed/, (cwd) => rmSync(join(cwd, "out/run-info.json"))],
])("resuming is refused, with nothing changed: %s", async (message, spoil) => {
  const model = pipeStorm();
  model.boundaries[0].value = { file: "rain.csv" };
  const cwd = folderWith({ "model.json": model, "rain.csv": RAIN });
  await runFor(cwd, "out", { stops: 5 });
  spoil(cwd);
  const before = contentOf(cwd, "out");
  await expect(runFor(cwd, "out", { isResumed: true })).rejects.toMatchObject({
    code: "invalid_results",
    message: expect.stringMatching(message),
  });
  expect(contentOf(cwd, "out")).toEqual(before);
});

test("resuming a finished run does nothing", async () => {
  const cwd = folderWith({ "model.json": pipeStorm() });
  await runFor(cwd, "out");
  const before = contentOf(cwd, "out");
  expect(estavelle(cwd, "run", "model.json", "--resume")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("already finished"),
  });
  expect(contentOf(cwd, "out")).toEqual(before);
});

test("a checkpoint can start another model", async () => {
  const cwd = folderWith({ "model.json": pipeStorm({ output: {} }) });
  await runFor(cwd, "out", { stops: 5 });
  const model = start(pipeStorm({ initial: { state: join(cwd, "out/checkpoint.bin") } }));
  expect(model.get_value("depth")).toEqual(openResults(join(cwd, "out")).fields.frame("depth", 5));
});
