import { describe, test } from "vitest";
import { expectBalanced, expectWithin, G, line, runToEnd, start } from "../support/models.js";

function expectSteadyFlow(defaults, initialDepth, [left, right], flow) {
  for (const [scheme, limit] of Object.entries({ implicit: 1e-3, picard: 0.02 })) {
    const model = start({
      network: line(10, 100, defaults),
      initial: { depth: initialDepth },
      boundaries: [
        { type: "depth", nodes: [0], value: left },
        { type: "depth", nodes: [10], value: right },
      ],
      time: { end: 8000, step: 500 },
      solver: { scheme },
    });
    for (const discharge of runToEnd(model).get_value("discharge")) expectWithin(discharge, flow, limit);
    if (scheme === "implicit") expectBalanced(model);
  }
}

// Darcy–Weisbach over 1,000 m: ΔH = f (L/D) v²/2g, with Churchill's f.
describe.each([0, 100])("a 1 m pipe that starts part full, with both heads raised by %i m", (raised) => {
  test.each([
    [0.001, 1.15, 0.16937],
    [0.001, 2, 0.73716],
    [0.001, 5, 1.54224],
    [0.01, 1.15, 0.12546],
    [0.01, 2, 0.53513],
    [0.01, 5, 1.11505],
    [0.1, 1.15, 0.07704],
    [0.1, 2, 0.32729],
    [0.1, 5, 0.68148],
  ])("roughness %f m, left depth %f m", (roughness, left, flow) => {
    expectSteadyFlow({ diameter: 1, roughness }, 0.5, [left + raised, 1.1 + raised], flow);
  });
});

test.each([
  [0.03, 4.51451e-5],
  [0.1, 1.00694e-4],
  [0.3, 1.39455e-4],
  [1, 2.61481e-4],
])("a 5 cm pipe from laminar to turbulent, losing %f m", (loss, flow) => {
  expectSteadyFlow({ diameter: 0.05, roughness: 0.001 }, 1, [1 + loss, 1], flow);
});

// Manning when full: Q = A R^(2/3) √S / n.
test("a closed rectangle under pressure", () => {
  const flow = (2 * (2 / 6) ** (2 / 3) * Math.sqrt(0.003)) / 0.02;
  expectSteadyFlow({ shape: "rectangle", width: 2, height: 1, manning: 0.02 }, 0, [8, 5], flow);
});

test("a head difference of a micrometre still gives Manning's flow", () => {
  const model = start({
    network: line(10, 1, { diameter: 1, manning: 0.03 }),
    initial: { head: 5 },
    boundaries: [
      { type: "head", nodes: [0], value: 5 + 1e-6 },
      { type: "head", nodes: [10], value: 5 },
    ],
    time: { end: 1e6, step: 1e5 },
  });
  const flow = ((Math.PI / 4) * 0.25 ** (2 / 3) * Math.sqrt(1e-7)) / 0.03;
  expectWithin(runToEnd(model).get_value("outflow")[10], flow, 1e-3);
});

// Poiseuille: Q = π D⁴ g ΔH / (128 ν L), with ν = μ/ρ.
test("the physical constants count", () => {
  const model = start({
    network: line(4, 25, { diameter: 0.02, roughness: 0 }),
    physics: { gravity: G / 2, density: 1200, viscosity: 0.006 },
    initial: { head: 1 },
    boundaries: [
      { type: "head", nodes: [0], value: 1.5 },
      { type: "head", nodes: [4], value: 1 },
    ],
    time: { end: 600 },
  });
  const flow = (Math.PI * 0.02 ** 4 * (G / 2) * 0.5) / (128 * 5e-6 * 100);
  expectWithin(runToEnd(model).get_value("discharge")[2], flow, 1e-6);
});
