import { expect, test } from "vitest";
import { Random } from "../../src/base/random.js";
import { largest, runToEnd, start, sum } from "../support/models.js";
import { randomModel } from "../support/random-network.js";
import { expectMassBalanced } from "../support/solutes.js";

/** In the last two, the flow takes too much from a drying node that is full of dye. */
const SEEDS = [...Array(Number(process.env.SEEDS ?? 20)).keys(), 176, 363];

test.each(SEEDS)("random network %d keeps uniformity, bounds and mass", (seed) => {
  const random = new Random(seed);
  const maybe = (value) => (random.between(0, 1) < 0.5 ? value : undefined);
  const properties = () => ({
    dispersivity: maybe(random.between(0, 10)),
    diffusion: maybe(10 ** random.between(-9, -1)),
    immobile: maybe({ fraction: random.between(0, 0.9), exchange_rate: 10 ** random.between(-6, 0) }),
  });
  const config = randomModel(seed);
  const blinking = { times: [0, 500, 1000, 1700], values: [3, 1, 3, 1], interpolation: "step" };
  for (const boundary of config.boundaries) boundary.concentration = { even: 2, bounded: blinking };
  config.boundaries.push({
    type: "injection",
    solute: "dye",
    nodes: "all",
    mass: 1,
    time: 100,
    duration: maybe(900),
    particles: 50,
  });
  config.solutes = [
    { name: "even", initial: 2, ...properties() },
    { name: "bounded", initial: 1, ...properties() },
    { name: "dye", decay: maybe(1e-4), ...properties() },
  ];
  const model = start(config);
  runToEnd(model, () => {
    const distance = (name) => largest(model.get_value(name).map((value) => value - 2));
    expect(distance("even_concentration")).toBeLessThan(1e-10);
    expect(distance("bounded_concentration")).toBeLessThan(1 + 1e-10);
    expect(Math.min(...model.get_value("dye_concentration"))).toBeGreaterThanOrEqual(0);
  });
  expectMassBalanced(model);
  const { even, dye } = model.get_solute_balance();
  const water = model.get_water_balance();
  const scale = water.inflow + water.initial_storage;
  expect(Math.abs(even.storage / 2 - water.storage)).toBeLessThanOrEqual(1e-6 * scale);
  expect(Math.abs(even.outflow / 2 - water.outflow)).toBeLessThanOrEqual(1e-6 * scale);
  expect(sum(Object.values(dye.recovery)) * dye.inflow).toBeCloseTo(dye.outflow, 9);
  const [{ released, exits }] = model.get_particle_arrivals();
  expect(released).toBe(50);
  for (const { boundary, travel_times } of exits) {
    expect(boundary).not.toBeNull();
    expect(travel_times.every((time) => time >= 0 && time <= 3500)).toBe(true);
  }
});
