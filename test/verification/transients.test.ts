import { expect, test } from "vitest";
import {
  expectBalanced,
  expectWithin,
  G,
  largest,
  line,
  nodesAt,
  runToEnd,
  start,
} from "../support/models.js";
import { randomModel } from "../support/random-network.js";

test.each([1, 2, 3, 4, 5, 6, 7, 8])(
  "a lake over uneven, looped, partly dry network %i stays at rest",
  (seed) => {
    const config = randomModel(seed);
    const nodes = config.network.nodes.map((node) => ({ ...node, z: node.z + 3 * Math.sin(7 * node.id) }));
    const floors = nodes.map(({ z }) => z).sort((a, b) => a - b);
    const level = floors[floors.length >> 1] + 1e-3;
    const model = start({
      network: { ...config.network, nodes },
      initial: { head: level },
      time: { end: 1e9, step: 1e8 },
    });
    const before = model.get_value("depth");
    expect(before).toContain(0);
    expect(largest(before)).toBeGreaterThan(0.1);
    runToEnd(model);
    expect(largest(model.get_value("depth").map((depth, node) => depth - before[node]))).toBeLessThan(1e-9);
    expect(largest(model.get_value("discharge"))).toBeLessThan(1e-9);
  },
);

// A full pipe between two chambers of area S swings with period 2π √(L S / (2 g A)).
test("without entrance and exit losses, a water column keeps its swing through one long update", () => {
  const chamber = { shape: "rectangle", width: 2000, length: 0.01 };
  const model = start({
    network: {
      nodes: nodesAt([0, 0], [0, 0], [50, 0], [100, 0], [100, 0]),
      conduits: [
        { from: 0, to: 1, ...chamber },
        { from: 1, to: 2 },
        { from: 2, to: 3 },
        { from: 3, to: 4, ...chamber },
      ],
      defaults: { diameter: 1, manning: 1e-6 },
    },
    physics: { convection: false },
    time: { end: 1000, step: 1000 },
  });
  model.set_value("depth", [5.1, 5.1, 5, 4.9, 4.9]);
  const frequency = Math.sqrt((2 * G * (Math.PI / 4)) / (100 * 20));
  const phase = 3 * 2 * Math.PI;
  model.update_until(phase / frequency);
  const cosine = (model.get_value("depth")[0] - 5) / 0.1;
  const sine = model.get_value("discharge")[1] / (20 * 0.1 * frequency);
  expectWithin(Math.hypot(cosine, sine), 1, 0.03);
  expect(Math.abs(Math.atan2(sine, cosine)) / phase).toBeLessThan(0.01);
});

// The kinematic wave: Q = b (√S/n) (i t)^(5/3) until it meets the rain, i b L.
test.each([{}, { scheme: "picard", max_step: 0.02 }])(
  "rain on a flume follows the kinematic wave, with %j",
  (solver) => {
    const [width, slope, manning, rain] = [0.12, 0.0496, 0.013, 1.44e-5];
    const value = { times: [0, 5, 125], values: [0, rain, 0], interpolation: "step" };
    const model = start({
      network: line(100, 0.04, { shape: "rectangle", width, manning, length: 0.04 }, slope),
      boundaries: [
        { type: "rain", conduits: [...Array(99).keys()], value },
        { type: "depth", nodes: [100], value: 0 },
      ],
      time: { end: 160, step: 5 },
      solver,
    });
    const outflowAt = (time) => {
      model.update_until(time);
      return model.get_value("outflow")[100];
    };
    for (const time of [25, 35]) {
      expectWithin(
        outflowAt(time),
        ((width * Math.sqrt(slope)) / manning) * (rain * (time - 5)) ** (5 / 3),
        0.03,
      );
    }
    expectWithin(outflowAt(120), rain * width * 3.95, 0.01);
    if (!solver.scheme) expectBalanced(model);
  },
);

// On a current U, a small hump splits into two waves that travel at U ± √(g y).
test("small waves ride on the current", () => {
  const model = start({
    network: line(600, 1, { shape: "wide", width: 1, manning: 1e-6 }),
    boundaries: [
      { type: "inflow", nodes: [0], value: 1 },
      { type: "depth", nodes: [600], value: 1 },
    ],
    time: { end: 40, step: 0.25 },
  });
  const depth = model.get_grid_x(0).map((x) => 1 + 0.002 * Math.exp(-(((x - 250) / 25) ** 2)));
  model.set_value("depth", depth);
  model.set_value(
    "discharge",
    new Float64Array(600).map((_, k) => (depth[k] + depth[k + 1]) / 2),
  );
  const after = runToEnd(model).get_value("depth");
  const crest = (from, to) => after.indexOf(Math.max(...after.subarray(from, to)));
  expectWithin(crest(250, 600) - 250, 40 * (1 + Math.sqrt(G)), 0.02);
  expectWithin(crest(0, 250) - 250, 40 * (1 - Math.sqrt(G)), 0.02);
});

test("halving the step quarters the time error", () => {
  const outflow = (step) => {
    const model = start({
      network: line(5, 100, { shape: "wide", width: 1, manning: 0.05 }, 0.02),
      initial: { depth: 0.1 },
      boundaries: [
        { type: "inflow", nodes: [0], value: { times: [0, 1000], values: [0.06, 0.3] } },
        { type: "depth", nodes: [5], value: 0.1 },
      ],
      time: { end: 600, step: 600 },
      solver: { max_step: step, time_tolerance: 1, head_tolerance: 1e-9 },
    });
    return runToEnd(model).get_value("outflow")[5];
  };
  const [coarse, middle, fine] = [0.4, 0.2, 0.1].map(outflow);
  expectWithin((coarse - middle) / (middle - fine), 4, 0.15);
});

test("a chamber behind a constriction surcharges and drains again", () => {
  const model = start({
    network: {
      nodes: nodesAt([0, 0.4], [20, 0.3], [40, 0.2], [60, 0.1], [80, 0]),
      conduits: [2, 2, 0.3, 0.3].map((diameter, k) => ({ from: k, to: k + 1, diameter })),
      defaults: { roughness: 0.01 },
    },
    boundaries: [
      { type: "inflow", nodes: [0], value: { times: [0, 1800, 3600], values: [0, 0.4, 0] } },
      { type: "depth", nodes: [4], value: 0 },
    ],
    time: { end: 40_000, step: 100 },
  });
  let deepest = 0;
  runToEnd(model, () => {
    deepest = Math.max(deepest, model.get_value("depth")[1]);
    expectBalanced(model);
  });
  expect(deepest).toBeGreaterThan(4);
  expectWithin(model.get_value("outflow_volume")[4], 720, 1e-3);
});
