import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { modelToSwmm } from "../../src/convert/to-swmm.js";
import { loadModel } from "../../src/input/load.js";
import { folderWith, ROOT, readJson } from "../support/files.js";
import { line, refusal, stormModel } from "../support/models.js";

import { fromSwmm } from "../support/swmm.js";

const FOOT = 0.3048;
const CREEK = readFileSync(join(ROOT, "test/fixtures/swmm/creek.inp"), "utf8");
const GENTLE = readJson(ROOT, "test/fixtures/swmm/gentle.json");

const near = (values, unit = 1, digits = 9) =>
  Array.from(values, (value) => expect.closeTo(value * unit, digits));

/** Each node's inflow from 0 to `end`, m³. */
function volumes({ network, boundaries }, end) {
  const totals = network.nodeIds.map(() => 0);
  for (const { nodes, weights, value } of boundaries.filter(({ action }) => action === "source")) {
    for (const [k, node] of nodes.entries()) totals[node] += weights[k] * value.mean(0, end) * end;
  }
  return totals;
}

test("a file in feet becomes a model in metres", () => {
  const model = fromSwmm(CREEK);
  const { network, boundaries, time, initial } = model;
  expect(network.nodeIds).toEqual(["Sink", "Bend", "1.10", "Lake", "Sea"]);
  expect(network.conduitIds).toEqual(["Upper", "Twin", "Twin~2", "Ditch", "Lower"]);
  expect([...network.z, ...network.x]).toEqual(
    near([103, 102, 101, 101.5, 100, 0, 300, 600, 450, 900], FOOT),
  );
  expect([...network.properties.width]).toEqual(near([3, 2, 2, 12, 4], FOOT));
  expect([...initial.depth]).toEqual(near([0, 0.5, 0, 0, 0], FOOT));
  expect(time).toEqual({ start: Date.UTC(2025, 2, 4, 6), end: 14_400, step: 60 });
  // The storm, which stops at 9:00, holds 2 × 5 ft³/s for an hour; the baselines add 0.5 and 1 for four.
  expect(volumes(model, 14_400)).toEqual(near([12, 4, 0, 0, 0], 3600 * FOOT ** 3, 2));
  expect(boundaries.find(({ type }) => type === "storage").area).toBeCloseTo(400 * FOOT ** 2, 9);
  expect([...boundaries.find(({ type }) => type === "head").value.values]).toEqual(near([100.75], FOOT));
});

test.each([
  ["GPM", 6.30901964e-5, FOOT],
  ["MGD", 0.0438126364, FOOT],
  ["LPS", 0.001, 1],
  ["MLD", 0.0115740741, 1],
])("%s sets the units", (name, flow, length) => {
  const model = fromSwmm(CREEK.replace("CFS", name));
  expect([volumes(model, 1)[1], model.network.z[0]]).toEqual(near([flow, 103 * length]));
});

test("a series may be in a file beside it", () => {
  const text = CREEK.replace(/(^Storm .*\n)+/m, 'Storm FILE "my storm.dat"\n');
  const beside = { "my storm.dat": "; logger\n0 0\n1:00 3\n2.5 1\n03/04/2025 09:00 1\n" };
  expect(fromSwmm(text, beside)).toEqual(fromSwmm(CREEK));
});

test("network.file takes the same network", () => {
  const root = folderWith({ "creek.txt": Buffer.from(`\uFEFF${CREEK.replaceAll("\n", "\r\n")}`, "utf16le") });
  expect(loadModel({ network: { file: "creek.txt" }, time: { end: 1 } }, { root }).network).toEqual(
    fromSwmm(CREEK).network,
  );
});

test("every fault is named with its row", () => {
  const edits = [
    ["Bend    102", "Bend high"],
    ["SINK", "Swallet"],
    ["circular     4", "circular -4"],
    ["FLOW  Storm", "FLOW Rain"],
    ["\n[STORAGE]", "sink 1\n[STORAGE]"],
  ];
  const text = edits.reduce((edited, [from, to]) => edited.replace(from, to), CREEK);
  expect(refusal("invalid_model", () => fromSwmm(text)).problems).toEqual([
    expect.stringMatching(/a.inp, row 20: the id "sink" is also that of row 17/),
    expect.stringMatching(/row 18: the elevation of "Bend" is "high"/),
    expect.stringMatching(/row 29: there is no node "Swallet"/),
    expect.stringMatching(/row 32: diameter .*-1.2192/),
    expect.stringMatching(/row 41: there is no time series "Rain"/),
  ]);
});

test("a damaged file is converted or refused, and never crashes", () => {
  const words = CREEK.split(/(\s+)/);
  const edit = fc.tuple(
    fc.nat(words.length - 1),
    fc.constantFrom(
      "",
      "\n",
      "-1",
      "0",
      "1e999",
      "x",
      '"',
      "CUSTOM",
      "TABULAR",
      "[OUTLETS]",
      "[WEIRS]",
      "[ORIFICES]",
      "[LOSSES]",
      "[TRANSECTS]",
      "IRREGULAR",
      "NORMAL",
      "TIDAL",
      "CONICAL",
    ),
  );
  const property = fc.property(fc.array(edit, { maxLength: 12 }), (edits) => {
    try {
      expect(
        fromSwmm(Object.assign([...words], Object.fromEntries(edits)).join("")).network.nodeCount,
      ).toBeGreaterThan(0);
    } catch (error) {
      expect(error.code, error.stack).toBe("invalid_model");
    }
  });
  fc.assert(property, { seed: 1, numRuns: 80 });
});

test("a model comes back from SWMM with its network, its water and its levels", () => {
  const before = loadModel(GENTLE);
  const after = fromSwmm(modelToSwmm(before).text);
  const renamed = { "sink a": "sink_a", Sink_A: "Sink_A~2" };
  const rows = before.network.nodeIds.map((id) => after.network.nodeIds.indexOf(renamed[id] ?? id));
  const reordered = (values) => rows.map((row) => values[row]);
  expect(after.network.nodeCount).toBe(before.network.nodeCount);
  expect(reordered(after.network.z)).toEqual(near(before.network.z));
  expect([...after.network.to]).toEqual(Array.from(before.network.to, (node) => rows[node]));
  for (const key of ["shape", "length", "width", "height", "manning"]) {
    expect([...after.network.properties[key]]).toEqual(near(before.network.properties[key], 1, 6));
  }
  for (const end of [2000, 10_800])
    expect(reordered(volumes(after, end))).toEqual(near(volumes(before, end), 1, 6));
  expect(after.time).toEqual(before.time);
  const level = (model) => model.boundaries.find(({ type }) => type === "head").value.valueUpTo(4000);
  expect(level(after)).toBeCloseTo(level(before), 9);
  const [power, rating] = after.boundaries.filter(({ type }) => type === "spring").map(({ law }) => law);
  expect(power).toEqual({ kind: "power", coefficient: 0.5, exponent: 1.5, level: 11.3 });
  expect([rating.level, rating.rises[1], rating.flows[1]]).toEqual(near([11.5, 0.1, 0.02]));
});

test("what a model has and SWMM has not is named", () => {
  const notes = (model) => modelToSwmm(loadModel(model), { acceptLosses: true }).notes.join("\n");
  expect(refusal("invalid_model", () => modelToSwmm(loadModel(stormModel()))).problems).toEqual([
    expect.stringMatching(/Exchange.*"rock"/),
  ]);
  const lossy = notes({
    ...stormModel(),
    initial: { steady: true },
    physics: { gravity: 3.7 },
    solutes: [{ name: "dye" }],
  });
  for (const loss of [/Exchange.*"rock"/, /roughness/, /steady/, /gravity/, /"drips"/, /"dye"/])
    expect(lossy).toMatch(loss);
  expect(notes(GENTLE)).toMatch(/Renamed.*"sink a" as sink_a, "Sink_A" as Sink_A~2/);
  expect(notes({ network: line(1, 1, { diameter: 1, manning: 0.02 }), time: { end: 1 } })).toMatch(
    /needs an outfall/,
  );
});
