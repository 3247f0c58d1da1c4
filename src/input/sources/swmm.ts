import { Inp } from "../../formats/swmm/inp.js";
import { readSwmmNetwork, type SwmmConduit, type SwmmNetwork } from "../../formats/swmm/network.js";
import type { Report } from "../common/problems.js";
import type { Layout } from "../common/raw-network.js";
import { Table } from "../common/table.js";
import { complainOf } from "./survey.js";

/** The network of a SWMM file, without its inflows, outfall levels and times. */
export function readSwmmLayout(file: string, text: string, report: Report): Layout {
  const inp = new Inp(text, complainOf(file, report));
  const layout = swmmLayout(readSwmmNetwork(inp), file, report);
  for (const { words } of inp.rows("OUTLETS"))
    inp.note("[OUTLETS] are no conduits, and are left out", words[0]);
  passOnNotes(inp, report);
  report.notes.push(
    `Only the network is taken from ${file}. "estavelle convert" makes a model of all of it.`,
  );
  return layout;
}

export function swmmLayout({ nodes, conduits, profiles }: SwmmNetwork, file: string, report: Report): Layout {
  const [x, y, z] = (["x", "y", "z"] as const).map((axis) => Float64Array.from(nodes, (node) => node[axis]));
  const [from, to] = (["from", "to"] as const).map((end) => Int32Array.from(conduits, (each) => each[end]));
  const [nodeIds, conduitIds] = [nodes, conduits].map((rows) => rows.map(({ id }) => id));
  const conduitTable = new SwmmTable(conduits, file, report);
  return { nodeCount: nodes.length, nodeIds, x, y, z, from, to, conduitIds, conduitTable, profiles };
}

export function passOnNotes(inp: Inp, report: Report): void {
  for (const [what, names] of inp.notes) report.noteAll("item", names, what);
}

class SwmmTable extends Table {
  readonly rowCount: number;
  private readonly conduits: readonly SwmmConduit[];
  private readonly file: string;

  constructor(conduits: readonly SwmmConduit[], file: string, report: Report) {
    super(report);
    this.rowCount = conduits.length;
    this.conduits = conduits;
    this.file = file;
  }

  cell(row: number, column: string): unknown {
    return this.conduits[row]?.[column as keyof SwmmConduit];
  }

  /** What was no number has been reported in the reading. */
  override number(row: number, column: string): number | undefined {
    return this.cell(row, column) as number | undefined;
  }

  place(row: number): string {
    return `${this.file}, ${this.rowName(row)}`;
  }

  rowName(row: number): string {
    return `row ${this.conduits[row].row.line}`;
  }
}
