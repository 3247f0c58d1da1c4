import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { openResults } from "../../src/results/read/open-results.js";
import { REGIME, REGIMES } from "../../viewer/dataset.js";
import { describeVariable } from "../../viewer/host/describe-variable.js";
import { regimeReader } from "../../viewer/host/regime.js";
import { resultsExhibit } from "../../viewer/host/results-exhibit.js";
import { MOST_VALUES, thinChart } from "../../viewer/host/thin-chart.js";
import { Scale, spreadOf } from "../../viewer/page/colour/scale.js";
import { Geometry } from "../../viewer/page/figure/geometry.js";
import { Clock, formatQuantity } from "../../viewer/page/format.js";
import { searchIds } from "../../viewer/page/places.js";
import { profileLines } from "../../viewer/page/profile-lines.js";
import { shortestPath } from "../../viewer/page/shortest-path.js";
import { folderWithRun } from "./support.js";

const SEEDED = { seed: 7, numRuns: 200 };

// Re = 4Q / (ν·P): 1,270 for 1 L/s in a full 1 m pipe, and below 1,000 for 0.02 L/s in a wetted 0.1 m.
test("each regime is told apart, whichever variables were stored", () => {
  const pipes = [
    ["Dry", 0, -1],
    ["Free surface, laminar", 2e-5, 0.3],
    ["Free surface, turbulent", 0.05, 0.3],
    ["Pressurized, laminar", 1e-3, 5],
    ["Pressurized, turbulent", 3e-3, 5],
  ];
  const nodes = pipes.flatMap((_, k) =>
    [0, 1].map((end) => ({ id: `${k}-${end}`, x: 10 * end, y: k, z: 0 })),
  );
  const folder = folderWithRun({
    format: 1,
    network: {
      nodes,
      conduits: pipes.map((_, k) => ({ from: `${k}-0`, to: `${k}-1` })),
      defaults: { diameter: 1, manning: 0.03 },
    },
    boundaries: pipes.flatMap(([, flow, head], k) => [
      { name: `in ${k}`, type: "inflow", nodes: [`${k}-0`], value: flow },
      { name: `out ${k}`, type: "depth", nodes: [`${k}-1`], value: Math.max(0, head) },
    ]),
    time: { end: 3600, step: 1800 },
  });
  const expected = pipes.map(([name]) => name);
  const namesOf = (reader) => Array.from(reader.frame(2), (regime) => REGIMES[regime]);
  const { readers } = resultsExhibit(join(folder, "out"));
  expect(namesOf(readers.find(({ field }) => field.name === REGIME))).toEqual(expected);

  const { fields } = openResults(join(folder, "out"));
  const holding = (...names) =>
    regimeReader(Object.create(fields, { variables: { value: names.map((name) => fields.variable(name)) } }));
  for (const names of [
    ["depth", "discharge"],
    ["head", "velocity"],
    ["depth", "reynolds"],
    ["pressurized", "reynolds"],
  ]) {
    expect(namesOf(holding(...names)), `${names}`).toEqual(expected);
  }
  expect(holding("depth", "head")).toBeUndefined();
});

test("a long hydrograph is thinned without losing a spike", () => {
  const times = Float64Array.from({ length: 500_000 }, (_, k) => k);
  const values = times.map((time) => ({ 123457: 9, 400001: -4 })[time] ?? Math.sin(time));
  const thinned = thinChart(times, [{ label: "spring", values }]);
  expect(thinned.times.length).toBeLessThanOrEqual(MOST_VALUES + 2);
  expect(thinned.times).toEqual(expect.arrayContaining([0, 123457, 400001, 499999]));
  expect(thinned.lines[0].values).toEqual(thinned.times.map((time) => values[time]));
});

test("any values get a rising scale with ticks on it", () => {
  const value = fc.oneof(
    fc.float({ noDefaultInfinity: true }),
    fc.float({ min: 0, max: 10 }),
    fc.constant(0),
  );
  const choice = fc.record({ isLog: fc.boolean(), low: value, high: value }, { requiredKeys: [] });
  fc.assert(
    fc.property(fc.array(value, { minLength: 1 }), fc.boolean(), choice, (values, isLevel, chosen) => {
      const scale = new Scale(spreadOf({}, [values]), isLevel, chosen);
      const shares = values
        .filter(Number.isFinite)
        .toSorted((a, b) => a - b)
        .map((each) => scale.share(each));
      expect(scale.low).toBeLessThan(scale.high);
      expect(shares).toEqual(shares.filter((share) => share >= 0 && share <= 1).sort((a, b) => a - b));
      expect(scale.ticks().length).toBeGreaterThan(1);
      expect(scale.ticks().length).toBeLessThan(13);
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});

test("a log scale spaces the decades evenly, and a flow that goes both ways is centred", () => {
  const flows = new Scale(spreadOf({ isDirected: true }, [[0, 1e-9, -0.01, 0.01, -1]]), false, {});
  expect([flows.isLog, flows.low, flows.high, flows.hasMoreBelow]).toEqual([true, 0.001, 1, true]);
  expect(flows.share(0.01)).toBeCloseTo(1 / 3, 12);
  const exchange = new Scale(spreadOf({}, [[-0.2, 0.7]]), false, { isLog: true });
  expect([exchange.isLog, exchange.share(0)]).toEqual([false, 0.5]);
});

test("map coordinates keep their millimetres in float32", () => {
  const { points } = new Geometry({ x: [5_400_000.001, 5_400_010.004], y: [0, 0], z: [0, 0], length: [10] });
  expect(points[3] - points[0]).toBeCloseTo(10.003, 5);
});

test("the profile's path is as short as any, by Bellman and Ford's method", () => {
  const node = fc.nat(7);
  fc.assert(
    fc.property(
      fc.array(fc.tuple(node, node, fc.integer({ min: 1, max: 9 })), { maxLength: 16 }),
      (links) => {
        const [from, to, length] = [0, 1, 2].map((k) => links.map((link) => link[k]));
        const least = [0, ...Array(7).fill(Infinity)];
        for (const _ of least) {
          for (const [a, b, far] of links)
            [least[a], least[b]] = [Math.min(least[a], least[b] + far), Math.min(least[b], least[a] + far)];
        }
        const path = shortestPath({ x: least, from, to, length }, 0, 7);
        expect(path?.conduits.reduce((sum, conduit) => sum + length[conduit], 0) ?? Infinity).toBe(least[7]);
        for (const [k, conduit] of path?.conduits.entries() ?? []) {
          expect([from[conduit], to[conduit]].sort()).toEqual(path.nodes.slice(k, k + 2).sort());
        }
      },
    ),
    SEEDED,
  );
});

test("a pool lies level in a dry ramp, and an open channel has no ceiling", () => {
  const cave = { z: [10, 0, 0], length: [100, 50], height: [1, null] };
  const lines = profileLines(cave, { nodes: [0, 1, 2], conduits: [0, 1] }, (node) => [0, 4, 4][node]);
  const near = (...levels) => levels.map((level) => (level === null ? null : expect.closeTo(level, 9)));
  expect(lines).toEqual({
    distance: near(0, 60, 70, 100, 100, 150),
    floor: near(10, 4, 3, 0, 0, 0),
    ceiling: near(11, 5, 4, 1, null, null),
    water: near(null, 4, 4, 1, 4, 4),
    head: near(null, null, 4, 4, null, null),
  });
});

test("an exact id comes first, whatever its case or Unicode form", () => {
  expect(searchIds(["a12", "120", "12", "x"], " 12 ", 5)).toEqual([2, 1, 0]);
  expect(searchIds(["rêve.1", "RÊVE", "Rêve"], "Re\u0302ve", 2)).toEqual([2, 1]);
});

test("units, levels and times are written as people write them", () => {
  const units = (text) => describeVariable({ name: "a", units: text, location: "node" }).units;
  expect(["m3 s-1", "kg m-3", "1", "mg/L"].map(units)).toEqual(["m³/s", "kg/m³", "", "mg/L"]);
  expect([formatQuantity(1854.43521, "m"), formatQuantity(-1.234e-7, "m/s")]).toEqual([
    "1854.435 m",
    "−1.23e−7 m/s",
  ]);
  expect([0, 0.3, 5400, 90_061].map((time) => new Clock({ times: [] }).format(time))).toEqual([
    "0 s",
    "0.3 s",
    "1 h 30 min",
    "1 d 1 h 1 min 1 s",
  ]);
});
