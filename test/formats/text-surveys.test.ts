import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { EstavelleError } from "../../src/base/errors.js";
import { SHAPES } from "../../src/physics/sections/shapes.js";
import { legsOf, loadWith, pointsOf, problemsWith, sizesOf } from "../support/surveys.js";

const KARSTNET = { "cave_nodes.dat": "0 0 5.5\n3 4 5.5\n3 4 1\n", "cave_links.dat": "1 2\n3 2\n" };
const GOCAD = `GOCAD PLine 1
HEADER {
name:cave
}
AXIS_UNIT "m" "m" "m"
ZPOSITIVE Depth
PROPERTIES flow Equivalent_Radius
ESIZES 2 1
NO_DATA_VALUES -99999 -99999
ILINE
PVRTX 1 0 0 0 7 7 0.5
PVRTX 2 10 0 2 7 7 -99999
PVRTX 3 20 0 4 7 7 1.5
SEG 1 2
SEG 2 3
ILINE
ATOM 4 2
VRTX 5 10 8 2
SEG 4 5
END
`;
const COMPASS = `Z 0 100 0 100 -50 0
SMADE-UP CAVE
NA D 1 2 2020 CFirst trip
M 0.0 0.0 0.0 SA1 P 1.0 2.0 3.0 9.0 I 0.0
D 100.0 50.0 -10.0 SA2 P -9.0 -9.0 -9.0 -9.0 I 112.2 CSPLAYS FS follow
D 104.0 50.0 -10.0 SA2a P -9.0 -9.0 -9.0 -9.0 I 116.2 FS
M 100.0 50.0 -10.0 SA2 P 999.0 999.0 1.0 1.0 I 112.2
D 100.0 50.0 -50.0 SP1 P 0.0 0.0 0.0 0.0 I 152.2 FC
D 90.0 50.0 -50.0 SP2 P -9.0 -9.0 -9.0 -9.0 I 162.2 FL
M 0.0 0.0 0.0 SA1
d -30.0 0.0 5.0 SROAD
X 0 100 0 100 -50 0
FBATS
L 7.0 7.0 7.0 SA1 P -9.0 -9.0 -9.0 -9.0
\x1a`;
const karstNSim = (...rows) =>
  `Index X Y Z cost equivalent_radius branch_id vadose_flag\n${rows.map(([k, place, radius]) => `${k} ${place} 0.3 ${radius} 7 0\n`).join("")}`.replaceAll(
    " ",
    "\t",
  );
const [A, B, C] = [
  "612344.1250 5123457.5000 355.6839",
  "612354.1250 5123457.5000 355.0000",
  "612344.1250 5123450.5000 351.0000",
];
const KARSTNSIM = karstNSim(
  [1, "612344 5.12346e+06 355.684", 0.5],
  [1, B, 1],
  [2, A, 0.5],
  [2, C, 0],
  [3, B, 1],
  [3, A, 0.5],
);
const SAMPLES = {
  karstnet: KARSTNET,
  GOCAD: { "cave.pl": GOCAD },
  Compass: { "cave.plt": COMPASS },
  KarstNSim: { "cave_karst.txt": KARSTNSIM },
};
const resaved = (files, save) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, save(text)]));

describe("karstnet", () => {
  test.each(Object.keys(KARSTNET))("%s brings the other file, and links count from 1", (file) => {
    const { network } = loadWith(KARSTNET, { file });
    expect(pointsOf(network)).toEqual({ 1: [0, 0, 5.5], 2: [3, 4, 5.5], 3: [3, 4, 1] });
    expect(legsOf(network)).toEqual(["1-2", "3-2"]);
  });

  test.each(
    Object.entries({
      "NumPy's exponents": (text) => text.replace(/[\d.]+/g, (number) => Number(number).toExponential(18)),
      "decimal commas": (text) => text.replaceAll(" ", ";").replaceAll(".", ","),
      commas: (text) => text.replaceAll(" ", ","),
      "a title, comments and empty lines": (text) =>
        `Survey of 2024\n# 1 2 3\n${text.replaceAll("\n", "  \n\n")}`,
    }),
  )("files with %s read as the clean ones", (_, save) => {
    expect(loadWith(resaved(KARSTNET, save))).toEqual(loadWith(KARSTNET));
  });

  test("ids are not taken for x", () => {
    const files = { ...KARSTNET, "cave_nodes.dat": "station x y z\n1 0 0 0\n2 5 0 0\n3 9 0 0\n" };
    expect(problemsWith(files)).toEqual([
      expect.stringMatching(/cave_nodes.dat: it is a table with a column of ids/),
    ]);
  });

  test("further columns are noted", () => {
    const files = { ...KARSTNET, "cave_nodes.dat": KARSTNET["cave_nodes.dat"].replaceAll("\n", " 9\n") };
    expect(loadWith(files).notes[0]).toMatch(/Not used from cave_nodes.dat/);
  });

  test("the faults of both files are listed together", () => {
    expect(
      problemsWith({ "nodes.dat": "zero 0 0\n1 1\n2 2 -9999\n", "links.dat": "0 1\n\n2 4\n1.5 2\n" }),
    ).toEqual([
      'nodes.dat, row 1: x of node "1" is "zero"; it must be a number.',
      expect.stringMatching(/^nodes.dat, row 2: z of node "2" is missing/),
      expect.stringMatching(/^nodes.dat, row 3: z of node "3" is -9999/),
      'links.dat, row 1: there is no node "0". Links count the nodes from 1 to 3.',
      expect.stringMatching(/^links.dat, row 3: there is no node "4"/),
      expect.stringMatching(/^links.dat, row 4: there is no node "1.5"/),
    ]);
  });
});

describe("GOCAD", () => {
  test("atoms make the junctions, depth flips z, and radii give circles", () => {
    const boundaries = [{ type: "inflow", nodes: [4], value: 1 }];
    const model = loadWith({ "cave.pl": GOCAD }, {}, { boundaries });
    expect(pointsOf(model.network)).toEqual({ 1: [0, 0, 0], 2: [10, 0, -2], 3: [20, 0, -4], 5: [10, 8, -2] });
    expect(legsOf(model.network)).toEqual(["1-2", "2-3", "2-5"]);
    expect([...model.network.properties.width]).toEqual([1.5, 2.5, 2]);
    expect(new Set(model.network.properties.shape)).toEqual(new Set([SHAPES.circle]));
    expect([...model.boundaries[0].nodes]).toEqual([1]);
  });

  test("a second object has its own ids and units, and a line without segments joins its vertices", () => {
    const second = 'GOCAD PLine 1\nAXIS_UNIT "ft" "ft" "ft"\nILINE\nVRTX 1 0 0 0\nVRTX 2 0 -10 10\nEND\n';
    const { network } = loadWith({ "cave.pl": GOCAD + second });
    expect(legsOf(network).at(-1)).toBe("1-2/2");
    expect(pointsOf(network)["2/2"]).toEqual([0, -3.048, 3.048]);
  });

  test("every fault is named with its row and id", () => {
    const text = GOCAD.replace("0.5", "wide")
      .replace("1.5", "-9999")
      .replace("END", "VRTX 1 9 9 9\nATOM 6 77\nSEG 5 8");
    expect(problemsWith({ "cave.pl": text })).toEqual([
      expect.stringMatching(/^cave.pl, row 11: Equivalent_Radius of vertex "1" is "wide"/),
      expect.stringMatching(/^cave.pl, row 13: Equivalent_Radius of vertex "3" is -9999/),
      expect.stringMatching(/^cave.pl, row 20: the id "1" is also that of a vertex at another place/),
      expect.stringMatching(/^cave.pl, row 21: there is no vertex "77"/),
      expect.stringMatching(/^cave.pl, row 22: there is no vertex "8"/),
    ]);
  });
});

describe("Compass", () => {
  test("north, east and up are in feet, the walls come as left, up, down and right, and flags count", () => {
    const { network, notes } = loadWith({ "cave.plt": COMPASS });
    expect(pointsOf(network)).toEqual({
      A1: [0, 0, 0],
      A2: [15.24, 30.48, -3.048],
      P1: [15.24, 30.48, -15.24],
    });
    expect(legsOf(network)).toEqual(["A1-A2", "A2-P1"]);
    expect(sizesOf(network)).toEqual(Array(2).fill([3.048, 1.524]));
    expect(notes.join()).toMatch(/Splays.*A2a.*Surface.*ROAD.*duplicates.*P2/);
    expect(loadWith({ "cave.plt": COMPASS }, { z: "centre" }).network.z[0]).toBeCloseTo(-3 * 0.3048, 12);
  });

  test("a name at another place is another station in another section, and an error in the same", () => {
    const more = "\nM 500 0 0 SA1\nD 510 0 0 SB2 P 1 1 x 1\n";
    const other = `${COMPASS}\nSOTHER POT${more.replace("x", "1")}`;
    expect(legsOf(loadWith({ "cave.plt": other }).network).at(-1)).toBe("OTHER_POT.A1-B2");
    expect(problemsWith({ "cave.plt": COMPASS + more })).toEqual([
      expect.stringMatching(/^cave.plt, row 16: station "A1" is also at another place/),
      expect.stringMatching(/^cave.plt, row 17: down of station "B2" is "x"/),
    ]);
  });
});

describe("KarstNSim", () => {
  test("the rounded first row joins its station from metres away, and repeats go", () => {
    const { network, notes } = loadWith({ "cave_karst.txt": KARSTNSIM });
    expect(pointsOf(network)[1]).toEqual([612344.125, 5123457.5, 355.6839]);
    expect(legsOf(network)).toEqual(["1-2", "1-3"]);
    expect([...network.properties.width]).toEqual([1.5, 1]);
    expect(notes[0]).toMatch(/earlier shot joins the same stations: shot 2 to 1/);
  });

  test("a first row at a dead end stays, and without radii the defaults apply", () => {
    const text = karstNSim([1, "612344 5.12346e+06 360", 0], [1, A, 0], [2, A, 0], [2, B, ""]);
    const { network } = loadWith({ "cave.txt": text });
    expect([legsOf(network), [...network.properties.width]]).toEqual([
      ["1-2", "2-3"],
      [1, 1],
    ]);
  });

  test("every fault is named with its row and segment", () => {
    const text = karstNSim([1, A, -99999], [1, B, "nan"], [2, C, 0], [3, A, 0], [3, C, 0]);
    expect(problemsWith({ "k.txt": text })).toEqual([
      expect.stringMatching(/^k.txt, row 2: equivalent_radius of segment "1" is -99999/),
      expect.stringMatching(/^k.txt, row 3: equivalent_radius of segment "1" is "nan"/),
      expect.stringMatching(/^k.txt, row 4: segment "2" has one row/),
    ]);
  });
});

describe.each(Object.entries(SAMPLES))("any %s file", (_, files) => {
  test("reads the same in UTF-16, with a byte-order mark, and with any line ends", () => {
    const savers = [
      (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
      (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`,
      (text) => text.replaceAll("\n", "\r").trimEnd(),
    ];
    for (const save of savers) expect(loadWith(resaved(files, save))).toEqual(loadWith(files));
  });

  test("gives a sound model or a list of problems, whichever word is replaced", () => {
    const junk = fc.constantFrom("", "\n", "-1", "0", "1e308", "1e999", "x", "P", "S", "ATOM", "__proto__");
    const property = fc.property(fc.nat(), junk, (place, word) => {
      const save = (text) => {
        const words = text.split(/(\s+)/);
        return words.with(place % words.length, word).join("");
      };
      try {
        const { z, properties } = loadWith(resaved(files, save)).network;
        expect([...z, ...properties.length, ...properties.width].every(Number.isFinite)).toBe(true);
      } catch (error) {
        expect(error).toBeInstanceOf(EstavelleError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 80 });
  });
});

test.each([
  ["Cave_node_pos.csv", "Cave_edges.csv"],
  ["out/Conduits.csv", "out/Nodes.csv"],
  ["STATIONS.TXT", "SHOTS.TXT"],
])("%s brings %s, and tables stay as they are", (one, other) => {
  const textOf = (name) =>
    /node|station/i.test(name) ? "id;x;y;z\nb;0;0;0\na;5;0;0\nlone;1;1;1\n" : "n1,n2\na,b\nb,a\n";
  const { network } = loadWith({ [one]: textOf(one), [other]: textOf(other) });
  expect([network.nodeIds, legsOf(network)]).toEqual([
    ["b", "a", "lone"],
    ["a-b", "b-a"],
  ]);
});

test.each([
  ["cave.th", "survey a\n", /Therion.*export model -o cave.lox/],
  ["cave.pl", "GOCAD TSurf 1\n", /starts a GOCAD "TSurf"/],
  ["cave.plt", "", /it is empty/],
  ["cave_nodes.dat", "0 0 0\n", /conduits is not beside it. Name that file cave_links.dat/],
  ["cave.csv", "id,x,y,z\n", /none of the formats that are read: Survex/],
])("%s is refused with what to do", (file, text, remedy) => {
  expect(problemsWith({ [file]: text })).toEqual([expect.stringMatching(remedy)]);
});

test("a survey of more than 5,000,000 rows is refused before any row is read", () => {
  expect(problemsWith({ "cave.pl": `VRTX 1 bad\n${"x\n".repeat(5_000_000)}` })).toEqual([
    expect.stringMatching(/cave.pl: it has more than the limit of 5000000 rows/),
  ]);
});
