import { LENGTH } from "../../../base/quantities.js";
import type { ExchangeSpec } from "../../../model/model-file.js";
import { Series } from "../../../model/series.js";
import { pickRows } from "../../../network/network.js";
import { nodeReach } from "../../../network/topology.js";
import { onlyKey } from "../../common/context.js";
import { type BoundaryType, readNodes, readValue } from "../boundary-type.js";

/** A matrix head that every floor is above. */
const BELOW_ANY_FLOOR = new Series([0], [-Number.MAX_VALUE]);

/** Flow through the walls, in proportion to the head of the matrix over that of the conduit. */
export const exchange: BoundaryType<ExchangeSpec, "exchange"> = {
  action: "exchange",
  sign: 1,
  mark: undefined,
  swmmNote: "Exchange with the matrix has no counterpart, and is left out",
  exclusive: "one exchange boundary",
  read(spec, scope) {
    const { path, network, problems } = scope;
    const nodes = readNodes(spec, scope);
    const key = onlyKey(scope, path, spec, ["conductance", "conductance_per_length"]);
    if (key === undefined) problems.add(path, 'add "conductance" (m²/s) or "conductance_per_length" (m/s).');
    const value =
      spec.head === undefined ? BELOW_ANY_FLOOR : readValue(spec.head, "head", scope, { quantity: LENGTH });
    const conductance =
      network && key === "conductance_per_length"
        ? pickRows(nodeReach(network), nodes).map((reach) => reach * Number(spec.conductance_per_length))
        : new Float64Array(nodes.length).fill(Number(spec.conductance));
    return { nodes, value, conductance, isPerLength: key === "conductance_per_length" };
  },
};
