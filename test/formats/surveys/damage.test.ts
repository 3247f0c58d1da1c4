import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { EstavelleError } from "../../../src/base/errors.js";
import { loadModel } from "../../../src/input/load.js";
import type { Network } from "../../../src/network/network.js";
import { folderWith } from "../../support/files.js";
import {
  arianeXml,
  compassSurvey,
  DIVE,
  fixture,
  geoJson,
  LACKS_CAVERN,
  LINES,
  NO_CAVERN,
  TRO,
  zipped,
} from "../../support/survey-samples.js";
import { loadWith, modelOf, problemsWith } from "../../support/surveys.js";

const RUNS = Number(process.env.ESTAVELLE_FUZZ_RUNS ?? 300);
const WORDS = [
  "",
  " ",
  "\n",
  "*",
  "-",
  "0",
  "7",
  "1e308",
  "-1",
  "NaN",
  "<",
  "&",
  ";",
  ",",
  '"',
  "[",
  "null",
  "__proto__",
];
const edits = fc.array(
  fc.tuple(
    fc.nat(2 ** 20),
    fc.boolean(),
    fc.oneof(fc.uint8Array({ minLength: 1, maxLength: 4 }), fc.constantFrom(...WORDS)),
  ),
  { minLength: 1, maxLength: 3 },
);
const edited = (sample, changes) =>
  changes.reduce((file, [place, overwrites, given]) => {
    const [at, added] = [Math.imul(place, 2654435761) >>> 8, Buffer.from(given)];
    const start = at % file.length;
    return Buffer.concat([
      file.subarray(0, start),
      added,
      file.subarray(start + (overwrites ? added.length : 1)),
    ]);
  }, Buffer.from(sample));
const LOOP = [
  ...DIVE,
  { ID: 3, FromID: 2, Depth: 2, Length: 11, Azimut: 200 },
  { ID: 4, FromID: 3, ClosureToID: 0 },
];

test.for([
  ["cave.lox", fixture("hill.lox")],
  ["cave.tml", zipped(arianeXml(LOOP))],
  ["cave.tmlu", arianeXml(LOOP)],
  ["cave.tro", TRO],
  ["cave.geojson", JSON.stringify(JSON.parse(geoJson(LINES)))],
  ["cave.3d", fixture("splays.3d")],
  ["cave.svx", fixture("splays.svx"), "cavern"],
  [
    "cave.dat",
    compassSurvey("DDDDUDLRLADN", "A B 10.0 90.0 0.0 1.0 2.0 3.0 9.0", "B C 5 0 0 1 1 1 1"),
    "cavern",
  ],
])(
  "random damage to %s gives a sound network or a list of problems",
  { timeout: 200 * RUNS },
  ([file, sample, needs], { skip }) => {
    skip(Boolean(needs) && LACKS_CAVERN, NO_CAVERN);
    const root = folderWith();
    const outcomes = new Set();
    const property = fc.property(edits, (changes) => {
      writeFileSync(join(root, file), edited(sample, changes));
      let network: Network;
      try {
        ({ network } = loadModel(modelOf({ file, z: "centre" }), { root }));
      } catch (error) {
        expect(error).toBeInstanceOf(EstavelleError);
        expect(
          error.problems.filter((problem) => !problem.includes(file) && !/^network/.test(problem)),
        ).toEqual([]);
        outcomes.add("refused");
        return;
      }
      const { length, width, height } = network.properties;
      expect([...network.x, ...network.y, ...network.z].every(Number.isFinite)).toBe(true);
      expect([...length, ...width, ...height].every((size) => size > 0 && size < Infinity)).toBe(true);
      outcomes.add("read");
    });
    fc.assert(property, { seed: 17, numRuns: needs ? RUNS / 10 : RUNS });
    expect([...outcomes]).toEqual(expect.arrayContaining(needs ? ["refused"] : ["refused", "read"]));
  },
);

test.each([
  ["cave.top", "Top\x03\0\0", /PocketTopo.*Export/],
  ["thconfig", "source a.th", /Therion.*export model/],
  ["cave.trox", "<?xml ?><VisualTopo/>", /Save it as .tro/],
  ["cave.csz", zipped("<csurvey/>", "_data.xml"), /cSurvey/],
  ["cave.kmz", zipped("<kml/>", "doc.kml"), /KML.*GeoJSON/],
  ["CAVE.DXF", "0\nSECTION\n", /DXF.*GeoJSON/],
  ["cave.shp", "\0\0\x27\x0a", /shapefile/],
  ["cave.lox", "\0\0\0\0", /does not start as a Therion file/],
  ["cave.bin", "\0\0\0\0", /none of the formats that are read: Survex/],
])("%s is named, with what to do", (file, content, advice) => {
  expect(problemsWith({ [file]: content })).toEqual([expect.stringMatching(advice)]);
});

const SHOTS = "M 0 0 0 SA1 P 2 2 2 2 I 0\nD 100 9 -5 SA2 P 2 2 2 2 I 100.1";

test.each([
  " Main drain",
  "Dive 3 of 4",
  "Sump\nM. Smith, D. Jones 1 2",
  "d 12 m deep Sump",
  "M 1 2 3 found",
])("a Compass comment that runs on with %j is no record", (comment) => {
  const { network } = loadWith({
    "cave.plt": `SDEMO\nNA D 1 2 2020 C\n${comment}\n${SHOTS} CMud,\nDry in 2020\n`,
  });
  expect([network.nodeIds, network.properties.length[0]]).toEqual([["A1", "A2"], expect.closeTo(30.64, 2)]);
});

test("a Compass record with a slip after a comment is still reported", () => {
  expect(problemsWith({ "cave.plt": `NA D 1 2 2020 C\nM x y 0 SA0 P 1 1 1 1\n${SHOTS}` })).toHaveLength(2);
});

test.each([
  ["M 0 0 9 S0\nD 0 9 8 S1\nD 0 20 5 S2", /same northing, as in an extended/],
  ["M 0 0 9 S0\nD 9 0 8 S1\nD 20 0 5 S2", /same easting/],
  ["M 0 0 0 S0\nD 9 4 0 S1\nD 20 0 0 S2", /one height, as in a plan/],
  ["M 0 0 9 S0\nD 9 4 8 S1\nD 20 0 5 S2", /^No passage size/],
])("a plot that is a drawing is pointed out: %j", (text, note) => {
  expect(loadWith({ "cave.plt": text }).notes[0]).toMatch(note);
});
