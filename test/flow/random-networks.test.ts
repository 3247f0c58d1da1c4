import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../src/base/random.js";
import { expectBalanced, largest, nodesAt, runToEnd, start } from "../support/models.js";
import { randomModel } from "../support/random-network.js";

const forRandomModels = (numRuns, check) =>
  fc.assert(
    fc.property(fc.nat(), (seed) => check(randomModel(seed), new Random(seed))),
    { seed: 1, numRuns, endOnFailure: true },
  );

/** Values by id, with discharges signed as if no conduit had been flipped. */
function results(config, flipped = new Set()) {
  const model = runToEnd(start(config));
  const byId = (ids, name) => {
    const values = model.get_value(name);
    return ids.map((_, id) => values[ids.indexOf(String(id))]);
  };
  return {
    head: byId(model.get_node_ids(), "head"),
    outflow: byId(model.get_node_ids(), "outflow_volume"),
    discharge: byId(model.get_conduit_ids(), "discharge").map((flow, id) =>
      flipped.has(id) ? 0 - flow : flow,
    ),
    balance: model.get_water_balance(),
  };
}

test("any network converges, keeps its depths at 0 or more and closes its balance at every update", () => {
  forRandomModels(250, (config) => {
    const model = start(config);
    const depth = model.get_value_ptr("depth");
    runToEnd(model, () => {
      expect(Math.min(...depth)).toBeGreaterThanOrEqual(0);
      expectBalanced(model);
    });
  });
});

test("and so it does with outfalls, springs, chambers and Churchill's factor at every depth", () => {
  forRandomModels(100, (config, random) => {
    const { nodes } = config.network;
    const [inflow, held, ...others] = config.boundaries;
    const { id, z } = nodes[random.integer(0, nodes.length - 1)];
    const spring = {
      level: z + random.between(-1, 3),
      coefficient: 10 ** random.between(-3, 2),
      exponent: random.between(0.5, 1.5),
    };
    const added = [
      { type: "outfall", nodes: held.nodes },
      { type: "spring", nodes: [id], ...spring },
      { type: "storage", nodes: inflow.nodes, area: 10 ** random.between(-2, 3) },
    ];
    const model = start({
      ...config,
      boundaries: [inflow, ...added, ...others],
      physics: { friction: "churchill" },
    });
    runToEnd(model, () => expectBalanced(model));
    expect(Math.min(...model.get_value("depth"))).toBeGreaterThanOrEqual(0);
  });
});

test("a run resumed in a new model, with other nodes awake, is the unbroken run to the bit", () => {
  forRandomModels(40, (config, random) => {
    const [model, resumed] = [start(config), start(config)];
    resumed.set_value("recharge", resumed.get_value("recharge").fill(1e-4));
    resumed.update_until(60);
    model.update_until(random.between(1, 1200));
    resumed.load_state(model.save_state());
    expect(runToEnd(resumed).save_state()).toEqual(runToEnd(model).save_state());
  });
});

test("reordering rows and flipping conduits changes no bit of the results", () => {
  forRandomModels(40, (config, random) => {
    const shuffle = (rows) =>
      rows
        .map((row) => [random.between(0, 1), row])
        .sort(([a], [b]) => a - b)
        .map(([, row]) => row);
    const flipped = new Set(config.network.conduits.map(({ id }) => id).filter(() => random.integer(0, 1)));
    const conduits = config.network.conduits.map((c) =>
      flipped.has(c.id) ? { ...c, from: c.to, to: c.from } : c,
    );
    const network = { ...config.network, nodes: shuffle(config.network.nodes), conduits: shuffle(conduits) };
    expect(results({ ...config, network }, flipped)).toEqual(results(config));
  });
});

// The solver numbers nodes by position, so only a mirror image makes it work in another order.
test("a mirrored network, which the solver numbers and directs otherwise, agrees within tolerance", () => {
  forRandomModels(40, (config) => {
    const nodes = config.network.nodes.map((node) => ({ ...node, x: -node.x }));
    const mirrored = results({ ...config, network: { ...config.network, nodes } });
    const { head, outflow, balance } = results(config);
    const water = Math.max(balance.inflow, balance.initial_storage);
    const relief = 1 + Math.max(...head) - Math.min(...head);
    expect(largest(outflow.map((volume, id) => volume - mirrored.outflow[id]))).toBeLessThanOrEqual(
      0.002 * water,
    );
    // Where a fast jet fills a pipe and the flow surges, round-off grows to a few times the time tolerance.
    expect(largest(head.map((level, id) => level - mirrored.head[id]))).toBeLessThanOrEqual(0.005 * relief);
  });
});

test("nor does a dry branch that was once wet change when a flooded pipe counts as converged", () => {
  const config = {
    network: {
      nodes: nodesAt(...Array.from({ length: 160 }, (_, k) => [10 * k, k < 100 ? 0 : k - 80])),
      conduits: Array.from({ length: 159 }, (_, from) => ({ from, to: from + 1 })),
      defaults: { diameter: 1, manning: 0.03 },
    },
    initial: { head: 10 },
    boundaries: [
      { type: "inflow", nodes: [50], value: { times: [0, 1800, 3600], values: [0, 0.3, 0] } },
      { type: "head", nodes: [0], value: 10 },
    ],
    time: { end: 3600 },
  };
  const [model, rewound] = [start(config), start(config)];
  rewound.set_value("depth", new Float64Array(160).fill(1));
  rewound.load_state(model.save_state());
  expect(runToEnd(rewound).save_state()).toEqual(runToEnd(model).save_state());
});
