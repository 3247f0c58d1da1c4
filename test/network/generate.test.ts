import fc from "fast-check";
import { expect, test } from "vitest";
import { caveConduitBound, generateCave } from "../../src/network/generate/cave.js";
import { generateLattice } from "../../src/network/generate/lattice.js";
import { connectedParts } from "../../src/network/topology.js";

test("a lattice joins each node to its neighbours", () => {
  const { x, y, z, from, to, nodeCount } = generateLattice({
    shape: [4, 3, 2],
    spacing: [1, 10, 100],
    slope: 0,
  });
  const distances = Array.from(from, (i, k) => Math.hypot(x[i] - x[to[k]], y[i] - y[to[k]], z[i] - z[to[k]]));
  expect(nodeCount).toBe(24);
  expect(distances).toEqual([...Array(18).fill(1), ...Array(16).fill(10), ...Array(12).fill(100)]);
  expect([x[23], y[23], z[23]]).toEqual([3, 20, 100]);
});

test("a sloping line falls to 0", () => {
  expect([...generateLattice({ shape: [3, 1, 1], spacing: [2, 2, 2], slope: 0.25 }).z]).toEqual([1, 0.5, 0]);
});

test("a cave is one part with the sinks, loops and diameters asked for", () => {
  const sizes = {
    length: fc.integer({ min: 100, max: 5000 }),
    sinks: fc.integer({ min: 1, max: 12 }),
    loops: fc.nat(20),
  };
  const property = fc.property(fc.record({ seed: fc.nat(), ...sizes }), (options) => {
    const cave = generateCave({ ...options, diameter: [0.5, 2] });
    expect(connectedParts(cave).count).toBe(1);
    expect(cave.from.length - cave.nodeCount + 1).toBe(options.loops);
    expect(cave.from.length).toBeLessThanOrEqual(caveConduitBound(options));
    expect(new Set(cave.nodeIds.filter((id) => id.startsWith("sink-"))).size).toBe(options.sinks);
    expect(cave.diameter.every((diameter) => diameter >= 0.5 && diameter <= 2)).toBe(true);
  });
  fc.assert(property, { seed: 1 });
});

test.each([1, 2, 3])("cave %i has shafts and sumps, and depends on its seed alone", (seed) => {
  const options = { seed, length: 3000, sinks: 6, loops: 8 };
  const cave = generateCave(options);
  const { x, y, z, from, to } = cave;
  expect(from.some((i, k) => x[i] === x[to[k]] && y[i] === y[to[k]] && z[i] - z[to[k]] > 3)).toBe(true);
  expect(from.some((i, k) => z[to[k]] - z[i] > 1)).toBe(true);
  expect(generateCave(options)).toEqual(cave);
  expect(generateCave({ ...options, seed: seed + 1 }).z).not.toEqual(z);
});
