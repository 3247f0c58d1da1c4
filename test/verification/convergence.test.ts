import { expect, test } from "vitest";
import { expectBalanced, expectWithin, largest, runToEnd, start } from "../support/models.js";
import { CHANNELS, channelError, channelModel } from "./channels.mjs";

test("halving the spacing quarters the error of the Gaussian channel", () => {
  const [coarse, middle, fine] = [20, 10, 5].map((spacing) => {
    const model = start({ ...channelModel(CHANNELS.Gaussian, spacing), initial: { steady: true } });
    return channelError(model.get_value("depth"), CHANNELS.Gaussian, spacing);
  });
  expect(Math.log2(coarse / middle)).toBeGreaterThan(1.8);
  expect(Math.log2(middle / fine)).toBeGreaterThan(1.8);
});

/** A flood wave down a gentle channel. It has no junction, at which picard would lack the losses. */
function floodWave(solver, spacing) {
  const corners = { in: [0, 0, 0.4], bend: [400, 150, 0.2], out: [800, 0, 0] };
  const ways = [
    ["in", "bend"],
    ["bend", "out"],
  ];
  const model = start({
    network: {
      nodes: Object.entries(corners).map(([id, [x, y, z]]) => ({ id, x, y, z })),
      conduits: ways.map(([from, to]) => ({ from, to })),
      defaults: { shape: "rectangle", width: 2, manning: 0.025 },
      max_segment_length: spacing,
    },
    initial: { head: 1.2 },
    boundaries: [
      { type: "inflow", nodes: ["in"], value: { times: [0, 300, 600], values: [0, 1, 0] } },
      { type: "head", nodes: ["out"], value: 1.2 },
    ],
    time: { end: 1200, step: 40 },
    solver,
  });
  const hydrograph = [];
  runToEnd(model, () => hydrograph.push(model.get_boundary_flows()[1].rate));
  return hydrograph;
}

test("the two schemes agree on a flood wave as their steps shrink", () => {
  const gaps = [4, 1, 0.25].map((step) => {
    const implicit = floodWave({ max_step: step }, 20);
    const picard = floodWave({ scheme: "picard", fixed_step: step, max_iterations: 100 }, 20);
    return largest(picard.map((rate, k) => rate - implicit[k])) / largest(implicit);
  });
  expect(gaps[1]).toBeLessThan(gaps[0] / 2);
  expect(gaps[2]).toBeLessThan(gaps[1] / 2);
  expect(gaps[2]).toBeLessThan(0.005);
});

// Between two faces held at different heads, each row of a flooded lattice carries Manning's flow.
test("a lattice that is solved iteratively has the exact flow", () => {
  const side = 24;
  const face = (x) => Array.from({ length: side * side }, (_, k) => k * side + x);
  const model = start({
    network: {
      generate: { lattice: { shape: [side, side, side], spacing: 2 } },
      defaults: { diameter: 0.5, manning: 0.05 },
    },
    initial: { head: 100 },
    boundaries: [
      { type: "head", nodes: face(0), value: 101 },
      { type: "head", nodes: face(side - 1), value: 100 },
    ],
    time: { end: 6000, step: 2000 },
  });
  const flow = ((Math.PI / 16) * 0.125 ** (2 / 3) * Math.sqrt(1 / (2 * (side - 1)))) / 0.05;
  expectWithin(runToEnd(model).get_boundary_flows()[1].rate, side * side * flow, 1e-3);
  expectBalanced(model);
});
