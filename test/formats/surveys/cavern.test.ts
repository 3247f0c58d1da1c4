import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Project } from "../../../src/formats/surveys/cavern/project.js";
import { loadWithSources } from "../../../src/input/load-with-sources.js";
import { folderWith } from "../../support/files.js";
import {
  compassSurvey,
  fixture,
  LACKS_CAVERN,
  NO_CAVERN,
  READS_WALLS,
} from "../../support/survey-samples.js";
import { legsOf, loadWith, modelOf, pointsOf, problemsWith, sizesOf } from "../../support/surveys.js";

if (LACKS_CAVERN) console.warn(`The tests of raw survey data are skipped: ${NO_CAVERN}.`);

const SURVEX = {
  "cave.svx": '*fix a 0 0 9\n*INCLUDE "Trips\\Day One" ; the first\n;*include lost\n',
  "trips/day one.svx": "\uFEFFa b 10 90 0\r\n*include ../last.svx\r\n",
  "last.svx": "b c 5 - down",
};
const DAT = compassSurvey(
  "DDDDUDLRLADN",
  "A1 A2 100.00 90.00 0.00 1.00 2.00 3.00 9.00",
  "A2 A3 50.00 0.00 0.00 999.00 -9.90 1.00 1.00",
  "A1 R1 40.00 180.00 0.00 70.00 70.00 70.00 70.00 #|P# road",
  "A3 W1 4.00 90.00 0.00 0.00 0.00 0.00 0.00 #|S#",
);
const lengthsOf = ({ properties }) =>
  [...properties.length].map((length) => Number(length.toFixed(2))).sort();

describe.skipIf(LACKS_CAVERN)("with cavern", () => {
  test("a .svx gives what its .3d gives", () => {
    const [raw, processed] = ["svx", "3d"].map(
      (ending) => loadWith({ [`cave.${ending}`]: fixture(`sump.${ending}`) }).network,
    );
    expect([pointsOf(raw), legsOf(raw).sort()]).toEqual([pointsOf(processed), legsOf(processed).sort()]);
  });

  test("includes are found as on Windows, and a resumed run knows of each", () => {
    const { model, sources } = loadWithSources(modelOf({ file: join(folderWith(SURVEX), "cave.svx") }));
    expect(pointsOf(model.network)).toEqual({ a: [0, 0, 9], b: [10, 0, 9], c: [10, 0, 4] });
    expect(sources.map(({ file }) => file)).toEqual(["the model", "cave.svx", "day one.svx", "last.svx"]);
  });

  test("errors and warnings name the user's own file and row", () => {
    expect(problemsWith({ ...SURVEX, "last.svx": "\nb c 5 x 0" })).toEqual([
      expect.stringMatching(/cannot process it.*\n +last.svx:2:.*numeric/),
    ]);
    expect(loadWith({ ...SURVEX, "last.svx": "b c 5 400 0" }).notes.join()).toMatch(
      /Cavern warns: last.svx:1:.*Suspicious compass/,
    );
  });

  test("Compass's data keeps its flags and its LRUD, at the station that its format says", () => {
    const { network, notes } = loadWith({ "cave.dat": `${DAT}\x1a` }, { size_reach: "unlimited" });
    expect(lengthsOf(network)).toEqual([15.24, 30.48]);
    expect(sizesOf(network)).toEqual(Array(2).fill([3.048, 1.524]));
    expect(notes.join()).toMatch(/Splays.*W1.*Surface.*R1.*measured on 33%/);
    expect(loadWith({ "cave.dat": DAT.replace("LADN", "LADNT") }).notes.join()).toMatch(/measured on 50%/);
  });

  test("a Compass project brings its files and its fixed stations", () => {
    const files = {
      "cave.mak":
        "/ a comment with #lost.dat;\n[Upper;\n#CAVE.DAT,\n A1[m,100,200,300];\n];\n#more.dat,A3;\n",
      "cave.dat": DAT,
      "More.dat": compassSurvey("DDDDUDLRLADN", "A3 B1 10.00 0.00 -90.00 0 0 0 0"),
    };
    expect(pointsOf(loadWith(files).network).B1).toEqual([130.48, 215.24, 296.95]);
  });

  test("Walls is read by a cavern that can, and otherwise the version is named", () => {
    const files = { "cave.srv": "#units meters\n#fix a 0 0 9\na b 10 90 0\n" };
    if (READS_WALLS) expect(pointsOf(loadWith(files).network).b).toEqual([10, 0, 9]);
    else expect(problemsWith(files)).toEqual([expect.stringMatching(/from Survex 1.4.9 on/)]);
  });
});

test("without cavern, the message says how to get it", () => {
  vi.stubEnv("PATH", folderWith());
  onTestFinished(() => vi.unstubAllEnvs());
  expect(problemsWith(SURVEX)).toEqual([expect.stringMatching(/cavern on the PATH.*apt install survex/)]);
});

test("a Walls project finds each survey in the paths of its books", () => {
  const wpj =
    ".BOOK\tAll\n.NAME\tALL\n.BOOK\tUp\n.PATH\tup\n.SURVEY\tOne\n.NAME\tONE\n.PATH\tmore\n.ENDBOOK\n.SURVEY\tTwo\n.NAME\tTWO\n.SURVEY\tPhoto\n.NAME\ta.jpg\n.ENDBOOK\n";
  const root = folderWith({ "cave.wpj": wpj, "up/more/one.srv": "", "two.SRV": "" });
  const { files } = new Project(join(root, "cave.wpj"), "wpj", root);
  expect(files.map(({ name }) => name)).toEqual(["cave.wpj", "up/more/one.srv", "two.SRV"]);
  expect(files[0].text.match(/\.(NAME|PATH).*/g)).toEqual(
    ["part1", "part2", "missing0"].map((name) => `.NAME\t${name}.srv`),
  );
});

const doubling = Object.fromEntries(
  Array.from({ length: 40 }, (_, k) => [`${k}.svx`, k < 39 ? `*include ${k + 1}\n`.repeat(2) : ""]),
);

test.each([
  [
    "a missing file",
    { "cave.svx": "\n*include gone" },
    /row 2 of cave.svx includes "gone", which is not there/,
  ],
  ["a file outside the root", { "cave.svx": "*include ../other" }, /outside the root/],
  ["a Compass file outside the root", { "cave.mak": "#..\\other.dat;" }, /outside the root/],
  [
    "a Walls file outside the root",
    { "cave.wpj": ".BOOK\n.PATH ..\n.SURVEY\n.NAME other" },
    /outside the root/,
  ],
  ["another mark for commands", { "cave.svx": "*set keyword !\n!include ../other" }, /has "\*set keyword"/],
  ["itself", { "cave.svx": "*include cave" }, /in turn includes/],
  ["files that double at each step", doubling, /limit of 100 MB/],
])("a survey that includes %s is refused", (_, files, reason) => {
  expect(problemsWith(files)).toEqual([expect.stringMatching(reason)]);
});
