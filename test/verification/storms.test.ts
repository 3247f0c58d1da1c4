import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { DATA, HAS_DATA, NO_DATA } from "../support/data-folder.mjs";
import { estavelle, folderWith, readColumns, readJson } from "../support/files.js";
import { expectWithin, largest, start } from "../support/models.js";
import { comparePeaks, FINE_SPLIT, inletRise, runStorm, storm, withMoreFriction } from "./storms.mjs";

if (!HAS_DATA) console.warn(`The storms on real caves are skipped: ${NO_DATA}.`);

function runningVolume(rates) {
  let volume = 0;
  return rates.map((rate, k) => {
    volume += 30 * (rate + (rates[k - 1] ?? 0));
    return volume;
  });
}

// The hydrographs come from our own prototype. A flooded cave passes on its inflow, so they test continuity alone.
test.for([
  { name: "sakany-flooded", inflow: 3816, peak: 1, hydrograph: "sakany-flooded" },
  { name: "migovec-flooded", inflow: 3816, peak: 1, hydrograph: "sakany-flooded" },
  { name: "coastal-manning", inflow: 27_576, peak: 7.59, hydrograph: "coastal-manning" },
  { name: "coastal", inflow: 27_576, peak: 7.59, hydrograph: "coastal-manning" },
])("the $name storm leaves as it enters", ({ name, inflow, peak, hydrograph }, { skip }) => {
  skip(!HAS_DATA, NO_DATA);
  const out = folderWith();
  expect(estavelle(out, "run", join(DATA, "cases", `${name}.json`), "--out", out).status).toBe(0);
  const { water_balance, boundaries } = readJson(out, "summary.json");
  const [inlets, outlets] = boundaries;
  expect(Math.abs(water_balance.relative_error)).toBeLessThan(1e-6);
  expectWithin(inlets.volume, inflow, 1e-6);
  expectWithin(outlets.volume, inflow, 0.015);
  expectWithin(outlets.peak, peak, 0.02);
  const ours = runningVolume(readColumns(out, "boundaries.csv")[outlets.name].slice(1));
  const theirs = runningVolume(readColumns(DATA, "cases", "reference", `${hydrograph}.csv`).outflow);
  expect(ours).toHaveLength(theirs.length);
  expect(largest(ours.map((volume, k) => volume - theirs[k]))).toBeLessThan(0.015 * theirs.at(-1));
});

// The mean and the highest rise of the inlets at the storm's peak, m, from our own two backward-Euler prototypes.
// `friction` is from the one without velocity heads, at 2 s steps. `momentum` is from the other, at 4 s. That one
// loses no head at contractions, so the default scheme must stand higher, by a share of at most `contractions`.
describe.for([
  { name: "sakany-flooded", friction: [0.15588, 0.21436], momentum: [0.17786, 0.2375], contractions: 0.08 },
  { name: "migovec-flooded", friction: [12.241, 13.057], momentum: [12.334, 13.155], contractions: 0.02 },
  { name: "coastal-manning", friction: [0.85223, 1.6707], momentum: [0.91203, 1.7344], contractions: 0.06 },
  { name: "coastal", friction: [0.84088, 1.6499], momentum: [0.90067, 1.7136], contractions: 0.06 },
])("the heads in $name", ({ name, friction, momentum, contractions }) => {
  test.for([
    { convection: false, reference: friction, least: -0.005, most: 0.005 },
    { convection: true, reference: momentum, least: 0, most: contractions },
  ])(
    "are the prototype's with convection $convection, but not at 10% more friction",
    ({ convection, reference, least, most }, { skip }) => {
      skip(!HAS_DATA, NO_DATA);
      const config = { ...storm(name), physics: { convection } };
      const excess = (model) => inletRise(start, model).map((rise, k) => rise / reference[k] - 1);
      for (const share of excess(config)) {
        expect(share).toBeGreaterThan(least);
        expect(share).toBeLessThan(most);
      }
      for (const share of excess(withMoreFriction(config))) expect(share).toBeGreaterThan(most);
    },
  );
});

// Splitting Migovec finely takes minutes, so `report.mjs --storms` does that. It then falls short of 95%.
test("in dry Sakany, 95 percent of the wet nodes peak within 0.15 m of a split run", ({ skip }) => {
  skip(!HAS_DATA, NO_DATA);
  const [whole, fine] = [{}, FINE_SPLIT].map((keys) => runStorm(start, storm("sakany-dry", keys)));
  for (const { inflow, imbalance } of [whole, fine]) {
    expectWithin(inflow, 3816, 1e-6);
    expect(Math.abs(imbalance)).toBeLessThan(1e-6);
  }
  const { wet, closeShare } = comparePeaks(whole, fine);
  expect(wet).toBeGreaterThan(500);
  expect(closeShare).toBeGreaterThanOrEqual(0.95);

  const total = fine.drained.at(-1);
  expect(largest(whole.drained.map((volume, k) => volume - fine.drained[k]))).toBeLessThan(0.015 * total);
  expectWithin(whole.springPeak, fine.springPeak, 0.05);
});

test("dry Migovec keeps all of its storm", ({ skip }) => {
  skip(!HAS_DATA, NO_DATA);
  const { inflow, imbalance, drained } = runStorm(start, storm("migovec-dry", {}));
  expectWithin(inflow, 3816, 1e-6);
  expect(Math.abs(imbalance)).toBeLessThan(1e-6);
  expect(Math.abs(drained.at(-1))).toBe(0);
});
