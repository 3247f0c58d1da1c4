import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { estavelle, folderWith, ROOT, readColumns, readJson } from "./support/files.js";
import { expectBalanced, expectWithin, runToEnd, start } from "./support/models.js";

// Written by the first release. They test that old files still open, not that the numbers are right.
const FIXTURES = join(ROOT, "test/fixtures/format-1");

test("a format 1 state opens whole, and the run goes on from it", () => {
  const model = start(join(FIXTURES, "model.yaml"));
  const saved = readJson(FIXTURES, "state-values.json");
  model.load_state(readFileSync(join(FIXTURES, "state.bin")));
  expect(model.get_current_time()).toBe(saved.time);
  expect(model.get_boundary_flows()).toEqual(saved.boundaries);
  for (const [name, values] of Object.entries(saved.values)) {
    expect([...model.get_value(name)], name).toEqual(values.map((value) => value ?? Number.NaN));
  }
  expectBalanced(runToEnd(model));
  expectWithin(model.get_boundary_flows()[0].volume, 180, 1e-12);
});

test("a format 1 model still gives results with all that format 1 results had", () => {
  const out = folderWith();
  expect(estavelle(FIXTURES, "run", "model.yaml", "--out", out).status).toBe(0);
  const shape = (value) =>
    typeof value === "object"
      ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, shape(item)]))
      : typeof value;
  expect(shape(readJson(out, "summary.json"))).toMatchObject(shape(readJson(FIXTURES, "summary.json")));
  const [now, then] = [out, FIXTURES].map((folder) => readColumns(folder, "boundaries.csv"));
  expect(Object.keys(now)).toEqual(Object.keys(then));
  expect([now.time, now.storm]).toEqual([then.time, then.storm]);
});

test.each(["implicit", "picard"])(
  "a model with outlets, chambers and tabulated sections opens with its %s state",
  (scheme) => {
    const file = (ending) => join(ROOT, "test/fixtures/physics-1", `${scheme}.${ending}`);
    const [model, unbroken] = [start(file("yaml")), start(file("yaml"))];
    model.load_state(readFileSync(file("bin")));
    expect({ depth: [...model.get_value("depth")], boundaries: model.get_boundary_flows() }).toEqual(
      readJson(file("json")),
    );
    expectWithin(
      runToEnd(model).get_boundary_flows()[4].volume,
      runToEnd(unbroken).get_boundary_flows()[4].volume,
      0.01,
    );
  },
);
