import fc from "fast-check";
import { expect, test } from "vitest";
import { NumberReader } from "../../src/formats/tables/numbers.js";

test("a decimal reads as the nearest double, with a point or a comma", () => {
  const [points, commas] = ["0.5", "0,5"].map((cell) => new NumberReader(() => [cell], ";"));
  const property = fc.property(fc.stringMatching(/^-?\d{1,9}(\.\d{0,9})?$/), (text) => {
    expect([points.read(text), commas.read(text.replace(".", ","))]).toEqual([Number(text), Number(text)]);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
  for (const text of ["", "-", ".", "-.", "1.2.3", "0x10", "1-2", "Infinity"])
    expect(points.read(text)).toBeNaN();
});
