import { mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectBalanced, expectWithin, line, observe, refusal, start } from "../support/models.js";

const CHANNEL = line(2, 10, { shape: "rectangle", width: 2, manning: 0.03 });

/** Three nodes held 1 m deep, each with a wall of 0.5 m²/s. */
function held(solver = {}) {
  const boundaries = [
    { type: "depth", nodes: "all", value: 1 },
    { type: "exchange", nodes: "all", conductance: 0.5 },
  ];
  return start({
    network: CHANNEL,
    initial: { depth: 1 },
    boundaries,
    solver,
    time: { end: 3000, step: 100 },
  });
}

test.each([{}, { scheme: "picard" }])("matrix_head moves at its rate from when it was set (%o)", (solver) => {
  const model = held(solver);
  model.update_until(50);
  model.set_value("matrix_head", [1, 3, Number.NaN]);
  model.set_value("matrix_head_rate", [0.01, -0.02, 1]);
  model.update_until(100);
  model.update_until(250);
  // The second has sunk below the floor, and the third was never set.
  expect([...model.get_value("matrix_head")]).toEqual([3, -1, Number.NaN]);
  expect([...model.get_value("exchange")]).toEqual([1, -0.5, -0.5]);
  // 0.5 m²/s × 1 m on average × 200 s, after 50 s of leaking 0.5 m³/s.
  expectWithin(model.get_value("exchange_volume")[0], 75, 0.01);

  model.set_value_at_indices("matrix_head", [1], [3]);
  model.set_value_at_indices("matrix_head_rate", [0], [-0.01]);
  model.update_until(300);
  expect([...model.get_value("exchange")]).toEqual([0.75, 0.5, -0.5]);
});

test("an update to time 0 gives the first rates under the inputs", () => {
  const model = held();
  model.set_value("matrix_head", [1, 3, 5]);
  model.update_until(0);
  expect([...model.get_value("exchange")]).toEqual([0, 1, 2]);
  expect(model.get_boundary_flows().map(({ rate }) => rate)).toEqual([3, 3]);
});

test("a pond follows a rising matrix head with the exact lag", () => {
  // 40 m² behind 0.04 m²/s has a time constant T of 1000 s, and rises by r (t − T (1 − exp(−t/T))).
  const boundaries = [{ type: "exchange", nodes: "all", conductance_per_length: 0.002 }];
  const model = start({ network: CHANNEL, initial: { depth: 1 }, boundaries, time: { end: 3000 } });
  model.set_value("matrix_head", [1, 1, 1]);
  model.set_value("matrix_head_rate", [1e-4, 1e-4, 1e-4]);
  model.update_until(3000);
  expectWithin(model.get_value("depth")[1] - 1, 1e-4 * (3000 - 1000 * (1 - Math.exp(-3))), 0.01);
  expectBalanced(model);
});

test("a saved state carries a moving matrix head on, and one from before the rate stops it", () => {
  const [model, other] = [held(), held()];
  model.set_value("matrix_head", [1, 2, 3]);
  model.set_value("matrix_head_rate", [0.003, 0, -0.001]);
  model.update_until(70);
  other.load_state(model.save_state());
  for (const each of [model, other]) each.update_until(300);
  expect(observe(other)).toEqual(observe(model));
  expectWithin(other.get_value("matrix_head")[0], 1.9, 1e-12);

  const old = start("test/fixtures/format-1/model.yaml");
  old.get_value_ptr("matrix_head_rate").fill(1);
  old.load_state(readFileSync("test/fixtures/format-1/state.bin"));
  expect(old.get_value("matrix_head_rate").every((rate) => rate === 0)).toBe(true);
});

test("get_setup gives the centre line through split conduits, and only the intervals that are stated", () => {
  const nodes = [0, 1].map((id) => ({ id, x: 30 * id, y: 0, z: 10 + 40 * id }));
  const conduits = [{ from: 0, to: 1, diameter: 2, manning: 0.03 }];
  const model = start({
    network: { nodes, conduits, z: "centre", max_segment_length: 25 },
    boundaries: [{ type: "exchange", nodes: [1], conductance_per_length: 1e-6 }],
    time: { start: "2020-03-01T06:00:00+01:00", end: 60 },
    output: { observe: { nodes: [0], interval: 5 } },
  });
  expect([...model.get_grid_z(0)]).toEqual([9, 49, 29]);
  expect(model.get_setup()).toEqual({
    start: "2020-03-01T05:00:00.000Z",
    zone: null,
    length: Float64Array.of(25, 25),
    width: Float64Array.of(2, 2),
    height: Float64Array.of(2, 2),
    given_z: Float64Array.of(10, 50, 30),
    per_length: Int32Array.of(0, 1, 0),
    output_interval: null,
    observation_interval: 5,
  });
});

test("record writes what it is told to, due or not, and once", () => {
  const folder = join(mkdtempSync(join(tmpdir(), "estavelle-")), "out");
  const output = { interval: 100, observe: { nodes: [0], variables: ["depth"] } };
  const model = start({ network: CHANNEL, initial: { depth: 1 }, time: { end: 3000 }, output });
  model.start_recording(folder);
  for (const [time, now] of [
    [30, "all"],
    [30, "all"],
    [200, "observations"],
    [250, "all"],
  ]) {
    model.update_until(time);
    model.record(now);
  }
  refusal("invalid_value", () => model.record("fields"));
  model.stop_recording();
  const times = (file) => readFileSync(join(folder, file), "utf8").match(/^\d+/gm).map(Number);
  expect(times("boundaries.csv")).toEqual([0, 30, 250]);
  expect(times("observations.csv")).toEqual([0, 30, 200, 250]);
});

test("a stored state with a moving matrix head carries on", () => {
  const model = start("test/fixtures/matrix-head-rate-1/model.yaml");
  model.load_state(readFileSync("test/fixtures/matrix-head-rate-1/state.bin"));
  model.update_until(200);
  expect([...model.get_value("matrix_head")]).toEqual([3, 2, 1]);
});
