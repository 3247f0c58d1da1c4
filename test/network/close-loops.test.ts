import fc from "fast-check";
import { expect, test } from "vitest";
import { closeLoops } from "../../src/network/close-loops.js";

const graphOf = (nodeCount, pairs) => ({
  nodeCount,
  from: Int32Array.from(pairs, ([from]) => from),
  to: Int32Array.from(pairs, ([, to]) => to),
});

test("at every station the misfits, each over its shot's length, cancel: the condition of least squares", () => {
  const metres = fc.integer({ min: -300, max: 300 }).map((tenths) => tenths / 10 + 0.05);
  const shot = fc.tuple(fc.nat(11), fc.nat(11), fc.tuple(metres, metres, metres));
  const property = fc.property(fc.array(shot, { maxLength: 30, size: "max" }), (shots) => {
    const positions = closeLoops(
      graphOf(12, shots),
      shots.map(([, , vector]) => vector),
    );
    const pulls = new Float64Array(36);
    for (const [from, to, vector] of shots) {
      vector.forEach((value, axis) => {
        const pull = (positions[to][axis] - positions[from][axis] - value) / Math.hypot(...vector);
        pulls[3 * to + axis] += pull;
        pulls[3 * from + axis] -= pull;
      });
    }
    expect(Math.max(...pulls.map(Math.abs))).toBeLessThan(1e-9);
  });
  fc.assert(property, { seed: 3, numRuns: 200 });
});

test("loops far more tangled than any cave's are given up", () => {
  // Each of 330 stations is joined to all the others.
  const pairs = Array.from({ length: 330 ** 2 }, (_, k) => [k % 330, Math.floor(k / 330)]);
  expect(
    closeLoops(
      graphOf(330, pairs),
      pairs.map(() => [1, 0, 0]),
    ),
  ).toBeUndefined();
});
