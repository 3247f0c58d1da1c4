import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../support/files.js";
import { nodesAt, refusal, start } from "../support/models.js";

const model = (initial, more = {}) => ({
  network: {
    nodes: nodesAt([0, 4], [10, 2], [20, 0]),
    conduits: [
      { id: "a", from: 0, to: 1 },
      { id: "b", from: 1, to: 2 },
    ],
    defaults: { diameter: 1, manning: 0.03, length: 10 },
    ...more,
  },
  initial,
  time: { end: 1 },
});
const flowOf = (config) => ["depth", "discharge"].map((name) => [...start(config).get_value(name)]);

test.each([
  [{ depth: Float64Array.of(0.5, 0.25, 3), discharge: 0.125 }, [0.5, 0.25, 3], [0.125, 0.125]],
  [{ head: [1, 3, 3], discharge: [0, -0.5] }, [0, 1, 3], [0, -0.5]],
  [{ depth: 1, nodes: [{ id: 2, head: 5 }], conduits: [{ id: "b", discharge: 2 }] }, [1, 1, 5], [0, 2]],
])("%j", (initial, depths, discharges) => {
  expect(flowOf(model(initial))).toEqual([depths, discharges]);
});

test("tables may be files", () => {
  const folder = folderWith({
    "model.json": model({ nodes: "levels.csv", conduits: "flows.csv" }),
    "levels.csv": "Station;Depth;Head\r\n0;0,5;\r\n1;;2,25\r\n",
    "flows.csv": "id,Q\na,0.125\n",
  });
  expect(flowOf(join(folder, "model.json"))).toEqual([
    [0.5, 0.25, 0],
    [0.125, 0],
  ]);
});

test("the pieces of a split conduit follow its ends", () => {
  const split = model({ depth: [1, 2, 1], discharge: [0.5, 0.25] }, { max_segment_length: 5 });
  expect(flowOf(split)).toEqual([
    [1, 2, 1, 1.5, 1.5],
    [0.5, 0.25, 0.5, 0.25],
  ]);
});

test("a discharge without water gets a note", () => {
  expect(start(model({ discharge: 1 })).get_notes()).toEqual([
    expect.stringMatching(/Starts at rest.*\(a, b\)/),
  ]);
});

test.each([
  [{ depth: [1, 2] }, /initial.depth: it has 2 values for 3 nodes/],
  [{ nodes: [{ id: 7, depth: 1 }] }, /nodes\[0\]: there is no node "7"/],
  [{ nodes: [{ id: 1, depth: 1, head: 3 }] }, /either a depth or a head/],
  [{ nodes: [{ id: 1, depth: -1 }] }, /depth is -1/],
  [
    {
      nodes: [
        { id: 1, depth: 1 },
        { id: 1, depth: 2 },
      ],
    },
    /"1" is also in nodes\[0\]/,
  ],
  [{ conduits: [{ id: "a" }] }, /discharge is empty/],
])("%j is refused", (initial, message) => {
  expect(refusal("invalid_model", () => start(model(initial))).message).toMatch(message);
});
