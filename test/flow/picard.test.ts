import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DATA, HAS_DATA, NO_DATA } from "../support/data-folder.mjs";
import { estavelle, folderWith, readJson } from "../support/files.js";
import { expectWithin, G, largest, line, observe, refusal, runToEnd, start } from "../support/models.js";

const channel = (solver, more = {}) => ({
  network: line(20, 10, { shape: "wide", width: 1, manning: 0.03 }),
  initial: { depth: 1 },
  time: { end: 100, step: 100 },
  solver: { scheme: "picard", ...solver },
  ...more,
});
const summaryOf = (model) => {
  const folder = folderWith({ "model.json": model });
  expect(estavelle(folder, "run", "model.json").status).toBe(0);
  return readJson(folder, "out", "summary.json");
};

// At rest, the Courant step is Δx/√(g·y).
test.each([
  [{ max_step: 0.5 }, 200],
  [{ max_step: 50 }, Math.ceil(10 * Math.sqrt(G))],
  [{ max_step: 50, courant: 0.5 }, Math.ceil(20 * Math.sqrt(G))],
  [{ fixed_step: 20 }, 5],
])("with %j it takes %i steps", (solver, steps) => {
  expect(summaryOf(channel(solver)).steps).toBe(steps);
});

const FLOOD = {
  boundaries: [
    { type: "inflow", nodes: [0], value: { times: [0, 50, 100], values: [0, 1, 0] } },
    { type: "exchange", nodes: "all", head: 1.2, conductance: 0.01 },
    { type: "inflow", nodes: [7], value: -0.02 },
    { type: "storage", nodes: [5], area: 2 },
    { type: "spring", nodes: [10], coefficient: 0.3, level: 1, exponent: 1 },
    { type: "depth", nodes: [20], value: 1 },
  ],
};

test("it carries every kind of boundary as the implicit scheme does", () => {
  const [picard, implicit] = [{ max_step: 0.05 }, { scheme: "implicit", max_step: 0.2 }].map((solver) =>
    runToEnd(start(channel(solver, FLOOD))),
  );
  const expected = implicit.get_boundary_flows();
  for (const [k, { volume }] of picard.get_boundary_flows().entries())
    expectWithin(volume, expected[k].volume, 0.02);
  expect(Math.abs(picard.get_water_balance().relative_error)).toBeLessThan(1e-6);
});

test("it reports the steps that did not converge, and the water that it lost", () => {
  const balance = (solver) =>
    runToEnd(start(channel({ fixed_step: 1, ...solver }, FLOOD))).get_water_balance();
  expect(balance({ max_iterations: 200 }).unconverged_steps).toBe(0);
  const hasty = balance({ max_iterations: 1 });
  expect(hasty.unconverged_steps).toBe(100);
  expect(Math.abs(hasty.relative_error)).toBeGreaterThan(1e-3);
});

test("a saved state carries on bit for bit, but not in the other scheme", () => {
  const [model, resumed] = [0, 1].map(() => start(channel({}, FLOOD)));
  model.update_until(40);
  const state = model.save_state();
  resumed.load_state(state);
  expect(observe(runToEnd(resumed))).toEqual(observe(runToEnd(model)));
  const implicit = start(channel({ scheme: "implicit" }, FLOOD));
  expect(refusal("invalid_state", () => implicit.load_state(state)).message).toMatch(
    /other scheme.*initial\.state/,
  );
});

test("a blow-up is an error, and leaves the model as it was", () => {
  const model = start(
    channel(
      { fixed_step: 1000, relaxation: 1 },
      { ...FLOOD, network: line(20, 0.01, { diameter: 0.5, manning: 1e-9 }) },
    ),
  );
  const before = observe(model);
  expect(refusal("no_convergence", () => model.update_until(1e5)).message).toMatch(/blew up at node/);
  expect(observe(model)).toEqual(before);
});

// The slot adds (y − D)·0.01·D to the area, which at 20 m is 24% more.
test("the slot carries flow only when asked", () => {
  const flow = (slot_carries_flow) => {
    const boundaries = [20.5, 19.5].map((value, k) => ({ type: "depth", nodes: [10 * k], value }));
    const network = line(10, 100, { diameter: 1, manning: 0.02 });
    const config = channel(
      { slot_carries_flow },
      { network, boundaries, initial: { depth: 20 }, time: { end: 3000 } },
    );
    return runToEnd(start(config)).get_value("discharge")[5];
  };
  expectWithin(flow(true) / flow(false), 1 + 0.19 / (Math.PI / 4), 1e-3);
});

test.each([
  [{ time_tolerance: 0.01 }, {}, /time_tolerance: only the implicit scheme/],
  [{ scheme: "implicit", relaxation: 0.5 }, {}, /relaxation: only the picard scheme/],
  [{ fixed_step: 1, max_step: 2 }, {}, /fixed_step and max_step/],
  [{}, { initial: { steady: true } }, /picard scheme cannot find a steady state/],
])("%j with %j is refused", (solver, more, message) => {
  expect(refusal("invalid_model", () => start(channel(solver, more))).message).toMatch(message);
});

test("it runs the coastal maze at the published settings", ({ skip }) => {
  skip(!HAS_DATA, NO_DATA);
  const config = JSON.parse(readFileSync(join(DATA, "cases", "coastal.json"), "utf8"));
  for (const table of ["nodes", "conduits"])
    config.network[table] = join(DATA, "cases", config.network[table]);
  const model = start({
    ...config,
    solver: { scheme: "picard", fixed_step: 0.025, relaxation: 0.6, head_tolerance: 1e-4 },
  });
  model.update_until(10);
  const { inflow, storage_change, unconverged_steps } = model.get_water_balance();
  expect(unconverged_steps).toBe(0);
  // In ten seconds little has got out of the wide slot.
  expectWithin(storage_change, inflow, 0.05);
  expect(largest(model.get_value("head").map((head) => head - 2))).toBeLessThan(0.01);
});
