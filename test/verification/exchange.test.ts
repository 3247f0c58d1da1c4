import { expect, test } from "vitest";
import { expectBalanced, expectWithin, G, line, runToEnd, start, sum } from "../support/models.js";

// A laminar pipe, Q = −k dH/dx, closed at x = 0 and leaking α (H_matrix − H) per metre, gives
// α ΔH tanh(λL)/λ at its open end, with λ = √(α/k).
const leakance = 2e-5;
const decay = Math.sqrt(leakance / ((Math.PI * 0.05 ** 4 * G) / 128e-6));
const flowPerMetreOfHead = (leakance * Math.tanh(decay * 1000)) / decay;

function leakyPipe(head, time) {
  return start({
    network: line(100, 10, { diameter: 0.05, roughness: 0.001 }),
    initial: { head: 10 },
    boundaries: [
      { type: "head", nodes: [100], value: 10 },
      { type: "exchange", nodes: "all", head, conductance_per_length: leakance },
    ],
    time,
  });
}

test("the leaky pipe", () => {
  const model = runToEnd(leakyPipe(10.008, { end: 3600 }));
  expectWithin(0.008 * flowPerMetreOfHead, 4.3829e-5, 1e-4);
  expectWithin(model.get_value("outflow")[100], 4.3829e-5, 0.002);
  expectWithin(sum(model.get_value("exchange")), 4.3829e-5, 0.002);
  expectBalanced(model);
});

test("under a slowly rising matrix head, one long update gives the integral of that flow", () => {
  const model = runToEnd(leakyPipe({ times: [0, 1e6], values: [10, 10.008] }, { end: 1e6, step: 1e6 }));
  expectWithin(sum(model.get_value("exchange_volume")), 0.5e6 * 0.008 * flowPerMetreOfHead, 0.003);
});

function pool(depth, exchange) {
  return start({
    network: line(1, 10, { shape: "rectangle", width: 2, manning: 0.03 }),
    initial: { depth },
    boundaries: [{ type: "exchange", nodes: "all", ...exchange }],
    time: { end: 1000, step: 1000 },
  });
}

// S dy/dt = C (max(H_matrix, floor) − y), with S = 10 m² at each node.
test.each([
  [0, 2, 2 * (1 - Math.exp(-1))],
  [2, -50, 2 * Math.exp(-1)],
  [2, undefined, 2 * Math.exp(-1)],
])("a pool %f m deep relaxes towards a matrix head of %s m", (depth, head, exact) => {
  const model = runToEnd(pool(depth, { conductance: 0.01, head }));
  expectWithin(model.get_value("depth")[0], exact, 0.02);
  expectWithin(model.get_value("exchange_volume")[0], 10 * (model.get_value("depth")[0] - depth), 1e-9);
});

test("a huge conductance is stable, and a drying node loses only what it has", () => {
  const model = runToEnd(pool(2, { conductance: 1e6, head: -50 }));
  expect(Math.min(...model.get_value("depth"))).toBeGreaterThanOrEqual(0);
  expectWithin(sum(model.get_value("exchange_volume")), -40, 1e-7);
});
