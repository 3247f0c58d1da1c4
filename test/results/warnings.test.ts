import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { OutputFolder } from "../../src/formats/output-folder.js";
import { loadModel } from "../../src/input/load.js";
import { recordRun } from "../../src/results/write/record-run.js";
import { Recorder } from "../../src/results/write/recorder.js";
import { Simulation } from "../../src/simulation/simulation.js";
import { estavelle, folderWith, ROOT, readJson } from "../support/files.js";
import { expectWithin, line, nodesAt, stormModel } from "../support/models.js";
import { pipeStorm } from "../support/results.js";

const simulate = (model) => new Simulation(loadModel(model));
const finish = (simulation) =>
  recordRun(
    simulation,
    new Recorder(simulation, new OutputFolder(join(folderWith(), "out")), {}),
    async () => true,
  );
const summarize = (model) => finish(simulate(model));
const codes = ({ warnings }) => warnings.map(({ code }) => code);

const sink = (value) => ({ name: "sink", type: "inflow", nodes: [0], value });
const held = (value) => ({ name: "spring", type: "head", nodes: [3], value });
const spring = (law) => ({ name: "spring", type: "spring", nodes: [3], ...law });

/** A level pipe, full at first, whose middle conduit may differ. */
function pipe(boundaries, middle = {}, more = {}) {
  const conduits = [
    { from: 0, to: 1 },
    { id: "middle", from: 1, to: 2, ...middle },
    { from: 2, to: 3 },
  ];
  const nodes = nodesAt([0, 0], [100, 0], [200, 0], [300, 0]);
  const network = { nodes, conduits, defaults: { diameter: 1, manning: 0.03 } };
  return { network, boundaries, initial: { head: 1 }, time: { end: 1200, step: 60 }, ...more };
}

describe("water far above the cave", () => {
  test("is given with the node, the height that Manning's law needs, and the squeeze", async () => {
    const model = pipe([sink(0.2), held(1)], { diameter: 0.1 }, { initial: { steady: true } });
    const [{ code, message }, ...others] = (await summarize(model)).warnings;
    expect([code, others]).toEqual(["water_above_cave", []]);
    expect(message).toMatch(/at node "0".*conduit "middle"/);
    const loss = 100 * ((0.2 * 0.03) / (Math.PI * 0.05 ** 2 * 0.025 ** (2 / 3))) ** 2;
    expectWithin(Number(/stood ([\d,]+) m/.exec(message)[1].replace(",", "")), loss, 0.02);
  });

  test.each([
    ["has no way out", pipe([sink(0.1)])],
    ["one_way", pipe([sink(0.1), held(1)], { from: 2, to: 1, one_way: true })],
    ["pass too little", pipe([sink(0.1), spring({ coefficient: 0.001 })])],
  ])("names its cause: %s", async (cause, model) => {
    expect((await summarize(model)).warnings).toEqual([
      { code: "water_above_cave", message: expect.stringContaining(cause) },
    ]);
  });

  test("is seen between output times", async () => {
    const storm = sink({ times: [0, 300, 600], values: [0, 0.1, 0] });
    const summary = await summarize(
      pipe([storm, held(1)], { diameter: 0.1 }, { output: { interval: 1200 } }),
    );
    expect(summary.deepest.depth).toBeLessThan(2);
    expect(codes(summary)).toEqual(["water_above_cave"]);
  });

  const rock = { name: "rock", type: "exchange", nodes: "all", conductance: 1e-4 };
  const rising = { times: [0, 600], values: [1, 400] };
  const channel = line(10, 50, { shape: "rectangle", width: 2, manning: 0.03 }, 0.001);
  test.each([
    ["a held level", pipe([sink(0.1), held(rising)])],
    ["a matrix head", pipe([{ ...rock, head: rising }])],
    [
      "a matrix head that has since fallen",
      pipe([{ ...rock, head: { times: [0, 600, 660], values: [400, 400, 0] } }]),
    ],
    ["a spring's level", pipe([sink(0.01), spring({ coefficient: 1, level: 400 })])],
    ["a rating", pipe([sink(0.01), spring({ rating: { heads: [1, 400], flows: [0, 0.02] } })])],
    ["an initial head", pipe([], {}, { initial: { head: 400 } })],
    ["a few metres of friction", pipe([sink(1.5), held(1)])],
    [
      "an open channel",
      { network: channel, boundaries: [sink(5), { type: "outfall", nodes: [10] }], time: { end: 1200 } },
    ],
  ])("is no warning under %s", async (_, model) => {
    expect(await summarize(model)).toMatchObject({ status: "finished", warnings: [] });
  });

  test("is no warning where the caller set the heads", async () => {
    const simulation = simulate(pipe([]));
    simulation.setLevels("head", new Float64Array(4).fill(400));
    expect(codes(await finish(simulation))).toEqual([]);
  });
});

test("a pump in a dry cave is a warning", async () => {
  const { warnings } = await summarize(pipe([sink(-0.01)], {}, { initial: { depth: 0 } }));
  expect(warnings).toEqual([
    { code: "unmet_withdrawal", message: expect.stringContaining("short by 12 m³") },
  ]);
});

test("picard's unconverged steps are a warning, as is the water that they lose", async () => {
  const summary = await summarize(pipeStorm({ solver: { scheme: "picard", max_iterations: 1 } }));
  expect(codes(summary)).toEqual(["unconverged_steps", "water_balance"]);
  expect(summary.busiest_nodes).not.toEqual([]);
});

describe("the busiest nodes", () => {
  test("are none in still water", async () => {
    expect((await summarize(pipe([held(1)]))).busiest_nodes).toEqual([]);
  });

  test("are where the flow is restless, and not in a still part", async () => {
    const times = Array.from({ length: 20 }, (_, k) => 60 * k);
    const model = pipe(
      [sink({ times, values: times.map((_, k) => 0.3 * (k % 2)) })],
      {},
      { initial: { depth: 0.2 } },
    );
    model.network.conduits.splice(1, 1);
    model.boundaries.push({ type: "outfall", nodes: [1] });
    const { busiest_nodes, steps, rejected_steps } = await summarize(model);
    expect(["0", "1"]).toEqual(expect.arrayContaining(busiest_nodes.map(({ node }) => node)));
    const counted = busiest_nodes.reduce((sum, each) => sum + each.steps, 0);
    expect(counted).toBeGreaterThan(rejected_steps);
    expect(counted).toBeLessThanOrEqual(steps + rejected_steps);
  });

  test.each([1, 2, 3])("do not depend on the order of the rows, in cave %i", async (seed) => {
    const { nodeIds, conduitIds, x, y, z, from, to, properties } = loadModel(stormModel(seed)).network;
    const nodes = nodeIds.map((id, k) => ({ id, x: x[k], y: y[k], z: z[k] }));
    const conduits = conduitIds.map((id, k) => ({
      id,
      from: nodeIds[from[k]],
      to: nodeIds[to[k]],
      diameter: properties.width[k],
    }));
    const busiest = async (rows) =>
      (await summarize({ ...stormModel(seed), network: { ...rows, defaults: { roughness: 0.03 } } }))
        .busiest_nodes;
    const given = await busiest({ nodes, conduits });
    expect(given).toHaveLength(5);
    expect(await busiest({ nodes: nodes.toReversed(), conduits: conduits.toReversed() })).toEqual(given);
  });
});

test.each([
  ["a storm", stormModel()],
  [
    "a flood that has passed",
    pipe([sink({ times: [0, 300, 600], values: [0, 0.1, 0] }), held(1)], { diameter: 0.1 }),
  ],
])("%s gives the same summary after a saved state is loaded", async (_, model) => {
  const [first, second] = [simulate(model), simulate(model)];
  for (let time = 60; time <= 900; time += 60) first.advanceTo(time);
  second.snapshots.load(first.snapshots.save());
  const [unbroken, resumed] = [await summarize(model), await finish(second)];
  expect([resumed.warnings, resumed.busiest_nodes]).toEqual([unbroken.warnings, unbroken.busiest_nodes]);
});

test("run and steady print the warnings", () => {
  const cwd = folderWith({ "model.json": pipe([sink(0.2), held(1)], { diameter: 0.1 }) });
  for (const command of ["steady", "run"]) {
    const { status, stdout } = estavelle(cwd, command, "model.json", "--force");
    const { warnings, busiest_nodes } = readJson(cwd, "out/summary.json");
    expect([status, stdout]).toEqual([0, expect.stringContaining(`Warning: ${warnings[0].message}`)]);
    if (command === "run") expect(stdout).toContain(`held back a step: ${busiest_nodes[0].node} (`);
  }
});

test("a stored state keeps its high water and its busiest nodes", () => {
  const folder = join(ROOT, "test/fixtures/warnings-1");
  const simulation = simulate(join(folder, "model.yaml"));
  simulation.snapshots.load(readFileSync(join(folder, "state.bin")));
  expect(simulation.overflow()).toMatchObject({ node: "0", time: 300, cause: "passages" });
  expect(simulation.busiestNodes()).not.toEqual([]);
});
