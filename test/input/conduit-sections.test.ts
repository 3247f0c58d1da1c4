import fc from "fast-check";
import { expect, test } from "vitest";
import { loadModel } from "../../src/input/load.js";
import { SHAPES } from "../../src/physics/sections/shapes.js";
import { refusal } from "../support/models.js";
import { DEFAULTS, modelOf, sizesOf, tablesOf } from "../support/surveys.js";

/** Nodes 0, 1, … at these x, each joined to the next, with `own` properties by row. */
const chain = (places, own = {}) =>
  tablesOf(
    places.map((x) => [x, 0, 10]),
    places.slice(1).map((_, k) => [`${k}-${k + 1}`, own[k]]),
  );
const load = (network) => loadModel(modelOf(network));
const problemsOf = (network) => refusal("invalid_model", () => load(network)).problems;
const KEYHOLE = { heights: [0, 1, 3], widths: [0.5, 2, 0] };
const ENDS = [
  { id: 0, width: 1, height: 4 },
  { id: 1, width: 3, height: 12 },
];

test("shapes mix in one network, and a table gives its greatest width and its height", () => {
  const own = [
    { shape: "Ellipse", width: 2, height: 3 },
    { shape: "ditch" },
    { shape: "circle" },
    { width: 9 },
  ];
  const { network, notes } = load({
    ...chain([0, 1, 2, 3, 4], own),
    sections: { Keyhole: KEYHOLE, ditch: { heights: [0, 1], widths: [0, 4], open: true } },
    defaults: { ...DEFAULTS, shape: "keyhole" },
  });
  const { shape, profile, profiles } = network.properties;
  expect([...shape]).toEqual([SHAPES.ellipse, SHAPES.table, SHAPES.circle, SHAPES.table]);
  expect(sizesOf(network)).toEqual([
    [2, 3],
    [4, Infinity],
    [1, 1],
    [2, 3],
  ]);
  expect([profiles[profile[1]].name, profiles[profile[3]].name]).toEqual(["ditch", "Keyhole"]);
  expect(notes).toEqual(["The width is not used, because the shape is Keyhole: conduit 3."]);
});

test.each([
  [{ k: { ...KEYHOLE, heights: [1, 2, 3] } }, /sections.k.heights\[0\]: it is 1; .*increase from 0/],
  [{ k: { ...KEYHOLE, heights: [0, 2, 2] } }, /heights\[2\]: 2 m follows 2 m/],
  [{ k: { ...KEYHOLE, widths: [1, -2, 1] } }, /widths\[1\]: it is -2/],
  [{ k: { ...KEYHOLE, widths: [1, 0, 1] } }, /widths\[1\]: it is 0/],
  [{ k: { ...KEYHOLE, open: true } }, /widths\[2\]: it is 0/],
  [{ k: { heights: [0, 1], widths: [0, 0] } }, /widths\[1\]: it is 0/],
  [{ k: { ...KEYHOLE, widths: [1, 1] } }, /3 heights and 2 widths/],
  [{ k: null }, /sections.k: it is empty/],
  [{ k: KEYHOLE, Circle: KEYHOLE }, /"Circle" is a shape already/],
  [{ kk: KEYHOLE }, /defaults.shape: it is "k"; it must be one of circle, rectangle, wide, ellipse, kk/],
])("the sections %j are refused", (sections, reason) => {
  const network = { ...chain([0, 1]), sections, defaults: { shape: "k", manning: 0.03 } };
  expect(problemsOf(network)).toEqual([expect.stringMatching(reason)]);
});

test("an ellipse needs its height", () => {
  expect(problemsOf(chain([0, 1], [{ shape: "ellipse", width: 1 }]))).toEqual([
    expect.stringMatching(/no height is given for conduit 0/),
  ]);
});

test("a conduit is split by its rise or by its length, whichever needs more pieces", () => {
  const shaft = tablesOf(
    [
      [0, 0, 0],
      [0, 0, 10],
      [30, 0, 11],
    ],
    ["0-1", "1-2"],
  );
  const { network, notes } = load({ ...shaft, max_segment_rise: 2.5, max_segment_length: 20 });
  expect(network.conduitIds).toEqual(["0", "1", "0:1", "0:2", "0:3", "1:1"]);
  expect([...network.z]).toEqual([0, 10, 11, 2.5, 5, 7.5, 10.5]);
  expect(notes).toContain("Split into pieces that rise at most 2.5 m: conduit 0.");
  expect(problemsOf({ ...shaft, max_segment_rise: 1e-9 })).toEqual([
    expect.stringMatching(/^network.max_segment_rise: .*the limit is 5000000/),
  ]);
});

test("gaps are linear in distance between measurements, and constant beyond them; 0 is a gap", () => {
  const node_sections = [
    { id: 1, width: 2, height: 1 },
    { id: 2, width: 0, height: 5 },
    { id: 4, width: 12 },
  ];
  // Widths at the nodes: 2, 2, 3, 6, 12, 12. Heights: 1, 1, 5, 5, 5, 5.
  const { network, notes } = load({ ...chain([-7, 0, 1, 4, 10, 11]), node_sections });
  expect(sizesOf(network)).toEqual([
    [2, 1],
    [2.5, 3],
    [4.5, 5],
    [9, 5],
    [12, 5],
  ]);
  expect(network.properties.shape[0]).toBe(SHAPES.ellipse);
  expect(notes).toEqual([expect.stringMatching(/filled in along the passages: 5 nodes \(0, 2, 3, 4, 5\)/)]);
});

test("sizes spread along passages, not through the rock, and never past a measured station", () => {
  const points = { a: [0, 0, 0], b: [1, 0, 0], c: [2, 0, 0], d: [102, 0, 0], e: [2, 0.1, 0], f: [3, 0.1, 0] };
  const node_sections = [
    { id: "a", diameter: 50 },
    { id: "b", radius: 1 },
    { id: "d", left: 1, right: 1, up: 2, down: 0 },
  ];
  const { network, notes } = load({ ...tablesOf(points, ["a-b", "b-c", "c-d", "e-f"]), node_sections });
  expect([...network.properties.width]).toEqual([26, 2, 2, 1]);
  expect(notes[1]).toMatch(/defaults apply: 2 nodes \(e, f\)/);
});

test("on any chain, a size that is linear in distance comes back whichever stations between its ends are measured", () => {
  const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 50 }), fc.boolean()), {
    minLength: 1,
    maxLength: 40,
    size: "max",
  });
  const property = fc.property(steps, (shots) => {
    const places = [0];
    for (const [length] of shots) places.push(places.at(-1) + length);
    const isMeasured = (k) => k === 0 || k === shots.length || shots[k][1];
    const node_sections = places.map((x, id) => ({ id, diameter: isMeasured(id) ? 1 + x / 100 : 0 }));
    const { width } = load({ ...chain(places), node_sections }).network.properties;
    for (const [k, size] of width.entries())
      expect(size).toBeCloseTo(1 + (places[k] + places[k + 1]) / 200, 10);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test.each([
  ["an ellipse", {}, {}, SHAPES.ellipse, [2, 8]],
  ["the defaults' rectangle", { shape: "rectangle" }, {}, SHAPES.rectangle, [2, 8]],
  ["a circle of the same area", { shape: "circle" }, {}, SHAPES.circle, [4, 4]],
  ["an open channel", { shape: "wide" }, {}, SHAPES.wide, [2, Infinity]],
  ["way to a row's own diameter", {}, { diameter: 7 }, SHAPES.circle, [7, 7]],
  ["way to a row's own height", {}, { height: 7 }, SHAPES.ellipse, [2, 7]],
])("measured sizes give %s", (_, defaults, own, shape, sizes) => {
  const { network } = load({
    ...chain([0, 5], [own]),
    node_sections: ENDS,
    defaults: { roughness: 0.03, ...defaults },
  });
  expect([network.properties.shape[0], sizesOf(network)[0]]).toEqual([shape, sizes]);
});

test("where only widths are measured, the defaults give the height", () => {
  expect(sizesOf(load({ ...chain([0, 5]), node_sections: [{ id: 0, width: 3 }] }).network)).toEqual([[3, 1]]);
});

test("below a centre line, the floor is the distance down or half the height, and lengths stay as surveyed", () => {
  const measured = load({ ...chain([0, 5]), node_sections: [ENDS[0], { ...ENDS[1], down: 1 }], z: "centre" });
  expect([[...measured.network.z], [...measured.network.properties.length]]).toEqual([[8, 9], [5]]);
  const own = [{ diameter: 3 }, {}, { shape: "wide", width: 2 }];
  expect([...load({ ...chain([0, 1, 2, 3], own), z: "center" }).network.z]).toEqual([8.5, 9, 9.5, 10]);
});
