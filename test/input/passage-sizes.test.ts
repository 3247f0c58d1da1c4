import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { sizesFromSplays } from "../../src/network/splay-sizes.js";
import { meanSizes } from "../../src/network/station-sizes.js";
import { start } from "../support/models.js";
import { feature, fixture, geoJson } from "../support/survey-samples.js";
import { legsOf, loadWith, modelOf, SURVEYS, sizesOf, tablesOf } from "../support/surveys.js";

const load = (name, network) => loadWith({ "cave.3d": fixture(name) }, network);
const total = ({ properties }) => properties.length.reduce((sum, length) => sum + length);

test("splays give the size, and the share that is measured is always said", () => {
  const { network, notes } = load("splays.3d");
  expect(sizesOf(network)).toEqual(Array(4).fill([6, expect.closeTo(4, 2)]));
  expect(notes).toContain("Sizes are measured on 100% of the length, with splays at 5 stations.");
  const without = load("splays.3d", { splay_sizes: false });
  expect(sizesOf(without.network)).toEqual(Array(4).fill([1, 1]));
  expect(without.notes.join()).toMatch(/No passage size was measured.* 0% of the length/);
});

/** The size at a station at the origin, with legs to `others`. */
function sizeAt(others, splays) {
  const [x, y, z] = [0, 1, 2].map((axis) =>
    Float64Array.from([[0, 0, 0], ...others], (point) => point[axis]),
  );
  const [from, to] = [new Int32Array(others.length), Int32Array.from(others, (_, k) => k + 1)];
  const [{ width, height, down } = {}] = sizesFromSplays(
    { nodeCount: x.length, x, y, z, from, to },
    new Map([[0, splays]]),
  );
  return [width, height, down];
}

test("splays in all directions find an elliptic tube at any bearing and slope, from anywhere in it", () => {
  const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100);
  const tubes = fc.tuple(
    between(0, 6),
    between(-1, 1),
    between(1.5, 6),
    between(1.5, 6),
    between(-0.3, 0.3),
    between(-0.3, 0.3),
  );
  const property = fc.property(tubes, ([bearing, slope, width, height, aside, above]) => {
    const place = (along, across, up) => {
      const run = along * Math.cos(slope) - up * Math.sin(slope);
      return [
        run * Math.sin(bearing) + across * Math.cos(bearing),
        run * Math.cos(bearing) - across * Math.sin(bearing),
        along * Math.sin(slope) + up * Math.cos(slope),
      ];
    };
    const splays = [-9, -0.2, 0.3, 12].flatMap((along) =>
      Array.from({ length: 12 }, (_, k) =>
        place(
          along,
          width * (Math.cos((k * Math.PI) / 6) / 2 - aside),
          height * (Math.sin((k * Math.PI) / 6) / 2 - above),
        ),
      ),
    );
    const [foundWidth, foundHeight] = sizeAt([place(-7, 0, 0), place(5, 0, 0)], splays);
    expect(Math.abs(foundWidth / width - 1) + Math.abs(foundHeight / height - 1)).toBeLessThan(0.08);
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
});

const WAY = [
  [0, -5, 0],
  [0, 5, 0],
];
const CROSS = [
  [2, 0, 0],
  [-1, 0, 0],
  [0, 0, 3],
  [0, 0, -1],
];

test.each([
  [
    "a splay down a side passage is no wall",
    [...WAY, [6, 0, 0]],
    [[20, 1, 0], [1.5, 1.5, 0], ...CROSS.slice(1)],
    [2.5, 4, 1],
  ],
  [
    "a shaft is measured level",
    [
      [0, 0, 9],
      [0, 0, -9],
    ],
    [...CROSS, [0, 0.5, 0], [0, -1, 0]],
    [3, 1.5, NaN],
  ],
  ["a station may be on the wall", WAY, CROSS.filter(([x]) => x >= 0), [2, 4, 1]],
  [
    "level splays give no height",
    WAY,
    [
      [2, 0, 0.1],
      [-1, 0, -0.1],
      [2, 1, 0],
    ],
    [3, NaN, NaN],
  ],
  ["a lone splay gives no size", WAY, [[2, 0, 0]], [NaN, NaN, NaN]],
])("%s", (_, others, splays, size) => {
  expect(sizeAt(others, splays)).toEqual(size);
});

test("a crawl's size stays out of the trunk that it joins", () => {
  const { network, notes } = load("crawl.3d");
  const crawl = legsOf(network).map((leg) => leg.includes("crawl"));
  expect(sizesOf(network)).toEqual(crawl.map((isCrawl) => (isCrawl ? [0.4, 0.3] : [1, 1])));
  expect(notes.join()).toMatch(/measured on 0.4% of the length.*On 99% of the length .* the defaults apply/);
  expect(sizesOf(load("crawl.3d", { size_reach: "unlimited" }).network)).toEqual(Array(22).fill([0.4, 0.3]));
});

test("without a default size it still spreads, and that is pointed out", () => {
  const { network, notes } = load("crawl.3d", { defaults: { roughness: 0.03 } });
  expect(sizesOf(network)).toEqual(Array(22).fill([0.4, 0.3]));
  expect(notes.join()).toMatch(/Sized from a side passage, or from over 50 m away.*size_reach.*21 nodes/);
});

/** The widths (ft) along a passage with stations nearly 25 m apart, some measured, and then that of a stub at 1. */
function widthsAlong(measured) {
  const station = (k, east = 0) => {
    const walls = `${!east && k in measured ? measured[k] / 2 : -9} `.repeat(4);
    return `${82 * k} ${east} ${-k} S${east ? "stub" : k} P ${walls}`;
  };
  const trunk = Array.from({ length: 12 }, (_, k) => `${k ? "D" : "M"} ${station(k)}`);
  const text = [...trunk, `M ${station(1)}`, `D ${station(1, 0.01)}`].join("\n");
  const { network } = loadWith({ "cave.plt": text }, { defaults: { diameter: 0.3048, roughness: 0 } });
  return Array.from(network.properties.width, (width) => Number((width / 0.3048).toFixed(1)));
}

test("a size reaches 50 m along its passage and into its branches, and two bridge 250 m", () => {
  expect(widthsAlong({ 0: 2, 8: 10 })).toEqual([2.5, 3.5, 4.5, 5.5, 6.5, 7.5, 8.5, 9.5, 10, 10, 1, 3]);
  expect(widthsAlong({ 0: 4, 11: 4 })).toEqual([4, 4, 1, 1, 1, 1, 1, 1, 1, 4, 4, 4]);
});

test("a table alone has no limit unless the model sets one", () => {
  const tables = {
    ...tablesOf({ a: [0, 0, 1], b: [20, 0, 1], c: [500, 0, 0] }, ["a-b", "b-c"]),
    node_sections: [{ id: "a", diameter: 3 }],
  };
  expect(
    [undefined, 30].map((size_reach) => [
      ...loadWith({}, { ...tables, size_reach }).network.properties.width,
    ]),
  ).toEqual([
    [3, 3],
    [3, 1],
  ]);
});

test("LRUD comes before splays, each size by itself", () => {
  const measurements = [
    { node: 0, width: 2, height: 0, down: 0 },
    { node: 0, width: 9, height: 5, down: 1, isFromSplays: true },
  ];
  expect(Object.values(meanSizes(1, measurements)).map(([size]) => size)).toEqual([2, 5, 0]);
});

test("a splay that alone links two parts is pointed out, and can be kept", () => {
  expect(load("splay-tie.3d").notes.join()).toMatch(/splay legs were the only link.*keep_legs: \[splay\]/);
  const { network, notes } = load("splay-tie.3d", { keep_legs: ["splay"], keep: "largest" });
  expect(total(network)).toBeCloseTo(154, 1);
  expect(notes.join()).toMatch(/kept as the only link.*3 to 4/);
});

test("only the flagged legs that link are kept, even in a chain", () => {
  const points = {
    a: [0, 0, 9],
    b: [9, 0, 8],
    m: [12, 3, 8],
    c: [15, 0, 7],
    d: [30, 0, 6],
    w: [9, 9, 9],
    e: [40, 1, 5],
    f: [50, 0, 4],
  };
  const lines = {
    "a-b": {},
    "c-d": {},
    "e-f": {},
    "b-m": { splay: 1 },
    "m-c": { splay: 1 },
    "b-w": { splay: 1 },
    "d-e": { duplicate: 1 },
    "e-w": { surface: 1 },
    "f-d": { duplicate: 1 },
  };
  const text = geoJson([
    ...Object.entries(points).map(([name, point]) => feature("Point", point, { name })),
    ...Object.entries(lines).map(([leg, flags]) =>
      feature(
        "LineString",
        leg.split("-").map((end) => points[end]),
        flags,
      ),
    ),
  ]);
  const kept = (keys) => legsOf(loadWith({ "cave.geojson": text }, keys).network).slice(3);
  expect(kept({ keep_legs: ["splay"] })).toEqual(["b-m", "m-c"]);
  expect(kept({ link_parts: true })).toEqual(["d-e"]);
  expect(kept({ keep_legs: ["duplicate"] })).toEqual(["d-e", "f-d"]);
});

test.each(["crawl", "splays"])(
  "a state of %s.3d that was saved without these rules opens as the manual says",
  (name) => {
    const [file, state] = [`${name}.3d`, `${name}-state-1.bin`].map((each) => join(SURVEYS, each));
    const same = start(modelOf({ file, size_reach: "unlimited", splay_sizes: false }));
    same.load_state(fixture(`${name}-state-1.bin`));
    for (const model of [same, start(modelOf({ file }, { initial: { state } }))]) {
      expect(new Set(model.get_value("depth"))).toEqual(new Set([0.25]));
    }
  },
);
