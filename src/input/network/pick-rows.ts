import { allRows, pickRows } from "../../network/network.js";
import type { Problems } from "../common/problems.js";
import type { RawNetwork } from "../common/raw-network.js";
import { RowsOfTables } from "../common/table.js";

export interface Picking {
  /** The conduits that stay. */
  readonly rows: Int32Array;
  /** For each node, the node that it is merged into, or itself. */
  readonly target: Int32Array;
  /** Completes "it was left out, because …" for a node that is on none of the conduits that stay. */
  whyLeftOut(node: number): string;
}

/** The raw network of some conduits and their nodes, in the same order and with the same ids. */
export function pickNetworkRows(
  rawNetwork: RawNetwork,
  { rows, target, whyLeftOut }: Picking,
  problems: Problems,
): RawNetwork {
  const isUsed = new Uint8Array(rawNetwork.nodeCount);
  for (const row of rows) isUsed[target[rawNetwork.from[row]]] = isUsed[target[rawNetwork.to[row]]] = 1;
  const nodes = allRows(rawNetwork.nodeCount).filter((node) => isUsed[node]);
  const place = new Int32Array(rawNetwork.nodeCount).fill(-1);
  for (const [index, node] of nodes.entries()) place[node] = index;
  const moved = target.map((node) => place[node]);

  const aliases = new Map<string, number>();
  const leftOut = new Map(rawNetwork.leftOut);
  const redirect = (node: number, name: string): void => {
    if (moved[node] < 0) leftOut.set(name, whyLeftOut(target[node]));
    else aliases.set(name, moved[node]);
  };
  rawNetwork.aliases?.forEach(redirect);
  for (const [node, id] of rawNetwork.nodeIds.entries()) if (!isUsed[node]) redirect(node, id);

  const firstAdded = rawNetwork.from.length - (rawNetwork.addedCount ?? 0);
  return {
    ...rawNetwork,
    nodeCount: nodes.length,
    nodeIds: Array.from(nodes, (node) => rawNetwork.nodeIds[node]),
    x: pickRows(rawNetwork.x, nodes),
    y: pickRows(rawNetwork.y, nodes),
    z: pickRows(rawNetwork.z, nodes),
    from: rows.map((row) => moved[rawNetwork.from[row]]),
    to: rows.map((row) => moved[rawNetwork.to[row]]),
    // A survey's legs have no ids of their own to keep.
    conduitIds: Array.from(rows, (row, index) =>
      rawNetwork.isSurvey && row < firstAdded ? String(index) : rawNetwork.conduitIds[row],
    ),
    conduitTable: new RowsOfTables(rows.length, (row) => [rawNetwork.conduitTable, rows[row]], problems),
    addedCount: rows.filter((row) => row >= firstAdded).length,
    aliases,
    leftOut,
    entrances: rawNetwork.entrances?.map((node) => moved[node]).filter((node) => node >= 0),
    measurements: rawNetwork.measurements
      ?.map((measurement) => ({ ...measurement, node: moved[measurement.node] }))
      .filter(({ node }) => node >= 0),
  };
}
