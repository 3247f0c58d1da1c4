import { LENGTH } from "../../../base/quantities.js";
import type { DepthSpec, HeadSpec } from "../../../model/model-file.js";
import { FARTHEST } from "../../../network/network.js";
import { type BoundaryType, ONE_LEVEL, readNodes, readValue } from "../boundary-type.js";

function heldLevel(isDepth: boolean): BoundaryType<HeadSpec | DepthSpec, "level"> {
  const lowest = isDepth ? 0 : -FARTHEST;
  return {
    action: "level",
    sign: -1,
    mark: "outlet",
    swmmNote: undefined,
    exclusive: ONE_LEVEL,
    read: (spec, scope) => ({
      nodes: readNodes(spec, scope),
      value: readValue(spec.value, "value", scope, { quantity: LENGTH, range: [lowest, FARTHEST] }),
      isDepth,
    }),
  };
}

/** A water level, m above the datum. */
export const head: BoundaryType<HeadSpec, "level"> = heldLevel(false);

/** A water level, m above each node's floor. */
export const depth: BoundaryType<DepthSpec, "level"> = heldLevel(true);
