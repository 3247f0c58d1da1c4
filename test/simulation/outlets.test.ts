import { expect, test } from "vitest";
import { expectBalanced, expectWithin, G, nodesAt, refusal, runToEnd, start } from "../support/models.js";

const channel = (slope, section, outlet, inflow = 0.5) => ({
  network: { generate: { line: { nodes: 101, spacing: 2, slope } }, defaults: { manning: 0.02, ...section } },
  boundaries: [
    { type: "inflow", nodes: [0], value: inflow },
    { name: "out", nodes: [100], ...outlet },
  ],
  time: { end: 7200, step: 600 },
});
const WIDE = { shape: "wide", width: 1 };
const settle = (model) => {
  const run = runToEnd(start(model));
  expectBalanced(run);
  return run;
};

// Critical depth is (q²/g)^⅓, and normal depth (q·n/√S)^(3/5).
test.each([
  ["mild", 0.0005, Math.cbrt(0.25 / G)],
  ["level", 0, Math.cbrt(0.25 / G)],
  ["steep", 0.05, (0.01 / Math.sqrt(0.05)) ** 0.6],
])("an outfall on a %s slope", (_, slope, depth) => {
  const model = settle(channel(slope, WIDE, { type: "outfall" }));
  expectWithin(model.get_value("depth")[100], depth, 1e-3);
  expectWithin(model.get_value("outflow")[100], 0.5, 1e-4);
  expectWithin(model.get_boundary_flows()[1].volume, model.get_value("outflow_volume")[100], 1e-12);
});

// Half full, a circle has A = πD²/8 and W = D, and critical flow is A·√(gA/W).
test("an outfall from a pipe is critical, and never rises above the crown", () => {
  const area = Math.PI / 8;
  const half = settle(channel(0, { diameter: 1 }, { type: "outfall" }, area * Math.sqrt(G * area)));
  expectWithin(half.get_value("depth")[100], 0.5, 1e-3);
  const flood = settle(channel(0, { diameter: 1 }, { type: "outfall" }, 20));
  expectWithin(flood.get_value("depth")[100], 1, 0.01);
});

test.each([
  [{ coefficient: 2, level: 0.3 }, 0.3 + (0.5 / 2) ** 2],
  [{ coefficient: 0.1, level: 3, exponent: 1 }, 8],
  [{ coefficient: 1.7, exponent: 1.5 }, (0.5 / 1.7) ** (2 / 3)],
  [{ coefficient: 0.25, level: -2 }, 2],
  [{ rating: { heads: [0, 0.4, 0.5, 1.5], flows: [0, 0, 0.1, 0.9] } }, 1],
  [{ level: 2, rating: { heads: [0, 1], flows: [0, 0.25] } }, 4],
])("a spring %j settles at the head of its law", (law, head) => {
  const model = settle(channel(0.001, { diameter: 1 }, { type: "spring", ...law }));
  expectWithin(model.get_value("head")[100], head, 1e-4);
});

const lake = (boundaries, head) => ({
  network: {
    nodes: nodesAt([0, 0], [1, 9]),
    conduits: [{ from: 0, to: 1 }],
    defaults: { diameter: 0.001, manning: 0.02 },
  },
  initial: { head },
  boundaries: [{ name: "lake", type: "storage", nodes: [0], area: 100 }, ...boundaries],
  time: { end: 600, step: 60 },
});

// S·dh/dt = −c·√h, so √h = √h₀ − c·t/(2S) until it is empty, and then nothing comes back.
test("a chamber drains through an orifice as Torricelli says", () => {
  const model = start(lake([{ type: "spring", nodes: [0], coefficient: 0.4, level: 1 }], 5));
  model.update_until(500);
  expectWithin(model.get_value("head")[0], 2, 0.005);
  const [chamber, spring] = model.get_boundary_flows();
  expectWithin(chamber.volume, -spring.volume, 1e-6);
  expectWithin(chamber.rate, -spring.rate, 1e-6);
  model.update_until(5000);
  expectWithin(model.get_value("head")[0], 1, 0.005);
  expect(model.get_water_balance().inflow).toBe(0);
  expectBalanced(model);
});

test("springs and a held level at one node each get their own water", () => {
  const springs = [1, 3].map((coefficient) => ({ type: "spring", nodes: [0], coefficient, exponent: 1 }));
  const model = settle(lake([...springs, { type: "head", nodes: [0], value: 2 }], 2));
  const volumes = model.get_boundary_flows().map(({ volume }) => volume);
  for (const [k, rate] of [0, 2, 6, -8].entries()) expect(volumes[k]).toBeCloseTo(600 * rate, 5);
  expectWithin(model.get_water_balance().outflow, 4800, 1e-9);
});

test("rain falls on length times greatest width", () => {
  const model = settle({
    network: { generate: { line: { nodes: 11, spacing: 5 } }, defaults: { diameter: 3, manning: 0.02 } },
    boundaries: [{ type: "rain", conduits: "all", value: 1e-5 }],
    time: { end: 1000, step: 100 },
  });
  expectWithin(model.get_water_balance().storage, 50 * 3 * 1e-5 * 1000, 1e-6);
});

test.each([
  [{ type: "spring" }, /add a "coefficient"/],
  [{ type: "spring", coefficient: 1, rating: { heads: [0, 1], flows: [0, 1] } }, /Keep one of the two/],
  [{ type: "spring", rating: { heads: [1, 0], flows: [0, 1] } }, /heads\[1\].*in order/],
  [{ type: "spring", rating: { heads: [0, 1], flows: [2, 1] } }, /flows\[1\].*cannot give less/],
  [{ type: "spring", rating: { heads: [0, 1, 2], flows: [0, 1] } }, /3 heads and 2 flows/],
])("%j is refused", (outlet, message) => {
  expect(refusal("invalid_model", () => start(channel(0, WIDE, outlet))).message).toMatch(message);
});

test("a node cannot be both held and an outfall", () => {
  const model = channel(0, WIDE, { type: "outfall" });
  model.boundaries.push({ type: "head", nodes: [100], value: 1 });
  expect(refusal("invalid_model", () => start(model)).message).toMatch(/shares node 100 with "out"/);
});
