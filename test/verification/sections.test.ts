import { expect, test } from "vitest";
import { churchillFactor } from "../../src/physics/friction/churchill.js";
import { expectBalanced, expectWithin, G, line, runToEnd, start } from "../support/models.js";

const SLOPE = 0.002;

/** A channel at its steady flow, whose outlet is held at `depth`. */
function uniform(defaults, flow, depth, { sections, physics } = {}) {
  return start({
    network: { ...line(20, 10, { ...defaults, length: 10 }, SLOPE), sections },
    physics,
    initial: { steady: true },
    boundaries: [
      { type: "inflow", nodes: [0], value: flow },
      { type: "depth", nodes: [20], value: depth },
    ],
    time: { end: 1 },
  });
}

/** Area and wetted perimeter of an ellipse, by slices. */
function ellipse(width, height, depth) {
  const slices = 20_000;
  const halfWidth = (y) => (width / height) * Math.sqrt(y * (height - y));
  let [area, perimeter] = [0, 0];
  for (let k = 0; k < slices; k++) {
    const [low, high] = [(depth * k) / slices, (depth * (k + 1)) / slices];
    area += (halfWidth(low) + halfWidth(high)) * (high - low);
    perimeter += 2 * Math.hypot(halfWidth(high) - halfWidth(low), high - low);
  }
  return [area, perimeter];
}

const sections = {
  keyhole: { heights: [0, 1, 2, 3], widths: [0.5, 0.5, 2.5, 0] },
  ditch: { heights: [0, 1], widths: [1, 3], open: true },
};

// Manning: Q = A·(A/P)^(2/3)·√S/n. Then Re = 4·Q/(P·ν).
test.each([
  [{ shape: "ellipse", width: 3.7, height: 1 }, 0.2, ...ellipse(3.7, 1, 0.2)],
  [{ shape: "ellipse", width: 0.9, height: 4 }, 2.5, ...ellipse(0.9, 4, 2.5)],
  [{ shape: "ellipse", width: 3.7, height: 1 }, 6, ...ellipse(3.7, 1, 1)],
  [{ shape: "keyhole" }, 1.5, 1, 2.5 + Math.SQRT2],
  [{ shape: "keyhole" }, 9, 3.25, 2.5 + 2 * Math.SQRT2 + 2 * Math.hypot(1, 1.25)],
  [{ shape: "ditch" }, 0.5, 0.75, 1 + Math.SQRT2],
  [{ shape: "ditch" }, 3, 8, 5 + 2 * Math.SQRT2],
])("uniform flow in %j at %f m", (section, depth, area, perimeter) => {
  const flow = (area * (area / perimeter) ** (2 / 3) * Math.sqrt(SLOPE)) / 0.03;
  const model = uniform({ ...section, manning: 0.03 }, flow, depth, { sections });
  expectWithin(model.get_value("depth")[0], depth, 1e-3);
  expectWithin(model.get_value("velocity")[0], flow / area, 1e-3);
  expectWithin(model.get_value("reynolds")[0], (4 * flow) / (perimeter * 1e-6), 2e-3);
  expectWithin(model.get_value("volume")[5], 10 * area, 1e-3);
});

// Darcy–Weisbach in a wide channel: S = f·v²/(8·g·y), with Re = 4·v·y/ν, from a laminar film to a river.
test.each([
  [0.001, 0.0098],
  [0.02, 0.2],
  [1, 2],
])("friction: churchill at a depth of %f m", (depth, guess) => {
  let speed = guess;
  for (let k = 0; k < 200; k++)
    speed = Math.sqrt((8 * G * depth * SLOPE) / churchillFactor(4e6 * speed * depth, 0.002 / (4 * depth)));
  const wide = { shape: "wide", width: 1, roughness: 0.002 };
  const model = uniform(wide, speed * depth, depth, { physics: { friction: "churchill" } });
  expectWithin(model.get_value("depth")[0], depth, 1e-3);
  expectWithin(model.get_value("froude")[0], speed / Math.sqrt(G * depth), 2e-3);
});

test("a vertical shaft, split by its rise, fills at Q/A", () => {
  const model = start({
    network: {
      nodes: [0, 40].map((z, id) => ({ id, x: 0, y: 0, z })),
      conduits: [{ from: 0, to: 1, diameter: 1, manning: 0.03 }],
      max_segment_rise: 1,
    },
    boundaries: [{ type: "inflow", nodes: [0], value: 0.01 }],
    time: { end: 2800, step: 70 },
  });
  runToEnd(model, () => {
    const level = (0.01 * model.get_current_time()) / (Math.PI / 4);
    expect(Math.abs(model.get_value("head")[0] - level)).toBeLessThan(1);
  });
  expectBalanced(model);
});
