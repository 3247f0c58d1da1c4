import { allRows, pickRows } from "../../network/network.js";
import type { Report } from "../common/problems.js";
import type { Layout } from "../common/raw-network.js";
import { Table } from "../common/table.js";

export interface Picking {
  /** The conduits that stay. */
  readonly rows: Int32Array;
  /** For each node, the node that it is merged into, or itself. */
  readonly target: Int32Array;
  /** Completes "it was left out, because …" for a node that is on none of the conduits that stay. */
  whyLeftOut(node: number): string;
}

/** The layout of some conduits and their nodes, in the same order and with the same ids. */
export function pickLayout(layout: Layout, { rows, target, whyLeftOut }: Picking, report: Report): Layout {
  const isUsed = new Uint8Array(layout.nodeCount);
  for (const row of rows) isUsed[target[layout.from[row]]] = isUsed[target[layout.to[row]]] = 1;
  const nodes = allRows(layout.nodeCount).filter((node) => isUsed[node]);
  const place = new Int32Array(layout.nodeCount).fill(-1);
  for (const [index, node] of nodes.entries()) place[node] = index;
  const moved = target.map((node) => place[node]);

  const aliases = new Map<string, number>();
  const leftOut = new Map(layout.leftOut);
  const redirect = (node: number, name: string): void => {
    if (moved[node] < 0) leftOut.set(name, whyLeftOut(target[node]));
    else aliases.set(name, moved[node]);
  };
  layout.aliases?.forEach(redirect);
  for (const [node, id] of layout.nodeIds.entries()) if (!isUsed[node]) redirect(node, id);

  return {
    ...layout,
    nodeCount: nodes.length,
    nodeIds: Array.from(nodes, (node) => layout.nodeIds[node]),
    x: pickRows(layout.x, nodes),
    y: pickRows(layout.y, nodes),
    z: pickRows(layout.z, nodes),
    from: rows.map((row) => moved[layout.from[row]]),
    to: rows.map((row) => moved[layout.to[row]]),
    // A survey's legs have no ids of their own to keep.
    conduitIds: Array.from(rows, (row, index) => (layout.isSurvey ? String(index) : layout.conduitIds[row])),
    conduitTable: new PickedTable(layout.conduitTable, rows, report),
    aliases,
    leftOut,
    entrances: layout.entrances?.map((node) => moved[node]).filter((node) => node >= 0),
    measurements: layout.measurements
      ?.map((measurement) => ({ ...measurement, node: moved[measurement.node] }))
      .filter(({ node }) => node >= 0),
  };
}

/** Some rows of a table, which messages still place where the user wrote them. */
class PickedTable extends Table {
  readonly rowCount: number;
  private readonly whole: Table;
  private readonly rows: Int32Array;

  constructor(whole: Table, rows: Int32Array, report: Report) {
    super(report);
    this.rowCount = rows.length;
    this.whole = whole;
    this.rows = rows;
  }

  cell(row: number, column: string): unknown {
    return this.whole.cell(this.rows[row], column);
  }

  override number(...[row, ...rest]: Parameters<Table["number"]>): number | undefined {
    return this.whole.number(this.rows[row], ...rest);
  }

  place(row: number): ReturnType<Table["place"]> {
    return this.whole.place(this.rows[row]);
  }

  rowName(row: number): string {
    return this.whole.rowName(this.rows[row]);
  }
}
