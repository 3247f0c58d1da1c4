import { join } from "node:path";
import { expect, test } from "vitest";
import { DATA, HAS_DATA, NO_DATA } from "../support/data-folder.mjs";
import { estavelle, folderWith, readColumns, readJson } from "../support/files.js";
import { expectWithin } from "../support/models.js";

if (!HAS_DATA) console.warn(`The storms on real caves are skipped: ${NO_DATA}.`);

function runningVolume(rates) {
  let volume = 0;
  return rates.map((rate, k) => {
    volume += 30 * (rate + (rates[k - 1] ?? 0));
    return volume;
  });
}

// The references come from an independent code at 2 s steps: a second opinion, not an exact answer.
test.for([
  { name: "sakany-dry", inflow: 3816, outflow: 2564, peak: 0.788, peakShare: 0.05, reference: "sakany-dry" },
  { name: "sakany-flooded", inflow: 3816, outflow: 3816, peak: 1, reference: "sakany-flooded" },
  { name: "migovec-dry", inflow: 3816, outflow: 0, peak: 0 },
  { name: "migovec-flooded", inflow: 3816, outflow: 3816, peak: 1, reference: "sakany-flooded" },
  { name: "coastal-manning", inflow: 27_576, outflow: 27_576, peak: 7.59, reference: "coastal-manning" },
  { name: "coastal", inflow: 27_576, outflow: 27_576, peak: 7.59, reference: "coastal-manning" },
])("the $name storm", ({ name, inflow, outflow, peak, peakShare = 0.02, reference }, { skip }) => {
  skip(!HAS_DATA, NO_DATA);
  const out = folderWith();
  expect(estavelle(out, "run", join(DATA, "cases", `${name}.json`), "--out", out).status).toBe(0);
  const { water_balance, boundaries } = readJson(out, "summary.json");
  const [inlets, outlets] = boundaries;
  expect(Math.abs(water_balance.relative_error)).toBeLessThan(1e-6);
  expectWithin(inlets.volume, inflow, 1e-6);
  expect(Math.abs(outlets.volume - outflow)).toBeLessThanOrEqual(0.015 * outflow);
  expect(Math.abs(outlets.peak - peak)).toBeLessThanOrEqual(peakShare * peak);
  if (!reference) return;
  const ours = runningVolume(readColumns(out, "boundaries.csv")[outlets.name].slice(1));
  const theirs = runningVolume(readColumns(DATA, "cases", "reference", `${reference}.csv`).outflow);
  expect(ours).toHaveLength(theirs.length);
  for (const [k, volume] of ours.entries())
    expect(Math.abs(volume - theirs[k])).toBeLessThan(0.015 * theirs.at(-1));
});
