import { expect, test } from "vitest";
import { expectBalanced, runToEnd, start } from "../support/models.js";
import { fixture } from "../support/survey-samples.js";
import { legsOf, loadWith, modelOf, problemsWith, sizesOf } from "../support/surveys.js";

const CAVE = { "cave.3d": fixture("messy.3d") };
const SPRING = { id: "spring", x: 500040, y: 5100054, z: 742 };

test("added rows join stations by their short names, and take their own size or the default", () => {
  const conduits = [
    { id: "lost", from: "sump", to: "spring", diameter: 2, length: 900 },
    { from: "pot.2", to: "SUMP" },
  ];
  const { network } = loadWith(CAVE, { keep: "largest", add: { nodes: [SPRING], conduits } });
  expect(legsOf(network).slice(-3)).toEqual([
    "hill.pot.1-hill.pot.2",
    "hill.lower.sump-spring",
    "hill.pot.2-hill.lower.sump",
  ]);
  expect(network.conduitIds.slice(-3)).toEqual(["6", "lost", "added-2"]);
  expect(sizesOf(network).slice(-3)).toEqual([
    [1, 1],
    [2, 2],
    [1, 1],
  ]);
  expect(network.properties.length.at(-2)).toBe(900);
});

test("they may be files, read as any table, and keep their ids when a part is dropped", () => {
  const files = {
    ...CAVE,
    "n.csv": "Name;Easting;Northing;Altitude\nspring;500040;5100054;742\n",
    "c.csv": "id;Source;Target;Diamètre\nlost;sump;spring;0,5\n",
  };
  const { network } = loadWith(files, { keep: "largest", add: { nodes: "n.csv", conduits: "c.csv" } });
  expect([network.conduitIds.slice(-2), network.properties.length.at(-1), sizesOf(network).at(-1)]).toEqual([
    ["5", "lost"],
    50,
    [0.5, 0.5],
  ]);
});

test("water leaves a generated network by an added way", () => {
  const add = { nodes: [{ id: "spring", x: 90, y: 0, z: -9 }], conduits: [{ from: 2, to: "spring" }] };
  const boundaries = [
    { type: "inflow", nodes: [0], value: 0.1 },
    { type: "outfall", nodes: ["spring"] },
  ];
  const model = runToEnd(
    start(modelOf({ generate: { line: { nodes: 3 } }, add }, { boundaries, initial: { steady: true } })),
  );
  expect(model.get_boundary_flows()[1].volume).toBeCloseTo(6, 4);
  expectBalanced(model);
});

test.each([
  [
    { conduits: [{ from: "sump", to: "sprng" }], nodes: [SPRING] },
    /add.conduits\[0\]: in "to", there is no node "sprng". Did you mean "spring"/,
  ],
  [{ conduits: [{ from: "sump", to: "road" }] }, /"road" was left out of the network/],
  [{ nodes: [{ ...SPRING, id: "hill.upper.1" }] }, /add.nodes\[0\]: the network already has a node/],
  [{ nodes: [{ id: "s", x: 0, y: 0 }] }, /add.nodes\[0\]: z of node "s" is empty/],
  [{ conduits: [{ id: 0, from: "sump", to: "pot.2" }] }, /already has a conduit "0"/],
  [{ conduits: [{ from: "sump", to: "pot.2", diameter: -1 }] }, /add.conduits\[0\]: diameter is -1/],
  [{ conduits: [{ from: "sump", to: "pot.2", diamter: 1 }] }, /Did you mean "diameter"/],
  [{ conduits: "gone.csv" }, /add.conduits: gone.csv: there is no file/],
  [{ conduits: 7 }, /add.conduits/],
  [[], /network.add/],
])("%j is refused", (add, reason) => {
  expect(problemsWith(CAVE, { add })).toEqual([expect.stringMatching(reason)]);
});
