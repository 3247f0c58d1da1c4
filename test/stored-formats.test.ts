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
      // The saved half of the run had no loss at the chamber.
      0.02,
    );
  },
);

function loadFixture(name) {
  const folder = join(ROOT, "test/fixtures", name);
  const model = start(join(folder, "model.yaml"));
  const saved = readJson(folder, "state.json");
  model.load_state(readFileSync(join(folder, "state.bin")));
  expect([...model.get_value("depth")]).toEqual(saved.depth);
  return { model, saved };
}

test("a model with a weir, an orifice, a valve and a sloping chamber opens with its state", () => {
  const { model, saved } = loadFixture("fittings-1");
  expectWithin(model.get_water_balance().storage, saved.balance.storage, 1e-12);
  expectBalanced(runToEnd(model));
});

test("a state from before shafts held wedges keeps its levels, and books the water that they no longer hold", () => {
  const { model, saved } = loadFixture("shaft-1");
  const { storage, removed_by_setting } = model.get_water_balance();
  expect(storage).toBeLessThan(Math.PI * saved.depth[0]);
  expectWithin(storage + removed_by_setting, saved.balance.storage, 1e-6);
  expect(model.get_solute_balance().dye.relative_error).toBe(0);
  model.set_value("dye_concentration", [1, 1]);
  expectWithin(model.get_solute_balance().dye.storage, storage, 1e-9);
  expectBalanced(runToEnd(model));
});
