import { listIds } from "../../base/wording.js";
import type { ConduitSizes, StationSizes } from "../../network/station-sizes.js";
import { straightDistance } from "../../network/topology.js";
import type { RawNetwork } from "../common/raw-network.js";

const NONE = "No passage size was measured, by LRUD or splays: 0% of the length has a measured size";

interface Filling {
  readonly conduits: ConduitSizes;
  /** m */
  readonly reach: number;
}

/**
 * Notes on what share of the length has measured sizes. Each station stands for half of each of its conduits,
 * and a width or a height alone counts half.
 * Without a `filling`, as when there is no model yet, they leave open where the other sizes come from.
 */
export function describeSizeShare(
  rawNetwork: RawNetwork,
  measured: StationSizes,
  filling?: Filling,
): string[] {
  const { nodeIds, from, to, conduitTable, measurements = [] } = rawNetwork;
  const [own, filled, rest] = [0, 1, 2].map(() => ({ length: 0, nodes: new Set<number>() }));
  from.forEach((_, row) => {
    const has = (column: string): boolean => conduitTable.cell(row, column) !== undefined;
    const hasOwn = has("diameter") || has("shape") || (has("width") && has("height"));
    for (const size of ["width", "height"] as const) {
      const isSized = !filling || filling.conduits[size][row] > 0;
      for (const node of [from[row], to[row]]) {
        const source =
          hasOwn || (isSized && measured[size][node] > 0) ? own : filling && isSized ? filled : rest;
        source.length += straightDistance(rawNetwork, row) / 4;
        source.nodes.add(node);
      }
    }
  });
  if (own.nodes.size + filled.nodes.size === 0) return [`${NONE}, and network.defaults give all.`];
  const percent = ({ length }: typeof own): string => {
    const share = (100 * length) / (own.length + filled.length + rest.length) || 0;
    // Rounding must hide neither a little nor a little less than all.
    if (share > 0 && share < 1) return `${Number(share.toPrecision(1))}%`;
    return `${share < 100 - 1e-9 ? Math.min(99, Math.round(share)) : 100}%`;
  };
  const list = ({ nodes }: typeof own): string =>
    listIds(
      "node",
      [...nodes].sort((a, b) => a - b).map((node) => nodeIds[node]),
    );
  const splayed = measurements.filter(
    ({ isFromSplays, width, height }) => isFromSplays && (width > 0 || height > 0),
  );
  const splays =
    splayed.length > 0 ? `, with splays at ${splayed.length} station${splayed.length > 1 ? "s" : ""}` : "";
  const gaps =
    filled.nodes.size > 0
      ? ` On ${percent(filled)} they are filled in along the passages: ${list(filled)}.`
      : "";
  const notes = [`Sizes are measured on ${percent(own)} of the length${splays}.${gaps}`];
  if (filling && rest.nodes.size > 0) {
    const where =
      filling.reach < Infinity ? `passage within ${filling.reach} m (network.size_reach)` : "part";
    notes.push(
      `On ${percent(rest)} of the length no size was measured in the same ${where}, so the defaults apply: ${list(rest)}.`,
    );
  }
  return notes;
}
