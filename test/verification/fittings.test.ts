import { expect, test } from "vitest";
import { expectBalanced, expectWithin, G, nodesAt, refusal, runToEnd, start } from "../support/models.js";
import { bisect } from "./rapid-cases.mjs";

/** One conduit from node 0 to node 1, between two held levels. */
function between(conduit, heads, rest = {}) {
  return {
    network: { nodes: nodesAt([0, 0], [10, 0]), conduits: [{ from: 0, to: 1, ...conduit }], ...rest.network },
    boundaries: heads.map((value, node) => ({ type: "head", nodes: [node], value })),
    physics: rest.physics ?? {},
    time: { end: 2000, step: 100 },
  };
}
const flowOf = (...setting) => runToEnd(start(between(...setting))).get_value("discharge")[0];
const WEIR = { type: "weir", shape: "rectangle", width: 2, from_offset: 1 };
const ORIFICE = { type: "orifice", diameter: 0.2, from_offset: 1 };
const HOLE = Math.PI * 0.01;
const PIPE = { diameter: 0.5, manning: 0.02 };
const pipeFlow = (drop, loss) =>
  (Math.PI / 16) * Math.sqrt(drop / ((10 * 0.02 ** 2) / 0.125 ** (4 / 3) + loss / (2 * G)));

test.each([
  ["a free broad crest", WEIR, [1.4, 0], 2 * Math.sqrt(G) * ((2 / 3) * 0.4) ** 1.5],
  ["one whose tail is under critical depth", WEIR, [1.4, 1.25], 2 * Math.sqrt(G) * ((2 / 3) * 0.4) ** 1.5],
  ["a drowned one", WEIR, [1.4, 1.35], 2 * 0.35 * Math.sqrt(2 * G * 0.05)],
  ["a sharp crest", { ...WEIR, coefficient: 1.84 }, [1.4, 0], 1.84 * 2 * 0.4 ** 1.5],
  ["a free orifice", ORIFICE, [5, 0], 0.61 * HOLE * Math.sqrt(2 * G * 3.9)],
  ["a drowned one", { ...ORIFICE, coefficient: 0.8 }, [5, 4], 0.8 * HOLE * Math.sqrt(2 * G)],
  ["a pipe with a loss", { ...PIPE, loss: 3 }, [5, 4], pipeFlow(1, 3)],
])("%s follows its law both ways", (_, conduit, heads, flow) => {
  expectWithin(flowOf(conduit, heads), flow, 1e-3);
  expectWithin(flowOf(conduit, heads.toReversed()), -flow, 1e-3);
});

test("a notch passes the critical flow of its triangle", () => {
  const sections = { notch: { heights: [0, 1], widths: [0, 2], open: true } };
  const flow = flowOf({ ...WEIR, shape: "notch", width: undefined }, [1.5, 0], { network: { sections } });
  expectWithin(flow, 0.4 ** 2 * Math.sqrt(2 * G * 0.1), 1e-3);
});

test("splitting shares out a loss, which also acts without convection, and leaves a weir whole", () => {
  const rest = { network: { max_segment_length: 1 }, physics: { convection: false } };
  expectWithin(flowOf({ ...PIPE, loss: 3 }, [5, 4], rest), pipeFlow(1, 3), 1e-3);
  expect(flowOf(WEIR, [1.4, 0], rest)).toBe(flowOf(WEIR, [1.4, 0]));
});

test.each([PIPE, WEIR, ORIFICE])("one_way stops the back flow of %j, and no other", (conduit) => {
  for (const network of [{}, { max_segment_length: 3 }]) {
    expectWithin(flowOf({ ...conduit, one_way: true }, [5, 4], { network }), flowOf(conduit, [5, 4]), 1e-3);
    expect(flowOf({ ...conduit, one_way: true }, [4, 5], { network })).toBe(0);
    expect(flowOf({ ...conduit, from: 1, to: 0, one_way: true }, [5, 4], { network })).toBe(0);
  }
});

const tank = (area, conduit, rest = {}) => ({
  network: { nodes: nodesAt([0, 0], [10, -1]), conduits: [{ from: 0, to: 1, ...conduit }] },
  initial: { depth: [5, 0] },
  boundaries: [
    { type: "storage", nodes: [0], area },
    { type: "outfall", nodes: [1] },
  ],
  time: { end: 600, step: 60 },
  ...rest,
});

// Torricelli: S·dh/dt = −C·A·√(2g·h).
test("a tank drains through an orifice as Torricelli has it", () => {
  const model = runToEnd(start(tank(50, ORIFICE)));
  const root = Math.sqrt(3.9) - (0.61 * HOLE * Math.sqrt(2 * G) * 600) / 100;
  expectWithin(model.get_value("depth")[0] - 1.1, root ** 2, 2e-3);
  expectBalanced(model);
});

test("a chamber that widens upwards fills as its table says, and books that water", () => {
  const cone = { heights: [0, 2], areas: [10, 50] };
  const config = tank(cone, { ...WEIR, from_offset: 20 }, { initial: { depth: 0 } });
  config.boundaries.push({ type: "inflow", nodes: [0], value: 0.2 });
  const model = start(config);
  runToEnd(model, () => {
    const volume = 0.2 * model.get_current_time();
    const depth = volume < 60 ? (Math.sqrt(100 + 40 * volume) - 10) / 20 : 2 + (volume - 60) / 50;
    expectWithin(model.get_value("depth")[0], depth, 1e-5);
    expectWithin(model.get_boundary_flows()[0].volume, volume, 1e-5);
  });
});

test("a passage that leaves a chamber part way up leaves the water below it, and takes the critical flow", () => {
  const chute = { shape: "rectangle", width: 1, manning: 0.012, from_offset: 3 };
  const drained = runToEnd(start(tank(20, chute, { time: { end: 20_000, step: 1000 } })));
  expectWithin(drained.get_value("depth")[0], 3, 1e-3);
  const fed = tank(200, chute, { initial: { steady: true } });
  fed.boundaries.push({ type: "inflow", nodes: [0], value: 1 });
  expectWithin(start(fed).get_value("depth")[0] - 3, 1.5 * Math.cbrt(1 / G), 0.01);
});

// Level and wide, dx = y^(10/3)·(1 − Fr²)·dy/(n·q)², up from critical depth at the brink.
test("a level passage that ends high in a wall has its drawdown curve, however deep the pit", () => {
  const critical = Math.cbrt(1 / G);
  const distance = (y) => ((3 / 13) * y ** (13 / 3) - (3 / (4 * G)) * y ** (4 / 3)) / 0.03 ** 2;
  const upstream = bisect((depth) => distance(depth) - distance(critical) - 100, critical, 3);
  for (const pit of [2, 30]) {
    const model = start({
      network: {
        nodes: nodesAt([0, 0], [100, -pit]),
        conduits: [{ from: 0, to: 1, shape: "wide", width: 1, manning: 0.03, length: 100, to_offset: pit }],
        max_segment_length: 2,
      },
      initial: { steady: true },
      boundaries: [
        { type: "inflow", nodes: [0], value: 1 },
        { type: "depth", nodes: [1], value: 1 },
      ],
      time: { end: 1 },
    });
    expectWithin(model.get_value("depth")[0], upstream, 0.01);
  }
});

test("a steady state puts no water behind a valve or a weir that it cannot pass", () => {
  for (const conduit of [
    { ...PIPE, one_way: true },
    { ...WEIR, from_offset: 6 },
  ]) {
    const config = between(conduit, [0, 5]);
    const model = start({ ...config, boundaries: config.boundaries.slice(1), initial: { steady: true } });
    expect(model.get_value("depth")[0]).toBe(0);
  }
});

test.each([
  [{ ...PIPE, loss: -1 }, /loss is -1 in conduit "0"; it must be at least 0/],
  [{ ...PIPE, to_offset: -0.5 }, /to_offset is -0.5/],
  [{ ...PIPE, coefficient: 0.6 }, /type: weir or orifice/],
  [{ ...ORIFICE, coefficient: 0 }, /coefficient is 0/],
  [{ ...ORIFICE, loss: 1 }, /has no loss/],
  [{ ...PIPE, type: "wier" }, /wier.*weir/],
  [{ ...PIPE, one_way: "back" }, /true or false/],
])("%j is refused", (conduit, message) => {
  expect(refusal("invalid_model", () => start(between(conduit, [1, 0]))).message).toMatch(message);
});

test.each([
  between(WEIR, [1, 0]),
  between({ ...PIPE, loss: 1 }, [1, 0]),
  between({ ...PIPE, one_way: true }, [1, 0]),
  between({ ...PIPE, to_offset: 1 }, [1, 0]),
  between(PIPE, [1, 0], { physics: { convection: false } }),
  tank({ heights: [0, 1], areas: [1, 2] }, PIPE),
])("picard refuses what it cannot do: %#", (config) => {
  const { message } = refusal("invalid_model", () => start({ ...config, solver: { scheme: "picard" } }));
  expect(message).toMatch(/picard scheme.*solver.scheme: implicit/);
});
