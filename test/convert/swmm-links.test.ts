import { expect, test } from "vitest";
import { modelToSwmm } from "../../src/convert/to-swmm.js";
import { loadModel } from "../../src/input/load.js";
import { refusal, runToEnd, start } from "../support/models.js";
import { convertSwmm, fromSwmm, twoPipes } from "../support/swmm.js";

const G = 9.81;
const FLOW = 0.3;
const PIPE = { CONDUITS: "C1 J1 J2 100 0.02 0 0" };
const opening = (section, row, shape, options) =>
  twoPipes({ ...PIPE, [section]: `R J2 O ${row}`, XSECTIONS: `C1 CIRCULAR 3\nR ${shape}` }, options);
const depthAtJ2 = (text) => runToEnd(start(convertSwmm(text).path)).get_value("depth")[1];

// Each head over the sill solves the formula of SWMM's manual for 0.3 m³/s.
test.each([
  [
    "ORIFICES",
    "SIDE 1 0.65",
    "CIRCULAR 0.5",
    0.25 + (FLOW / (0.65 * Math.PI * 0.25 ** 2)) ** 2 / (2 * G),
    0.002,
  ],
  ["ORIFICES", "BOTTOM 1 0.6", "RECT_CLOSED 0.3 0.4", (FLOW / (0.6 * 0.12)) ** 2 / (2 * G), 0.03],
  ["WEIRS", "TRANSVERSE 1 1.84", "RECT_OPEN 1 2", (FLOW / (1.84 * 2)) ** (2 / 3), 0.002],
  // Surcharged: the flow of the brim-full weir, times the root of the head over its middle.
  ["WEIRS", "TRANSVERSE 1 1.84", "RECT_OPEN 0.2 1", 0.1 + 0.1 * (FLOW / (1.84 * 0.2 ** 1.5)) ** 2, 0.002],
  // 1.84 (1 − 0.2 h) h^1.5
  ["WEIRS", "TRANSVERSE 1 1.84 NO 2", "RECT_OPEN 1 1", 0.3115, 0.002],
  ["WEIRS", "SIDEFLOW 1 1.84", "RECT_OPEN 1 2", (FLOW / (1.84 * 2 ** 0.83)) ** (1 / 1.67), 0.004],
  ["WEIRS", "V-NOTCH 1 1.38", "TRIANGULAR 1 2", (FLOW / 1.38) ** 0.4, 0.002],
  // 1.84 × 0.5 h^1.5 + 1.38 × 0.5 h^2.5
  ["WEIRS", "TRAPEZOIDAL 1 1.84 NO 0 1.38", "TRAPEZOIDAL 1 0.5 0.5 0.5", 0.3981, 0.002],
  ["WEIRS", "ROADWAY 1 1.6", "RECT_OPEN 1 2", (FLOW / (1.6 * 2)) ** (2 / 3), 0.002],
])("%s %s of %s holds back what SWMM's does", (section, row, shape, head, tolerance) => {
  expect(Math.abs(depthAtJ2(opening(section, row, shape)) - 1 - head)).toBeLessThan(tolerance);
});

test("a weir's coefficient is in the file's units", () => {
  const text = opening("WEIRS", "TRANSVERSE 1 3.33", "RECT_OPEN 1 2", "FLOW_UNITS CFS");
  expect(depthAtJ2(text) / 0.3048).toBeCloseTo(1 + (FLOW / (3.33 * 2)) ** (2 / 3), 2);
});

test("a pipe that leaves a junction 1.5 m up holds it at SWMM's 1.74 m", () => {
  expect(depthAtJ2(twoPipes({ CONDUITS: "C1 J1 J2 100 0.02 0 0\nC2 J2 O 100 0.02 1.5 0" }))).toBeCloseTo(
    1.74,
    2,
  );
});

test("offsets, as depths or elevations, losses and flap gates become the conduit's own", () => {
  const fitted = (from, to, options) =>
    fromSwmm(
      twoPipes(
        {
          CONDUITS: `C1 J1 J2 100 0.02 ${from} ${to}\nC2 J2 O 100 0.02 0 0`,
          LOSSES: "C1 0.5 1 0.25 NO",
          OUTFALLS: "O 0 FIXED 1 YES",
        },
        options,
      ),
    ).network.properties.fittings;
  const fittings = fitted(0.5, 0.25);
  expect(
    [fittings.fromOffset, fittings.toOffset, fittings.loss, fittings.onlyWay].map((values) => [...values]),
  ).toEqual([
    [0.5, 0],
    [0.25, 0],
    [1.75, 0],
    [0, 1],
  ]);
  expect(fitted(2.5, 1.25, "LINK_OFFSETS ELEVATION")).toEqual(fittings);
});

test.each([
  ["TABULAR A", "A STORAGE 1 10 2 30", 5 + 20 + 40],
  ["FUNCTIONAL 6 0.5 1", "", 3 + 4 * 3 ** 1.5],
  ["PYRAMIDAL 2 4 0.5", "", 24 + 27 + 9],
  ["CONICAL 2 2 1", "", (Math.PI / 3) * (4 ** 3 - 1)],
  ["PARABOLIC 4 2 3", "", Math.PI * 3],
])("storage of the shape %s holds its volume", (shape, CURVES, volume) => {
  const { boundaries } = fromSwmm(twoPipes({ JUNCTIONS: "J1 2 20", STORAGE: `J2 1 3 0 ${shape}`, CURVES }));
  const { heights, areas } = boundaries.find(({ type }) => type === "storage").walls;
  const held = heights
    .slice(1)
    .reduce((sum, height, k) => sum + ((height - heights[k]) * (areas[k] + areas[k + 1])) / 2, 0);
  expect(held / volume).toBeCloseTo(1, 3);
});

test("a junction that may pond keeps its flood above its rim", () => {
  const { boundaries } = fromSwmm(
    twoPipes({ JUNCTIONS: "J1 2 1.5 0 0 400\nJ2 1 2000" }, "ALLOW_PONDING YES"),
  );
  expect(boundaries.map(({ type }) => type)).toEqual(["inflow", "outfall", "storage"]);
  expect(boundaries[2].walls).toEqual({ heights: [0, 1.5, 1.501], areas: [0, 0, 400] });
});

function modelWith(keys) {
  return loadModel({
    network: {
      nodes: [2, 1, 0].map((z, id) => ({ id, x: 100 * id, y: 0, z })),
      conduits: [
        { from: 0, to: 1, ...keys },
        { from: 1, to: 2 },
      ],
      defaults: { diameter: 1, manning: 0.02 },
    },
    boundaries: [
      { type: "outfall", nodes: [2] },
      { type: "storage", nodes: [0], area: { heights: [0, 2], areas: [5, 50] } },
    ],
    time: { end: 600 },
  });
}

test.each([
  [{ loss: 2, from_offset: 0.5, to_offset: 0.25, one_way: true }],
  [{ type: "orifice", coefficient: 0.7, from_offset: 0.5, to_offset: 1.5, one_way: true }],
  [{ type: "weir", shape: "rectangle", width: 2, coefficient: 1.8, from_offset: 0.5, to_offset: 1.5 }],
])("%j comes back from SWMM", (keys) => {
  const before = modelWith(keys);
  const after = fromSwmm(modelToSwmm(before).text);
  const row = after.network.conduitIds.indexOf("0");
  for (const [name, values] of Object.entries(before.network.properties.fittings))
    expect(after.network.properties.fittings[name][row], name).toBeCloseTo(values[0], 9);
  expect(after.boundaries.find(({ type }) => type === "storage").walls.areas).toEqual([5, 50, 50]);
});

test("an opening of a shape that SWMM lacks is refused", () => {
  const model = modelWith({ type: "weir" });
  expect(refusal("invalid_model", () => modelToSwmm(model)).message).toMatch(
    /no weir or orifice of this shape.*conduit 0/,
  );
  expect(modelToSwmm(model, { acceptLosses: true }).text).toMatch(/\[WEIRS\]/);
});
