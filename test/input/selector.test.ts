import { join } from "node:path";
import { expect, test } from "vitest";
import { loadModel } from "../../src/input/load.js";
import { folderWith } from "../support/files.js";
import { refusal } from "../support/models.js";
import { modelOf, SURVEYS, tablesOf } from "../support/surveys.js";

// A fork with two sinks; "sump" is lower than the spring, and "stray" is on no passage.
const FORK = tablesOf(
  {
    sinkA: [0, 10, 30],
    sinkB: [0, -10, 20],
    fork: [10, 0, 10],
    sump: [20, 0, -5],
    spring: [30, 0, 0],
    stray: [15, 0, -99],
  },
  ["sinkA-fork", "sinkB-fork", "fork-sump", "sump-spring", "spring-sump"],
);
const SURVEY = { file: join(SURVEYS, "messy.3d") };
const load = (nodes, network = FORK) =>
  loadModel(modelOf(network, { boundaries: [{ type: "inflow", nodes, value: 0 }] }));
const idsOf = ({ network, boundaries }) => Array.from(boundaries[0].nodes, (node) => network.nodeIds[node]);
const problemsOf = (...given) => refusal("invalid_model", () => load(...given)).problems;

test.each([
  [{ lowest: true }, ["sump"]],
  [{ highest: 2 }, ["sinkA", "sinkB"]],
  [{ dead_ends: true }, ["sinkA", "sinkB", "spring"]],
  [{ dead_ends: true, lowest: 1 }, ["spring"]],
  [{ dead_ends: false, highest: 1 }, ["fork"]],
  [{ dead_ends: true, except: { dead_ends: true, lowest: 1 } }, ["sinkA", "sinkB"]],
  [{ nearest: [16, 0] }, ["sump"]],
  [{ nearest: [16, 0, 9] }, ["fork"]],
  [{ nearest: [0, -1], count: 2, except: ["fork"] }, ["sinkB", "sinkA"]],
  [{ box: { x: [20, 10], z: [-5, 50] } }, ["fork", "sump"]],
  [{ box: { y: [-20, 0] }, highest: 1 }, ["sinkB"]],
  [{ name: "SINK*" }, ["sinkA", "sinkB"]],
  [{ name: "s*p*g" }, ["spring"]],
  [{ name: "fork" }, ["fork"]],
  [
    ["sump", { lowest: 2 }, { highest: 1 }],
    ["sump", "spring", "sinkA"],
  ],
])("%j chooses %j", (nodes, ids) => {
  expect(idsOf(load(nodes))).toEqual(ids);
});

test("splitting adds to a box, but does not change what is nearest or lowest", () => {
  const split = { ...FORK, max_segment_length: 10 };
  expect(idsOf(load({ box: { x: [11, 19], z: [0, 9] } }, split))).toEqual(["2:1"]);
  expect(idsOf(load([{ nearest: [16, 0] }, { lowest: 2 }], split))).toEqual(["sump", "spring"]);
});

test("a note says what was chosen, and how far away it is", () => {
  expect(load([{ nearest: [33, 4] }, { dead_ends: true, highest: 9 }]).notes.slice(0, 2)).toEqual([
    "Chosen as nearest for boundaries[0].nodes[0]: node spring, 5 m away.",
    "Chosen as highest for boundaries[0].nodes[1]: 3 nodes (sinkA, sinkB, spring), as there are not 9.",
  ]);
});

test("for conduits, a choice takes all the pieces of those with both ends among its nodes", () => {
  const boundaries = [{ type: "diffuse", conduits: { box: { x: [10, 20] } }, value: 0 }];
  const model = loadModel(modelOf({ ...FORK, max_segment_length: 10 }, { boundaries }));
  expect(Array.from(model.boundaries[0].conduits, (row) => model.network.conduitIds[row])).toEqual([
    "2",
    "2:1",
  ]);
});

test.each([
  [["hill.upper.4"], ["hill.lower.1"]],
  [
    ["SUMP", "upper.2", "2@pot.hill"],
    ["hill.lower.sump", "hill.upper.2a", "hill.pot.2"],
  ],
  [{ name: "pot.*" }, ["hill.pot.2", "hill.pot.1"]],
  [{ name: "*.upper.4" }, ["hill.lower.1"]],
  [{ entrances: true }, ["hill.upper.1", "hill.pot.1"]],
])("in a survey, %j chooses %j", (nodes, ids) => {
  expect(idsOf(load(nodes, SURVEY))).toEqual(ids);
});

test("in YAML, station names that look like numbers keep their spelling", () => {
  const folder = folderWith({
    "cave.plt": "M 0 0 0 S1.10\nD 9 0 0 S1.1\nD 9 9 0 S007\n",
    "model.yaml": `network: {file: cave.plt, defaults: {diameter: 1, manning: 0.03}}
boundaries: [{type: inflow, value: 0, nodes: [1.1, {name: 1.10}, {name: "*", except: [007]}]}]
time: {end: 1}`,
  });
  expect(idsOf(loadModel(join(folder, "model.yaml")))).toEqual(["1.1", "1.10"]);
});

test.each([
  [
    { box: { z: [100, 200] } },
    FORK,
    /nodes: no node fits it. The network has x from 0 to 30, y from -10 to 10, z from -99 to 30/,
  ],
  [{ name: "well*" }, FORK, /no node fits it. Names here are like "sinkA"/],
  [{ name: "frok" }, FORK, /nodes.name: there is no node "frok". Did you mean "fork"/],
  [{ entrances: true }, FORK, /no station marked as an entrance/],
  [{ lowest: 1, highest: 1 }, FORK, /it has lowest and highest/],
  [{ lowest: 1, count: 2 }, FORK, /count: it goes with "nearest"/],
  [{ lowest: 0 }, FORK, /must be at least 1/],
  [{ lowest: false }, FORK, /no condition/],
  [{ deadends: true }, FORK, /Did you mean "dead_ends"/],
  [{ nearest: [1] }, FORK, /needs at least 2/],
  [{}, FORK, /no condition/],
  [["lowest"], FORK, /write \{lowest: true\}/],
  [["SUMP"], FORK, /there is no node "SUMP"/],
  [[2], SURVEY, /"2" fits 3 stations, such as .*Give the full name/],
  [["road"], SURVEY, /"road" was left out .* only on surface legs/],
])("%j is one problem", (nodes, network, problem) => {
  expect(problemsOf(nodes, network)).toEqual([expect.stringMatching(problem)]);
});

test("a choice that excepts itself is refused", () => {
  const circular = { dead_ends: true };
  Object.assign(circular, { except: circular });
  expect(problemsOf(circular)).not.toEqual([]);
});
