import { show } from "../../base/wording.js";
import type { NetworkSpec } from "../../model/model-file.js";
import { allRows } from "../../network/network.js";
import type { Context } from "../common/context.js";
import { IdIndex } from "../common/id-index.js";
import type { Problems } from "../common/problems.js";
import type { RawNetwork } from "../common/raw-network.js";
import { InlineTable, RowsOfTables, type Table } from "../common/table.js";
import { NodeIndex } from "../selection/node-index.js";
import { CONDUIT_COLUMNS, NODE_COLUMNS } from "../sources/network-columns.js";
import { openTable, readConduitId, readEnd, readNodes } from "../sources/tables.js";

const PATH = ["network", "add"];

/** Joins the rows of `network.add` to a network, after its own. Their conduits may name any of its stations. */
export function addRows(
  base: RawNetwork,
  spec: NonNullable<NetworkSpec["add"]>,
  context: Context,
): RawNetwork {
  const { problems } = context;
  const [nodeTable, conduitTable] = (["nodes", "conduits"] as const).map((key) => {
    const [path, columns] = [[...PATH, key], key === "nodes" ? NODE_COLUMNS : CONDUIT_COLUMNS];
    return openTable(spec[key] ?? [], path, columns, context) ?? new InlineTable([], path, columns, problems);
  });
  const nodes = readNodes(nodeTable, new IdIndex("node"), false);
  refuseTakenIds(base, nodes.nodeIds, nodeTable);
  const nodeIds = [...base.nodeIds, ...nodes.nodeIds];
  const leftOut = new Map(base.leftOut);
  for (const id of nodes.nodeIds) leftOut.delete(id);
  const index = new NodeIndex(nodeIds, { ...base, leftOut });
  const rows = allRows(conduitTable.rowCount);
  const [from, to] = (["from", "to"] as const).map((end) =>
    rows.map((row) => readEnd(conduitTable, row, end, index, problems)),
  );
  const takenIds = new IdIndex("conduit", base.conduitIds);
  const ownIds = new IdIndex("conduit");
  const conduitIds = Array.from(rows, (row) => {
    const id = readConduitId(conduitTable, row, ownIds, `added-${row + 1}`);
    if (takenIds.find(id) !== undefined)
      conduitTable.problem(row, `the network already has a conduit ${show(id)}. Give another id.`);
    return id;
  });
  noteAdded(nodes.nodeIds, conduitIds, problems);
  const [x, y, z] = (["x", "y", "z"] as const).map((axis) =>
    Float64Array.from([...base[axis], ...nodes[axis]]),
  );
  const count = base.from.length;
  return {
    ...base,
    nodeCount: nodeIds.length,
    nodeIds,
    x,
    y,
    z,
    from: Int32Array.from([...base.from, ...from]),
    to: Int32Array.from([...base.to, ...to]),
    conduitIds: [...base.conduitIds, ...conduitIds],
    conduitTable: new RowsOfTables(
      count + rows.length,
      (row) => (row < count ? [base.conduitTable, row] : [conduitTable, row - count]),
      problems,
    ),
    leftOut,
    addedCount: rows.length,
  };
}

function refuseTakenIds(base: RawNetwork, ids: readonly string[], table: Table): void {
  const index = new NodeIndex(base.nodeIds, { aliases: base.aliases });
  ids.forEach((id, row) => {
    if (index.find(id) === undefined) return;
    table.problem(
      row,
      `the network already has a node ${show(id)}. Remove this row to use that node, or give another id.`,
    );
  });
}

function noteAdded(nodeIds: readonly string[], conduitIds: readonly string[], problems: Problems): void {
  problems.noteAll("node", nodeIds, "Joined to the network by network.add");
  problems.noteAll("conduit", conduitIds, "Joined to the network by network.add");
}
