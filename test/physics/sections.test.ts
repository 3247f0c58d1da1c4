import { expect, test } from "vitest";
import { Sections, SHAPES } from "../../src/physics/sections/sections.js";
import { expectWithin } from "../support/models.js";

function section(shape, width, height) {
  return new Sections({
    shape: Uint8Array.of(SHAPES[shape]),
    width: Float64Array.of(width),
    height: Float64Array.of(height),
  });
}

// θ = 2 acos(1 − 2y/D), A = D²(θ − sin θ)/8, P = Dθ/2, W = 2√(Dy − y²).
test.each([0.02, 0.3, 1, 1.49])("a circle of 2 m at depth %f m", (depth) => {
  const circle = section("circle", 2, 2);
  const angle = 2 * Math.acos(1 - depth);
  const area = (angle - Math.sin(angle)) / 2;
  circle.measure(0, depth);
  expectWithin(circle.area, area, 1e-4);
  expectWithin(circle.conveyance, area * (area / angle) ** (2 / 3), 2e-4);
  expectWithin(circle.surfaceWidth, 2 * Math.sqrt(2 * depth - depth ** 2), 0.01);
});

test.each([
  ["rectangle", Infinity, 0.5, 1.5, 1.5 / 4],
  ["rectangle", 2, 0.5, 1.5, 1.5 / 4],
  ["rectangle", 2, 50, 6, 6 / 10],
  ["wide", Infinity, 0.5, 1.5, 0.5],
  ["circle", 3, 50, (9 * Math.PI) / 4, 3 / 4],
])("a %s 3 m wide and %f m high, at depth %f m", (shape, height, depth, area, radius) => {
  const sections = section(shape, 3, height);
  sections.measure(0, depth);
  expectWithin(sections.area, area, 1e-12);
  expectWithin(sections.conveyance, area * radius ** (2 / 3), 1e-12);
});

test.each([
  ["circle", 1],
  ["rectangle", 0.05],
  ["rectangle", 500],
])("the conveyance of a %s %f m wide rises to the crown, at the slope it reports", (shape, width) => {
  const sections = section(shape, width, 1);
  const conveyanceAt = (depth) => {
    sections.measure(0, depth);
    return sections.conveyance;
  };
  const full = conveyanceAt(1);
  for (let depth = 0.0052; depth < 1; depth += 0.005) {
    const slope = (conveyanceAt(depth + 1e-7) - conveyanceAt(depth)) / 1e-7;
    expect(slope).toBeGreaterThanOrEqual(0);
    expect(Math.abs(sections.conveyanceSlope - slope)).toBeLessThan(1e-4 * full);
    expect(sections.conveyance).toBeLessThanOrEqual(full * (1 + 1e-12));
  }
  expectWithin(conveyanceAt(1 - 1e-9), full, 1e-8);
});
