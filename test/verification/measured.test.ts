import { expect, test } from "vitest";
import { HAS_DATA, NO_DATA } from "../support/data-folder.mjs";
import { start } from "../support/models.js";
import { runCadam, runFilling } from "./measured.mjs";

if (!HAS_DATA) console.warn(`The laboratory measurements are skipped: ${NO_DATA}.`);

test("the dam break over a sill reaches each gauge when it was seen to, at the measured depths", ({
  skip,
}) => {
  skip(!HAS_DATA, NO_DATA);
  const limits = { G4: 0.075, G10: 0.11, G13: 0.03, G20: 0.04 };
  for (const { name, rmse, arrival, measuredArrival } of runCadam(start)) {
    expect(rmse, name).toBeLessThanOrEqual(limits[name]);
    expect(Math.abs(arrival / measuredArrival - 1), name).toBeLessThanOrEqual(0.2);
  }
});

test.for([25, undefined])(
  "a bore fills a pipe and its tank as measured, at a wave speed of %s",
  (waveSpeed, { skip }) => {
    skip(!HAS_DATA, NO_DATA);
    expect(runFilling(start, waveSpeed)[0].nse).toBeGreaterThanOrEqual(0.85);
  },
);
