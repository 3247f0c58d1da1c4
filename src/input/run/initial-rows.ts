import { show } from "../../base/wording.js";
import type { InitialSpec } from "../../model/model-file.js";
import type { Network } from "../../network/network.js";
import type { SplitNetwork } from "../../network/split.js";
import { type Context, readNamedFile } from "../common/context.js";
import { FileTable } from "../common/file-table.js";
import { IdIndex } from "../common/id-index.js";
import type { Stations } from "../common/raw-network.js";
import { type Columns, InlineTable, type Table } from "../common/table.js";
import { NodeIndex } from "../selection/node-index.js";
import { NO_DATA } from "../sources/tables.js";

/** By row; NaN where the user gave nothing. */
export type GivenFlow = Readonly<Record<"depth" | "head" | "discharge", Float64Array>>;

const COLUMNS: Record<"nodes" | "conduits", Columns> = {
  nodes: {
    required: ["id"],
    known: { id: ["node", "node_id", "name", "station"], depth: [], head: ["level"] },
  },
  conduits: {
    required: ["id", "discharge"],
    known: { id: ["conduit", "conduit_id"], discharge: ["flow", "q"] },
  },
};

/** Puts the rows of `initial.nodes` and `initial.conduits` into `given`. */
export function readInitialTables(
  spec: InitialSpec,
  network: Network & Stations,
  given: GivenFlow,
  context: Context,
): void {
  forEachRow("nodes", spec, network, context, (table, row, node) => {
    const [depth, head] = [table.number(row, "depth"), table.number(row, "head")];
    if ((depth === undefined) === (head === undefined)) table.problem(row, "give either a depth or a head.");
    else if (depth !== undefined && depth < 0)
      table.problem(row, `depth is ${depth}; it must be at least 0 m.`);
    else if (head === NO_DATA)
      table.problem(row, `head is ${head}, which marks missing data. Remove the row.`);
    given.depth[node] = depth ?? Number.NaN;
    given.head[node] = head ?? Number.NaN;
  });
  forEachRow("conduits", spec, network, context, (table, row, conduit) => {
    const discharge = table.number(row, "discharge");
    if (discharge === undefined || discharge === NO_DATA)
      table.problem(row, `discharge is ${show(discharge)}. Give it in m³/s, or remove the row.`);
    given.discharge[conduit] = discharge ?? Number.NaN;
  });
}

function forEachRow(
  key: "nodes" | "conduits",
  spec: InitialSpec,
  network: Network & Stations,
  context: Context,
  visit: (table: Table, row: number, target: number) => void,
): void {
  const { problems } = context;
  const source = spec[key];
  const path = ["initial", key];
  const table =
    typeof source === "string"
      ? readNamedFile(context, path, source, (bytes) => new FileTable(source, bytes, COLUMNS[key], problems))
      : source && new InlineTable(source, path, COLUMNS[key], problems);
  if (!table) return;
  const index =
    key === "nodes" ? new NodeIndex(network.nodeIds, network) : new IdIndex("conduit", network.conduitIds);
  const rowOf = new Map<number, number>();
  for (let row = 0; row < table.rowCount; row++) {
    const id = table.id(row, "id", true);
    if (id === undefined) continue;
    const target = index.find(id);
    const earlier = rowOf.get(target ?? -1);
    if (target === undefined) table.problem(row, index.describeMissing(id, problems));
    else if (earlier !== undefined)
      table.problem(row, `${show(id)} is also in ${table.rowName(earlier)}. Remove one.`);
    else visit(table, row, target);
    if (target !== undefined) rowOf.set(target, row);
  }
}

/**
 * Pieces take their conduit's discharge. The nodes between them take a level in line with its ends, if
 * both are given. Where one end is dry, the other's pool reaches into the conduit as far as its level does.
 */
export function spreadOverPieces(
  { depth, head, discharge }: GivenFlow,
  { network, parent }: SplitNetwork,
): void {
  const { from, to, z } = network;
  const headAt = (node: number): number => (Number.isNaN(head[node]) ? z[node] + depth[node] : head[node]);
  for (let first = parent.findIndex((whole, row) => whole !== row); first > 0 && first < parent.length; ) {
    const whole = parent[first];
    let last = first;
    while (parent[last + 1] === whole) last++;
    const [start, end] = [from[whole], to[last]];
    const [low, high] = headAt(start) < headAt(end) ? [start, end] : [end, start];
    for (let piece = first; piece <= last; piece++) {
      const node = from[piece];
      if (Number.isNaN(discharge[piece])) discharge[piece] = discharge[whole];
      if (!Number.isNaN(headAt(node))) continue;
      const share = (piece - first + 1) / (last - first + 2);
      head[node] =
        headAt(high) <= z[high] ? headAt(low) : headAt(start) + share * (headAt(end) - headAt(start));
    }
    first = last + 1;
  }
}
