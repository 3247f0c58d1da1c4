import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { openResults } from "../../bmi/index.js";
import schema from "../../spec/model.schema.json";
import { modelToSwmm } from "../../src/convert/to-swmm.js";
import { BOUNDARY_TYPES } from "../../src/input/boundaries/types/index.js";
import { loadModel } from "../../src/input/load.js";
import { resultsExhibit } from "../../viewer/host/results-exhibit.js";
import { folderWith, ROOT, readJson } from "../support/files.js";
import { expectBalanced, line, refusal, runToEnd, start } from "../support/models.js";

/** One of each type that moves water in the model below. A new type needs one here. */
const SAMPLES = {
  inflow: { nodes: [4], value: 0.01 },
  head: { nodes: [4], value: 0.1 },
  depth: { nodes: [4], value: 0.1 },
  exchange: { nodes: [4], head: 5, conductance: 1e-3 },
  diffuse: { conduits: "all", value: 1e-4 },
  rain: { conduits: "all", value: 1e-4 },
  outfall: { nodes: [4] },
  spring: { nodes: [4], coefficient: 0.05 },
  storage: { nodes: [4], area: 20 },
};

const modelWith = (...boundaries) => ({
  network: line(4, 10, { diameter: 1, manning: 0.03 }, 0.01),
  initial: { depth: 0.3 },
  boundaries,
  time: { end: 120, step: 60 },
});

test("each type of the schema has a descriptor and a sample", () => {
  const types = schema.definitions.boundary.oneOf.map(({ properties }) => properties.type.const);
  const ofWater = types.filter((type) => type !== "injection").sort();
  expect(Object.keys(BOUNDARY_TYPES).sort()).toEqual(ofWater);
  expect(Object.keys(SAMPLES).sort()).toEqual(ofWater);
});

describe.each(Object.entries(BOUNDARY_TYPES))("%s", (type, { sign, mark, swmmNote, exclusive }) => {
  const sample = { name: "tried", type, ...SAMPLES[type] };

  test("its volume times its sign is what the network gains", () => {
    const model = start(modelWith(sample));
    runToEnd(model);
    expectBalanced(model);
    const [{ volume }] = model.get_boundary_flows();
    expect(volume).toBeGreaterThan(0.1);
    expect(model.get_water_balance().storage_change).toBeCloseTo(sign * volume, 6);
    const is_exchange = model.get_value("exchange").some((flow) => flow !== 0);
    expect(model.get_boundaries()).toEqual([{ name: "tried", type, sign, is_exchange }]);
  });

  test("its results carry the sign, and the viewer follows it", () => {
    const folder = folderWith();
    const model = start(modelWith(sample));
    model.start_recording(folder);
    runToEnd(model, () => model.record());
    expect(model.stop_recording().boundaries[0].sign).toBe(sign);
    expect(readJson(folder, "run-info.json").boundaries[0].sign).toBe(sign);
    const { sites, charts } = resultsExhibit(folder).dataset;
    expect(sites.map(({ kind }) => kind)).toEqual(mark ? [mark] : []);
    const flows = charts.find(({ title }) => title === "Flow at the boundaries");
    expect(flows?.lines[0].label).toBe({ 1: "tried (in)", [-1]: "tried (out)" }[sign]);
  });

  test("it changes the SWMM file, or a note says that it is left out", () => {
    const [bare, withIt] = [modelWith(), modelWith(sample)].map((model) =>
      modelToSwmm(loadModel(model), { acceptLosses: true }),
    );
    const notes = withIt.notes.filter((note) => note.includes('"tried"'));
    expect(notes).toEqual(swmmNote ? [expect.stringContaining(swmmNote)] : []);
    expect(withIt.text === bare.text).toBe(notes.some((note) => note.includes("left out")));
  });

  test(exclusive ? "a node takes only one" : "a node takes several", () => {
    const twice = modelWith(sample, { ...sample, name: "again" });
    if (exclusive) expect(refusal("invalid_model", () => start(twice)).message).toContain(exclusive);
    else expectBalanced(runToEnd(start(twice)));
  });
});

test("results that stored no signs open with the right ones", () => {
  const first = {
    inflow: 1,
    head: -1,
    depth: -1,
    exchange: 1,
    diffuse: 1,
    rain: 1,
    outfall: -1,
    spring: -1,
    storage: 0,
  };
  const folder = join(ROOT, "test/fixtures/boundary-types-1/unsigned");
  expect(readFileSync(join(folder, "run-info.json"), "utf8")).not.toContain('"sign"');
  for (const kept of [folder, join(folder, "../signed")]) {
    const { signs, summary } = openResults(kept);
    expect(Object.fromEntries(signs)).toEqual(first);
    const gain = summary.boundaries.reduce((sum, { name, volume }) => sum + signs.get(name) * volume, 0);
    expect(gain).toBeCloseTo(summary.water_balance.storage_change, 6);
  }
  expect(openResults(join(ROOT, "test/fixtures/format-1")).signs.get("spring")).toBe(-1);
});
