import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openResults } from "../../bmi/index.js";
import { loadModel } from "../../src/input/load.js";
import { describeNetwork } from "../../viewer/host/describe-network.js";
import { profileLines } from "../../viewer/page/profile-lines.js";
import { estavelle, folderWith } from "../support/files.js";
import { expectWithin, nodesAt, refusal, start } from "../support/models.js";

const NODES = nodesAt([0, 0], [2, 0], [50, -1]);
const DEFAULTS = { diameter: 1, manning: 0.03 };
const CONDUITS = [
  { id: "dam", from: 0, to: 1, type: "weir", shape: "rectangle", width: 2, from_offset: 1, coefficient: 1.8 },
  { id: "leak", from: 0, to: 1, type: "orifice", diameter: 0.05, one_way: true },
  { id: "out", from: 1, to: 2, loss: 2, to_offset: 0.25 },
];
const CSV = `id;from;to;Type;shape;width;diameter;From Offset (m);ToOffset;Coefficient;One-way;Loss
dam;0;1;Weir;rectangle;2;;1;;1,8;FALSE;
leak;0;1;orifice;;;0,05;;;;TRUE;
out;1;2;;;;;;0,25;;;2
`;
const SINK = { name: "sink", type: "inflow", nodes: [0], value: 0.2 };
const LAKE = { name: "lake", type: "storage", nodes: [0], area: { heights: [0, 2], areas: [10, 30] } };
const SPRING = { name: "spring", type: "outfall", nodes: [2] };

function dam(network = {}, more = {}) {
  return {
    network: { nodes: NODES, conduits: CONDUITS, defaults: DEFAULTS, ...network },
    boundaries: [SINK, LAKE, SPRING],
    time: { end: 600 },
    ...more,
  };
}

function fittingsOf(model) {
  const { fittings } = loadModel(model).network.properties;
  return Object.fromEntries(Object.entries(fittings).map(([name, values]) => [name, [...values]]));
}

const FITTINGS = {
  loss: [0, 0, 2],
  fromOffset: [1, 0, 0],
  toOffset: [0, 0, 0.25],
  law: [1, 2, 0],
  coefficient: [1.8, 0.61, 0],
  onlyWay: [0, 1, 0],
};

test.each([
  ["rows", {}],
  ["a spreadsheet's table", { conduits: "conduits.csv" }],
  ["network.add", { conduits: CONDUITS.slice(0, 1), add: { conduits: CONDUITS.slice(1) } }],
  ["cleaning", { clean: true }],
  ["cleaning, with both sides at one spot", { clean: true, nodes: nodesAt([0, 0], [0, 0], [50, -1]) }],
])("the keys come through %s", (_, network) => {
  const folder = folderWith({ "model.json": dam(network), "conduits.csv": CSV });
  expect(fittingsOf(join(folder, "model.json"))).toEqual(FITTINGS);
});

test("an offset in feet is refused", () => {
  const folder = folderWith({
    "model.json": dam({ conduits: "c.csv" }),
    "c.csv": CSV.replace("(m)", "(ft)"),
  });
  expect(refusal("invalid_model", () => loadModel(join(folder, "model.json"))).message).toContain("ft");
});

test("check lists the keys, and they survive a conversion to tables", () => {
  const cwd = folderWith({
    "model.json": dam(),
    "back.json": dam({ nodes: "tables/nodes.csv", conduits: "tables/conduits.csv" }),
  });
  expect(estavelle(cwd, "check", "model.json").stdout).toContain(
    "  weir: conduit dam\n  orifice: conduit leak\n  one way: conduit leak\n  local loss: conduit out\n",
  );
  expect(estavelle(cwd, "convert", "model.json", "tables").stderr).toBe("");
  expect(fittingsOf(join(cwd, "back.json"))).toEqual(FITTINGS);
});

test("a discharge against a valve is noted at the start, and refused later", () => {
  const model = dam({}, { initial: { head: 0.5, discharge: [0.1, -0.001, 0] } });
  expect(loadModel(model).notes.filter((note) => note.includes("at rest"))).toEqual([
    expect.stringMatching(/one_way.*leak/),
    expect.stringMatching(/no water.*dam/),
  ]);
  const running = start(model);
  expect(Array.from(running.get_value("discharge"), Math.abs)).toEqual([0, 0, 0]);
  expect(refusal("invalid_value", () => running.set_value("discharge", [0, -0.001, 0])).message).toContain(
    "one_way",
  );
});

test("inflow behind a valve is noted", () => {
  const notes = (from, to) =>
    loadModel(dam({ conduits: [CONDUITS[0], { from, to, one_way: true }] })).notes.join();
  expect(notes(2, 1)).toContain("against a one_way");
  expect(notes(1, 2)).not.toContain("against a one_way");
});

test("dye and particles cross a weir in the time that the water takes, and the viewer draws its sill", () => {
  const dose = { name: "dose", type: "injection", nodes: [0], mass: 1, particles: 2000 };
  const more = { solutes: [{ name: "dye" }], initial: { steady: true }, time: { end: 2400, step: 10 } };
  const cwd = folderWith({ "model.json": dam({}, { ...more, boundaries: [SINK, LAKE, SPRING, dose] }) });
  expect(estavelle(cwd, "run", "model.json").stderr).toBe("");
  const results = openResults(join(cwd, "out"));
  const { solutes, water_balance, warnings } = results.summary;
  expect(warnings).toEqual([]);
  expectWithin(solutes.dye.recovery.spring, 1, 1e-4);
  const residence = water_balance.storage / SINK.value;
  const { times, rate } = results.breakthrough().find(({ boundary }) => boundary === "spring");
  expectWithin(
    times.reduce((sum, time, k) => sum + 10 * time * Math.abs(rate[k]), 0),
    residence,
    0.05,
  );
  const rows = readFileSync(join(cwd, "out/particles.csv"), "utf8").trim().split("\n").slice(1);
  expectWithin(rows.reduce((sum, row) => sum + Number(row.split(",").at(-1)), 0) / 2000, residence, 0.05);

  const { network } = describeNetwork("", results.fields.network, []);
  const lines = profileLines(network, { nodes: [2, 1], conduits: [2] }, () => 0.5);
  expect([lines.floor[0], lines.water[0], lines.ceiling[0]]).toEqual([-0.75, -0.5, 0.25]);
});
