import { expect, test } from "vitest";
import { expectWithin, nodesAt, start } from "../support/models.js";

function splitModel(moreNodes = []) {
  return start({
    network: {
      nodes: [...nodesAt([0, 6], [30, 0], [40, 0]), ...moreNodes],
      conduits: [
        { id: "long", from: 0, to: 1, length: 30, width: 2 },
        { id: "short", from: 1, to: 2 },
      ],
      defaults: { shape: "wide", width: 1, manning: 0.03 },
      max_segment_length: 10,
    },
    initial: { depth: 1 },
    boundaries: [{ type: "diffuse", conduits: ["long"], value: 0.001 }],
    time: { end: 60 },
  });
}

test("pieces are appended, the first keeps its place, and all keep their conduit's properties", () => {
  const model = splitModel();
  expect(model.get_node_ids()).toEqual(["0", "1", "2", "long:1", "long:2"]);
  expect(model.get_conduit_ids()).toEqual(["long", "short", "long:1", "long:2"]);
  expect([...model.get_grid_edge_nodes(0)]).toEqual([0, 3, 1, 2, 3, 4, 4, 1]);
  expect([...model.get_grid_z(0)]).toEqual([6, 0, 0, 4, 2]);
  expect(model.get_water_balance().storage).toBe(30 * 2 + 10 * 1);
});

test("a boundary on a split conduit acts on all of its pieces", () => {
  expectWithin(splitModel().get_boundary_flows()[0].rate, 0.03, 1e-12);
});

test("a new id never takes one of the user's", () => {
  const ids = splitModel([{ id: "long:1", x: 0, y: 0, z: 0 }]).get_node_ids();
  expect(ids.slice(3)).toEqual(["long:1", "long:1'", "long:2"]);
});
