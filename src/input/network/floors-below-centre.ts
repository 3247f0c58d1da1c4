import type { ConduitProperties } from "../../network/network.js";
import type { StationSizes } from "../../network/station-sizes.js";
import type { Problems } from "../common/problems.js";
import type { RawNetwork } from "../common/raw-network.js";

/**
 * The floor below each node of a centre line: the surveyed distance down, else half the station's height,
 * else half the mean height of its closed conduits. An open channel has no centre, and stays where it is.
 */
export function floorsBelow(
  rawNetwork: RawNetwork,
  { height }: ConduitProperties,
  sizes: StationSizes | undefined,
  problems: Problems,
): Float64Array {
  const [sum, count] = [0, 1].map(() => new Float64Array(rawNetwork.nodeCount));
  for (const ends of [rawNetwork.from, rawNetwork.to]) {
    ends.forEach((node, row) => {
      if (height[row] === Infinity) return;
      sum[node] += height[row];
      count[node]++;
    });
  }
  const drops = sum.map((total, node) => {
    if (sizes && sizes.down[node] >= 0) return sizes.down[node];
    return (sizes?.height[node] || total / count[node] || 0) / 2;
  });
  const most = Number(drops.reduce((greatest, drop) => Math.max(greatest, drop), 0).toPrecision(3));
  problems.notes.push(`The given z is taken as the centre line, so the floors are up to ${most} m lower.`);
  return rawNetwork.z.map((level, node) => level - drops[node]);
}
