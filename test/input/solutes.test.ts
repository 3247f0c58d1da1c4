import { join } from "node:path";
import { expect, test } from "vitest";
import { loadModel } from "../../src/input/load.js";
import { folderWith } from "../support/files.js";
import { expectWithin, refusal, start } from "../support/models.js";
import { FLOW, flowAt, pipe, runUntil } from "../support/solutes.js";

const base = () => pipe({ segments: 3, injection: {} });
const named =
  (...names) =>
  (model) =>
    model.solutes.push(...names.map((name) => ({ name })));
const inlet = (concentration) => (model) => Object.assign(model.boundaries[0], { concentration });
const dose = (keys) => (model) => Object.assign(model.boundaries[2], keys);
const whole = (keys) => (model) => Object.assign(model, keys);

test.each([
  [inlet({ dey: 1 }), 'boundaries[0].concentration.dey: there is no solute "dey". Did you mean "dye"?'],
  [inlet({ dye: -1 }), "boundaries[0].concentration.dye: it is -1, but must be from 0"],
  [inlet({ dye: { times: [0, 1], values: [1] } }), "2 times and 1 values"],
  [inlet(1), "boundaries[0].concentration: it is 1; it must be a map"],
  [inlet(null), "boundaries[0].concentration: it is empty; it must be a map"],
  [whole({ solutes: undefined }), 'Declare it first, as in solutes: [{name: "dye"}].'],
  [whole({ solutes: "dye" }), 'solutes: it is "dye"; it must be a list'],
  [whole({ solutes: ["dye"] }), 'solutes[0]: it is "dye"; it must be a map'],
  [whole({ solutes: [{ name: "dye", dispersion: 1 }] }), 'Did you mean "dispersivity"?'],
  [
    whole({ solutes: [{ name: "dye", immobile: { fraction: 1, exchange_rate: 0 } }] }),
    "it must be at most 0.99",
  ],
  [
    whole({ solver: { scheme: "picard" }, initial: {} }),
    "solver.scheme: the picard scheme does not conserve water",
  ],
  [named("salt"), "boundaries[2].solute: it names no solute. Name one of dye, salt."],
  [named("Dye"), '"Dye" and "dye" would share the variable Dye_concentration'],
  [named("dye_matrix"), "would share the variable dye_matrix_concentration"],
  [named("../salt"), 'solutes[1].name: it is "../salt"; it must start with a letter'],
  [dose({ nodes: [9] }), "boundaries[2].nodes[0]"],
  [dose({ mass: -1 }), "boundaries[2].mass: it is -1; it must be at least 0"],
  [dose({ particles: 1e9 }), "it must be at most 1000000"],
  [dose({ name: "spring" }), "Choose another name"],
  [dose({ time: "2025-03-04" }), "it is a date. Add time.start"],
  [
    (model) => dose({ time: "2025-03-04" })(whole({ time: { start: "2025-03-05", end: 9 } })(model)),
    "before time.start",
  ],
])("problem %# is named with its place", (spoil, message) => {
  const model = base();
  spoil(model);
  expect(refusal("invalid_model", () => start(model)).message).toContain(message);
});

test("a concentration can come from a file, and an injection's time from a date", () => {
  const config = base();
  config.time.start = "2025-03-04 12:00";
  inlet({ dye: { file: "dye.csv" } })(config);
  dose({ time: "2025-03-04 12:01:30" })(config);
  const folder = folderWith({
    "model.json": config,
    "dye.csv": "time,dye\n2025-03-04 12:00,0\n2025-03-04 13:00,3.6\n",
  });
  const model = runUntil(start(join(folder, "model.json")), 90);
  expectWithin(flowAt(model, "sink").mass, (FLOW * 0.001 * 90 ** 2) / 2, 1e-9);
  expect(model.get_solute_balance().dye.injected).toBe(0);
  expect(runUntil(model, 91).get_solute_balance().dye.injected).toBe(1);
});

test.each([
  ["mg/L", 0.001],
  ["µg/l", 0.000001],
])("a concentration file in %s is not taken for kg/m³", (unit, scale) => {
  const config = base();
  inlet({ dye: { file: "dye.csv" } })(config);
  const folder = folderWith({ "model.json": config, "dye.csv": `time,dye (${unit})\n0,0\n3600,3\n` });
  const [{ concentrations }] = loadModel(join(folder, "model.json")).solutes;
  expect([...concentrations.values()][0].values[1]).toBe(3 * scale);
});

test("an injection after the end of the run is noted", () => {
  const config = base();
  dose({ time: 3000 })(config);
  expect(start(config).get_notes()).toEqual([
    'The injection "dose" starts at 3000 s, when the run has ended.',
  ]);
});
