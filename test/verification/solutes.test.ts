import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { DATA, HAS_DATA, NO_DATA } from "../support/data-folder.mjs";
import { expectWithin, largest, line, nodesAt, runToEnd, start, sum } from "../support/models.js";
import {
  AREA,
  exact,
  expectMassBalanced,
  FLOW,
  FULL_PIPE,
  flowAt,
  pipe,
  runUntil,
  SPEED,
} from "../support/solutes.js";

/** The greatest error from 100 m to 800 m, over the greatest exact value there. */
function profileError(model, exactAt) {
  const x = model.get_grid_x(0);
  const nodes = [...x.keys()].filter((node) => node % 5 === 0 && x[node] >= 100 && x[node] <= 800);
  const found = model.get_value("dye_concentration");
  const wanted = nodes.map((node) => exactAt(x[node]));
  expectMassBalanced(model);
  return largest(nodes.map((node, k) => found[node] - wanted[k])) / largest(wanted);
}

const after500m = (config) => runUntil(start(config), 2500);

// ∂c/∂t + v ∂c/∂x = D ∂²c/∂x² − λc, with v·c − D ∂c/∂x = v·c_in at the inlet.
describe("in a steady full pipe, after 500 m", () => {
  const solute = { dispersivity: 4 };

  test.each([5, 60, 2500])("a step is exact to 0.1%%, with updates of %d s", (step) => {
    const model = after500m(pipe({ solute, inlet: 1, step }));
    expect(profileError(model, (x) => exact(solute, x, 2500))).toBeLessThan(0.001);
  });

  test("a decaying step is exact to 0.1%", () => {
    const decaying = { ...solute, decay: 4e-4 };
    const model = after500m(pipe({ solute: decaying, inlet: 1 }));
    expect(profileError(model, (x) => exact(decaying, x, 2500))).toBeLessThan(0.001);
    // Of a steady supply, (1 − exp(−λt))/λt is left.
    const { storage, inflow } = model.get_solute_balance().dye;
    expectWithin(storage / inflow, 1 - Math.exp(-1), 1e-5);
  });

  test.each([60, 2500])("a pulse is exact to 0.2%% of its peak, with updates of %d s", (step) => {
    const inlet = { times: [0, 100], values: [1, 0], interpolation: "step" };
    const model = after500m(pipe({ solute, inlet, step }));
    expect(profileError(model, (x) => exact(solute, x, 2500) - exact(solute, x, 2400))).toBeLessThan(0.002);
  });

  test("an injection is exact to 0.4% of its peak", () => {
    const model = after500m(pipe({ solute, injection: {} }));
    expect(profileError(model, (x) => exact(solute, x, 2500, { impulse: true }) / FLOW)).toBeLessThan(0.004);
  });

  test("an injection after a long calm, on a background 100 times its peak, is as exact", () => {
    const model = start(pipe({ solute: { ...solute, initial: 1 }, inlet: 1, injection: { time: 1e6 } }));
    model.update_until(1e6 + 2500);
    model.set_value(
      "dye_concentration",
      model.get_value("dye_concentration").map((value) => value - 0.999999),
    );
    expect(profileError(model, (x) => exact(solute, x, 2500, { impulse: true }) / FLOW)).toBeLessThan(0.004);
  });

  test.each([1e-4, 1e-3, 1e-2])("an immobile zone at %d 1/s is exact to 0.5%% of the peak", (rate) => {
    const held = { ...solute, decay: 1e-4, immobile: { fraction: 0.25, exchange_rate: rate } };
    const model = runUntil(start(pipe({ solute: held, injection: {} })), 2000);
    expect(profileError(model, (x) => exact(held, x, 2000, { impulse: true }) / FLOW)).toBeLessThan(0.005);
  });

  test("without dispersion, a front spans at most six segments", () => {
    const found = after500m(pipe({ inlet: 1 })).get_value("dye_concentration");
    expect(found.filter((value) => value > 0.05 && value < 0.95).length).toBeLessThanOrEqual(6);
    expect(found.findIndex((value) => value < 0.5)).toBeOneOf([250, 251]);
  });

  test("runs of 1 cm shots leave an injection exact to 0.5%", () => {
    const points = [[0, 0]];
    for (let k = 1; k < 500; k++) points.push([points[k - 1][0] + (k % 30 > 26 ? 0.01 : 2), 0]);
    const conduits = points.slice(1).map((_, k) => ({ from: k, to: k + 1 }));
    const network = { nodes: nodesAt(...points), conduits, defaults: FULL_PIPE, min_length: 0.001 };
    const model = after500m({ ...pipe({ solute, injection: {}, segments: 499 }), network });
    expect(profileError(model, (x) => exact(solute, x, 2500, { impulse: true }) / FLOW)).toBeLessThan(0.005);
  });
});

// c = M/(A √(4πDt)) · exp(−x²/4Dt)
test("diffusion spreads an injection in still water, in a single update", () => {
  const model = start({
    network: line(200, 1, FULL_PIPE),
    initial: { head: 3 },
    solutes: [{ name: "dye", diffusion: 1e-3 }],
    boundaries: [{ type: "injection", nodes: [100], mass: 1 }],
    time: { end: 1e5 },
  });
  model.update_until(1e5);
  const peak = 1 / (AREA * Math.sqrt(400 * Math.PI));
  const errors = model
    .get_value("dye_concentration")
    .map((value, x) => value - peak * Math.exp(-((x - 100) ** 2) / 400));
  expect(largest(errors) / peak).toBeLessThan(0.005);
});

// Under Manning's law, equal pipes share a flow as 1/√length. Each path's mean time is its volume over its flow.
test("two parallel paths give two peaks of the right mass and time", () => {
  const paths = [200, 800];
  const config = pipe({ solute: { dispersivity: 1 }, injection: {}, step: 20 });
  config.boundaries[1].nodes = [3];
  const conduits = [
    { from: 0, to: 1 },
    ...paths.map((length) => ({ from: 1, to: 2, length })),
    { from: 2, to: 3 },
  ];
  const nodes = nodesAt([0, 0], [20, 0], [220, 0], [240, 0]);
  const defaults = { diameter: 1, manning: 0.02 };
  const model = start({ ...config, network: { nodes, conduits, defaults, max_segment_length: 2 } });
  const curve = [];
  runUntil(model, 16000, () => curve.push([model.get_current_time(), flowAt(model, "spring").rate]));
  [2 / 3, 1 / 3].forEach((share, path) => {
    const peak = curve.filter(([time]) => time > 6000 === (path === 1));
    const mass = 20 * sum(peak.map(([, rate]) => rate));
    const meanTime = (20 * sum(peak.map(([time, rate]) => time * rate))) / mass;
    expectWithin(mass, share, 0.005);
    expectWithin(meanTime, 40 / SPEED + paths[path] / (share * SPEED), 0.005);
  });
  expect(curve.find(([time]) => time === 6000)[1]).toBeLessThan(1e-9);
  expectWithin(model.get_solute_balance().dye.recovery.spring, 1, 1e-4);
});

// c = 1 − exp(−Q t/V), after the time that the short pipes take.
test("a chamber is a well-mixed tank, for the grid and for particles", () => {
  const config = pipe({ inlet: 1, segments: 4, injection: { mass: 0, particles: 6000 } });
  config.boundaries.push({ type: "storage", nodes: [2], area: 40 });
  const model = start(config);
  const stay = model.get_value("volume")[2] / FLOW;
  runUntil(model, 3000, () => {
    const mixed = 1 - Math.exp(-(model.get_current_time() - 6 / SPEED) / stay);
    expect(Math.abs(flowAt(model, "spring").concentration - mixed)).toBeLessThan(0.01);
    expect(Math.abs(model.get_particle_arrivals()[0].exits[0].share - mixed)).toBeLessThan(0.025);
  });
});

test("a plume comes back to where it began when the flow turns, as wide as its whole path makes it", () => {
  const config = pipe({ solute: { dispersivity: 1 }, injection: { nodes: [100] }, segments: 300 });
  config.boundaries[0].value = { times: [0, 1000], values: [FLOW, -FLOW], interpolation: "step" };
  const found = runUntil(start(config), 2000).get_value("dye_concentration");
  const moment = (power) => sum(found.map((value, node) => value * (2 * node - 200) ** power)) / sum(found);
  expect(Math.abs(moment(1))).toBeLessThan(0.5);
  expectWithin(moment(2), 2 * 1 * 400, 0.02);
});

test.skipIf(!HAS_DATA)(
  `a storm in the dry Sakany cave keeps a uniform solute uniform (skipped if ${NO_DATA})`,
  () => {
    const config = JSON.parse(readFileSync(join(DATA, "cases/sakany-dry.json"), "utf8"));
    for (const table of ["nodes", "conduits"])
      config.network[table] = join(DATA, "cases", config.network[table]);
    config.solutes = [{ name: "salt", initial: 0.3, dispersivity: 2 }, { name: "dye" }];
    for (const boundary of config.boundaries) boundary.concentration = { salt: 0.3 };
    config.boundaries.push({ type: "injection", solute: "dye", nodes: config.boundaries[0].nodes, mass: 1 });
    const model = start(config);
    runToEnd(model, () => {
      expect(largest(model.get_value("salt_concentration").map((value) => value / 0.3 - 1))).toBeLessThan(
        1e-12,
      );
    });
    expectMassBalanced(model, 1e-12);
    expect(model.get_solute_balance().dye.recovery.spring).toBeGreaterThan(0.01);
  },
  60_000,
);
