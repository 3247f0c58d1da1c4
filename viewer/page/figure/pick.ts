import type { Dataset } from "../../dataset.js";
import type { Place } from "../state.js";
import type { Point } from "./pen.js";

/** How near the pointer must come, px. A marked node wins over the others, and a node over a conduit. */
const REACH = { site: 9, node: 6, conduit: 9 };

/** What lies under a point of the picture. `screen` has x, y and depth for each node. */
export function pick({ network, sites }: Dataset, screen: Float32Array, { x, y }: Point): Place | undefined {
  const { from, to } = network;
  const toNode = (node: number): number => Math.hypot(screen[3 * node] - x, screen[3 * node + 1] - y);
  const toConduit = (conduit: number): number => {
    const startX = screen[3 * from[conduit]];
    const startY = screen[3 * from[conduit] + 1];
    const right = screen[3 * to[conduit]] - startX;
    const down = screen[3 * to[conduit] + 1] - startY;
    const along = ((x - startX) * right + (y - startY) * down) / (right * right + down * down || 1);
    const part = Math.min(Math.max(along, 0), 1);
    return Math.hypot(startX + part * right - x, startY + part * down - y);
  };
  const marked = sites.filter(({ nodes }) => nodes.length < network.x.length).flatMap(({ nodes }) => nodes);
  const node = nearest(marked, toNode, REACH.site) ?? nearest(network.x.keys(), toNode, REACH.node);
  if (node !== undefined) return { location: "node", row: node };
  const conduit = nearest(from.keys(), toConduit, REACH.conduit);
  return conduit === undefined ? undefined : { location: "edge", row: conduit };
}

function nearest(
  rows: Iterable<number>,
  distanceTo: (row: number) => number,
  reach: number,
): number | undefined {
  let found: number | undefined;
  let least = reach;
  for (const row of rows) {
    const distance = distanceTo(row);
    if (distance < least) [found, least] = [row, distance];
  }
  return found;
}
