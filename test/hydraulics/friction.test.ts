import fc from "fast-check";
import { expect, test } from "vitest";
import { churchillFactor } from "../../src/hydraulics/churchill.js";
import { balanceSpeed, equivalentManning, Friction } from "../../src/hydraulics/friction.js";
import { expectWithin, G } from "../support/models.js";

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

test("the balance speed solves its quadratic, also without drag", () => {
  expect(balanceSpeed(2, 3, 16)).toBe(2);
  expect(balanceSpeed(2, 0, 16)).toBe(8);
});

test("the tabulated search finds the speed of Darcy–Weisbach from any guess", () => {
  const decades = (low, high) => fc.integer({ min: 100 * low, max: 100 * high }).map((k) => 10 ** (k / 100));
  const cases = [decades(-2, 1), fc.oneof(fc.constant(0), decades(-6, 0)), decades(-6, 1), decades(-8, 3)];
  const physics = { gravity: G, kinematicViscosity: 1e-6, waveSpeed: 1000 };
  const property = fc.property(...cases, (diameter, relative, speed, guess) => {
    const inputs = { manning: Float64Array.of(Number.NaN), roughness: Float64Array.of(relative * diameter) };
    const friction = new Friction(inputs, { fullRadius: Float64Array.of(diameter / 4) }, physics);
    const drive = (churchillFactor((speed * diameter) / 1e-6, relative) * speed ** 2) / (2 * G * diameter);
    const drag = friction.manning[0] ** 2 / (diameter / 4) ** (4 / 3);
    Object.assign(friction, { inertia: 0, drag, drive, share: 1, speed: guess });
    friction.solveChurchill(0);
    friction.solveChurchill(0);
    expectWithin(friction.speed, speed, 1e-3);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
