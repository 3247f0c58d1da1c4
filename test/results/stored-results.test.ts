import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openResults } from "../../bmi/index.js";
import { estavelle, folderWith, node, ROOT, readJson } from "../support/files.js";
import { expectWithin, refusal } from "../support/models.js";

// The fixtures test that stored files still open, not that their numbers are right.
const FIXTURES = join(ROOT, "test/fixtures/results-1");

test("results without fields give their hydrographs and summary", () => {
  const results = openResults(join(ROOT, "test/fixtures/format-1"));
  expect([results.hasFields, results.summary.steps, results.observations()]).toEqual([false, 68, []]);
  expect(results.boundaries.at(-1)).toMatchObject({ name: "spring", type: "depth" });
  expect(results.table("boundaries").get("storm")[5]).toBe(0.3);
  expect(refusal("invalid_results", () => results.fields).message).toContain("Run the model again");
});

test("stored results open whole", () => {
  const results = openResults(join(FIXTURES, "stopped"));
  const expected = readJson(FIXTURES, "values.json");
  const { fields } = results;
  expect([results.start, fields.times.at(-1)]).toEqual(["2024-05-01T06:00:00.000Z", expected.time]);
  expect(fields.network.nodeIds).toEqual(["0", "1", "2", "3", "4"]);
  expect(results.boundaries[1]).toEqual({ name: "spring", type: "depth", nodes: [4], conduits: [] });
  const latest = fields.variables.map(({ name }) => [name, [...fields.frame(name, fields.times.length - 1)]]);
  expect(Object.fromEntries(latest)).toEqual(expected.fields);
  expect(results.observations().at(-1).values.at(-1)).toBe(expected.fields.velocity[1]);
  expect(results.table("balance").get("inflow").at(-1)).toBe(expected.inflow);
});

test("a stored checkpoint resumes", () => {
  const cwd = folderWith();
  cpSync(FIXTURES, cwd, { recursive: true });
  const { stdout } = estavelle(cwd, "run", "model.json", "--out", "stopped", "--resume");
  expect(stdout).toContain("Resuming from 180 s");
  const { fields, summary } = openResults(join(cwd, "stopped"));
  expect([...fields.times]).toEqual(Array.from({ length: 16 }, (_, k) => 60 * k));
  expect([...fields.frame("head", 3)]).toEqual(readJson(FIXTURES, "values.json").fields.head);
  expectWithin(summary.boundaries[0].volume, 246, 1e-12);
});

test("results of a later format are neither read nor replaced", () => {
  const cwd = folderWith({ "out/run-info.json": { program: "estavelle", format: 2 } });
  expect(refusal("invalid_results", () => openResults(join(cwd, "out"))).message).toContain("Upgrade");
  expect(estavelle(cwd, "run", join(FIXTURES, "model.json"), "--force").status).toBe(2);
});

test("the model and the program in the manual run", () => {
  const page = readFileSync(join(ROOT, "docs/guide/running.md"), "utf8");
  const cwd = folderWith({ "model.yaml": /```yaml\n(.*?)```/s.exec(page)[1], "node_modules/.keep": "" });
  symlinkSync(ROOT, join(cwd, "node_modules/estavelle"), "junction");
  writeFileSync(join(cwd, "program.mjs"), /```js\n(.*?)```/s.exec(page)[1]);
  const { stdout, stderr } = node(cwd, "program.mjs");
  expect([stdout, stderr]).toEqual([expect.stringContaining("Float64Array(13)"), ""]);
});
