import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadModel } from "../../src/input/load.js";
import { estavelle, folderWith, ROOT, readJson } from "../support/files.js";

const fixture = (name) => join(ROOT, "test/fixtures", name);
const networkOf = (network, root) => loadModel({ network, time: { end: 1 } }, { root }).network;
const TABLES = { nodes: "nodes.csv", conduits: "conduits.csv" };

test("a model's tables hold its network, and ids that look like formulas stay text", () => {
  const folder = folderWith();
  const { network } = readJson(fixture("swmm/gentle.json"));
  expect(estavelle(folder, "convert", fixture("swmm/gentle.json"), "tables").status).toBe(0);
  expect(readFileSync(join(folder, "tables/nodes.csv"), "utf8")).toContain(`"'-5",200`);
  expect(networkOf({ ...TABLES, sections: network.sections }, join(folder, "tables"))).toEqual(
    networkOf(network),
  );
});

test("a survey's tables give the network that the survey gives", () => {
  const file = readdirSync(fixture("surveys"))
    .map((name) => fixture(`surveys/${name}`))
    .find((name) => name.endsWith(".3d"));
  const keys = { defaults: { diameter: 1, roughness: 0.03 }, z: "centre" };
  const root = folderWith();
  const [, reach] = /size_reach: (\d+)/.exec(estavelle(root, "convert", file, ".").stdout);
  const tables = { ...TABLES, node_sections: "node_sections.csv", size_reach: Number(reach) };
  expect(networkOf({ ...tables, ...keys }, root)).toEqual(networkOf({ file, ...keys }));
});

test("a SWMM file becomes a model and tables, none of which replaces a file without --force", () => {
  const folder = folderWith({ "creek-conduits.csv": "mine" });
  const args = ["convert", fixture("swmm/creek.inp"), "creek.yaml"];
  expect(estavelle(folder, ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/creek-conduits.csv.*--force/),
  });
  expect(readdirSync(folder)).toEqual(["creek-conduits.csv"]);
  expect(estavelle(folder, ...args, "--force").stdout).toMatch(/Note: Each barrel/);
  expect(loadModel(join(folder, "creek.yaml")).network.nodeIds).toContain("1.10");
});

test("a SWMM file with a pump is converted only if the loss is accepted", () => {
  const folder = folderWith({
    "a.inp": `${readFileSync(fixture("swmm/creek.inp"))}[PUMPS]\nP1 Bend Lake * ON\n`,
  });
  const refused = estavelle(folder, "convert", "a.inp", "a.yaml");
  expect(refused.status).not.toBe(0);
  expect(refused.stderr).toMatch(/PUMPS.*P1.*--accept-losses/s);
  expect(readdirSync(folder)).toEqual(["a.inp"]);
  expect(estavelle(folder, "convert", "a.inp", "a.yaml", "--accept-losses").status).toBe(0);
  expect(readFileSync(join(folder, "a.yaml"), "utf8")).toMatch(/# Changes the answer.*P1/);
});

test("the source is never replaced", () => {
  const folder = folderWith({
    "nodes.csv": "id,x,y,z,note\n1,0,0,0,a\n2,9,0,0,b\n",
    "conduits.csv": "from,to\n1,2\n",
  });
  expect(estavelle(folder, "convert", "nodes.csv", ".", "--force")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/would be lost/),
  });
});
