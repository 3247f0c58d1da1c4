import { listIds } from "../../base/wording.js";
import { Inp } from "../../formats/swmm/inp.js";
import { readSwmmNetwork, type SwmmConduit, type SwmmNetwork } from "../../formats/swmm/network.js";
import type { Problems } from "../common/problems.js";
import type { RawNetwork } from "../common/raw-network.js";
import { Table } from "../common/table.js";
import { complainOf } from "./survey.js";

/** The network of a SWMM file, without its inflows, outfall levels and times. */
export function readSwmmSource(file: string, text: string, problems: Problems): RawNetwork {
  const inp = new Inp(text, complainOf(file, problems));
  const rawNetwork = networkOfSwmm(readSwmmNetwork(inp), file, problems);
  for (const { words } of inp.rows("OUTLETS"))
    inp.lose("[OUTLETS] are no conduits, and are left out", words[0]);
  problems.notes.push(...describeChanges(inp.losses), ...describeChanges(inp.notes));
  problems.notes.push(
    `Only the network is taken from ${file}. "estavelle convert" makes a model of all of it.`,
  );
  return rawNetwork;
}

export function networkOfSwmm(
  { nodes, conduits, profiles }: SwmmNetwork,
  file: string,
  problems: Problems,
): RawNetwork {
  const [x, y, z] = (["x", "y", "z"] as const).map((axis) => Float64Array.from(nodes, (node) => node[axis]));
  const [from, to] = (["from", "to"] as const).map((end) => Int32Array.from(conduits, (each) => each[end]));
  const [nodeIds, conduitIds] = [nodes, conduits].map((rows) => rows.map(({ id }) => id));
  const conduitTable = new SwmmTable(conduits, file, problems);
  return { nodeCount: nodes.length, nodeIds, x, y, z, from, to, conduitIds, conduitTable, profiles };
}

export function describeChanges(changes: Inp["notes"]): string[] {
  return Array.from(changes, ([what, names]) => `${what}: ${listIds("item", [...names])}.`);
}

class SwmmTable extends Table {
  readonly rowCount: number;
  private readonly conduits: readonly SwmmConduit[];
  private readonly file: string;

  constructor(conduits: readonly SwmmConduit[], file: string, problems: Problems) {
    super(problems);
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
