import { expect, test } from "vitest";
import { TRO } from "../../support/survey-samples.js";
import { legsOf, loadWith, pointsOf, problemsWith, sizesOf } from "../../support/surveys.js";

const near = (point) => point.map((value) => expect.closeTo(value, 5));

test("the entrance has the heading's coordinates, in km, and splays and excluded shots are left out", () => {
  const { network, notes } = loadWith({ "cave.tro": Buffer.from(TRO.replaceAll("\n", "\r\n"), "latin1") });
  expect(pointsOf(network)).toEqual({
    A0: [492714, 4818900, 400],
    A1: [492724, 4818900, 400],
    A2: near([492724, 4818900 + 4 * Math.sqrt(3), 396]),
  });
  expect(legsOf(network)).toEqual(["A0-A1", "A1-A2"]);
  expect(sizesOf(network)).toEqual([
    [3, 1.5],
    [4, 2],
  ]);
  expect(notes.join()).toMatch(/Splays left out: shot A2 .*duplicates left out: shot A1 to S1/);
});

test.each([
  ["Dep", [4, 6]],
  ["Arr", [2, 4]],
  ["Inc", [2, 4]],
])("%s says at which station of a shot the walls are", (side, widths) => {
  const text = `Param Deca Deg Clino Deg 0 Dir,Dir,Dir ${side}\na b 9 0 0 1 1 1 1\nb c 9 0 0 3 3 3 3\n`;
  expect([...loadWith({ "cave.tro": text }).network.properties.width]).toEqual(widths);
});

// Each is 10 m long, towards 45.5°, and 30° down.
test.each([
  ["Deca Degd Clino Degd 0.0000 Dir,Dir,Dir", "a b 10 45.5 -30"],
  ["Deca Deg Clino Deg 0.0000 Dir,Dir,Dir", "a b 10 45.30 -30"],
  ["Deca Degd Clino Degd -2.3000 Dir,Dir,Dir", "a b 10 48 -30"],
  ["Deca Degd Clino Degd 2.7500 Dir,Dir,Dir", "a b 10,0 42,75 -30"],
  ["Deca Gra Clino Gra 0.0000 Dir,Dir,Dir", "a b 10 50.5555556 -33.3333333"],
  ["Deca Degd Clino Degd 0.0000 Inv,Dir,Dir", "a b 10 225.5 -30"],
  ["Deca Degd Clino Degd 0.0000 Dir,Inv,Inv", "a b 10 45.5 30"],
  ["Deca Degd Vulc Deg 0.0000 Dir,Dir,Dir", "a b 10 45.5 120"],
  ["Deca Degd Vulc Gra 0.0000 Inv,Inv,Inv", "a b 10 225.5 66.6666667"],
  ["Topof 0.500 Degd Vulc Deg 0.0000 Dir,Dir,Dir", "a a 0 700 0 0\n* b * 2700 45.5 120"],
  ["Deca Degd Deniv 0.0000 Dir,Dir,Dir", "a b 10 45.5 -5"],
  ["Deca Degd Prof 0.0000 Dir,Dir,Dir", "a a 0 0 -12\na b 10 45.5 -17"],
  ["Deca Degd Clino Degd 0.0000 Dir,Dir,Dir Std ;a comment\nthat runs on;", "a b 10 45.5 -30"],
])("Param %s", (param, rows) => {
  const [run, azimuth] = [5 * Math.sqrt(3), (45.5 * Math.PI) / 180];
  const { network } = loadWith({ "cave.tro": `Param ${param}\n${rows}\n` });
  expect(pointsOf(network).b).toEqual(near([run * Math.sin(azimuth), run * Math.cos(azimuth), -5]));
});

test("a loop closes in height too, and a shot of no length joins two names", () => {
  const text = "Param Deca Degd Deniv 0\na b 5 90 3\nb c 0 0 0\nc a 5 270 -4\nc d 9 0 0\n";
  const { network, notes } = loadWith({ "cave.tro": text });
  expect(pointsOf(network)).toEqual({ a: [0, 0, 0], b: [3.5, 0, 3.5], d: [3.5, 9, 3.5] });
  expect(notes[0]).toMatch(/Closed 1 loop/);
});

test.each([
  ["Deca Degd", "Deca Mils", /row 8: .* does not name known instruments/],
  ["Dir,Dir,Dir", "Dir,Inf,Dir", /row 8: .* does not name known instruments/],
  ["10.00  90", "1O.00  90", /row 11: the length of the shot "A0 A1" is "1O.00"/],
  ["10.00  90", "-10.00  90", /row 11: the length .* must be from 0/],
  ["-30.00", "-130.00", /row 12: the slope .* past the vertical/],
  ["2.00 2.00", "2.00 x", /row 11: right of the shot "A0 A1" is "x"/],
  [/ 50.00.*/, " 50", /row 14: .* lacks a reading/],
  ["Couleur", "Fusion C:\\a.tro\nCouleur", /lists other files/],
  ["Couleur", "a b 1 2 3\nCouleur", /before any "Param"/],
])("%s as %s is refused", (found, replacement, reason) => {
  expect(problemsWith({ "cave.tro": TRO.replace(found, replacement) })).toEqual([
    expect.stringMatching(reason),
  ]);
});
