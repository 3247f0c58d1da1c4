import { show } from "../../base/wording.js";
import type { Path } from "../../formats/document.js";
import type { NetworkSpec } from "../../model/model-file.js";
import { FARTHEST, LARGEST_NETWORK, type Nodes } from "../../network/network.js";
import { type Context, readNamedFile } from "../common/context.js";
import { FileTable } from "../common/file-table.js";
import { IdIndex } from "../common/id-index.js";
import type { Problems } from "../common/problems.js";
import type { RawNetwork } from "../common/raw-network.js";
import { type Columns, InlineTable, type Table } from "../common/table.js";
import { CONDUIT_COLUMNS, NODE_COLUMNS } from "./network-columns.js";

const COLUMNS = { nodes: NODE_COLUMNS, conduits: CONDUIT_COLUMNS };

/** Loggers and GIS programs write this where they have no value. */
export const NO_DATA = -9999;

/**
 * Reads the node and conduit tables. A table that cannot be read counts as empty, so that the other
 * is still checked; a conduit's unknown end is −1. `filePath` is the key that led to both files, if one did.
 */
export function readTables(spec: NetworkSpec, context: Context, filePath?: Path): RawNetwork {
  const { problems } = context;
  const nodeTable = openNetworkTable("nodes", spec, context, filePath);
  const conduitTable = openNetworkTable("conduits", spec, context, filePath);
  const nodeIndex = new IdIndex("node");
  const nodes = readNodes(nodeTable, nodeIndex, spec.clean === true);
  const [from, to] = [0, 1].map(() => new Int32Array(conduitTable.rowCount));
  const conduitIndex = new IdIndex("conduit");
  const conduitIds = Array.from(from, (_, row) => {
    from[row] = readEnd(
      conduitTable,
      row,
      "from",
      nodes.nodeIds.length > 0 ? nodeIndex : undefined,
      problems,
    );
    to[row] = readEnd(conduitTable, row, "to", nodes.nodeIds.length > 0 ? nodeIndex : undefined, problems);
    return readConduitId(conduitTable, row, conduitIndex);
  });
  return { ...nodes, nodeCount: nodeTable.rowCount, from, to, conduitIds, conduitTable };
}

function openNetworkTable(
  key: "nodes" | "conduits",
  spec: NetworkSpec,
  context: Context,
  filePath?: Path,
): Table {
  const { problems } = context;
  const path = filePath ?? ["network", key];
  const source = spec[key];
  if (source === undefined) {
    const remedy = 'Name a table file or list the rows, or use "file" for a survey, or "generate".';
    problems.add(["network"], `"${key}" is missing. ${remedy}`);
  }
  const table = source === undefined ? undefined : openTable(source, path, COLUMNS[key], context);
  if (table?.rowCount === 0)
    problems.add(path, "the table has no rows. A network needs a conduit and its nodes.");
  return table ?? new InlineTable([], path, COLUMNS[key], problems);
}

/** Undefined for a table that has been reported as a whole. */
export function openTable(
  source: string | readonly unknown[],
  path: Path,
  columns: Columns,
  context: Context,
): Table | undefined {
  const { problems, soundness } = context;
  let table: Table | undefined;
  if (Array.isArray(source)) {
    table = new InlineTable(source, path, columns, problems);
  } else if (typeof source === "string" && soundness.isSound(...path)) {
    table = readNamedFile(context, path, source, (bytes) => new FileTable(source, bytes, columns, problems));
  }
  if (!table || table.rowCount <= LARGEST_NETWORK) return table;
  problems.add(path, `the table has ${table.rowCount} rows; the limit is ${LARGEST_NETWORK}.`);
  return undefined;
}

/** A row that repeats an id at the same place passes if cleaning is to merge it. */
export function readNodes(table: Table, index: IdIndex, willClean: boolean): Nodes {
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(table.rowCount));
  const nodeIds = Array.from(x, (_, row) => {
    const id = table.id(row, "id", true);
    const owner = `node ${show(id ?? "")}`;
    x[row] = readCoordinate(table, row, "x", owner);
    y[row] = readCoordinate(table, row, "y", owner);
    z[row] = readCoordinate(table, row, "z", owner);
    const earlier = id === undefined ? undefined : index.add(id, row);
    if (id === undefined || earlier === undefined) return id ?? "";
    const isRepeat = x[row] === x[earlier] && y[row] === y[earlier] && z[row] === z[earlier];
    const remedy = isRepeat
      ? ". Remove one, or set network.clean."
      : ", at another place. Rename or remove one.";
    if (!(isRepeat && willClean)) table.problem(row, alsoThatOf(id, table.rowName(earlier)) + remedy);
    return id;
  });
  return { nodeIds, x, y, z };
}

function readCoordinate(table: Table, row: number, axis: string, owner: string): number {
  const value = table.number(row, axis, owner);
  if (value === undefined || Math.abs(value) > FARTHEST || (axis === "z" && value === NO_DATA)) {
    table.problem(row, `${axis} of ${owner} is ${show(value)}. Give its coordinate in metres.`);
    return Number.NaN;
  }
  return value;
}

export function readConduitId(table: Table, row: number, index: IdIndex, fallback = String(row)): string {
  const id = table.id(row, "id", false) ?? fallback;
  const earlier = index.add(id, row);
  if (earlier !== undefined)
    table.problem(row, `${alsoThatOf(id, table.rowName(earlier))}. Rename or remove one.`);
  return id;
}

function alsoThatOf(id: string, rowName: string): string {
  return `the id ${show(id)} is also that of ${rowName}`;
}

export function readEnd(
  table: Table,
  row: number,
  column: string,
  nodes: Pick<IdIndex, "find" | "describeMissing"> | undefined,
  problems: Problems,
): number {
  const id = table.id(row, column, true);
  if (id === undefined || nodes === undefined) return -1;
  const node = nodes.find(id);
  if (node === undefined) table.problem(row, `in "${column}", ${nodes.describeMissing(id, problems)}`);
  return node ?? -1;
}
