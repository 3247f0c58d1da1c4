import { cpSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openResults } from "../../bmi/index.js";
import { exportVtk } from "../../src/results/export/vtk.js";
import { estavelle, folderWith, ROOT } from "../support/files.js";
import { refusal, runToEnd, start } from "../support/models.js";
import { contentOf, pipeStorm } from "../support/results.js";

function record(folder, output, force = false) {
  const model = start(pipeStorm({ time: { end: 120 }, output }));
  model.start_recording(folder, force);
  runToEnd(model, () => model.record()).finalize();
  return folder;
}

test("force leaves exactly the new results and the user's own files, wherever those are", () => {
  const folder = record(folderWith(), { variables: "all", observe: { nodes: [1] } });
  exportVtk(folder);
  const own = [
    "notes.txt",
    "checkpoint.bin",
    "results.zarr/a.txt",
    "results.zarr/volume/b",
    "results-vtk/mine.vtp",
  ];
  for (const name of own) writeFileSync(join(folder, name), "mine");
  const before = contentOf(folder);
  refusal("results_exist", () => record(folder, {}));
  expect(contentOf(folder)).toEqual(before);
  record(folder, { variables: ["head"] }, true);
  const fresh = contentOf(record(folderWith(), { variables: ["head"] }));
  expect(contentOf(folder)).toEqual({ ...fresh, ...Object.fromEntries(own.map((name) => [name, "mine"])) });
});

test.each(["observations.csv", "balance.csv", "run-info.json", "results.zarr/.zgroup"])(
  "a %s that no run wrote is not overwritten, even with force",
  (name) => {
    const folder = folderWith({ [name]: "{}" });
    const { message } = refusal("results_exist", () => record(folder, { observe: { nodes: [1] } }, true));
    expect(message).toContain(name.split("/")[0]);
    expect(contentOf(folder)).toEqual({ [name]: "{}" });
  },
);

test("the user's observations.csv is neither removed nor read by a run that observes nothing", () => {
  const folder = record(record(folderWith({ "observations.csv": "time,value\n0,1\n" }), {}), {}, true);
  expect(contentOf(folder)["observations.csv"]).toBe("time,value\n0,1\n");
  expect(openResults(folder).observations()).toEqual([]);
});

test("a file that the model reads is not replaced by its results", () => {
  const model = pipeStorm();
  model.boundaries[0].value = { file: "boundaries.csv" };
  const folder = folderWith({ "model.json": model, "boundaries.csv": "time,flow\n0,0.1\n" });
  const before = contentOf(folder);
  const { status, stderr } = estavelle(folder, "run", "model.json", "--out", ".", "--force");
  expect([status, stderr, contentOf(folder)]).toEqual([
    2,
    expect.stringContaining("reads boundaries.csv"),
    before,
  ]);
});

test("results of the first format are replaced with force", () => {
  const folder = folderWith();
  cpSync(join(ROOT, "test/fixtures/format-1"), folder, { recursive: true });
  refusal("results_exist", () => record(folder, {}));
  expect(openResults(record(folder, {}, true)).summary.nodes).toBe(5);
  expect(existsSync(join(folder, "state.bin"))).toBe(true);
});

test("an export replaces an earlier one, but not a file of the user's", () => {
  const folder = record(folderWith(), { interval: 60 });
  expect([exportVtk(folder), exportVtk(folder, { every: 5 })]).toEqual([3, 2]);
  const frames = Object.keys(contentOf(folder, "results-vtk"));
  expect(frames.sort()).toEqual(["000000.vtp", "000002.vtp"]);
  refusal("unknown_variable", () => exportVtk(folder, { variables: ["volume"] }));
  expect(existsSync(join(folder, "results.pvd"))).toBe(true);
  refusal("results_exist", () => exportVtk(record(folderWith({ "results.pvd": "mine" }), {})));
});
