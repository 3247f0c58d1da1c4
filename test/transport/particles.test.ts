import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/files.js";
import { expectWithin, largest, runToEnd, start, sum } from "../support/models.js";
import { exact, FLOW, flowAt, pipe, runUntil } from "../support/solutes.js";

/** With so many particles, a share is off by over 0.025 about once in 1,000 seeds. */
const COUNT = 6000;
const shareBy = (time, { travel_times }) => travel_times.filter((each) => each <= time).length / COUNT;

test.each([
  ["dispersion", { dispersivity: 4 }],
  [
    "an immobile zone and decay",
    { dispersivity: 1, decay: 3e-4, immobile: { fraction: 0.3, exchange_rate: 1e-3 } },
  ],
  ["a fast immobile zone", { dispersivity: 4, immobile: { fraction: 0.3, exchange_rate: 100 } }],
])("travel times with %s follow the exact solution, and agree with the grid", (_, solute) => {
  const segments = solute.immobile?.exchange_rate > 1 ? 20 : 100;
  const model = start(pipe({ solute, segments, injection: { particles: COUNT }, step: segments }));
  const grid = [];
  runUntil(model, 30 * segments, () => grid.push([model.get_current_time(), flowAt(model, "spring").mass]));
  const [{ exits, decayed }] = model.get_particle_arrivals();
  const passed = (time) => exact(solute, 2 * segments, time, { passing: true });
  expect(largest(grid.map(([time]) => shareBy(time, exits[0]) - passed(time)))).toBeLessThan(0.025);
  expect(largest(grid.map(([time, mass]) => shareBy(time, exits[0]) - mass))).toBeLessThan(0.03);
  expect(Math.abs(decayed / COUNT - model.get_solute_balance().dye.decayed)).toBeLessThan(0.025);
});

test("without dispersion, every particle takes the volume over the flow, from wherever it starts", () => {
  const injection = { nodes: [0, 50], particles: 4, time: 30, duration: 400 };
  const model = runUntil(start(pipe({ segments: 100, injection })), 200);
  expect(model.get_particle_arrivals()).toEqual([
    { injection: "dose", solute: "dye", released: 2, remaining: 2, decayed: 0, exits: [] },
  ]);
  const [exit] = runUntil(model, 1500).get_particle_arrivals()[0].exits;
  expect(exit).toMatchObject({ boundary: "spring", count: 4, share: 1, nodes: ["100", "100", "100", "100"] });
  for (const [k, time] of [500, 500, 1000, 1000].entries()) expectWithin(exit.travel_times[k], time, 1e-3);
});

test("a particle retraces its path when the flow turns, and leaves by a withdrawal", () => {
  const config = pipe({ segments: 100, injection: { nodes: [20], particles: 1 } });
  config.boundaries[0].value = { times: [0, 302], values: [FLOW, -FLOW], interpolation: "step" };
  const [exit] = runUntil(start(config), 1000).get_particle_arrivals()[0].exits;
  expect(exit.boundary).toBe("sink");
  expectWithin(exit.travel_times[0], 2 * 302 + 200, 1e-3);
});

test("particles that the caller's inputs take out have a node and no boundary", () => {
  const model = start(pipe({ segments: 20, injection: { particles: COUNT } }));
  model.set_value_at_indices("recharge", [10], [-FLOW / 4]);
  const [spring, well] = runUntil(model, 600).get_particle_arrivals()[0].exits;
  expect([spring.boundary, well.boundary, ...new Set(well.nodes)]).toEqual(["spring", null, "10"]);
  expect(Math.abs(well.share - 0.25)).toBeLessThan(0.025);
});

test("the seed decides the particles", () => {
  const arrivals = (seed) =>
    runUntil(
      start(pipe({ solute: { dispersivity: 2 }, segments: 20, injection: { particles: 20, seed } })),
      900,
    ).get_particle_arrivals();
  expect(arrivals(7)).toEqual(arrivals(7));
  expect(arrivals(7)).not.toEqual(arrivals(8));
});

test("in a storm, particles reach each of two springs when the dye does", () => {
  const model = start(join(ROOT, "examples/dye-trace.yaml"));
  const gaps = [];
  runToEnd(model, () => {
    if (model.get_current_time() % 600 !== 0) return;
    const { recovery } = model.get_solute_balance().dye;
    gaps.push(
      ...model.get_particle_arrivals()[0].exits.map(({ boundary, share }) => share - recovery[boundary]),
    );
  });
  const { exits } = model.get_particle_arrivals()[0];
  expect(exits.map(({ boundary }) => boundary)).toEqual(["main_spring", "overflow"]);
  expect(sum(exits.map(({ share }) => share))).toBeGreaterThan(0.9);
  expect(largest(gaps)).toBeLessThan(0.025);
}, 30_000);
