import { expect, test } from "vitest";
import { arianeXml, DIVE, fixture, zipped } from "../../support/survey-samples.js";
import { legsOf, loadWith, pointsOf, problemsWith, sizesOf } from "../../support/surveys.js";

const load = (records, settings, ...more) =>
  loadWith({ "cave.tml": zipped(arianeXml(records, settings)) }, ...more);
const changed = (row, fields) => DIVE.map((record, k) => (k === row ? { ...record, ...fields } : record));
const POINTS = { 0: [0, 0, -2], 1: [4, 0, -5], 2: [4, 10, -5] };

test("a length runs along the slope, a depth is downward, and a size of 0 is not measured", () => {
  const boundaries = [
    { type: "outfall", nodes: ["T1"] },
    { type: "inflow", nodes: { entrances: true }, value: 1 },
  ];
  const model = load(DIVE, {}, {}, { boundaries });
  expect(pointsOf(model.network)).toEqual(POINTS);
  expect(sizesOf(model.network)).toEqual([
    [3, 1.5],
    [3, 1.5],
  ]);
  expect(model.boundaries.map(({ nodes }) => [...nodes])).toEqual([[1], [0]]);
  expect([...loadWith({ "cave.tml": fixture("line.tml") }).network.properties.length]).toEqual([
    expect.closeTo(20, 5),
    expect.closeTo(20, 5),
  ]);
});

test("a .tmlu has short names, and comments as they were typed", () => {
  const short = DIVE.map(({ ID, FromID, Depth, Length, Azimut }) => ({
    CM: "Tom & Ann&nbsp;",
    EX: "<Explorer>a</Explorer><D>9</D>",
    ID,
    FRID: FromID,
    DP: Depth,
    LG: Length,
    AZ: Azimut,
    SH: "<RC><RV><lg>7</lg></RV></RC>",
  }));
  expect(pointsOf(loadWith({ "cave.tmlu": arianeXml(short.reverse(), {}, "SRVD") }).network)).toEqual(POINTS);
});

test("feet become metres, and the first start takes the elevation", () => {
  const { network } = load(DIVE, { unit: "ft", firstStartAbsoluteElevation: 100 });
  expect(pointsOf(network)[2]).toEqual([1.2192, 3.048, expect.closeTo(97 * 0.3048, 9)]);
  expect(sizesOf(network)[0]).toEqual([0.9144, 0.4572]);
});

test("a closure shares its miss among the shots by their lengths, and keeps the depths", () => {
  // 10 m out, 30 m aside and 12 m back end 2 m west of the 30 m shot that the loop starts with.
  const shot = (ID, FromID, Length, Azimut) => ({ ID, FromID, Length, Azimut, Depth: 2 });
  const closure = { ID: 5, FromID: 3, ClosureToID: 4, Type: "CLOSURE", Length: 0, Azimut: 0, Depth: 0 };
  const { network, notes } = load([
    DIVE[0],
    shot(1, 0, 10, 90),
    shot(2, 1, 30, 0),
    shot(3, 2, 12, 270),
    shot(4, 0, 30, 0),
    closure,
  ]);
  expect(legsOf(network)).toEqual(["0-1", "1-2", "2-3", "0-3"]);
  expect([...network.x]).toEqual(
    [0, 10 + (2 * 10) / 82, 10 + (2 * 40) / 82, (-2 * 30) / 82].map((x) => expect.closeTo(x, 5)),
  );
  expect([...network.z]).toEqual([-2, -2, -2, -2]);
  expect(notes[0]).toMatch(/Closed 1 loop by least squares.* by 0.73 m/);
});

test("a start with coordinates goes where PROJ puts it, and one without goes beside the rest", () => {
  const other = [
    { ...DIVE[0], ID: 7 },
    { ...DIVE[1], ID: 8, FromID: 7 },
  ];
  const placed = load(changed(0, { Latitude: 20.2591549, Longitude: -87.48651031 }));
  expect(pointsOf(placed.network)[0].slice(0, 2)).toEqual([
    expect.closeTo(449191.8153, 3),
    expect.closeTo(2240234.506, 3),
  ]);
  expect(placed.notes.join()).toContain("EPSG:32616");
  const { network, notes } = load([...DIVE, ...other]);
  expect(pointsOf(network)).toEqual({ ...POINTS, 7: [54, 0, -2], 8: [58, 0, -5] });
  expect(notes.join()).toMatch(/guessed place: station 7/);
});

test("an excluded shot is left out, and one that is too steep is vertical", () => {
  expect(legsOf(load(changed(2, { Excluded: true })).network)).toEqual(["0-1"]);
  const { network, notes } = load(changed(1, { Length: 2.9 }));
  expect(pointsOf(network)[1]).toEqual([0, 0, -5]);
  expect(notes[0]).toMatch(/vertical: shot 0 to 1/);
});

const XML = arianeXml(DIVE);
const withSize = (zip, size) => {
  const bytes = Buffer.from(zip);
  bytes.writeUInt32LE(size, 22);
  bytes.writeUInt32LE(size, bytes.lastIndexOf("PK\x01\x02") + 24);
  return bytes;
};
const BLANKS = zipped(XML + " ".repeat(20e6));

test.each([
  ["text for a length", arianeXml(changed(1, { Length: "5m" })), /row 4: Length of station "1" is "5m"/],
  ["no depth", arianeXml(changed(1, { Depth: "" })), /Depth of station "1" is missing/],
  ["an unknown station", arianeXml(changed(2, { FromID: 9 })), /FromID of station "2" is "9"/],
  ["an ID twice", arianeXml(changed(2, { ID: 1 })), /"1" is that of an earlier station/],
  ["a latitude of 200", arianeXml(changed(0, { Latitude: 200 })), /cannot be in this cave/],
  ["yards", arianeXml(DIVE, { unit: "yd" }), /unit is "yd"/],
  [
    "only inclinations",
    arianeXml(DIVE.map((each) => ({ ...each, Depth: 0, Inclination: -5 }))),
    /Convert them/,
  ],
  ["a cut end", XML.slice(0, -30), /XML is damaged at line/],
  ["entities", XML.replace("<CaveFile>", '<!DOCTYPE a [<!ENTITY b "c">]><CaveFile>'), /DOCTYPE/],
  ["deep nesting", `<CaveFile>${"<a>".repeat(1e5)}`, /limit of 50 deep/],
  ["a cut zip", zipped(XML).subarray(0, 150), /damaged zip/],
  ["another zip", zipped(XML, "notes.txt"), /without Ariane's Data.xml/],
  ["a zip that swells", BLANKS, /limit of 400 times its size/],
  ["a zip that hides its swelling", withSize(BLANKS, 1000), /damaged zip/],
  ["a zip of 1 GB", withSize(BLANKS, 2 ** 30), /limit of 200 MB/],
])("a file with %s is refused", (_, content, reason) => {
  expect(problemsWith({ "cave.tml": content })).toEqual([expect.stringMatching(reason)]);
});
