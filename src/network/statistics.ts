import type { Graph, Network, Nodes } from "./network.js";

/** Rise over run beyond which the flow equations, which assume gentle slopes, are only approximate. */
export const STEEP_SLOPE = 0.1;

export function extent(values: Float64Array): [least: number, greatest: number] {
  return [
    values.reduce((least, value) => Math.min(least, value), Infinity),
    values.reduce((most, value) => Math.max(most, value), -Infinity),
  ];
}

export function median(values: Float64Array): number {
  const sorted = values.toSorted();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The length of the conduits that are steeper than `STEEP_SLOPE`, m. The run follows from length and rise. */
export function steepLength(
  { from, to, z }: Pick<Network, "from" | "to" | "z">,
  lengths: Float64Array,
): number {
  const steepSine = (STEEP_SLOPE / Math.hypot(1, STEEP_SLOPE)) * (1 + 1e-9);
  return lengths.reduce(
    (sum, length, row) => sum + (Math.abs(z[to[row]] - z[from[row]]) > steepSine * length ? length : 0),
    0,
  );
}

/**
 * Whether x and y seem to be longitude and latitude: in their range, with a typical shot under 0.005 (500 m),
 * and either far from the origin for their spread, or with heights out of all proportion to it.
 */
export function looksLikeDegrees({ x, y, z, from, to }: Graph & Nodes): boolean {
  const ranges = [x, y, z].map(extent);
  const [reachX, reachY] = ranges.map(([least, greatest]) => Math.max(-least, greatest));
  const [spanX, spanY, relief] = ranges.map(([least, greatest]) => greatest - least);
  const [reach, span] = [Math.max(reachX, reachY), Math.max(spanX, spanY)];
  if (!(reach <= 360 && Math.min(reachX, reachY) <= 90 && span < 2)) return false;
  const runs = Float64Array.from(from, (node, row) => Math.hypot(x[to[row]] - x[node], y[to[row]] - y[node]));
  return median(runs.filter((run) => run > 0)) < 0.005 && Math.max(reach / 10, relief / 100) > span;
}
