import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { folderWith, node, ROOT } from "../support/files.js";
import { expectBalanced, observe, refusal, runToEnd, start, stormModel } from "../support/models.js";

function midFlood(config = stormModel()) {
  const model = start(config);
  model.set_value_at_indices("recharge", [9], [0.02]);
  for (let k = 0; k < 14; k++) model.update();
  return model;
}

function widened() {
  const config = stormModel();
  config.network.generate.cave.diameter = [0.6, 1.5];
  return config;
}

test("a state saved mid-flood continues bit for bit in a new process", () => {
  const model = midFlood();
  model.get_value_ptr("matrix_head")[4] = 7;
  const script = `
    import { readFileSync } from "node:fs";
    import { Estavelle } from "${pathToFileURL(join(ROOT, "dist/index.js"))}";
    const model = new Estavelle();
    model.initialize("model.json");
    model.load_state(readFileSync("flood.bin"));
    while (model.get_current_time() < model.get_end_time()) model.update();
    console.log(Buffer.from(model.save_state()).toString("base64"));`;
  const folder = folderWith({
    "model.json": stormModel(),
    "flood.bin": model.save_state(),
    "resume.mjs": script,
  });
  const resumed = start(stormModel());
  resumed.load_state(Buffer.from(node(folder, "resume.mjs").stdout, "base64"));
  runToEnd(model);
  expect(model.get_value("outflow_volume")[0]).toBeGreaterThan(100);
  expect(observe(resumed)).toEqual(observe(model));
  expect(resumed.save_state()).toEqual(model.save_state());
});

test("a step can be repeated from a saved state, as an iterating coupler does", () => {
  const [model, unbroken] = [midFlood(), midFlood()];
  for (let k = 0; k < 20; k++) {
    const saved = model.save_state();
    model.get_value_ptr("matrix_head").fill(50);
    model.update();
    model.load_state(saved);
    expect(observe(model)).toEqual(observe(unbroken));
    for (const each of [model, unbroken]) each.update();
  }
});

test("the bytes need not be aligned", () => {
  const [model, fresh] = [midFlood(), start(stormModel())];
  fresh.load_state(Uint8Array.from([0, ...model.save_state()]).subarray(1));
  expect(observe(fresh)).toEqual(observe(model));
});

test.each([
  ["a flipped bit", (bytes) => bytes.with(5000, bytes[5000] ^ 1), /damaged/],
  ["a cut", (bytes) => bytes.subarray(0, -9), /damaged/],
  ["a later format", (bytes) => bytes.with(4, 2), /format 2.*Upgrade/],
  ["no bytes", () => new Uint8Array(), /not a saved state/],
  ["a path", () => "state.bin", /pass the bytes/],
  ["another network", () => start(stormModel(4)).save_state(), /other ids or connections/],
  ["other diameters", () => start(widened()).save_state(), /initial\.state/],
])("a state with %s is refused with nothing changed", (_, spoil, reason) => {
  const model = midFlood();
  const before = model.save_state();
  expect(
    refusal("invalid_state", () => model.load_state(spoil(start(stormModel()).save_state()))).message,
  ).toMatch(reason);
  expect(model.save_state()).toEqual(before);
});

test("initial.state warm-starts a model with other diameters from the depths and flows alone", () => {
  const source = midFlood();
  const initial = { state: "flood.bin" };
  const folder = folderWith({
    "flood.bin": source.save_state(),
    "wider.json": { ...widened(), initial },
    "other.json": { ...stormModel(4), initial },
  });
  const model = start(join(folder, "wider.json"));
  for (const name of ["depth", "discharge"]) expect(model.get_value(name)).toEqual(source.get_value(name));
  expect([
    model.get_current_time(),
    model.get_water_balance().inflow,
    model.get_value("recharge")[9],
  ]).toEqual([0, 0, 0]);
  expectBalanced(runToEnd(model));
  expect(refusal("invalid_model", () => start(join(folder, "other.json"))).message).toMatch(
    /initial\.state.*other ids/,
  );
});
