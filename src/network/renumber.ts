import { turnFittings } from "./fittings.js";
import {
  allRows,
  type ConduitProperties,
  type Graph,
  type Network,
  pickProperties,
  pickRows,
} from "./network.js";

/** Where the rows of the user's tables went in a renumbered network. */
export interface Numbering {
  /** The new index of each node. */
  readonly node: Int32Array;
  /** The new index of each conduit. */
  readonly conduit: Int32Array;
  /** For each of the user's conduits, −1 if it was turned round, else 1. */
  readonly direction: Int8Array;
}

/**
 * Renumbers the nodes as `orderNodes` says, and sorts the conduits to match, each pointing to its
 * later node. Ties go by position and size, never by row, so the order of the user's rows and the
 * direction of their conduits have no effect on the result.
 */
export function renumber(
  given: Network,
  orderNodes: (graph: Graph) => Int32Array,
): { network: Network; numbering: Numbering } {
  const { x, y, z, nodeIds, nodeCount } = given;
  const byPosition = allRows(nodeCount).sort(
    (a, b) => x[a] - x[b] || y[a] - y[b] || z[a] - z[b] || (nodeIds[a] < nodeIds[b] ? -1 : 1),
  );
  const nodeRows = orderNodes(sortConduits(given, invert(byPosition)).graph).map((k) => byPosition[k]);
  const node = invert(nodeRows);
  const { graph, rows } = sortConduits(given, node);
  const conduit = invert(rows);
  let orderedIds: string[] | undefined;
  return {
    network: {
      ...graph,
      // Only messages need these, so they take no memory until then.
      get nodeIds() {
        orderedIds ??= Array.from(invert(node), (row) => nodeIds[row]);
        return orderedIds;
      },
      get conduitIds() {
        return Array.from(invert(conduit), (row) => given.conduitIds[row]);
      },
      get x() {
        return pickRows(x, invert(node));
      },
      get y() {
        return pickRows(y, invert(node));
      },
      z: pickRows(z, nodeRows),
      properties: pickProperties(pointedToLater(given, node), rows),
    },
    numbering: {
      node,
      conduit,
      direction: Int8Array.from(given.from, (start, row) => (node[start] > node[given.to[row]] ? -1 : 1)),
    },
  };
}

function pointedToLater({ properties, from, to }: Network, index: Int32Array): ConduitProperties {
  const { fittings } = properties;
  if (!fittings) return properties;
  return { ...properties, fittings: turnFittings(fittings, (k) => index[from[k]] > index[to[k]]) };
}

function sortConduits(given: Network, index: Int32Array): { graph: Graph; rows: Int32Array } {
  const early = given.from.map((node, row) => Math.min(index[node], index[given.to[row]]));
  const late = given.from.map((node, row) => Math.max(index[node], index[given.to[row]]));
  const { length, shape, width, height, manning, roughness, profile, taper, fittings } = pointedToLater(
    given,
    index,
  );
  const others = [profile, taper, ...Object.values(fittings ?? {})].filter((values) => values !== undefined);
  const tieBreakers = [length, shape, width, height, manning, roughness, ...others];
  const byProperties = (a: number, b: number): number =>
    tieBreakers.reduce((order, values) => order || orderOf(values[a], values[b]), 0);
  const rows = allRows(early.length).sort(
    (a, b) => early[a] - early[b] || late[a] - late[b] || byProperties(a, b),
  );
  const from = rows.map((row) => early[row]);
  const to = rows.map((row) => late[row]);
  return { graph: { nodeCount: given.nodeCount, from, to }, rows };
}

/** NaN, for a property that is not given, comes last. */
function orderOf(a: number, b: number): number {
  return a - b || Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

export function invert(permutation: Int32Array): Int32Array {
  const inverse = new Int32Array(permutation.length);
  permutation.forEach((row, index) => {
    inverse[row] = index;
  });
  return inverse;
}

/** What an array is indexed by. A "directed" value changes sign with its conduit's direction. */
export type Location = "node" | "conduit" | "directed";

/** An array in the new numbering. */
export interface LocatedArray {
  readonly location: Location;
  readonly values: Float64Array;
}

/** Copies an array into `rows`, in the order and direction of the user's tables. */
export function toGivenRows(
  numbering: Numbering,
  { location, values }: LocatedArray,
  rows: Float64Array,
): Float64Array {
  const index = location === "node" ? numbering.node : numbering.conduit;
  if (location === "directed") gatherSigned(values, index, numbering.direction, rows);
  else gather(values, index, rows);
  return rows;
}

// Adding 0 turns −0 into 0.
function gather(values: Float64Array, index: Int32Array, rows: Float64Array): void {
  for (let row = 0; row < index.length; row++) rows[row] = values[index[row]] + 0;
}

function gatherSigned(values: Float64Array, index: Int32Array, signs: Int8Array, rows: Float64Array): void {
  for (let row = 0; row < index.length; row++) rows[row] = signs[row] * values[index[row]] + 0;
}

export function fromGivenRows(
  numbering: Numbering,
  rows: Float64Array,
  { location, values }: LocatedArray,
): void {
  const index = location === "node" ? numbering.node : numbering.conduit;
  for (let row = 0; row < index.length; row++) {
    values[index[row]] = location === "directed" ? numbering.direction[row] * rows[row] : rows[row];
  }
}
