import type { NetworkSpec } from "../../model/model-file.js";
import { extent, median } from "../../network/statistics.js";
import type { Problems } from "../common/problems.js";
import type { RawNetwork } from "../common/raw-network.js";

/** In degrees, a shot of 500 m and one of 10 km. In metres, shots of 5 mm and 10 cm. */
const RUN = { surely: 0.005, perhaps: 0.1 };

/**
 * Refuses longitude and latitude, from which every length would be wrong. It is only a note where
 * a very small network in metres could look the same, or where the model expects that or gives the lengths.
 */
export function refuseDegrees(rawNetwork: RawNetwork, spec: NetworkSpec, problems: Problems): void {
  const verdict = judgeDegrees(rawNetwork);
  if (!verdict) return;
  const { nodeIds, x, y, from, conduitTable } = rawNetwork;
  const fact = `coordinates look like degrees (node ${nodeIds[0]} is at ${x[0]}, ${y[0]})`;
  const remedy = "Project them to metres, such as UTM.";
  const isMeant =
    (spec.min_length ?? spec.defaults?.length) !== undefined ||
    from.every((_, row) => conduitTable.cell(row, "length") !== undefined);
  if (verdict === "perhaps" || isMeant) {
    problems.notes.unshift(`The ${fact}, and if so any length taken from them is wrong. ${remedy}`);
  } else {
    const place = spec.file ?? (typeof spec.nodes === "string" ? spec.nodes : ["network", "nodes"]);
    problems.add(place, `its ${fact}. ${remedy} If they are metres, set network.min_length.`);
  }
}

/**
 * Degrees are within their range, have tiny shots, and lie far from the origin for their spread, or have
 * heights out of all proportion to it. Plumb shots have no run in either unit.
 */
function judgeDegrees({ x, y, z, from, to }: RawNetwork): "surely" | "perhaps" | undefined {
  const ranges = [x, y, z].map(extent);
  const [reachX, reachY] = ranges.map(([least, greatest]) => Math.max(-least, greatest));
  const [spanX, spanY, relief] = ranges.map(([least, greatest]) => greatest - least);
  const [reach, span] = [Math.max(reachX, reachY), Math.max(spanX, spanY)];
  if (!(reach <= 360 && Math.min(reachX, reachY) <= 90 && span < 2)) return undefined;
  const runs = Float64Array.from(from, (node, row) =>
    Math.hypot(x[to[row]] - x[node], y[to[row]] - y[node]),
  ).filter((run) => run > 0);
  const run = median(runs);
  const isFar = reach > Math.max(1, 10 * span);
  if (isFar && run < RUN.surely && runs.length > from.length / 2) return "surely";
  return (isFar && run < RUN.perhaps) || (relief > 100 * span && run < RUN.surely) ? "perhaps" : undefined;
}
