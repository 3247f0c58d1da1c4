import { expect, test } from "vitest";
import {
  expectWithin,
  largest,
  line,
  nodesAt,
  observe,
  refusal,
  runToEnd,
  start,
  sum,
} from "../support/models.js";
import {
  expectMassBalanced,
  FLOW,
  FULL_PIPE,
  flowAt,
  pipe,
  runUntil,
  tracedStorm,
} from "../support/solutes.js";

const fill = (model, name, value) => model.set_value(name, model.get_value(name).fill(value));

test("each solute adds its variables, under both names, and a model without solutes has none", () => {
  const model = start(tracedStorm());
  const added = model.get_variables().filter(({ units }) => units.startsWith("kg"));
  const quantities = [
    "concentration",
    "outflow_mass",
    "exchange_mass",
    "recharge_concentration",
    "matrix_concentration",
  ];
  expect(added.map(({ short }) => short).sort()).toEqual(
    ["dye_immobile_concentration", ...quantities.flatMap((each) => [`dye_${each}`, `salt_${each}`])].sort(),
  );
  expect(new Set(model.get_value("conduit_water_salt__mass_concentration"))).toEqual(new Set([0.1]));
  expect(model.get_input_var_names()).toContain("groundwater_salt__mass_concentration");
  model.initialize({ network: line(2, 1, FULL_PIPE), time: { end: 1 } });
  refusal("unknown_variable", () => model.get_value("dye_concentration"));
  expect([model.get_solute_balance(), model.get_solute_flows(), model.get_particle_arrivals()]).toEqual([
    {},
    [],
    [],
  ]);
});

test("solutes change neither the flow nor each other", () => {
  const both = tracedStorm();
  Object.assign(both.boundaries.at(-1), { time: 480, duration: 600 });
  const salty = { ...both, solutes: both.solutes.slice(1), boundaries: both.boundaries.slice(0, -1) };
  const fresh = {
    ...salty,
    solutes: [],
    boundaries: salty.boundaries.map(({ concentration: _, ...rest }) => rest),
  };
  const [withBoth, withSalt, withNone] = [both, salty, fresh].map((config) => runUntil(start(config), 1200));
  expect(withBoth.get_value("head")).toEqual(withNone.get_value("head"));
  const salt = withSalt.get_value("salt_concentration");
  expect(
    largest(withBoth.get_value("salt_concentration").map((value, node) => value - salt[node])),
  ).toBeLessThan(1e-9);
});

test("the running masses at nodes and at boundaries add up to the balance", () => {
  const model = runToEnd(start(tracedStorm()));
  expectMassBalanced(model);
  for (const [solute, balance] of Object.entries(model.get_solute_balance())) {
    const mass = (boundary) => flowAt(model, boundary, solute).mass;
    expectWithin(sum(model.get_value(`${solute}_outflow_mass`)), mass("spring"), 1e-10);
    expectWithin(sum(model.get_value(`${solute}_exchange_mass`)), mass("rock"), 1e-10);
    const gained = balance.injected + mass("rock") + mass("pump") - mass("spring") - balance.decayed;
    expectWithin(gained, balance.storage_change, 1e-9);
  }
});

test("a spring gives the flow-weighted mix of the file's inflow, the recharge and the matrix", () => {
  const config = pipe({ inlet: 1, segments: 20 });
  config.boundaries.push({
    name: "rock",
    type: "exchange",
    nodes: [10],
    head: 6,
    conductance: 0.05,
    concentration: { dye: 7 },
  });
  const model = start(config);
  model.set_value_at_indices("recharge", [0], [0.1]);
  fill(model, "diffuse_recharge", 1e-3);
  fill(model, "dye_recharge_concentration", 3);
  for (const [input, inRock] of [
    [Number.NaN, 7],
    [2, 2],
    [0, 0],
    [Number.NaN, 7],
  ]) {
    fill(model, "dye_matrix_concentration", input);
    model.update_until(model.get_current_time() + 3000);
    const seeping = model.get_value("exchange")[10];
    expect(flowAt(model, "rock").concentration).toBeCloseTo(inRock, 12);
    expectWithin(flowAt(model, "spring").rate, FLOW + 3 * 0.14 + inRock * seeping, 0.002);
  }
  expectMassBalanced(model);
});

test("water that comes in at a held node has its boundary's concentration, as a series in time", () => {
  const config = pipe({ segments: 20 });
  config.boundaries[0].value = -FLOW;
  config.boundaries[1].concentration = { dye: { times: [10, 1010], values: [0, 2] } };
  const model = start(config);
  model.update_until(510);
  expectWithin(flowAt(model, "spring").concentration, 1, 1e-12);
  expectWithin(flowAt(model, "spring").mass, -FLOW * 250, 1e-5);
  expectWithin(model.get_value("dye_outflow_mass")[20], -FLOW * 250, 1e-5);
  expectWithin(flowAt(model, "sink").rate, -FLOW * 0.6, 0.02);
});

test("springs at one node share the dye as they share the water, and a chamber dilutes it", () => {
  const config = pipe({ segments: 5, injection: { particles: 2000 } });
  const spring = { type: "spring", nodes: [5], level: 2, exponent: 1 };
  config.boundaries.splice(
    1,
    1,
    { ...spring, name: "small", coefficient: 0.1 },
    { ...spring, name: "large", coefficient: 0.3 },
  );
  config.boundaries.push({ type: "storage", nodes: [2], area: 20 });
  const model = start(config);
  runUntil(model, 6000, () => expect(flowAt(model, "large").concentration).toBeLessThan(1 / 40));
  const { recovery } = model.get_solute_balance().dye;
  expect(Object.keys(recovery)).toEqual(["sink", "small", "large"]);
  expectWithin(recovery.small, 0.25, 1e-5);
  expectWithin(recovery.large, 0.75, 1e-5);
  expectWithin(model.get_particle_arrivals()[0].exits[1].share, 0.75, 0.05);
});

test("dye put on a dry floor waits there for the water", () => {
  const model = start({
    network: {
      nodes: nodesAt([0, 2], [50, 1], [100, 0]),
      conduits: [
        { from: 0, to: 1 },
        { from: 1, to: 2 },
      ],
      defaults: FULL_PIPE,
    },
    solutes: [{ name: "dye" }],
    boundaries: [
      { type: "inflow", nodes: [0], value: { times: [0, 600], values: [0, 0.1], interpolation: "step" } },
      { type: "injection", nodes: [0, 1, 2], mass: 3, split: true, duration: 100 },
      { name: "spring", type: "depth", nodes: [2], value: 0 },
    ],
    time: { end: 3600 },
  });
  model.update_until(600);
  expect([...model.get_value("dye_concentration")]).toEqual([0, 0, 0]);
  expect(model.get_solute_balance().dye.storage).toBeCloseTo(3, 12);
  expect(runToEnd(model).get_solute_balance().dye.recovery.spring).toBeCloseTo(1, 6);
});

test("setting concentrations or levels, and solving for the steady state, are booked", () => {
  const immobile = { fraction: 0.25, exchange_rate: 0 };
  const model = start({ ...pipe({ segments: 10, solute: { immobile } }), initial: { depth: 0.5 } });
  const water = () => sum(model.get_value("volume"));
  const balance = () => model.get_solute_balance().dye;
  const watched = model.get_value_ptr("dye_concentration");
  model.set_value(
    "dye_concentration",
    watched.map((_, node) => node),
  );
  expect([...watched]).toEqual([...watched.keys()]);
  fill(model, "dye_concentration", 2);
  expectWithin(balance().storage, 0.75 * 2 * water(), 1e-12);
  fill(model, "dye_immobile_concentration", 2);
  model.set_value_at_indices("depth", [3], [0]);
  expectWithin(balance().storage, 2 * water(), 1e-12);
  model.solve_steady_state();
  expectWithin(balance().added_by_setting - balance().removed_by_setting, 2 * water(), 1e-12);
  expect(new Set(watched)).toEqual(new Set([2]));
  expectMassBalanced(runUntil(model, 300));
});

test.each([
  ["dye_concentration", -1],
  ["dye_concentration", Number.NaN],
  ["dye_recharge_concentration", Number.NaN],
  ["dye_matrix_concentration", Infinity],
  ["dye_outflow_mass", 1],
])("%s refuses %d, and nothing changes", (name, value) => {
  const model = runUntil(start(pipe({ inlet: 1, segments: 5 })), 20);
  const before = observe(model);
  expect(refusal("invalid_value", () => model.set_value_at_indices(name, [2], [value])).message).toContain(
    name,
  );
  expect(observe(model)).toEqual(before);
});
