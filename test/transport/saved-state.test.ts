import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { ROOT, readJson } from "../support/files.js";
import { expectWithin, runToEnd, start } from "../support/models.js";
import { expectMassBalanced, runUntil, tracedStorm } from "../support/solutes.js";

const FIXTURES = join(ROOT, "test/fixtures");
const observeSolutes = (model) => ({
  balance: model.get_solute_balance(),
  flows: model.get_solute_flows(),
  particles: model.get_particle_arrivals(),
});

test("a run resumed in the middle of an injection equals an unbroken one, bit for bit", () => {
  const unbroken = start(tracedStorm());
  unbroken.get_value_ptr("salt_matrix_concentration")[4] = 2;
  const saved = runUntil(unbroken, 840).save_state();
  const resumed = runUntil(start(tracedStorm()), 1200);
  resumed.load_state(saved);
  expect(observeSolutes(resumed)).toEqual(observeSolutes(unbroken));
  runUntil(unbroken, 2400, () => unbroken.get_solute_flows());
  runUntil(resumed, 2400);
  expect(unbroken.get_particle_arrivals()[0].exits).not.toEqual([]);
  expect(resumed.save_state()).toEqual(unbroken.save_state());
});

test("a state from before there were solutes loads into a model that has them", () => {
  const folder = join(FIXTURES, "format-1");
  const config = parse(readFileSync(join(folder, "model.yaml"), "utf8"));
  config.network.nodes = join(folder, config.network.nodes);
  config.solutes = [{ name: "salt", initial: 2 }];
  const model = start(config);
  model.get_value_ptr("salt_recharge_concentration").fill(5);
  runUntil(model, 300).load_state(readFileSync(join(folder, "state.bin")));
  expect(model.get_current_time()).toBe(readJson(folder, "state-values.json").time);
  expect(new Set(model.get_value("salt_concentration"))).toEqual(new Set([2]));
  expect(new Set(model.get_value("salt_recharge_concentration"))).toEqual(new Set([0]));
  expect(new Set(model.get_value("salt_matrix_concentration"))).toEqual(new Set([Number.NaN]));
  expect(model.get_solute_balance().salt).toMatchObject({ inflow: 0, outflow: 0 });
  expectWithin(model.get_solute_balance().salt.initial_storage, 2 * model.get_water_balance().storage, 1e-12);
  expectMassBalanced(runToEnd(model));
});

test("a state keeps its mass in a model with another immobile zone, and its flow in one without solutes", () => {
  const source = runUntil(start(tracedStorm()), 1200);
  const other = tracedStorm();
  other.solutes[0].immobile = undefined;
  other.solutes[1].immobile = { fraction: 0.5, exchange_rate: 1e-4 };
  other.boundaries.reverse();
  const model = start(other);
  model.load_state(source.save_state());
  expectWithin(model.get_solute_balance().dye.storage, source.get_solute_balance().dye.storage, 1e-12);
  const exits = (each) => new Set(each.get_particle_arrivals()[0].exits);
  expect(exits(model)).toEqual(exits(source));
  expectMassBalanced(runUntil(model, 1500));
  const fresh = start({ ...other, solutes: [], boundaries: [] });
  fresh.load_state(source.save_state());
  expect(fresh.get_value("head")).toEqual(source.get_value("head"));
});

// Written by the first release with solutes. It tests that old files still open, not that the numbers are right.
test("a stored state with solutes and particles opens whole, and the run goes on from it", () => {
  const folder = join(FIXTURES, "solutes-1");
  const model = start(join(folder, "model.yaml"));
  const { values, ...accounts } = readJson(folder, "state-values.json");
  model.load_state(readFileSync(join(folder, "state.bin")));
  expect(observeSolutes(model)).toMatchObject(accounts);
  for (const [name, saved] of Object.entries(values))
    expect([...model.get_value(name)], name).toEqual(saved.map((value) => value ?? Number.NaN));
  expectMassBalanced(runToEnd(model));
  expect(model.get_particle_arrivals()[0]).toMatchObject({ released: 20, remaining: 0 });
});
