import { join } from "node:path";
import { expect, test } from "vitest";
import { loadModel } from "../../src/input/load.js";
import { readNetworkFile } from "../../src/input/network/network-file.js";
import { describeNetwork } from "../../src/network/describe.js";
import { DATA, HAS_DATA, NO_DATA } from "../support/data-folder.mjs";
import { expectBalanced, runToEnd, start, sum } from "../support/models.js";
import { legsOf, modelOf, pointsOf, sizesOf } from "../support/surveys.js";

if (!HAS_DATA) console.warn(`The real surveys are skipped: ${NO_DATA}.`);

const cave = (path) => join(DATA, "caves", path);
const REVE = "reve-eveille/ReveEveille";

// The counts are those listed with the data. Compass's length is that of its four shots, from feet.
test.for([
  { file: "sakany/Sakany_nodes.dat", counts: [1716, 1784, 7474.8] },
  { file: "sakany/Sakany_edges.csv", counts: [1716, 1784, 7474.8] },
  { file: "monachou/Monachou.pl", counts: [251, 258, 719.4] },
  {
    file: "migovec/Migovec_node_pos.csv",
    counts: [6973, 7014, 45508.9],
    sizes: "migovec/Migovec_node_csdim.csv",
  },
  { file: `${REVE}_clean_plot3d.3d`, counts: [78, 77, 330.6] },
  { file: `${REVE}_node_pos.csv`, counts: [78, 77, 330.6], sizes: `${REVE}_node_csdim.csv` },
  { file: "compass/simple.plt", counts: [5, 4, 8.8] },
])(
  "$file has its listed counts, and takes a storm",
  { timeout: 60_000 },
  ({ file, counts, sizes }, { skip }) => {
    skip(!HAS_DATA, NO_DATA);
    const { nodes, conduits, total_length, components } = describeNetwork(
      readNetworkFile(cave(file)).rawNetwork,
    );
    expect([nodes, conduits, Number(total_length.toFixed(1)), components]).toEqual([...counts, 1]);
    const storm = { times: [0, 3600, 7200], values: [0, 0.5, 0] };
    const boundaries = [
      {
        type: "inflow",
        nodes: { dead_ends: true, highest: 3, except: { lowest: 1 } },
        split: true,
        value: storm,
      },
      { type: "outfall", nodes: { lowest: 1 } },
    ];
    const network = {
      file: cave(file),
      ...(sizes && { node_sections: cave(sizes), defaults: { roughness: 0.03 } }),
    };
    const model = runToEnd(start(modelOf(network, { boundaries, time: { end: 7200 } })));
    expect(model.get_boundary_flows()[1].volume + sum(model.get_value("volume"))).toBeCloseTo(1800, 4);
    expectBalanced(model);
  },
);

test("Rêve Eveillé is the same from its .3d as from its tables, sections included", ({ skip }) => {
  skip(!HAS_DATA, NO_DATA);
  const [binary, tables] = ["clean_plot3d.3d", "edges.csv"].map((ending) => {
    const files = { file: cave(`${REVE}_${ending}`), node_sections: cave(`${REVE}_node_csdim.csv`) };
    const { network } = loadModel(modelOf({ ...files, splay_sizes: false }));
    const named = { ...network, nodeIds: network.nodeIds.map((id) => id.replace("ReveEveille.plot.", "")) };
    const sizes = sizesOf(network);
    return [
      pointsOf(named),
      Object.fromEntries(legsOf(named).map((leg, row) => [leg.split("-").sort(), sizes[row]])),
    ];
  });
  expect(binary).toEqual(tables);
});
