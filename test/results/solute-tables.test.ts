import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { openResults } from "../../bmi/index.js";
import { estavelle, folderWith } from "../support/files.js";
import { expectWithin } from "../support/models.js";
import { dyeTrace } from "../support/results.js";

// All 0.5 kg of the dye, and each of its 20 particles, must come out at the only spring.
test("a dye trace gives its breakthrough curve, balance and travel times", () => {
  const cwd = folderWith({ "model.json": dyeTrace() });
  expect(estavelle(cwd, "run", "model.json").stdout).toContain("dye: 0.5 kg in, 0.5 kg out (100% at spring)");
  const read = (name) =>
    Papa.parse(readFileSync(join(cwd, "out", name), "utf8").trim(), { header: true, dynamicTyping: true })
      .data;
  const curve = read("breakthrough.csv").filter(({ boundary }) => boundary === "spring");
  const { fields, summary } = openResults(join(cwd, "out"));
  expect(curve.map(({ time }) => time)).toEqual(Array.from({ length: 21 }, (_, k) => 45 * k));
  expectWithin(curve[4].concentration, fields.series("dye_concentration", 4)[3], 1e-12);
  const [, atSpring] = openResults(join(cwd, "out")).breakthrough();
  expect([atSpring.boundary, [...atSpring.mass]]).toEqual(["spring", curve.map(({ mass }) => mass)]);
  expectWithin(curve.at(-1).mass, 0.5, 1e-4);
  expect(read("solute-balance.csv").at(-1)).toMatchObject({
    time: 900,
    outflow: summary.solutes.dye.outflow,
  });
  const exits = read("particles.csv");
  expect(exits.map(({ injection, boundary, node }) => [injection, boundary, node])).toEqual(
    Array(20).fill(["dose", "spring", 4]),
  );
  expect(exits.every(({ travel_time }) => travel_time > 0 && travel_time < 800)).toBe(true);
});
