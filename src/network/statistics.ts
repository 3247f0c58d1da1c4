import type { Network } from "./network.js";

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
