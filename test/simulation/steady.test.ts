import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { DATA, HAS_DATA, NO_DATA } from "../support/data-folder.mjs";
import { estavelle, folderWith, readColumns } from "../support/files.js";
import {
  expectBalanced,
  expectWithin,
  largest,
  line,
  nodesAt,
  observe,
  refusal,
  start,
} from "../support/models.js";
import { randomModel } from "../support/random-network.js";
import { CHANNELS, channelError, channelModel } from "../verification/channels.mjs";

const pipe = (outlet, more = {}) => ({
  network: line(10, 100, { diameter: 1, roughness: 0.01 }),
  boundaries: [{ name: "sink", type: "inflow", nodes: [0], value: 0.53513 }, ...outlet],
  time: { end: 600 },
  ...more,
});
const HELD = [{ name: "spring", type: "depth", nodes: [10], value: 1.1 }];
const STEADY = { initial: { steady: true } };

test("a steady start is MacDonald's channel, whatever the model's step", () => {
  const depths = [0.1, 1e5].map((step) =>
    start({ ...channelModel(CHANNELS.Gaussian, 10), ...STEADY, time: { end: 1e6, step } }).get_value("depth"),
  );
  expect(channelError(depths[0], CHANNELS.Gaussian, 10)).toBeLessThan(0.1);
  expect(depths[1]).toEqual(depths[0]);
});

// Darcy–Weisbach loses 0.9 m at this flow.
test("a steady start opens the accounts, and the flow then stays as it is", () => {
  const model = start(pipe(HELD, STEADY));
  expectWithin(model.get_value("depth")[0] - 1.1, 0.9, 1e-3);
  expect(model.get_water_balance()).toMatchObject({ inflow: 0, storage_change: 0 });
  model.update_until(1e5);
  expect(Math.abs(model.get_water_balance().storage_change)).toBeLessThan(1e-6);
  expectWithin(model.get_value("outflow_volume")[10], 0.53513e5, 1e-9);
});

test("from BMI it follows the inputs, keeps the time and books the water", () => {
  const model = start(pipe(HELD));
  model.update();
  model.set_value_at_indices("recharge", [0], [1.11505 - 0.53513]);
  model.solve_steady_state();
  expect(model.get_current_time()).toBe(60);
  expectWithin(model.get_value("depth")[0] - 1.1, 3.9, 1e-3);
  expectWithin(model.get_value("outflow")[10], 1.11505, 1e-6);
  expect(model.get_water_balance().added_by_setting).toBeGreaterThan(100);
  model.update();
  expectBalanced(model);
});

test("a sump on the way fills to its lip, and one that no water reaches stays dry", () => {
  const model = start({
    network: {
      nodes: nodesAt([0, 9], [10, 0], [20, 5], [30, 4], [40, 12], [50, 1]),
      conduits: [0, 1, 2, 3, 4].map((from) => ({ from, to: from + 1 })),
      defaults: { diameter: 1, manning: 0.03 },
    },
    boundaries: [
      { type: "inflow", nodes: [0], value: 1e-6 },
      { type: "outfall", nodes: [3] },
    ],
    time: { end: 1 },
    ...STEADY,
  });
  expect(model.get_value("head")[1]).toBeCloseTo(5, 2);
  expect(model.get_value("depth")[5]).toBe(0);
});

test.each([
  ["no outlet", [], /0\.5351 m³\/s of the inflow at node 0 has no way out/],
  ["too weak a pump", [{ type: "inflow", nodes: [5], value: -0.5 }], /0\.03513 m³\/s/],
  [
    "a choked spring",
    [{ type: "spring", nodes: [10], rating: { heads: [0, 1, 2], flows: [0, 0.2, 0.2] } }],
    /0\.3351 m³/,
  ],
])("with %s there is no steady state, and nothing changes", (_, outlet, message) => {
  expect(refusal("no_steady_state", () => start(pipe(outlet, STEADY))).message).toMatch(message);
  const model = start(pipe(outlet));
  model.update();
  const before = observe(model);
  refusal("no_steady_state", () => model.solve_steady_state());
  expect(observe(model)).toEqual(before);
});

test("in any network with a way out, what comes in goes out, and the levels hold", () => {
  const property = fc.property(fc.nat(), (seed) => {
    const config = randomModel(seed);
    const [inflow, ...others] = config.boundaries;
    const seep = { type: "spring", nodes: inflow.nodes, coefficient: 0.01 };
    const boundaries = [
      { ...inflow, value: inflow.value.values[1] },
      seep,
      ...others.filter(({ type }) => type !== "diffuse"),
    ];
    const model = start({ ...config, boundaries, initial: { ...config.initial, steady: true } });
    const before = model.get_value("head");
    model.update_until(3600);
    const { storage_change, inflow: entered } = model.get_water_balance();
    expect(Math.abs(storage_change)).toBeLessThan(1e-4 * entered);
    expect(largest(model.get_value("head").map((head, node) => head - before[node]))).toBeLessThan(1e-3);
  });
  fc.assert(property, { seed: 1, numRuns: 60, endOnFailure: true });
});

test.each([50, 54, 82])("cave %i settles although its last pipes run near their capacity", (seed) => {
  const model = start({
    network: {
      generate: { cave: { seed, length: 600, sinks: 3, loops: 4 } },
      defaults: { diameter: 1, roughness: 0.03 },
    },
    boundaries: [
      { type: "inflow", nodes: { name: "sink-*" }, value: 1 },
      { type: "outfall", nodes: ["spring"] },
    ],
    time: { end: 1 },
    ...STEADY,
  });
  expectWithin(model.get_boundary_flows()[1].rate, 3, 1e-6);
});

test.for(["sakany-dry", "migovec-dry"])("the base flow of %s reaches its spring", (name, { skip }) => {
  skip(!HAS_DATA, NO_DATA);
  const config = JSON.parse(readFileSync(join(DATA, "cases", `${name}.json`), "utf8"));
  for (const table of ["nodes", "conduits"])
    config.network[table] = join(DATA, "cases", config.network[table]);
  const [sinks, spring] = start({ ...config, ...STEADY }).get_boundary_flows();
  expectWithin(spring.rate, sinks.rate, 1e-6);
});

test("the steady command writes one time, and fails without a way out", () => {
  const folder = folderWith({ "open.json": pipe(HELD), "sealed.json": pipe([]) });
  expect(estavelle(folder, "steady", "open.json").stdout).toMatch(/spring +depth +0\.535/);
  const { time, spring } = readColumns(folder, "out", "boundaries.csv");
  expect(time).toEqual([0]);
  expectWithin(spring[0], 0.53513, 1e-6);
  const sealed = estavelle(folder, "steady", "sealed.json", "--out", "other");
  expect([sealed.status, sealed.stderr]).toEqual([1, expect.stringMatching(/^There is no steady state/)]);
});
