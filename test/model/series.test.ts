import fc from "fast-check";
import { expect, test } from "vitest";
import { Series } from "../../src/model/series.js";

const times = [10, 20, 40];
const values = [1, 3, -1];

test("a series holds its ends, and at a jump gives the value that led up to it", () => {
  const at = (series) => [0, 10, 15, 20, 30, 40, 99].map((time) => series.valueUpTo(time));
  expect(at(new Series(times, values))).toEqual([1, 1, 2, 3, 1, -1, -1]);
  expect(at(new Series(times, values, true))).toEqual([1, 1, 1, 1, 3, 3, -1]);
  expect(new Series([-5, 0], [7, 8], true).valueUpTo(0)).toBe(8);
});

test.each([
  [false, 10 + 20 + 20 - 10],
  [true, 20 + 60 - 10],
])("its means add up to the exact integral however time is cut (stepped: %s)", (isStepped, integral) => {
  const series = new Series(times, values, isStepped);
  const property = fc.property(fc.array(fc.nat(100)), (halves) => {
    const cuts = [0, ...halves.map((half) => half / 2).sort((a, b) => a - b), 50];
    const total = cuts.slice(1).reduce((sum, end, k) => sum + (end - cuts[k]) * series.mean(cuts[k], end), 0);
    expect(total).toBeCloseTo(integral, 11);
  });
  fc.assert(property, { seed: 1 });
});

test("only true turns and jumps are breakpoints", () => {
  expect([...new Series([0, 1, 2, 3, 4], [0, 0, 1, 2, 2]).breakpoints()]).toEqual([1, 3]);
  expect([...new Series([0, 1, 2, 3], [5, 5, 1, 1], true).breakpoints()]).toEqual([2]);
});
