import { expect, test } from "vitest";
import { expectBalanced, expectWithin, G, largest, line, runToEnd, start } from "../support/models.js";

const critical = Math.cbrt(4 / G);
const offCentre = (x) => x / 1000 - 0.5;
const hump = (x) => critical * (1 + 0.5 * Math.exp(-16 * offCentre(x) ** 2));
const throat = (x) => (x <= 500 ? 3 : 6);
const CHANNELS = {
  Gaussian: { depth: hump, length: 1000, inflow: 2, manning: 0.033, rain: 0 },
  wavy: {
    depth: (x) => 9 / 8 + Math.sin((Math.PI * x) / 500) / 4,
    length: 5000,
    inflow: 2,
    manning: 0.03,
    rain: 0,
  },
  rain: { depth: hump, length: 1000, inflow: 1, manning: 0.033, rain: 0.001 },
  supercritical: {
    depth: (x) => critical * (1 - 0.2 * Math.exp(-36 * offCentre(x) ** 2)),
    length: 1000,
    inflow: 2.5,
    manning: 0.04,
    rain: 0,
  },
  transcritical: {
    depth: (x) => critical * (1 - Math.tanh(throat(x) * offCentre(x)) / throat(x)),
    length: 1000,
    inflow: 2,
    manning: 0.0218,
    rain: 0,
  },
};

// MacDonald's channels: with q = q₀ + r x, the depth y(x) is the exact steady flow over the bed
//   dz/dx = (q²/(g y³) − 1) y′ − 2 q r/(g y²) − n² q²/y^(10/3).
function channelModel({ depth, length, inflow, manning, rain }, spacing) {
  const bedSlope = (x) => {
    const [y, q] = [depth(x), inflow + rain * x];
    const rise = (depth(x + 1e-3) - depth(x - 1e-3)) / 2e-3;
    return (
      (q ** 2 / (G * y ** 3) - 1) * rise - (2 * q * rain) / (G * y ** 2) - (manning * q) ** 2 / y ** (10 / 3)
    );
  };
  const nodes = [];
  for (let x = 0, z = 0; x <= length; x++) {
    if (x % spacing === 0) nodes.push({ id: x, x, y: 0, z });
    z += (bedSlope(x) + 4 * bedSlope(x + 0.5) + bedSlope(x + 1)) / 6;
  }
  const conduits = nodes.slice(1).map(({ id }) => ({ from: id - spacing, to: id }));
  return {
    network: { nodes, conduits, defaults: { length: spacing, shape: "wide", width: 1, manning } },
    boundaries: [
      { type: "inflow", nodes: [0], value: inflow },
      { type: "diffuse", conduits: "all", value: rain },
      { type: "depth", nodes: [length], value: depth(length) },
    ],
    time: { end: 10_000, step: 1000 },
  };
}

test.each([
  ["Gaussian", 1, 0.01],
  ["Gaussian", 10, 0.1],
  ["Gaussian", 50, 1.2],
  ["wavy", 10, 0.01],
  ["wavy", 50, 0.3],
  ["rain", 1, 0.01],
  ["rain", 50, 0.8],
  ["supercritical", 1, 0.6],
  ["transcritical", 1, 0.5],
])("the %s channel, from dry, at %i m has an RMSE under %f percent", (name, spacing, limit) => {
  const model = runToEnd(start(channelModel(CHANNELS[name], spacing)));
  const errors = model.get_value("depth").map((y, node) => y / CHANNELS[name].depth(node * spacing) - 1);
  expect((100 * Math.hypot(...errors)) / Math.sqrt(errors.length)).toBeLessThan(limit);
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
