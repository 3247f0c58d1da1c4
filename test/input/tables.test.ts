import { join } from "node:path";
import { expect, test } from "vitest";
import { loadModel } from "../../src/input/load.js";
import { folderWith } from "../support/files.js";
import { refusal } from "../support/models.js";

const NODES = "id,x,y,z\nCaña,0,0,2.5\n1.10,3,4,2.5\n007,3,4,-0.25\n";
const CONDUITS = "from,to,diameter,manning\nCaña,1.10,0.75,\n1.10,007,,0.02\n";
const MODEL = `
network:
  nodes: survey/nodes.csv
  conduits: survey\\conduits.csv
  defaults: {diameter: 2, roughness: 0.03}
boundaries: [{type: inflow, nodes: [007, 1.10], value: 1.10}]
time: {end: 60}
`;

function load(nodes = NODES, conduits = CONDUITS, model = MODEL) {
  const folder = folderWith({
    "model.yaml": model,
    "survey/nodes.csv": nodes,
    "survey/conduits.csv": conduits,
  });
  return loadModel(join(folder, "model.yaml"));
}
const problemsOf = (...files) => refusal("invalid_model", () => load(...files)).problems;

test("ids are kept as written, and a row's own properties win over the defaults", () => {
  const { network, boundaries } = load();
  expect([network.nodeIds, network.conduitIds]).toEqual([
    ["Caña", "1.10", "007"],
    ["0", "1"],
  ]);
  expect([...boundaries[0].nodes, ...boundaries[0].value.values]).toEqual([2, 1, 1.1]);
  const { length, width, manning, roughness } = network.properties;
  expect([length, width, manning, roughness].map((values) => [...values])).toEqual([
    [5, 2.75],
    [0.75, 2],
    [Number.NaN, 0.02],
    [0.03, Number.NaN],
  ]);
});

const semicolons = (text) => text.replaceAll(",", ";");
const ENCODINGS = {
  "a byte-order mark": (text) => `\uFEFF${text}`,
  "UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "a Windows code page": (text) => Buffer.from(text, "latin1"),
  "Windows line ends": (text) => text.replaceAll("\n", "\r\n"),
  "old Mac line ends": (text) => text.replaceAll("\n", "\r"),
};
const LAYOUTS = {
  semicolons,
  "decimal commas": (text) => semicolons(text).replace(/([25]|0)\.(5|25|75|02)/g, "$1,$2"),
  tabs: (text) => text.replaceAll(",", "\t"),
  quotes: (text) => text.replace(/[^,\n]+/g, '"$&"'),
  padding: (text) => text.replaceAll(",", " , "),
  "a title and empty rows": (text) => `Survey of 2024, upper series\n\n${text.replaceAll("\n", "\n,,,\n\n")}`,
  "a comment that names the columns": (text) => `# id x y z, from station to station\n${text}`,
  "a title that names the columns": (text) => `Shots from the entrance to the sump, by name x y z\n${text}`,
  "capitals, synonyms and units": (text) =>
    text
      .replace("id,x,y,z", "Station,Easting,Northing,Z (m)")
      .replace("from,to,diameter", "FROM_ID,To node,Diameter [m]"),
  "a row of units": (text) =>
    text.replace("\n", text.startsWith("id") ? "\n-,m,m,[m]\n" : "\n,,m,s/m^(1/3)\n"),
  "deep indents": (text) => text.replace(/^/gm, " \t".repeat(40)),
  "the end mark of DOS": (text) => `${text}\u001a`,
  "a commented header": (text) => `# ${text}`,
  "an index column": (text) => text.replace(/^(?=.)/gm, (_, offset) => (offset === 0 ? "," : `${offset},`)),
};

test.each(Object.entries({ ...ENCODINGS, ...LAYOUTS }))(
  "tables with %s read as the clean ones",
  (_, save) => {
    expect(load(save(NODES), save(CONDUITS))).toEqual(load());
  },
);

test.each(Object.entries(ENCODINGS))("a model file with %s reads as the clean one", (_, save) => {
  expect(load(NODES, CONDUITS, save(MODEL))).toEqual(load());
});

test("an accent matches however it is stored", () => {
  expect(load(NODES, CONDUITS.normalize("NFD"))).toEqual(load());
});

test("in JSON, where text has quotes, 7.0 is the id 7", () => {
  const model =
    '{"network": {"generate": {"line": {"nodes": 9.0}}, "defaults": {"diameter": 1, "manning": 0.03}}, "time": {"end": 1}, "boundaries": [{"type": "depth", "nodes": [7.0], "value": 1}]}';
  expect([...load(NODES, CONDUITS, model).boundaries[0].nodes]).toEqual([7]);
});

test("blanks may separate the columns", () => {
  expect(load(NODES.replaceAll(",", "   "))).toEqual(load());
  expect(load(LAYOUTS.quotes(NODES).replaceAll(",", " "))).toEqual(load());
});

test.each(['a,"1,234.5","2,000",1', "a;1.234,5;2.000;1", "a;1 234,5;2\u00a0000;1", "a;1'234.5;2'000;1"])(
  "thousands separators are read where the file settles them: %s",
  (row) => {
    const nodes = `${["id", "x", "y", "z"].join(row[1])}\n${row}\n`;
    const { x, y } = load(nodes, "from,to\na,a\n", MODEL.replace("007, 1.10", "a")).network;
    expect([...x, ...y]).toEqual([1234.5, 2000]);
  },
);

test("in YAML, 1.2 is a station's name and a keyword may have capitals", () => {
  const rename = (text) => text.replaceAll("1.10", "1.2");
  const [{ type, nodes }] = load(
    rename(NODES),
    rename(CONDUITS),
    rename(MODEL).replace("inflow", "Inflow"),
  ).boundaries;
  expect([type, ...nodes]).toEqual(["inflow", 2, 1]);
});

test("a stray byte in a comment leaves UTF-8 as it is", () => {
  expect(load(Buffer.concat([Buffer.from("# 8 \xb0C\n", "latin1"), Buffer.from(NODES)]))).toEqual(load());
});

test("a column that is not used is noted, with what it may have meant", () => {
  expect(load(NODES, CONDUITS.replace("diameter", "diamter")).notes).toContain(
    'Not used from survey\\conduits.csv: column "diamter" (did you mean "diameter"?).',
  );
});

test("every bad cell is named with its file and row", () => {
  const nodes = `${NODES}\n007,1,1,1\nB,east,,-9999\n`;
  const conduits = `${CONDUITS}B,7,-9999,\nB,007,wide,0\nB,007,1,5,0.02\n`;
  expect(problemsOf(nodes, conduits)).toEqual([
    expect.stringMatching(/conduits.csv, row 6: it has 5 cells under 4 headings/),
    expect.stringMatching(/nodes.csv, row 6: the id "007" is also that of row 4/),
    expect.stringMatching(/nodes.csv, row 7: x of node "B" is "east"; it must be a number/),
    expect.stringMatching(/nodes.csv, row 7: y of node "B" is empty/),
    expect.stringMatching(/nodes.csv, row 7: z of node "B" is -9999/),
    expect.stringMatching(/conduits.csv, row 4: in "to", there is no node "7"/),
    expect.stringMatching(
      /conduits.csv, row 4: diameter is -9999.*above 0 m. Leave it empty to use the default/,
    ),
    expect.stringMatching(/conduits.csv, row 5: diameter of conduit "3" is "wide"/),
    expect.stringMatching(/conduits.csv, row 5: manning is 0/),
  ]);
});

test.each([
  ["", /header row with the columns id, x, y, z, but is empty/],
  ["id,x,y\n1,2,3\n", /header row.*starts with "id,x,y"/],
  ["id,x,y,z\n", /no rows/],
  [NODES.replace("z", "z (ft)"), /not in metres/],
  [NODES.replace("\n", "\n,ft,m,m\n"), /"x" is not in metres/],
  [NODES.replace("z", "z,Z"), /both give z/],
  [NODES.replace("007", '"007'), /row 4 has a quotation mark/],
  [NODES.replace("3,4,2.5", '"1,234",4,2.5'), /x of node "1.10" is "1,234".*no thousands separators/],
  [Buffer.from("PK\x03\x04\0\0"), /not a text file/],
])("the node table %j is refused", (nodes, reason) => {
  expect(problemsOf(nodes)).toEqual([expect.stringMatching(reason)]);
});
