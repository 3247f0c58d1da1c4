import fc from "fast-check";
import { expect, test } from "vitest";
import { loadModel } from "../../src/input/load.js";
import { PositionIndex } from "../../src/network/position-index.js";
import { refusal } from "../support/models.js";
import { legsOf, loadWith, modelOf, pointsOf, problemsWith, tablesOf } from "../support/surveys.js";

const MESSY = tablesOf(
  {
    far1: [90, 0, 0],
    far2: [99, 0, 0],
    a: [0, 0, 3],
    b: [4, 0, 0],
    twin: [4, 1e-9, 0],
    c: [4.002, 0, 0],
    wall: [0, 1, 3],
    lone: [7, 7, 7],
  },
  [
    "far1-far2",
    ["a-b", { diameter: 2 }],
    "twin-a",
    "b-twin",
    "c-c",
    ["twin-c", { diameter: 3 }],
    ["a-wall", { flags: "Splay" }],
  ],
);
const load = (network, more) => loadModel(modelOf({ ...MESSY, ...network }, more));
const inflowAt = (...nodes) => ({ boundaries: [{ type: "inflow", nodes, value: 1 }] });
const problemsOf = (...given) => refusal("invalid_model", () => load(...given)).problems;

test("tables keep every row unless the model asks", () => {
  const { network, notes } = load();
  expect([network.nodeCount, network.from.length]).toEqual([8, 7]);
  expect(notes[0]).toMatch(/kept without network.clean: conduit 6/);
});

test("cleaning keeps ids, order, own properties and shots of 2 mm, and notes each change", () => {
  const { network, notes } = load({ clean: true });
  expect(network.nodeIds).toEqual(["far1", "far2", "a", "b", "c"]);
  expect(legsOf(network)).toEqual(["far1-far2", "a-b", "b-c"]);
  expect([network.conduitIds, [...network.properties.width]]).toEqual([
    ["0", "1", "5"],
    [1, 2, 3],
  ]);
  expect(notes).toEqual([
    expect.stringMatching(/^Merged.*station twin into b\.$/),
    "Splays left out: shot 6.",
    expect.stringMatching(/at one spot: 2 shots \(3, 4\)/),
    expect.stringMatching(/same stations: shot 2\./),
    expect.stringMatching(/no shot leads there: station lone\./),
    expect.stringMatching(/^Length raised.*conduit 5/),
  ]);
});

test("keep: largest drops the other parts, and nothing else", () => {
  const { network, notes } = load({ keep: "largest" });
  expect([network.nodeIds, network.conduitIds]).toEqual([
    ["a", "b", "twin", "c", "wall"],
    ["1", "2", "3", "4", "5", "6"],
  ]);
  expect(notes.join()).toContain("the 2 other parts, as network.keep is largest: 3 nodes (far1, far2, lone)");
});

test("a merged name still stands for its node, and one that was left out says why", () => {
  const both = { clean: true, keep: "largest" };
  const { network, boundaries } = load(both, inflowAt("twin"));
  expect(network.nodeIds[boundaries[0].nodes[0]]).toBe("b");
  expect(problemsOf(both, inflowAt("far1", "wall", "lone", "b", "twin"))).toEqual([
    expect.stringMatching(/"far1" was left out of the network, because network.keep is largest/),
    expect.stringMatching(/"wall" was left out .* only on splay legs/),
    expect.stringMatching(/"lone" was left out .* no shot leads there/),
    expect.stringMatching(/"twin" is listed twice, as "b" is the same node/),
  ]);
});

test("after cleaning, a problem still names the row that the user wrote", () => {
  const files = {
    "n.csv": "id;x;y;z\na;0;0;0\nb;1,5;0;0\nc;3;0;0\n",
    "c.csv": "from;to;diameter\na;a;1\na;b;0,5\nb;c;0\n",
  };
  expect(problemsWith(files, { nodes: "n.csv", conduits: "c.csv", clean: true })).toEqual([
    expect.stringMatching(/^c.csv, row 4: diameter is 0 in conduit "2"/),
  ]);
});

test("a repeated row of a node is merged by cleaning; its id at another place is an error even then", () => {
  const withRow = (z) => ({ nodes: [...MESSY.nodes, { id: "a", x: 0, y: 0, z }] });
  expect(load({ ...withRow(3), clean: true }).network).toEqual(load({ clean: true }).network);
  expect(problemsOf(withRow(3))).toEqual([
    expect.stringMatching(/"a" is also that of nodes\[2\].*network.clean/),
  ]);
  expect(problemsOf({ ...withRow(4), clean: true })).toEqual([expect.stringMatching(/at another place/)]);
});

test("cleaning leaves each pair of distinct spots that a shot joined, once, and a second cleaning changes nothing", () => {
  const spot = fc.tuple(fc.nat(2), fc.nat(1), fc.nat(1));
  const shots = fc.array(fc.tuple(fc.nat(11), fc.nat(11)), { minLength: 1, maxLength: 25 });
  const pairOf = (points, leg) =>
    leg
      .split("-")
      .map((id) => points[id].join())
      .sort();
  const property = fc.property(fc.array(spot, { minLength: 12, maxLength: 12 }), shots, (points, ends) => {
    const legs = ends.map((pair) => pair.join("-"));
    const wanted = new Set(
      legs
        .map((leg) => pairOf(points, leg))
        .filter(([a, b]) => a !== b)
        .map(String),
    );
    fc.pre(wanted.size > 0);
    const { network } = load({ ...tablesOf(points, legs), clean: true });
    expect(legsOf(network).map((leg) => String(pairOf(points, leg)))).toEqual([...wanted]);
    expect(load({ ...tablesOf(pointsOf(network), legsOf(network)), clean: true }).notes).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test("points within the tolerance are one spot, also across the walls of cells, and those beyond are not", () => {
  const offset = fc.double({ min: -0.00099, max: 0.00099, noNaN: true });
  const coordinate = fc.integer({ min: -1e9, max: 1e9 }).map((steps) => steps * 0.004);
  const property = fc.property(
    fc.tuple(coordinate, coordinate, coordinate),
    fc.tuple(offset, offset, offset),
    ([x, y, z], [i, j, k]) => {
      const spots = new PositionIndex(0.001);
      spots.claim(x, y, z, 0);
      expect([spots.claim(x + i, y + j, z + k, 1), spots.claim(x, y + 0.0011, z, 2)]).toEqual([0, 2]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

const inDegrees = {
  "nodes.dat": "6.12345 46.54321 800\n6.12351 46.54325 795\n6.12360 46.54322 790\n",
  "links.dat": "1 2\n2 3\n",
};

test("coordinates in degrees are refused, unless the model gives lengths or expects tiny ones", () => {
  expect(problemsWith(inDegrees)).toEqual([
    expect.stringMatching(/^nodes.dat: .*look like degrees.*Project them to metres/),
  ]);
  const { notes } = loadWith(inDegrees, { min_length: 0.01 });
  expect(notes[0]).toMatch(/look like degrees/);
  const table = { "n.csv": "id,lon,lat,z\n1,6.1234,46.5,800\n2,6.1235,46.5,795\n" };
  const withLengths = (...lengths) => ({
    nodes: "n.csv",
    conduits: lengths.map((length) => ({ from: 1, to: 2, ...(length && { length }) })),
  });
  expect(problemsWith(table, withLengths(9, 0))).toEqual([expect.stringMatching(/^n.csv: .*like degrees/)]);
  expect(loadWith(table, withLengths(9, 9)).notes[0]).toMatch(/look like degrees/);
});

test.each([
  ["shots of a kilometre in degrees", { 0: [6.12, 46.1, 9], 1: [6.13, 46.1, 8], 2: [6.14, 46.1, 7] }],
  ["a shaft with a shot of 2 mm in metres", { 0: [10, 20, 9], 1: [10, 20, 0], 2: [10.002, 20, 0] }],
])("%s could be either, and run with a note", (_, points) => {
  expect(load(tablesOf(points, ["0-1", "1-2"])).notes[0]).toMatch(/look like degrees/);
});

test.each([
  [
    "a pore network",
    [
      [0, 0, 0],
      [1e-4, 0, 0],
      [1e-4, 1e-4, 1e-4],
    ],
  ],
  [
    "a plumb shaft",
    [
      [6, 46, 0],
      [6, 46, 20],
      [6, 46, 50],
    ],
  ],
  [
    "a crawl near the origin",
    [
      [6, 46, 0],
      [6.5, 46, 0],
      [7, 46.5, 0],
    ],
  ],
])("%s is not taken for degrees", (_, points) => {
  expect(load(tablesOf(points, ["0-1", "1-2"])).notes.join()).not.toMatch(/degrees/);
});

test("errors in the tables, the sections, a series and a boundary come in one go, each with its place and id", () => {
  const files = {
    "n.csv": "id;x;y;z\n1;0;0;0\n2;5;0;0\n1;9;9;9\n",
    "c.csv": "from_id;to_id;diameter\n1;7;\n1;2;0\n1;2;-1\n1;2;big\n",
    "s.csv": "id;cswidth;csheight\n1;-9999;1\n2;1;tall\n8;1;1\n",
  };
  const boundaries = [{ type: "inflow", nodes: [9], value: { times: [0, 9, 5], values: [1, 1, 1] } }];
  expect(
    problemsWith(files, { nodes: "n.csv", conduits: "c.csv", node_sections: "s.csv" }, { boundaries }),
  ).toEqual(
    [
      /^n.csv, row 4: the id "1" is also that of row 2, at another place/,
      /^c.csv, row 2: in "to", there is no node "7"/,
      /^s.csv, row 2: width of node "1" is -9999/,
      /^s.csv, row 3: height of node "2" is "tall"/,
      /^s.csv, row 4: there is no node "8"/,
      /^c.csv, row 3: diameter is 0 in conduit "1"/,
      /^c.csv, row 4: diameter is -1 in conduit "2"/,
      /^c.csv, row 5: diameter of conduit "3" is "big"/,
      /^boundaries\[0\].nodes\[0\]: there is no node "9"/,
      /^boundaries\[0\].value.times\[2\]: 5 s follows 9 s/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});
