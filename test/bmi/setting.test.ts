import { expect, test } from "vitest";
import {
  expectBalanced,
  expectWithin,
  line,
  observe,
  refusal,
  runToEnd,
  start,
  stormModel,
  sum,
} from "../support/models.js";
import { randomModel } from "../support/random-network.js";

function channel(boundaries = [], initial = { depth: 1 }) {
  const network = line(2, 10, { shape: "rectangle", width: 2, manning: 0.03 });
  return start({ network, initial, boundaries, time: { end: 3000, step: 100 } });
}
const OUTLET = { name: "outlet", type: "depth", nodes: [2], value: 1 };

test.each([
  ["recharge", [0, 0], /length 2.*length 3/],
  ["recharge", [1, Number.NaN, 0], /recharge at node "1".*NaN/],
  ["recharge", [1, "2", 0], /index 1/],
  ["recharge", 5, /array/],
  ["diffuse_recharge", [1, Infinity], /conduit "1"/],
  ["conductance", [1, 1, -1], /node "2".*at least 0/],
  ["matrix_head", [1, 1, -Infinity], /finite/],
  ["fixed_head", [1, 1e30, 1], /node "1".*within/],
  ["depth", [2, 2, -0.1], /node "2"/],
  ["head", [2, 2, -0.1], /the floor/],
  ["head", [2, Number.NaN, 2], /NaN/],
  ["discharge", [1, Number.NaN], /conduit "1"/],
  ["velocity", [1, 1], /cannot be set/],
])("set_value(%s, %j) is refused with nothing changed", (name, values, reason) => {
  const model = channel([OUTLET]);
  const before = model.save_state();
  expect(refusal("invalid_value", () => model.set_value(name, values)).message).toMatch(reason);
  expect(model.save_state()).toEqual(before);
});

test.each([
  [
    [0, 3],
    [1, 1],
  ],
  [
    [0, -1],
    [1, 1],
  ],
  [
    [0, 0.5],
    [1, 1],
  ],
  [
    [0, 0],
    [1, 2],
  ],
  [[0, 1], [1]],
])("setting indices %j to %j is refused with nothing changed", (indices, values) => {
  const model = channel();
  refusal("invalid_value", () => model.set_value_at_indices("recharge", indices, values));
  expect([...model.get_value("recharge")]).toEqual([0, 0, 0]);
});

test.each([
  ["recharge", Number.NaN],
  ["conductance", -1],
  ["fixed_head", Infinity],
])("a bad %s written through the pointer is refused at the next update", (name, value) => {
  const model = channel();
  const pointer = model.get_value_ptr(name);
  pointer[1] = value;
  const before = observe(model);
  expect(refusal("invalid_value", () => model.update()).message).toContain(`${name} at node "1"`);
  expect(observe(model)).toEqual(before);
  pointer[1] = 0;
  model.update();
  expect(model.get_current_time()).toBe(100);
});

test("writing through a pointer is the same as set_value, and setting what is there changes nothing", () => {
  const [written, set] = [start(stormModel()), start(stormModel())];
  for (let k = 0; k < 20; k++) {
    written.get_value_ptr("recharge")[7] = 0.01 * (k >> 2);
    set.set_value_at_indices("recharge", [7], [0.01 * (k >> 2)]);
    for (const name of ["depth", "head", "discharge", "matrix_head"])
      set.set_value(name, set.get_value(name));
    for (const model of [written, set]) model.update();
  }
  expect(observe(written)).toEqual(observe(set));
});

test("recharge adds to the file's inflow, and stays as set", () => {
  const model = channel([{ type: "inflow", nodes: [0], value: 0.1 }, OUTLET]);
  model.set_value("recharge", [0.2, 0, 0]);
  model.set_value("diffuse_recharge", [0, 0.01]);
  expectWithin(runToEnd(model).get_value("outflow")[2], 0.4, 1e-3);
  expect([...model.get_value("recharge")]).toEqual([0.2, 0, 0]);
  expectBalanced(model);
});

test("fixed_head wins over the file, and NaN hands the node back", () => {
  const model = channel([OUTLET]);
  for (const [fixed, level] of [
    [[Number.NaN, Number.NaN, 1.5], 1.5],
    [[Number.NaN, Number.NaN, Number.NaN], 1],
  ]) {
    model.set_value("fixed_head", fixed);
    model.update_until(model.get_current_time() + 1e5);
    expect(model.get_value("head")[2]).toBe(level);
    expect(model.get_value("head")[0]).toBeCloseTo(level, 3);
    expect(model.get_value("outflow_volume")[2]).toBeCloseTo(40 * (1 - level), 2);
  }
  expectBalanced(model);
});

test("matrix_head wins over the file's, and without either the floor counts", () => {
  const model = channel([
    { type: "depth", nodes: "all", value: 1 },
    { type: "exchange", nodes: [0, 1], head: 3, conductance: 0.5 },
  ]);
  expect([...model.get_value("conductance")]).toEqual([0.5, 0.5, 0]);
  expect([...model.get_value("exchange")]).toEqual([1, 1, 0]);
  model.set_value("matrix_head", [Number.NaN, 5, Number.NaN]);
  model.set_value_at_indices("conductance", [2], [0.25]);
  model.update();
  expect([...model.get_value("exchange")]).toEqual([1, 2, -0.25]);
  for (const [node, volume] of [100, 200, -25].entries()) {
    expect(model.get_value("exchange_volume")[node]).toBeCloseTo(volume, 10);
    expect(model.get_value("outflow_volume")[node]).toBeCloseTo(volume, 10);
  }
});

test("water added or removed by setting the state shows in the balance", () => {
  const model = channel();
  model.set_value("depth", [2, 1, 0.5]);
  expect([...model.get_value("head")]).toEqual([2, 1, 0.5]);
  expect(model.get_water_balance()).toMatchObject({
    inflow: 10,
    outflow: 5,
    added_by_setting: 10,
    removed_by_setting: 5,
    storage_change: 5,
    relative_error: 0,
  });
  expectWithin(sum(runToEnd(model).get_value("volume")), 45, 1e-9);
});

test("a discharge takes effect where there is water to carry it", () => {
  const model = channel();
  model.set_value("discharge", [0.5, -0.2]);
  expect([...model.get_value("discharge")]).toEqual([0.5, -0.2]);
  expectWithin(model.get_value("velocity")[1], -0.1, 1e-8);
  model.update_until(0.01);
  expectWithin(model.get_value("volume")[1] - 20, 0.007, 0.01);
  expect(
    refusal("invalid_value", () => channel([], { depth: 0 }).set_value("discharge", [0.5, 0])).message,
  ).toMatch(/Set the depths first/);
});

test("the discharges that a draining model reports can be scaled and set again", () => {
  for (let seed = 0; seed < 40; seed++) {
    const model = start(randomModel(seed));
    runToEnd(model, () => {
      const scaled = model.get_value("discharge").map((flow) => 1.01 * flow);
      model.set_value("discharge", scaled);
      expect(model.get_value("discharge")).toEqual(scaled);
    });
  }
});
