import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../src/base/random.js";
import { IterativeSolver } from "../../src/flow/sparse/iterative-solver.js";
import { eliminationOrder, minimumDegreeOrder } from "../../src/flow/sparse/ordering.js";
import { findPattern } from "../../src/flow/sparse/pattern.js";
import { generateCave } from "../../src/network/generate/cave.js";
import { generateLattice } from "../../src/network/generate/lattice.js";
import { loadKernel, sharedDoubles } from "../../src/transport/load-kernel.js";
import { expectWithin } from "../support/models.js";

/** Solved by transport's LU, or by the flow's iterative solver where the pattern has no fill. */
function createMatrix(graph) {
  const pattern = findPattern(graph);
  const kernel = loadKernel({ ...graph, properties: { length: new Float64Array() } }, {}, pattern);
  const retention = sharedDoubles(kernel, "retention", graph.nodeCount);
  const transfer = sharedDoubles(kernel, "transfer", 2 * pattern.later.length + 2);
  const unknowns = sharedDoubles(kernel, "newConcentration", graph.nodeCount);
  return {
    retention,
    transfer,
    pairCount: pattern.later.length,
    entry: pattern.pairOf.map((pair, conduit) => 2 * pair + Number(graph.from[conduit] > graph.to[conduit])),
    solve(x) {
      unknowns.set(x);
      if (pattern.isComplete) kernel.run.solveDirectly();
      else expect(new IterativeSolver(pattern, retention, transfer).solve(unknowns, 1e-13)).toBe(true);
      x.set(unknowns);
    },
  };
}

function expectToRecoverSolution(matrix, from, to, random) {
  const exact = matrix.retention.map(() => random.between(-1, 1));
  matrix.retention.set(exact.map(() => random.between(0.01, 1)));
  const x = exact.map((value, node) => matrix.retention[node] * value);
  from.forEach((i, conduit) => {
    const [forward, back] = [random.between(0, 10), random.between(0, 10)];
    const flow = forward * exact[i] - back * exact[to[conduit]];
    matrix.transfer[matrix.entry[conduit]] += forward;
    matrix.transfer[matrix.entry[conduit] ^ 1] += back;
    x[i] += flow;
    x[to[conduit]] -= flow;
  });
  matrix.solve(x);
  for (const [node, value] of exact.entries()) expect(x[node]).toBeCloseTo(value, 9);
}

test("the LU recovers a chosen solution on any graph", () => {
  const property = fc.property(
    fc.nat(),
    fc.integer({ min: 1, max: 40 }),
    fc.nat(120),
    (seed, nodeCount, count) => {
      const random = new Random(seed);
      const [from, to] = [0, 1].map(() =>
        Int32Array.from({ length: count }, () => random.integer(0, nodeCount - 1)),
      );
      const matrix = createMatrix({ nodeCount, from, to });
      expectToRecoverSolution(matrix, from, to, random);
    },
  );
  fc.assert(property, { seed: 1 });
});

// Summing the rows leaves Σ retention·x = Σ b, whatever the transfers.
test("a tiny storage survives beside a conductance 24 orders larger", () => {
  const matrix = createMatrix({ nodeCount: 3, from: Int32Array.of(0, 1, 2), to: Int32Array.of(1, 2, 0) });
  matrix.retention.fill(1e-15);
  matrix.transfer.fill(1e9);
  const x = Float64Array.of(3e-15, 0, 0);
  matrix.solve(x);
  for (const value of x) expectWithin(value, 1, 1e-12);
});

function fillRatio(graph) {
  const order = minimumDegreeOrder(graph);
  expect([...order.toSorted()]).toEqual([...order.keys()]);
  const [from, to] = [graph.from, graph.to].map((ends) => ends.map((node) => order.indexOf(node)));
  return findPattern({ nodeCount: graph.nodeCount, from, to }).later.length / from.length;
}

test("minimum degree leaves a tree without fill, and a cave or a lattice with little", () => {
  expect(fillRatio(generateCave({ seed: 1, length: 5000, sinks: 9, loops: 0 }))).toBe(1);
  expect(fillRatio(generateCave({ seed: 1, length: 5000, sinks: 9, loops: 20 }))).toBeLessThan(1.6);
  // In row order the band would fill to 15 times the conduits.
  expect(fillRatio(generateLattice({ shape: [30, 30, 1], spacing: [1, 1, 1], slope: 0 }))).toBeLessThan(7);
});

test("a lattice that would fill in too much is solved without fill", () => {
  const lattice = generateLattice({ shape: [26, 26, 26], spacing: [1, 1, 1], slope: 0 });
  const { nodeCount } = lattice;
  const place = new Int32Array(nodeCount);
  for (const [k, node] of eliminationOrder(lattice).entries()) place[node] = k;
  const [from, to] = [lattice.from, lattice.to].map((ends) => ends.map((node) => place[node]));
  const matrix = createMatrix({ nodeCount, from, to });
  expect(matrix.pairCount).toBe(from.length);
  expectToRecoverSolution(matrix, from, to, new Random(1));
});
