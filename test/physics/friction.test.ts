import fc from "fast-check";
import { expect, test } from "vitest";
import { churchillFactor } from "../../src/physics/friction/churchill.js";
import { equivalentManning } from "../../src/physics/friction/friction.js";
import { expectWithin, G, line, start } from "../support/models.js";

test("Churchill's factor is Poiseuille's in laminar flow", () => {
  for (const reynolds of [1e-20, 1, 600, 1500])
    expectWithin(churchillFactor(reynolds, 0.01), 64 / reynolds, 1e-6);
});

// Colebrook: 1/√f = −2 log10(ε/3.7D + 2.51/(Re √f)).
test.each([
  [1e5, 0],
  [1e5, 1e-3],
  [1e7, 0.03],
])("and Colebrook's at Re %f and relative roughness %f", (reynolds, roughness) => {
  let inverseRoot = 8;
  for (let k = 0; k < 50; k++)
    inverseRoot = -2 * Math.log10(roughness / 3.7 + (2.51 * inverseRoot) / reynolds);
  expectWithin(churchillFactor(reynolds, roughness), inverseRoot ** -2, 0.01);
});

test("a 1 m pipe with 0.03 m roughness has n = 0.0214", () => {
  expect(equivalentManning(0.03, 0.25, G)).toBeCloseTo(0.0214, 4);
});

test("the tables give the speed of Darcy–Weisbach in any full pipe", () => {
  const decades = (low, high) => fc.integer({ min: 100 * low, max: 100 * high }).map((k) => 10 ** (k / 100));
  const cases = [decades(-2, 1), fc.oneof(fc.constant(0), decades(-6, 0)), decades(-4, 1)];
  const property = fc.property(...cases, (diameter, relative, speed) => {
    const slope = (churchillFactor((speed * diameter) / 1e-6, relative) * speed ** 2) / (2 * G * diameter);
    const model = start({
      network: line(1, 1e4, { diameter, roughness: relative * diameter }),
      boundaries: [
        { type: "head", nodes: [0], value: 20 + 1e4 * slope },
        { type: "head", nodes: [1], value: 20 },
      ],
      initial: { steady: true },
      time: { end: 1 },
    });
    expectWithin(model.get_value("velocity")[0], speed, 1e-3);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
