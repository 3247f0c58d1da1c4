import { expect, test } from "vitest";
import { churchillFactor } from "../../src/physics/friction/churchill.js";
import { expectBalanced, expectWithin, G, line, runToEnd, start } from "../support/models.js";
import { channelModel } from "./channels.mjs";
import { bisect, bump, damBreak, JUMP_CHANNEL, passage, sill } from "./rapid-cases.mjs";

const finalValue = (config, name) => runToEnd(start(config)).get_value(name);
const damError = (...setting) => {
  const { config, error } = damBreak(...setting);
  return error(finalValue(config, "depth"));
};

test.each([
  [0.2, 0.1],
  [0.05, 1],
  [0, 10],
])(
  "a dam break onto %f m, in updates of %f s, is within 4 percent of Stoker's and Ritter's",
  (tail, step) => {
    expect(damError(tail, 1000, step)).toBeLessThan(0.04);
  },
);

test.each([0.2, 0])("a dam break onto %f m converges as the grid and the step shrink", (tail) => {
  const [coarse, middle, fine] = [100, 200, 400].map((pieces) => damError(tail, pieces, 20 / pieces));
  expect(middle).toBeLessThan(0.75 * coarse);
  expect(fine).toBeLessThan(0.75 * middle);
});

/** The least specific energy at which a section with this area by depth passes the flow. */
function criticalEnergy(areaAt, flow) {
  const depths = Array.from({ length: 10_000 }, (_, k) => (k + 1) / 10_000);
  return Math.min(...depths.map((depth) => depth + (flow / areaAt(depth)) ** 2 / (2 * G)));
}
const circleArea = (diameter) => (depth) => {
  const angle = 2 * Math.acos(1 - (2 * Math.min(depth, diameter)) / diameter);
  return (diameter ** 2 / 8) * (angle - Math.sin(angle));
};

test.each([
  [{ shape: "rectangle", width: 1 }, 1, (depth) => depth],
  [{ diameter: 1 }, 0.3, circleArea(1)],
  [{ diameter: 2 }, 1, circleArea(2)],
])("a pool in %j stands at the critical energy over its sill", (section, flow, areaAt) => {
  const config = sill(section, flow, 0.002);
  for (const split of [{}, { max_segment_length: 0.5 }]) {
    const head = finalValue({ ...config, network: { ...config.network, ...split } }, "head")[0];
    expectWithin(head, criticalEnergy(areaAt, flow), 0.03);
  }
});

test("without convection nothing holds that pool up", () => {
  const config = { ...sill({ shape: "rectangle", width: 1 }, 1), physics: { convection: false } };
  expect(finalValue(config, "head")[0]).toBeLessThan(0.35);
});

test("a bump with a jump behind it holds back the exact depth", () => {
  const { config, upstream } = bump();
  expectWithin(finalValue(config, "depth")[20], upstream, 0.02);
});

test("MacDonald's jump stands within 3 m of its place", () => {
  const depth = finalValue(channelModel(JUMP_CHANNEL, 1), "depth");
  const middle = (JUMP_CHANNEL.depth(500) + JUMP_CHANNEL.depth(500.001)) / 2;
  expect(Math.abs(depth.findIndex((each) => each > middle) - JUMP_CHANNEL.jump)).toBeLessThanOrEqual(3);
});

const FLOW = 0.2;
const velocityHead = (diameter) => (FLOW / ((Math.PI / 4) * diameter ** 2)) ** 2 / (2 * G);
const frictionLoss = (diameter, length) =>
  churchillFactor((4 * FLOW) / (Math.PI * diameter * 1e-6), 0.01 / diameter) *
  (length / diameter) *
  velocityHead(diameter);

/** The head lost along a flooded passage through these places (m). */
function headLost(places, own, network = {}, physics = {}) {
  const last = places.length - 1;
  const config = {
    network: {
      ...passage(
        places.map((x) => [x, 0]),
        { roughness: 0.01 },
        own,
      ),
      ...network,
    },
    physics,
    initial: { steady: true },
    boundaries: [
      { type: "inflow", nodes: [0], value: FLOW },
      { type: "head", nodes: [last], value: 20 },
    ],
    time: { end: 1 },
  };
  return start(config).get_value("head")[0] - 20;
}

// A sudden contraction loses ½ (1 − a) velocity heads, and a sudden expansion (1 − a)², at an area ratio a.
test.each([0.3, 0.6, 1, 1.5])(
  "a squeeze from 2 m to %f m loses the handbook's head, whole or split",
  (diameter) => {
    const ratio = (diameter / 2) ** 2;
    const friction = frictionLoss(diameter, 0.5) + frictionLoss(2, 20);
    const handbook = (0.5 * (1 - ratio) + (1 - ratio) ** 2) * velocityHead(diameter) + friction;
    const squeeze = [[0, 10, 10.5, 20.5], (k) => ({ diameter: k === 1 ? diameter : 2 })];
    expectWithin(headLost(...squeeze), handbook, 0.01);
    expectWithin(headLost(...squeeze, { max_segment_length: 0.1 }), handbook, 0.01);
    expectWithin(headLost(...squeeze, {}, { convection: false }), friction, 0.005);
  },
);

test("a passage that narrows gradually between stations loses less than by steps, whole or split", () => {
  const places = [0, 10, 20, 30, 40, 50];
  const sizes = [2, 2, 0.4, 0.4, 2, 2];
  const stations = { node_sections: sizes.map((diameter, id) => ({ id, diameter })) };
  const steps = (k) => ({ diameter: (sizes[k] + sizes[k + 1]) / 2 });
  const friction = headLost(places, steps, {}, { convection: false });
  const gradual = headLost(places, () => ({}), stations);
  expect(gradual).toBeGreaterThan(friction);
  expect(gradual - friction).toBeLessThan(0.3 * (headLost(places, steps) - friction));
  expectWithin(
    headLost(places, () => ({}), { ...stations, max_segment_length: 1 }),
    gradual,
    1e-4,
  );
});

test.each([
  { run: 0, diameter: 2, flow: 0.01, inlet: 0 },
  { run: 0, diameter: 2, flow: 0.01, inlet: 1 },
  { run: 0, diameter: 2, flow: 0.5, inlet: 1 },
  { run: 50, diameter: 1, flow: 0.01, inlet: 1 },
  { run: 300, diameter: 1, flow: 0.01, inlet: 0 },
])("a shaft or a ramp fills at the right speed: %j", ({ run, diameter, flow, inlet }) => {
  const full = (Math.PI / 4) * diameter ** 2 * Math.hypot(run, 50);
  const model = start({
    network: passage(
      [
        [0, 0],
        [run, 50],
      ],
      { diameter, manning: 0.03 },
    ),
    boundaries: [{ type: "inflow", nodes: [inlet], value: flow }],
    time: { end: (0.9 * full) / flow, step: (0.1 * full) / flow },
  });
  runToEnd(model, () => {
    const level = (50 * flow * model.get_current_time()) / full;
    expect(Math.abs(model.get_value("head")[0] - level)).toBeLessThan(diameter);
    expectBalanced(model);
  });
});

test("a stream down a steep passage holds the water of its normal depth, and dye takes as long as that says", () => {
  const [flow, slope] = [0.05, 0.3];
  const areaAt = circleArea(1);
  const carried = (depth) =>
    (areaAt(depth) * (areaAt(depth) / Math.acos(1 - 2 * depth)) ** (2 / 3) * Math.sqrt(slope)) / 0.05;
  const stream = 400 * areaAt(bisect((depth) => carried(depth) - flow, 0.01, 0.5));
  const model = start({
    network: passage(
      Array.from({ length: 21 }, (_, k) => [20 * k, -20 * k * slope]),
      { diameter: 1, manning: 0.05, length: 20 },
    ),
    initial: { steady: true },
    solutes: [{ name: "dye", dispersivity: 1 }],
    boundaries: [
      { type: "inflow", nodes: [0], value: flow },
      { type: "outfall", nodes: [20] },
      { type: "injection", solute: "dye", nodes: [0], mass: 1, time: 0, duration: 1, particles: 200 },
    ],
    time: { end: 1000, step: 10 },
  });
  expectWithin(model.get_water_balance().storage, stream, 0.01);
  const [{ travel_times }] = runToEnd(model).get_particle_arrivals()[0].exits;
  expectWithin(travel_times[100], stream / flow, 0.03);
});

// The tank cannot pass 0.60 m on the energy that the held level gives.
test.each([25, 1000])(
  "a nearly full pipe that fills at a wave speed of %i m/s lifts its tank to 0.41 m",
  (wave_speed) => {
    const model = start({
      network: line(29, 0.5, { diameter: 0.094, manning: 0.012 }),
      physics: { wave_speed },
      initial: { depth: 0.073 },
      boundaries: [
        { type: "head", nodes: [0], value: 0.2 },
        { type: "storage", nodes: [29], area: 0.02835 },
      ],
      time: { end: 40, step: 0.5 },
    });
    let peak = 0;
    runToEnd(model, () => {
      peak = Math.max(peak, model.get_value("head")[29]);
    });
    expect(peak).toBeGreaterThan(0.38);
    expect(peak).toBeLessThan(0.45);
  },
);
