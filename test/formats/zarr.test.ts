import { truncateSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { OutputFolder } from "../../src/formats/output-folder.js";
import { StoreReader } from "../../src/formats/zarr/store-reader.js";
import { StoreWriter } from "../../src/formats/zarr/store-writer.js";
import { folderWith } from "../support/files.js";

/** Writes `rows` after the first `kept` that the store already has. */
function write(path, { rows, kept = 0, chunkRows = 2, type = Float64Array, ids = ["a"] }) {
  const folder = new OutputFolder(path);
  let next = 0;
  const store = new StoreWriter(folder, "s", {
    attributes: {},
    sizes: { place: rows[0].length, id: ids.length },
    chunkRows,
    fixed: [{ name: "id", dimensions: ["id"], attributes: {}, values: ids }],
    growing: [{ name: "v", dimensions: ["time", "place"], attributes: {}, type, read: () => rows[next++] }],
  });
  store.open(kept);
  for (const _ of rows) store.append();
  folder.closeFiles();
  return new StoreReader(join(path, "s"));
}

test("rows that are mostly zero come back whole, by row and by column, also over earlier ones", () => {
  const width = 1700;
  const row = fc
    .array(fc.tuple(fc.oneof(fc.nat(width - 1), fc.constantFrom(0, 511, 512, 1024, width - 1)), fc.float()))
    .map((entries) => {
      const values = new Float64Array(width);
      for (const [place, value] of entries) values[place] = value + 0;
      return values;
    });
  const rows = fc.array(row, { minLength: 1, maxLength: 7 });
  const layout = fc.record({
    chunkRows: fc.integer({ min: 1, max: 4 }),
    type: fc.constantFrom(Float64Array, Float32Array),
  });
  const property = fc.property(rows, rows, fc.nat(), layout, (first, second, cut, layout) => {
    const path = folderWith();
    const kept = cut % (first.length + 1);
    write(path, { ...layout, rows: first });
    const store = write(path, { ...layout, rows: second, kept });
    const expected = [...first.slice(0, kept), ...second];
    const spell = (values) => values.join();
    expect(spell(store.rows("v"))).toBe(spell(expected));
    expect(spell(store.rows("v", kept, 1))).toBe(spell(second[0]));
    expect([...store.column("v", 512)]).toEqual(expected.map((values) => values[512]));
  });
  fc.assert(property, { seed: 7, numRuns: 30 });
});

test("ids keep every character", () => {
  const ids = ["7", "Šibje ponor", "🦇.12", '"shape":[0', " =1+1\n"];
  expect(write(folderWith(), { rows: [Float64Array.of(1)], ids }).texts("id")).toEqual(ids);
});

test("a chunk that is cut short is an error, not a row of zeros", () => {
  const path = folderWith();
  const store = write(path, { rows: [Float64Array.of(1, 2), Float64Array.of(3, 4)] });
  truncateSync(join(path, "s/v/0.0"), 24);
  expect([...store.rows("v", 0, 1)]).toEqual([1, 2]);
  expect(() => store.rows("v", 1, 1)).toThrow("v/0.0 is missing or cut short");
});
