import { truncateSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { LARGEST_FILE } from "../../src/formats/files.js";
import { Cells } from "../../src/formats/tables/cells.js";
import { loadModel } from "../../src/input/load.js";
import { folderWith } from "../support/files.js";
import { line, refusal } from "../support/models.js";

const SIZES = { diameter: 1, manning: 0.03 };
const problemsOf = (source) => refusal("invalid_model", () => loadModel(source)).problems;
const saved = (text) => join(folderWith({ file: text }), "file");
const levels = (count, level) => Array.from({ length: count }, (_, k) => level(k + 1)).join("\n");
const tenOf = (k) => Array(10).fill(`*a${k - 1}`);

test.each([
  ["nested lists", () => "[".repeat(1e6), /nested deeper than the limit of 100/],
  ["nested JSON", () => "[".repeat(2e5) + "]".repeat(2e5), /nested deeper than the limit of 100/],
  ["nested maps", () => levels(200, (k) => `${" ".repeat(k)}a:`), /line 10\d it is nested deeper/],
  [
    "aliases of aliases",
    () => `a0: &a0 x\n${levels(30, (k) => `a${k}: &a${k} [${tenOf(k)}]`)}`,
    /aliases exceed/,
  ],
  [
    "merges of merges",
    () => `a0: &a0 {x: 1}\n${levels(30, (k) => `a${k}: &a${k} {<<: [${tenOf(k)}]}`)}`,
    /aliases exceed/,
  ],
  ["many aliases", () => `a: &a 1\nb: [${"*a,".repeat(1001)}]`, /limit of 1000 aliases/],
  ["an alias inside its anchor", () => "a: &a [*a]", /aliases exceed/],
  ["too much YAML", () => "- 1\n".repeat(1_500_001), /limit for YAML is 20 MB/],
])("a model file with %s is refused", (_, text, reason) => {
  expect(problemsOf(saved(text()))).toEqual([expect.stringMatching(reason)]);
});

test("aliases within the limit are ordinary", () => {
  const others = ", {<<: *sink}".repeat(1000);
  const text = `network: ${JSON.stringify(line(1, 1, SIZES))}\ntime: {end: 1}\nboundaries: [&sink {type: inflow, nodes: [0], value: 1}${others}]`;
  expect(loadModel(saved(text)).boundaries).toHaveLength(1001);
});

test("a model object that holds itself is refused", () => {
  const model = { network: {} };
  model.network.nodes = [model];
  expect(problemsOf(model)).toEqual([expect.stringMatching(/^the model: it holds itself/)]);
});

test("a file that is too large is refused unread", () => {
  const path = saved("");
  truncateSync(path, LARGEST_FILE + 1);
  expect(problemsOf(path)).toEqual([expect.stringMatching(/limit of 400 MB/)]);
});

test.each([
  [
    "rows",
    () => ({
      nodes: saved(`id,x,y,z\n${"1\n".repeat(5_000_001)}`),
      conduits: [{ from: 1, to: 1 }],
      defaults: SIZES,
    }),
  ],
  ["generated nodes", () => line(1e9, 1, SIZES)],
  ["split conduits", () => ({ ...line(1, 1000, SIZES), max_segment_length: 1e-6 })],
])("too many %s are refused", (_, network) => {
  expect(problemsOf({ network: network(), time: { end: 1 } })).toEqual([expect.stringMatching(/5000000/)]);
});

test("cells are read as a CSV library wrote them", () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab1 ,;"\n\té') }).map((text) => `${text}x`.trim());
  const rows = fc.array(fc.array(cell, { minLength: 1 }), { minLength: 1 });
  const property = fc.property(
    rows,
    fc.constantFrom(",", ";", "\t", "|"),
    fc.boolean(),
    (written, delimiter, quotes) => {
      const cells = new Cells(Papa.unparse(written, { delimiter, quotes, newline: "\n" }), delimiter);
      expect(Array.from({ length: cells.rowCount }, (_, row) => cells.row(row))).toEqual(written);
    },
  );
  fc.assert(property, { seed: 1 });
});
