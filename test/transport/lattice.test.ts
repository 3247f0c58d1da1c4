import { expect, test } from "vitest";
import { eliminationOrder } from "../../src/flow/sparse/ordering.js";
import { findPattern } from "../../src/flow/sparse/pattern.js";
import { loadModel } from "../../src/input/load.js";
import { renumber } from "../../src/network/renumber.js";
import { expectWithin, largest, runToEnd, start } from "../support/models.js";
import { expectMassBalanced } from "../support/solutes.js";

const SIDE = 16;

test("a half-dry lattice too large for LU keeps uniformity, bounds and mass", () => {
  const config = {
    network: {
      generate: { lattice: { shape: [SIDE, SIDE, SIDE], spacing: 2 } },
      defaults: { diameter: 0.5, manning: 0.03 },
    },
    initial: { head: 8 },
    solutes: [
      { name: "even", initial: 2, dispersivity: 2 },
      { name: "dye", dispersivity: 2, diffusion: 1e-3 },
    ],
    boundaries: [
      { type: "inflow", nodes: [SIDE ** 3 - 1], value: 0.05, concentration: { even: 2, dye: 1 } },
      { type: "head", nodes: [0], value: 8, concentration: { even: 2 } },
    ],
    time: { end: 20 },
  };
  expect(findPattern(renumber(loadModel(config).network, eliminationOrder).network).isComplete).toBe(false);
  const model = runToEnd(start(config));
  expect(largest(model.get_value("even_concentration").map((value) => value - 2))).toBeLessThan(1e-10);
  expect(largest(model.get_value("dye_concentration").map((value) => value - 0.5))).toBeLessThanOrEqual(
    0.5 + 1e-12,
  );
  expectWithin(model.get_solute_balance().dye.storage, 1, 1e-6);
  expectMassBalanced(model);
}, 30_000);
