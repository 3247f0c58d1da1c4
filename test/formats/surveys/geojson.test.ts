import { expect, test } from "vitest";
import { feature, geoJson, LINES } from "../../support/survey-samples.js";
import { legsOf, loadWith, pointsOf, problemsWith, sizesOf } from "../../support/surveys.js";

const line = (...points) => feature("LineString", points);

test("lines join at their vertices, and take names, flags and sizes from the properties", () => {
  const boundaries = [{ type: "inflow", nodes: { entrances: true }, value: 1 }];
  const model = loadWith({ "cave.json": geoJson(LINES, "urn:ogc:def:crs:EPSG::32632") }, {}, { boundaries });
  expect(legsOf(model.network)).toEqual(["sink-2", "2-3", "2-4"]);
  expect(pointsOf(model.network)[4]).toEqual([600030, 5100000, 2]);
  expect(sizesOf(model.network)).toEqual([
    [3, 2],
    [3, 2],
    [1, 1],
  ]);
  expect([...model.boundaries[0].nodes]).toEqual([0]);
  expect(model.notes.join()).toMatch(
    /32632\) are taken as metres.*Surface legs.*measured on 91% of the length/,
  );
});

test("a point gives its station's size, and Python's NaN is an empty property", () => {
  const text = geoJson([
    line([0, 0, 5], [30, 40, 4]),
    feature("Point", [0, 0, 5], { left: 1, right: 2, height: 4, down: "?" }),
  ]);
  expect(
    sizesOf(loadWith({ "cave.geojson": text.replace('"?"', "NaN") }, { size_reach: 60 }).network),
  ).toEqual([[3, 4]]);
  expect(problemsWith({ "cave.geojson": text })).toEqual([expect.stringMatching(/feature 2: down is "\?"/)]);
});

// The eastings and northings are those of PROJ's cs2cs.
test.each([
  ["degrees in the north", undefined, [5.999, 46.1], [731796.8703, 5109531.3999]],
  ["degrees in the south", "urn:ogc:def:crs:OGC:1.3:CRS84", [147.2, -42.5], [516433.2294, 5294687.5433]],
  ["Web Mercator", "EPSG:3857", [667805.6253, 5796388.7974], [731796.8703, 5109531.3999]],
])("%s become UTM", (_, crs, [x, y], expected) => {
  const { network } = loadWith({ "cave.geojson": geoJson([line([x, y, 5], [x + 0.001, y, 0])], crs) });
  expect(pointsOf(network)[1]).toEqual([...expected.map((value) => expect.closeTo(value, 3)), 5]);
});

test("a small cave in local metres is not taken for degrees, whatever the file declares", () => {
  const text = geoJson([line([0, 0, 5], [30, 40, 5], [30, 50, 0])], "urn:ogc:def:crs:OGC:1.3:CRS84");
  expect(loadWith({ "cave.geojson": text }).network.properties.length[0]).toBe(50);
});

test.each([
  ["no heights", geoJson([line([0, 0], [9, 9])]), /feature 1 has no heights/],
  ["text for a number", geoJson([LINES[0], line([0, 0, 1], ["9", 9, 0])]), /feature 2: a position/],
  ["an outline", geoJson([feature("Polygon", [[[0, 0, 0]]])]), /Export the centre line/],
  [
    "a curve",
    geoJson([LINES[0], feature("CircularString", [])]),
    /feature 2: its geometry \("CircularString"\)/,
  ],
  ["a stray vertex", geoJson([line([6, 46, 1], [6.0001, 46, 1], [6.0002, 46, 1], [-70, 0, 0])]), /too far/],
  [
    "a negative width",
    geoJson([
      feature(
        "LineString",
        [
          [0, 0, 1],
          [9, 9, 0],
        ],
        { width: -1 },
      ),
    ]),
    /width is -1/,
  ],
  ["a cut end", geoJson(LINES).slice(0, -9), /JSON is damaged/],
])("a file with %s is refused", (_, text, reason) => {
  expect(problemsWith({ "cave.geojson": text })).toEqual([expect.stringMatching(reason)]);
});
