import { expect, test } from "vitest";
import { FormatError } from "../../../src/formats/files.js";
import { readLox } from "../../../src/formats/surveys/lox.js";
import { fixture } from "../../support/survey-samples.js";
import { legsOf, loadWith, pointsOf, problemsWith, sizesOf } from "../../support/surveys.js";

const LOX = fixture("hill.lox");
const sizeByLeg = (network) =>
  Object.fromEntries(legsOf(network).map((leg, row) => [leg, sizesOf(network)[row]]));

test("stations, flags, LRUD and splays are those of the survey that Therion was given", () => {
  const boundaries = [
    { type: "inflow", nodes: { entrances: true }, value: 1 },
    { type: "outfall", nodes: ["3@lower"] },
  ];
  const model = loadWith({ "cave.bin": LOX }, { size_reach: 0 }, { boundaries });
  const { network, notes } = model;
  expect(
    Object.values(pointsOf(network)).map(([x, y, z]) => [x - 500000, y - 5100000, z].map(Math.round)),
  ).toEqual([
    [0, 0, 800],
    [10, 0, 800],
    [10, 20, 800],
    [10, 35, 800],
    [10, 43, 800],
  ]);
  expect(model.boundaries.map(({ nodes }) => network.nodeIds[nodes[0]])).toEqual([
    "hill.upper.1",
    "hill.lower.3",
  ]);
  expect(notes.join()).toMatch(/Splays left out: 4 shots.*Surface.*road.*duplicates.*again/);
  expect(sizeByLeg(loadWith({ "cave.lox": LOX }).network)).toMatchObject({
    "hill.upper.1-hill.upper.2": [3, 1.5],
    "hill.lower.2-hill.lower.3": [5, 7],
  });
});

test("Therion's .3d of the same survey has no LRUD, and gets the splays' size", () => {
  expect(sizesOf(loadWith({ "cave.3d": fixture("hill.3d") }).network)).toEqual(Array(4).fill([5, 7]));
});

test("a file cut short inside a chunk is refused", () => {
  const refused = Array.from(LOX).filter((_, length) => {
    try {
      return readLox(LOX.subarray(0, length)).from.length === 0;
    } catch (error) {
      return error instanceof FormatError;
    }
  });
  expect(refused.length).toBe(LOX.length);
  expect(problemsWith({ "cave.lox": LOX.subarray(0, 400) })).toEqual([
    expect.stringMatching(/cave.lox: it is damaged: it ends too soon/),
  ]);
});
