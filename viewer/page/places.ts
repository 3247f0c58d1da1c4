import type { Cave } from "../dataset.js";
import type { Place } from "./state.js";

export function nameOf({ nodeIds, conduitIds }: Cave, { location, row }: Place): string {
  return location === "node" ? `Node ${nodeIds[row]}` : `Conduit ${conduitIds[row]}`;
}

/** The node itself, or the two ends of the conduit. */
export function nodesOf({ from, to }: Cave, { location, row }: Place): number[] {
  return location === "node" ? [row] : [from[row], to[row]];
}

/** Up to `most` rows whose id holds the text, in any case: first the exact one, then those that start so. */
export function searchIds(ids: readonly string[], text: string, most: number): number[] {
  const wanted = text.trim().normalize();
  const loosely = wanted.toLowerCase();
  const ranks: number[][] = [[], [], [], []];
  for (let row = 0; row < ids.length && wanted; row++) {
    const id = ids[row].normalize();
    const at = id.toLowerCase().indexOf(loosely);
    if (at >= 0) ranks[id === wanted ? 0 : id.length === wanted.length ? 1 : at === 0 ? 2 : 3].push(row);
  }
  return ranks.flat().slice(0, most);
}
