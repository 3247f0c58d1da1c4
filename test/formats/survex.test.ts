import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { EstavelleError } from "../../src/base/errors.js";
import { FormatError } from "../../src/formats/files.js";
import { readSurvex } from "../../src/formats/surveys/survex.js";
import { legsOf, loadWith, pointsOf, problemsWith, SURVEYS, sizesOf } from "../support/surveys.js";

const [MESSY, LOOP] = ["messy.3d", "loop.3d"].map((file) => readFileSync(join(SURVEYS, file)));
const patched = (bytes, found, replacement) =>
  Buffer.from(bytes.toString("latin1").replace(found, replacement), "latin1");
const HEADER = "Survex 3D Image File\nv8\ntitle\n@0\n\0";
const built = (...items) =>
  Buffer.concat([HEADER, ...items, [0, 0]].map((item) => Buffer.from(item, "latin1")));
const point = (...centimetres) => Buffer.from(Int32Array.from(centimetres).buffer);

test("a survey keeps its passages, and notes all that is left out or merged", () => {
  const { network, notes } = loadWith({ "cave.3d": MESSY });
  expect(pointsOf(network)).toEqual({
    "hill.upper.1": [500000, 5100000, 800],
    "hill.upper.2a": [500010, 5100000, 800],
    "hill.upper.3": [500010, 5100020, 800],
    "hill.upper.5": [500014, 5100000, 800],
    "hill.lower.1": [500010, 5100020, 785],
    "hill.lower.2": [500040, 5100020, 785],
    "hill.lower.sump": [500040, 5100024, 782],
    "hill.pot.1": [500200, 5100000, 820],
    "hill.pot.2": [500200, 5100000, 808],
  });
  expect([...network.properties.length]).toEqual([20, 10, 4, 15, 30, 5, 12]);
  expect(network.conduitIds).toEqual(["0", "1", "2", "3", "4", "5", "6"]);
  expect(notes).toEqual([
    expect.stringMatching(
      /^Merged.*2 stations \(hill.upper.4 into hill.lower.1, hill.upper.2 into hill.upper.2a\)/,
    ),
    expect.stringMatching(/^Splays left out: 2 shots/),
    expect.stringMatching(/^Surface legs left out: shot hill.upper.1 to hill.road/),
    expect.stringMatching(/duplicates left out: shot hill.lower.1 to hill.lower.resurvey/),
    expect.stringMatching(/both ends are at one spot: shot /),
    expect.stringMatching(/earlier shot joins the same stations: shot /),
    expect.stringMatching(/no shot leads there: station hill.cairn/),
    expect.stringMatching(/filled in along the passages: 5 nodes/),
    expect.stringMatching(/defaults apply: 2 nodes/),
    expect.stringMatching(/z is taken as the floor/),
  ]);
});

test("LRUD gives the sections, unless the model declines them", () => {
  // Station 1 is 2 by 1 m and station 3 is 6 by 3 m. Station 2 is a third of the way, 10 m from 1 and 20 m from 3.
  const sizes = sizesOf(loadWith({ "cave.3d": MESSY }).network);
  expect(sizes[0]).toEqual([4.666667, 2.333333]);
  expect(sizes[1]).toEqual([2.666667, 1.333333]);
  expect(sizes.slice(3)).toEqual([
    [6, 3],
    [6, 3],
    [6, 3],
    [1, 1],
  ]);
  expect(sizesOf(loadWith({ "cave.3d": MESSY }, { node_sections: false }).network).flat()).toEqual(
    Array(14).fill(1),
  );
});

test("stations, legs and sections are those that Survex's dump3d prints", () => {
  const dump = readFileSync(join(SURVEYS, "loop.dump"), "utf8");
  const found = (pattern) => [...dump.matchAll(pattern)];
  const numbers = (text) => text.split(" ").map(Number);
  const survey = readSurvex(LOOP, expect.unreachable);
  expect(survey.names.map((name, k) => [survey.points[k], name])).toEqual(
    found(/^NODE (.*) \[(.*)\]/gm).map(([, place, name]) => [numbers(place), name]),
  );
  expect(survey.to.map((station, k) => [survey.points[station], survey.flags[k] === "duplicate"])).toEqual(
    found(/^LINE (.*) \[.*/gm).map(([line, place]) => [numbers(place), line.includes("DUPLICATE")]),
  );
  expect(survey.measurements).toEqual([{ node: 2, width: 420, height: 32, down: 2 }]);
});

test("a duplicate leg that alone ties in a part is pointed out, and can be kept", () => {
  expect(loadWith({ "cave.3d": LOOP }).notes.join()).toContain("keep_legs: [duplicate]");
  const { network, notes } = loadWith({ "cave.3d": LOOP }, { keep_legs: ["duplicate"] });
  expect(legsOf(network).slice(-2)).toEqual(["d-e", "e-f"]);
  expect(notes.join()).not.toMatch(/duplicate/);
});

test("names may be Latin-1 or UTF-8 or missing, and the file may have any name and trailing padding", () => {
  const legs = [[0x0f], point(0, 0, 0), [0x60], point(300, 400, 0), [0x60], point(300, 400, -100)];
  const labels = ["\x82\x02é1", point(0, 0, 0), "\x82\x23Ã©2", point(300, 400, 0)];
  const { network } = loadWith({ "cave.bin": Buffer.concat([built(...legs, ...labels), Buffer.from("\n")]) });
  expect(legsOf(network)).toEqual(["é1-é2", "é2-unnamed-3"]);
});

test.each([
  ["an old version", patched(LOOP, "v8", "v7"), /version "v7"; only v8 is read. Make it again/],
  ["converted line ends", patched(LOOP, /\n/g, "\r\n"), /line ends were converted/],
  ["an extended elevation", patched(LOOP, /(@\d+\n)\0/, "$1\x80"), /extended elevation/],
  ["a cut end", LOOP.subarray(0, 150), /damaged at byte 1\d\d: it ends too soon/],
  ["a reserved code", built([0x25]), /damaged at byte 35: the code 37/],
  ["a leg from nowhere", built([0x60], point(1, 2, 3)), /a leg has no start/],
  ["a name of 4 GB", built([0x80, 0, 0, 255, 255, 255, 255, 255]), /longer than 500 bytes/],
  ["a name cut below nothing", built([0x80, 0x31]), /loses more letters/],
  ["an end in the middle", built([0, 0, 0x0f], point(1, 2, 99)), /more follows/],
  [
    "one name at two places",
    built("\x82\x01a", point(0, 0, 0), "\x82\x11a", point(0, 0, 1)),
    /"a" is at two places/,
  ],
  ["a section at no station", built("\x30\x01a", point(0, 0)), /cross-section is at "a"/],
  ["61 MB", built(Buffer.alloc(61 * 2 ** 20)), /larger than the limit of 60 MB/],
  ["no legs", built("\x82\x01a", point(0, 0, 0)), /has no legs/],
  ["only splays", built([0x0f], point(0, 0, 0), [0x64], point(1, 2, 3)), /nothing is left/],
  ["another start", LOOP.subarray(1), /does not start as a Survex file/],
])("a file with %s is refused by name", (_, bytes, reason) => {
  const problems = problemsWith({ "cave.3d": bytes });
  expect(problems).toEqual([expect.stringMatching(reason)]);
  expect(problems[0]).toContain("cave.3d");
});

test("a file cut short anywhere is refused", () => {
  for (const bytes of [MESSY, LOOP]) {
    for (let length = 0; length < bytes.length; length++) {
      expect(() => readSurvex(bytes.subarray(0, length), () => {}), `${length} bytes`).toThrow(FormatError);
    }
  }
});

const damaged = fc
  .tuple(
    fc.constantFrom(MESSY, LOOP),
    fc.array(fc.tuple(fc.nat(), fc.nat(4), fc.uint8Array({ maxLength: 5 })), { minLength: 1, maxLength: 4 }),
  )
  .map(([bytes, edits]) =>
    edits.reduce((file, [place, dropped, added]) => {
      const at = place % file.length;
      // Most edits overwrite, so that reading gets past them.
      return Buffer.concat([file.subarray(0, at), added, file.subarray(at + (dropped ? added.length : 1))]);
    }, bytes),
  );

test("random damage gives a survey or a format error, and both happen", () => {
  const outcomes = { read: 0, refused: 0 };
  const property = fc.property(damaged, (bytes) => {
    try {
      expect(
        readSurvex(bytes, () => {})
          .points.flat()
          .every(Number.isFinite),
      ).toBe(true);
      outcomes.read++;
    } catch (error) {
      expect(error).toBeInstanceOf(FormatError);
      outcomes.refused++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(300);
});

test("random damage gives a sound model or a list of problems", () => {
  const property = fc.property(damaged, (bytes) => {
    try {
      const { length, width, height } = loadWith({ "cave.3d": bytes }).network.properties;
      expect([...length, ...width, ...height].every((size) => size > 0 && size < Infinity)).toBe(true);
    } catch (error) {
      expect(error).toBeInstanceOf(EstavelleError);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});
