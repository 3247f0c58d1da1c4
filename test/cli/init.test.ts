import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readNetworkFile } from "../../src/input/network/network-file.js";
import { starterModel } from "../../src/starter/starter-model.js";
import { chooseRoute } from "../../src/starter/storm-route.js";
import { estavelle, folderWith } from "../support/files.js";
import { block, page } from "../support/manual.js";
import { expectBalanced, runToEnd, start } from "../support/models.js";
import { modelOf, SURVEYS, tablesOf } from "../support/surveys.js";

const MESSY = readFileSync(join(SURVEYS, "messy.3d"));

function expectStormPasses(path) {
  const model = runToEnd(start(path));
  const [sinks, spring] = model.get_boundary_flows();
  // 0.01 m³/s for four hours, and a triangle of 0.49 m³/s over two.
  expect(sinks.volume).toBeCloseTo(144 + 1764, 6);
  expect(spring.volume).toBeGreaterThan(1500);
  expectBalanced(model);
}

test("init writes a model that runs from another folder, and replaces one only with --force", () => {
  const folder = folderWith({ "data/my cave: #1.3d": MESSY, "models/old.yaml": "mine" });
  const init = (...more) =>
    estavelle(folder, "init", "data/my cave: #1.3d", "-o", "models/old.yaml", ...more);
  expect(init()).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
  expect(readFileSync(join(folder, "models/old.yaml"), "utf8")).toBe("mine");
  expect(init("--force").stdout).toMatch(/read as Survex .3d.*7 nodes and 6 conduits.*Next: estavelle run/s);
  expectStormPasses(join(folder, "models/old.yaml"));
});

test("init names both tables, and the sections beside them", () => {
  const folder = folderWith({
    "c_node_pos.csv": "id;x;y;z\n1;0;0;2\n2;20;0;0\n",
    "c_edges.csv": "from_id;to_id\n1;2\n",
    "c_node_csdim.csv": "id;cswidth;csheight\n1;2;1\n",
  });
  expect(estavelle(folder, "init", "c_edges.csv").status).toBe(0);
  expect(readFileSync(join(folder, "model.yaml"), "utf8")).toContain('\n  node_sections: "c_node_csdim.csv"');
});

test.each([
  ["a level ring", "0 0 0\n9 0 0\n0 9 0\n", "1 2\n2 3\n3 1\n"],
  ["one plumb shot", "0 0 9\n0 0 0\n", "1 2\n"],
  ["a ring with one way out", "0 0 3\n9 0 2\n0 9 1\n0 20 0\n", "1 2\n2 3\n3 1\n3 4\n"],
])("the first model of %s runs, also with its commented keys switched on", (_, nodes, links) => {
  const folder = folderWith({ "nodes.dat": nodes, "links.dat": links });
  const file = join(folder, "nodes.dat");
  const { text } = starterModel(readNetworkFile(file).rawNetwork, { file });
  const models = folderWith({
    "plain.yaml": text,
    "full.yaml": text.replace(/# (node_sections|max_segment_rise)/g, "$1").replace("z: floor", "z: centre"),
    "sections.csv": "id,width,height\n1,2,1\n",
  });
  for (const model of ["plain.yaml", "full.yaml"]) expectStormPasses(join(models, model));
});

test("the storm enters at the marked entrance, and the sump on its way is full", () => {
  const folder = folderWith({ "cave.3d": readFileSync(join(SURVEYS, "sump.3d")) });
  expect(estavelle(folder, "init", "cave.3d").stdout).toMatch(
    /enters at node sink and leaves at node rising. Its way is 415 m/,
  );
  expectStormPasses(join(folder, "model.yaml"));
});

test("a sump far larger than the storm does not keep it", () => {
  // The sump at 2 takes some 9,000 m³ before it spills at 3. The dead end 6 is below that lip.
  const folder = folderWith({
    "nodes.dat": "0 0 90\n6000 0 20\n12000 0 60\n12050 0 10\n12100 0 0\n12050 40 30\n",
    "links.dat": "1 2\n2 3\n3 4\n4 5\n6 4\n",
  });
  expect(estavelle(folder, "init", "nodes.dat").stdout).toMatch(/enters at node 1 and leaves at node 5/);
  const [sinks, spring] = runToEnd(start(join(folder, "model.yaml"))).get_boundary_flows();
  expect(spring.volume / sinks.volume).toBeGreaterThan(0.99);
});

// A passage of 900 m from 0 down to 4, with a deep loop at 2, a high alcove 5 near its foot, and a branch to 6.
test.each([
  ["no entrance", [], [0, 6, 5], 4],
  ["a sink", [0], [0], 4],
  ["a sink and a resurgence", [6, 4], [6], 4],
  ["only a resurgence", [4], [0, 6, 5], 4],
  ["only an entrance beside the spring", [5], [5, 0, 6], 4],
])("with %s marked, the storm crosses the cave", (_, entrances, sinks, spring) => {
  const x = Float64Array.of(0, 300, 600, 890, 900, 890, 300);
  const y = Float64Array.of(0, 0, 0, 0, 0, 5, 200);
  const z = Float64Array.of(50, 40, -30, 12, 10, 70, 45);
  const [from, to] = [Int32Array.of(0, 1, 2, 3, 3, 1), Int32Array.of(1, 2, 3, 4, 5, 6)];
  const route = chooseRoute({ nodeCount: 7, x, y, z, from, to }, entrances);
  expect([route.sinks, route.spring]).toEqual([sinks, spring]);
  expect(route.longest).toBeGreaterThan(800);
});

test("init ties in the parts that hang on a duplicate leg", () => {
  const folder = folderWith({ "cave.3d": readFileSync(join(SURVEYS, "loop.3d")) });
  expect(estavelle(folder, "init", "cave.3d").stdout).toMatch(/1 connected part.*kept as the only link/s);
});

test("init on a broken survey lists its problems and writes nothing", () => {
  const folder = folderWith({ "cave.3d": MESSY.subarray(0, 200) });
  const { status, stderr } = estavelle(folder, "init", "cave.3d");
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/^The network cannot be read:\n {2}cave.3d: it is damaged/),
  ]);
  expect(() => readFileSync(join(folder, "model.yaml"))).toThrow(/ENOENT/);
});

test("check gives parts, loops, lengths, relief, steepness and the parts without an outlet", () => {
  // A 3-4-5 triangle that stands upright, and a passage at exactly 10%, whose chamber is no way out.
  const points = { a: [0, 0, 0], b: [3, 0, 4], c: [3, 0, 0], d: [50, 0, 0], e: [60, 0, -1] };
  const boundaries = [
    { type: "inflow", nodes: ["b", "d"], value: 0.1 },
    { type: "outfall", nodes: ["a"] },
    { type: "storage", nodes: ["e"], area: 5 },
  ];
  const folder = folderWith({
    "m.json": modelOf(tablesOf(points, ["a-b", "b-c", "c-a", "d-e"]), { boundaries }),
  });
  const slope = Math.sqrt(101);
  const sealed = { nodes: 2, conduits: 1, length: slope, lowest_node: "e" };
  expect(JSON.parse(estavelle(folder, "check", "m.json", "--json").stdout)).toEqual({
    nodes: 5,
    conduits: 4,
    total_length: 12 + slope,
    components: 2,
    loops: 1,
    dead_ends: 2,
    straight_length: 12 + slope,
    lengths: { shortest: 3, median: 4.5, longest: slope },
    lowest: { node: "e", z: -1 },
    highest: { node: "b", z: 4 },
    relief: 5,
    steep_share: 9 / (12 + slope),
    parts: [{ nodes: 3, conduits: 3, length: 12, lowest_node: "a" }, sealed],
    parts_without_outlet: [sealed],
    notes: [expect.stringMatching(/no way out.*node d/)],
  });
  expect(estavelle(folder, "check", "m.json").stdout).toMatch(
    /41% of the length is steeper than 10%.*\n {2}1 part with inflow and no outlet\n {4}2 nodes and 10.05 m, lowest at e/,
  );
});

test("check describes a survey without a model", () => {
  const { stdout } = estavelle(SURVEYS, "check", "messy.3d", "--json");
  expect(JSON.parse(stdout)).toMatchObject({
    nodes: 9,
    conduits: 7,
    total_length: 96,
    components: 2,
    relief: 38,
  });
});

test("check and view tell a survey from a model whatever their names", () => {
  const folder = folderWith({
    "cave.bin": MESSY,
    "model.txt": JSON.stringify(modelOf({ file: "cave.bin" })),
  });
  expect(estavelle(folder, "check", "cave.bin").stdout).toMatch(/read as Survex/);
  expect(estavelle(folder, "view", "model.txt", "--html", "page.html").status).toBe(0);
});

test.each([
  "guide/surveys.md",
  "guide/surveys.md#adding-what-was-not-surveyed",
  "guide/model-file.md#choosing-nodes",
])("the model in %s runs", (name) => {
  const folder = folderWith({ "cave.3d": MESSY, "model.yaml": block(name, "yaml") });
  const model = runToEnd(start(join(folder, "model.yaml")));
  expect(model.get_boundary_flows()[0].volume).toBeCloseTo(180, 9);
  expect(model.get_boundary_flows().at(-1).volume).toBeGreaterThan(0);
  expectBalanced(model);
});

test("the commands in surveys.md work in turn", () => {
  const folder = folderWith({ "cave.3d": MESSY });
  const commands = [...page("guide/surveys.md").matchAll(/^estavelle (.*)/gm)].map(([, words]) =>
    words.split(" "),
  );
  expect(commands.map((words) => estavelle(folder, ...words).status)).toEqual([0, 0, 0]);
});
