import { expect, test } from "vitest";
import { expectBalanced, expectWithin, largest, line, runToEnd, start } from "../support/models.js";
import { CHANNELS, channelError, channelModel } from "./channels.mjs";

test.each([
  ["Gaussian", 1, 0.01],
  ["Gaussian", 10, 0.1],
  ["Gaussian", 50, 1.2],
  ["wavy", 10, 0.01],
  ["wavy", 50, 0.3],
  ["wavy", 200, 3],
  ["rain", 1, 0.01],
  ["rain", 50, 0.8],
  ["supercritical", 1, 0.6],
  ["transcritical", 1, 0.5],
])("the %s channel, from dry, at %i m has an RMSE under %f percent", (name, spacing, limit) => {
  const model = runToEnd(start(channelModel(CHANNELS[name], spacing)));
  expect(channelError(model.get_value("depth"), CHANNELS[name], spacing)).toBeLessThan(limit);
  expectBalanced(model);
});

// Manning: Q = A R^(2/3) √S / n.
test.each([
  ["circle", { diameter: 1 }, Math.PI / 8, 0.25],
  ["rectangle", { width: 2 }, 1, 1 / 3],
  ["wide", { width: 2 }, 1, 0.5],
])("uniform flow in a %s runs at its normal depth", (shape, size, area, radius) => {
  const flow = (area * radius ** (2 / 3) * Math.sqrt(0.002)) / 0.025;
  const model = start({
    network: line(40, 10, { shape, ...size, manning: 0.025, length: 10 }, 0.002),
    boundaries: [
      { type: "inflow", nodes: [0], value: flow },
      { type: "depth", nodes: [40], value: 0.5 },
    ],
    time: { end: 20_000, step: 1000 },
  });
  runToEnd(model);
  for (const depth of model.get_value("depth")) expectWithin(depth, 0.5, 1e-4);
  for (const velocity of model.get_value("velocity")) expectWithin(velocity, flow / area, 1e-4);
});

test.each([
  [1, 0.1],
  [0.3, 0.5],
])("a drawdown to a free fall settles, with nodes %f m apart and %f m³/s", (spacing, flow) => {
  const model = start({
    network: line(100, spacing, { diameter: 1, roughness: 0.03 }),
    boundaries: [
      { type: "inflow", nodes: [0], value: flow },
      { type: "depth", nodes: [100], value: 0.01 },
    ],
    time: { end: 20_000, step: 200 },
  });
  expect(
    largest(
      runToEnd(model)
        .get_value("discharge")
        .map((each) => each / flow - 1),
    ),
  ).toBeLessThan(1e-4);
});

test.each([
  ["Gaussian", 0.01],
  ["supercritical", 0.6],
  ["transcritical", 0.5],
])("the steady state of the %s channel at 1 m has an RMSE under %f percent", (name, limit) => {
  const model = start({ ...channelModel(CHANNELS[name], 1), initial: { steady: true } });
  expect(channelError(model.get_value("depth"), CHANNELS[name], 1)).toBeLessThan(limit);
});
