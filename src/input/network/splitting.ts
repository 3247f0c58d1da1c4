import type { NetworkSpec } from "../../model/model-file.js";
import { floorAt, isStructure } from "../../network/fittings.js";
import { allRows, LARGEST_NETWORK, type Network } from "../../network/network.js";
import { pieceCount, type SplitNetwork, splitConduits } from "../../network/split.js";
import type { Problems } from "../common/problems.js";

/** Splits each conduit into as many pieces as the stricter of the two limits needs. */
export function splitAsAsked(network: Network, spec: NetworkSpec, problems: Problems): SplitNetwork {
  const { from, conduitIds, properties } = network;
  const whole = { network, parent: allRows(from.length) };
  if ((spec.max_segment_length ?? spec.max_segment_rise) === undefined) return whole;
  const length = properties.length.map((each, row) => (isStructure(network, row) ? 0 : each));
  const rise = length.map(
    (each, row) => each && Math.abs(floorAt(network, 2 * row + 1) - floorAt(network, 2 * row)),
  );
  const rules = [
    { key: "max_segment_length", extents: length, wording: "of" },
    { key: "max_segment_rise", extents: rise, wording: "that rise" },
  ] as const;
  let pieces = rise.map(() => 1);
  for (const { key, extents, wording } of rules) {
    const most = spec[key];
    if (most === undefined) continue;
    pieces = pieces.map((count, row) => Math.max(count, pieceCount(extents[row], most)));
    const added = pieces.reduce((sum, count) => sum + count - 1, 0);
    const total = Math.max(from.length, network.nodeCount) + added;
    if (!(total <= LARGEST_NETWORK)) {
      const fact = `${most} m would make ${from.length + added} conduits and ${network.nodeCount + added} nodes`;
      problems.add(["network", key], `${fact}; the limit is ${LARGEST_NETWORK}. Use a greater value.`);
      return whole;
    }
    const split = conduitIds.filter((_, row) => pieceCount(extents[row], most) > 1);
    problems.noteAll("conduit", split, `Split into pieces ${wording} at most ${most} m`);
  }
  return splitConduits(network, Int32Array.from(pieces));
}
