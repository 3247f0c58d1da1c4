import fc from "fast-check";
import { expect, test } from "vitest";
import { Estavelle, EstavelleError, VARIABLES } from "../../bmi/index.js";
import { folderWith } from "../support/files.js";
import {
  expectBalanced,
  line,
  nodesAt,
  observe,
  refusal,
  runToEnd,
  start,
  stormModel,
} from "../support/models.js";

const TRIANGLE = {
  network: {
    nodes: nodesAt([30, 1], [0, 2], [10, 3]),
    conduits: [
      { from: 1, to: 2, id: "a" },
      { from: 2, to: 0 },
      { from: 0, to: 1 },
      { from: 0, to: 1 },
    ],
    defaults: { diameter: 1, manning: 0.03 },
  },
  initial: { depth: 0.2 },
  time: { end: 600, step: 30 },
};

test("the variables have their published names, places and units", () => {
  const model = start(TRIANGLE);
  const outputs = [
    ["depth", "conduit_water__depth", "node", "m"],
    ["head", "conduit_water__hydraulic_head", "node", "m"],
    ["discharge", "conduit_water__volume_flow_rate", "edge", "m3 s-1"],
    ["velocity", "conduit_water_flow__velocity", "edge", "m s-1"],
    ["volume", "conduit_water__volume", "node", "m3"],
    ["outflow", "conduit_boundary_water~outgoing__volume_flow_rate", "node", "m3 s-1"],
    ["outflow_volume", "conduit_boundary_water~outgoing__time_integral_of_volume_flow_rate", "node", "m3"],
    ["exchange", "conduit_wall_water~incoming__volume_flow_rate", "node", "m3 s-1"],
    ["exchange_volume", "conduit_wall_water~incoming__time_integral_of_volume_flow_rate", "node", "m3"],
    [
      "unmet_withdrawal_volume",
      "conduit_water_withdrawal~unmet__time_integral_of_volume_flow_rate",
      "node",
      "m3",
    ],
    ["reynolds", "conduit_water_flow__reynolds_number", "edge", "1"],
    ["froude", "conduit_water_flow__froude_number", "edge", "1"],
    ["pressurized", "conduit_water_flow__pressurized_flag", "edge", "1"],
  ];
  const inputs = [
    ["recharge", "conduit_water_recharge~point__volume_flow_rate", "node", "m3 s-1"],
    ["diffuse_recharge", "conduit_water_recharge~diffuse__volume-per-length_flow_rate", "edge", "m2 s-1"],
    ["matrix_head", "groundwater__head", "node", "m"],
    ["conductance", "conduit_wall__hydraulic_conductance", "node", "m2 s-1"],
    ["fixed_head", "conduit_boundary_water__hydraulic_head", "node", "m"],
    ["matrix_head_rate", "groundwater__time_derivative_of_head", "node", "m s-1"],
  ];
  expect(model.get_output_var_names()).toEqual(outputs.map(([, long]) => long));
  expect(model.get_input_var_names()).toEqual(inputs.map(([, long]) => long));
  expect([model.get_output_item_count(), model.get_input_item_count()]).toEqual([13, 6]);
  for (const [short, long, location, units] of [...outputs, ...inputs]) {
    const size = location === "node" ? 3 : 4;
    expect(model.get_value_ptr(short)).toBe(model.get_value_ptr(long));
    expect(model.get_value(long)).toHaveLength(size);
    const facts = ["location", "units", "type", "itemsize", "nbytes", "grid"].map((fact) =>
      model[`get_var_${fact}`](short),
    );
    expect(facts).toEqual([location, units, "float64", 8, 8 * size, 0]);
  }
  expect(refusal("unknown_variable", () => model.get_value("dept")).message).toContain('"depth"');
});

test("the grid and the clock follow the model", () => {
  const model = start(TRIANGLE);
  const facts = ["type", "rank", "size", "node_count", "edge_count", "face_count"];
  expect(facts.map((fact) => model[`get_grid_${fact}`](0))).toEqual(["unstructured", 3, 3, 3, 4, 0]);
  expect(["x", "y", "z"].map((axis) => [...model[`get_grid_${axis}`](0)])).toEqual([
    [30, 0, 10],
    [0, 0, 0],
    [1, 2, 3],
  ]);
  expect(model.get_grid_edge_nodes(0)).toEqual(Int32Array.of(1, 2, 2, 0, 0, 1, 0, 1));
  for (const fact of ["face_edges", "face_nodes", "nodes_per_face"])
    expect(model[`get_grid_${fact}`](0)).toHaveLength(0);
  for (const fact of ["shape", "spacing", "origin"])
    refusal("not_applicable", () => model[`get_grid_${fact}`](0));
  refusal("unknown_grid", () => model.get_grid_x(1));
  expect([model.get_node_ids(), model.get_conduit_ids()]).toEqual([
    ["0", "1", "2"],
    ["a", "1", "2", "3"],
  ]);
  model.update();
  const clock = ["start_time", "current_time", "end_time", "time_step", "time_units", "component_name"];
  expect(clock.map((fact) => model[`get_${fact}`]())).toEqual([0, 30, 600, 30, "s", "estavelle"]);
});

test("getters fill the caller's array, and refuse one that cannot hold the values", () => {
  const model = start(TRIANGLE);
  for (const dest of [new Float64Array(3), [0, 0, 0]]) {
    expect(model.get_value("head", dest)).toBe(dest);
    expect([...dest]).toEqual([1.2, 2.2, 3.2]);
  }
  expect(model.get_value_at_indices("head", [0, 0], BigInt64Array.of(2n, 0n))).toEqual([3.2, 1.2]);
  for (const dest of [new Float64Array(2), new Int32Array(3), "abc"])
    refusal("invalid_value", () => model.get_value("head", dest));
});

test("pointers stay live, and nothing written to an output or a copy reaches the model", () => {
  const [model, untouched] = [start(stormModel()), start(stormModel())];
  const pointers = VARIABLES.map(({ short }) => model.get_value_ptr(short));
  const saved = model.save_state();
  for (const change of [
    (m) => m.update(),
    (m) => m.set_value_at_indices("depth", [3], [1]),
    (m) => m.load_state(saved),
    (m) => m.update(),
  ]) {
    model.get_value_ptr("depth").fill(-1);
    model.get_value("recharge").fill(1);
    model.get_grid_z(0).fill(1);
    for (const each of [model, untouched]) change(each);
    expect(pointers).toEqual(VARIABLES.map(({ short }) => untouched.get_value(short)));
  }
});

test("1,200 hourly calls land exactly, also past the end", () => {
  const model = start(stormModel());
  for (let hour = 1; hour <= 1200; hour++) {
    model.update_until(3600 * hour);
    expect(model.get_current_time()).toBe(3600 * hour);
  }
  expectBalanced(model);
});

test("0.1 + 0.2 and slivers land exactly and lose no water", () => {
  const model = start({ ...TRIANGLE, boundaries: [{ type: "inflow", nodes: [0], value: 1 }] });
  const slivers = Array.from({ length: 100 }, (_, k) => 0.4 + k * 1e-9);
  for (const time of [0.1, 0.3, 0.1 + 0.2, 0.1 + 0.2, ...slivers, 1]) {
    model.update_until(time);
    expect(model.get_current_time()).toBe(time);
  }
  expect(model.get_water_balance().inflow).toBeCloseTo(1, 13);
  expectBalanced(model);
});

test("updates of 0.1 s do not drift, and go on from wherever update_until stopped", () => {
  const model = start({ ...TRIANGLE, time: { end: 100, step: 0.1 } });
  for (let k = 0; k < 1000; k++) model.update();
  expect(model.get_current_time()).toBe(100);
  model.update_until(100.125);
  model.update();
  expect(model.get_current_time()).toBe(100.225);
});

test.each([29.999, -1, Number.NaN, Infinity, 1e300, "60", undefined])(
  "update_until(%s) is refused at 30 s",
  (time) => {
    const model = start(TRIANGLE);
    model.update();
    const before = observe(model);
    refusal("invalid_value", () => model.update_until(time));
    expect(observe(model)).toEqual(before);
  },
);

test("two models stepped in turn equal their solo runs", () => {
  const pair = [3, 4].map((seed) => start(stormModel(seed)));
  for (let k = 0; k < 60; k++) for (const model of pair) model.update();
  expect(pair.map(observe)).toEqual([3, 4].map((seed) => observe(runToEnd(start(stormModel(seed))))));
});

test("a model object is neither changed nor kept", () => {
  const config = stormModel();
  const model = start(config);
  expect(config).toEqual(stormModel());
  config.boundaries[0].value.values.fill(0);
  expect(observe(runToEnd(model))).toEqual(observe(runToEnd(start(stormModel()))));
});

test("calls before initialize, after finalize and after a failed initialize", () => {
  const model = new Estavelle();
  refusal("not_initialized", () => model.update());
  refusal("invalid_model", () => model.initialize("no-such-file.yaml"));
  refusal("not_initialized", () => model.get_value("head"));
  model.initialize(TRIANGLE);
  model.update();
  refusal("invalid_model", () => model.initialize({}));
  expect(model.get_current_time()).toBe(30);
  model.finalize();
  model.finalize();
  refusal("not_initialized", () => model.save_state());
  model.initialize(TRIANGLE);
  expect(observe(model)).toEqual(observe(start(TRIANGLE)));
});

test("any calls in any order, with any arguments, work or throw an EstavelleError", () => {
  const methods = Object.getOwnPropertyNames(Estavelle.prototype).filter((name) => name !== "constructor");
  // start_recording makes a folder of any text, and the root keeps those in one place.
  const root = folderWith();
  const plausible = fc.constantFrom(0, 45, "depth", "recharge", "discharge", [0], [1, 1, 1], TRIANGLE);
  const argument = fc.oneof(
    plausible,
    plausible,
    fc.anything({ withTypedArray: true, withBigInt: true, maxDepth: 1 }),
  );
  const call = fc.tuple(fc.constantFrom(...methods), fc.array(argument, { maxLength: 3 }));
  const property = fc.property(fc.boolean(), fc.array(call, { minLength: 20 }), (isReady, calls) => {
    const model = new Estavelle({ root });
    if (isReady) model.initialize(TRIANGLE);
    for (const [method, args] of calls) {
      try {
        model[method](...args);
      } catch (error) {
        expect(error).toBeInstanceOf(EstavelleError);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a step that cannot converge names the node and time, and leaves all as it was before the call", () => {
  const config = {
    network: line(5, 10, { diameter: 1, manning: 0.03 }),
    boundaries: [
      { type: "inflow", nodes: [2], value: { times: [0, 90], values: [0.1, 1e300], interpolation: "step" } },
      { type: "depth", nodes: [5], value: 0.1 },
    ],
    time: { end: 600 },
  };
  const [model, spared] = [start(config), start(config)];
  for (const each of [model, spared]) each.update();
  const { message } = refusal("no_convergence", () => model.update());
  expect(message).toMatch(/node "\d".*time 90 s.*still at 60 s/);
  expect(model.save_state()).toEqual(spared.save_state());
  for (const each of [model, spared]) each.update_until(80);
  expect(observe(model)).toEqual(observe(spared));
});

test("too few iterations are an error, never an unconverged result", () => {
  const model = start({ ...stormModel(), solver: { max_iterations: 1, head_tolerance: 1e-14 } });
  refusal("no_convergence", () => model.update());
  expect(model.get_current_time()).toBe(0);
});
