import { expect, test } from "vitest";
import { expectBalanced, expectWithin, line, nodesAt, runToEnd, start, sum } from "../support/models.js";

const CHANNEL = { shape: "rectangle", width: 1, manning: 0.03 };
const flowOf = (model, name) => model.get_boundary_flows().find((flow) => flow.name === name);

function floodedPipe(boundary, time) {
  return start({
    network: line(4, 10, { diameter: 1, manning: 0.03 }),
    initial: { head: 5 },
    boundaries: [
      { name: "in", ...boundary },
      { name: "out", type: "head", nodes: [4], value: 5 },
    ],
    time,
  });
}

test.each([
  ["linear", 100 * 0.1 + 1 * 0.55 + 2 * 0.6 + 897 * 0.2],
  ["step", 101 * 0.1 + 2 * 1 + 897 * 0.2],
])(
  "a %s series gives its exact volume, even for a spike far shorter than the update",
  (interpolation, volume) => {
    const value = { times: [100, 101, 103], values: [0.1, 1, 0.2], interpolation };
    const model = runToEnd(floodedPipe({ type: "inflow", nodes: [0], value }, { end: 1000, step: 1000 }));
    expectWithin(flowOf(model, "in").volume, volume, 1e-12);
    expectWithin(model.get_value("outflow_volume")[4], volume, 1e-6);
  },
);

test("steps land on breakpoints, so a brief high tide is not stepped over", () => {
  const value = { times: [0, 500, 510], values: [5, 6, 5], interpolation: "step" };
  const model = floodedPipe({ type: "head", nodes: [0], value }, { end: 1000, step: 1000 });
  expect(flowOf(runToEnd(model), "out").volume).toBeGreaterThan(5);
});

test("rates are those at the current time, not the mean of a long step", () => {
  const value = { times: [0, 3600, 7200], values: [0, 0.2, 0.05] };
  const model = floodedPipe({ type: "inflow", nodes: [0], value }, { end: 7200, step: 3600 });
  for (const rate of [0.2, 0.05]) {
    model.update();
    expect(flowOf(model, "in").rate).toBe(rate);
    expectWithin(flowOf(model, "out").rate, rate, 1e-4);
  }
});

test.each([
  [{ type: "inflow", nodes: [0, 1, 4], value: 0.3 }, 0.9],
  [{ type: "inflow", nodes: [0, 1, 4], value: 0.3, split: true }, 0.3],
  [{ type: "diffuse", conduits: [0, 3], value: 0.01 }, 0.2],
  [{ type: "diffuse", conduits: "all", value: -0.01 }, -0.4],
])("%j puts in %f m³/s", (boundary, rate) => {
  const model = runToEnd(floodedPipe(boundary, { end: 600 }));
  expectWithin(flowOf(model, "in").volume, 600 * rate, 1e-12);
  expectWithin(model.get_value("outflow")[4], rate, 1e-6);
});

test("inflow and outflow are gross, also where two boundaries cancel at one node", () => {
  const model = start({
    network: line(2, 10, CHANNEL),
    initial: { depth: 1 },
    boundaries: [0.1, -0.1].map((value) => ({ type: "inflow", nodes: [1], value })),
    time: { end: 100 },
  });
  model.update_until(100);
  const { inflow, outflow, storage_change } = model.get_water_balance();
  for (const volume of [inflow, outflow]) expect(volume).toBeCloseTo(10, 12);
  expect(storage_change).toBeCloseTo(0, 12);
});

test("a rising held level fills its own node through the boundary", () => {
  const model = start({
    network: line(1, 10, CHANNEL),
    boundaries: [{ name: "lake", type: "depth", nodes: "all", value: { times: [0, 100], values: [1, 2] } }],
    time: { end: 100 },
  });
  expect([...model.get_value("depth")]).toEqual([1, 1]);
  model.update_until(50);
  expect(flowOf(model, "lake").rate).toBeCloseTo(-0.1, 12);
  expect(flowOf(model, "lake").volume).toBeCloseTo(-5, 12);
});

test("a head below the floor holds the node dry, and gives no water", () => {
  const model = start({
    network: line(2, 10, CHANNEL, 0.01),
    boundaries: [{ type: "head", nodes: [2], value: -3 }],
    time: { end: 100 },
  });
  expect([...runToEnd(model).get_value("depth")]).toEqual([0, 0, 0]);
  expect(model.get_notes().join()).toMatch(/Held dry.*node 2/);
});

test.each(["file", "recharge"])("a withdrawal by %s takes only what is there, and says how much", (way) => {
  const model = start({
    network: line(4, 10, { diameter: 1, manning: 0.03 }, 0.01),
    initial: { depth: 0.02 },
    boundaries: way === "file" ? [{ type: "inflow", nodes: [4], value: -1 }] : [],
    time: { end: 36_000, step: 600 },
  });
  if (way === "recharge") model.set_value_at_indices("recharge", [4], [-1]);
  const there = sum(model.get_value("volume"));
  runToEnd(model, () => expect(Math.min(...model.get_value("depth"))).toBeGreaterThanOrEqual(0));
  const { outflow, unmet_withdrawal } = model.get_water_balance();
  expect(outflow).toBeLessThanOrEqual(there * (1 + 1e-9));
  expectWithin(outflow, there, 1e-3);
  expectWithin(outflow + unmet_withdrawal, 36_000, 1e-12);
  expect(model.get_value("unmet_withdrawal_volume")[4]).toBe(unmet_withdrawal);
  expectBalanced(model);
});

test("a lone node keeps what it is given", () => {
  const model = start({
    network: { nodes: nodesAt([0, 0], [10, 0], [50, 0]), conduits: [{ from: 0, to: 1 }], defaults: CHANNEL },
    boundaries: [{ type: "inflow", nodes: "all", value: 1e-4 }],
    time: { end: 600 },
  });
  expectWithin(runToEnd(model).get_value("volume")[2], 0.06, 1e-9);
  expect(model.get_notes().join()).toMatch(/Joined to no conduit.*node 2.*no way out/);
});

test.each([
  [0.01, 0.01],
  [0.5, 0.1],
])("asking %f m³/s of a node that is held dry takes %f from the stream through it", (asked, taken) => {
  const model = start({
    network: line(4, 50, { diameter: 1, manning: 0.03 }, 0.05),
    boundaries: [
      { type: "inflow", nodes: [0], value: 0.1 },
      { name: "pump", type: "inflow", nodes: [4], value: -asked },
      { type: "depth", nodes: [4], value: 0 },
    ],
    time: { end: 3600 },
  });
  expect(flowOf(runToEnd(model), "pump").rate).toBeCloseTo(-taken, 6);
  expect(model.get_value("outflow")[4]).toBeCloseTo(0.1 - taken, 6);
  expectBalanced(model);
});
