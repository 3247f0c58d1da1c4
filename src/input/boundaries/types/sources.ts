import { FLOW, FLOW_PER_LENGTH, RATE } from "../../../base/quantities.js";
import type { DiffuseSpec, InflowSpec, RainSpec } from "../../../model/model-file.js";
import { allRows, type Network, pickRows } from "../../../network/network.js";
import { nodeReach } from "../../../network/topology.js";
import { type BoundaryType, readNodes, readValue } from "../boundary-type.js";

const AT_NODES = "Water put in along conduits enters at their nodes";

/** m³/s at each node, or shared among them. */
export const inflow: BoundaryType<InflowSpec, "source"> = {
  action: "source",
  sign: 1,
  mark: "inlet",
  swmmNote: undefined,
  read(spec, scope) {
    const nodes = readNodes(spec, scope);
    return {
      nodes,
      value: readValue(spec.value, "value", scope, { quantity: FLOW }),
      weights: new Float64Array(nodes.length).fill(spec.split ? 1 / nodes.length : 1),
      conduits: new Int32Array(),
      breadths: new Float64Array(),
    };
  },
};

/** m³/s on each metre of conduit. */
export const diffuse: BoundaryType<DiffuseSpec, "source"> = {
  action: "source",
  sign: 1,
  mark: undefined,
  swmmNote: AT_NODES,
  read(spec, scope) {
    const conduits = scope.selector.conduits(spec.conduits, [...scope.path, "conduits"]);
    const breadths = new Float64Array(conduits.length).fill(1);
    const value = readValue(spec.value, "value", scope, { quantity: FLOW_PER_LENGTH });
    return { ...shareAmongEnds(scope.network, conduits), value, conduits, breadths };
  },
};

/** m/s over the greatest width of each conduit. */
export const rain: BoundaryType<RainSpec, "source"> = {
  action: "source",
  sign: 1,
  mark: undefined,
  swmmNote: AT_NODES,
  read(spec, scope) {
    const { network, selector, path } = scope;
    const conduits = selector.conduits(spec.conduits, [...path, "conduits"]);
    const breadths = Float64Array.from(conduits, (row) => network?.properties.width[row] ?? 1);
    const value = readValue(spec.value, "value", scope, { quantity: RATE });
    return { ...shareAmongEnds(network && withPlanAreas(network), conduits), value, conduits, breadths };
  },
};

/** Each end of a conduit gets half of its length. */
function shareAmongEnds(
  network: Network | undefined,
  conduits: Int32Array,
): { nodes: Int32Array; weights: Float64Array } {
  const reach = network ? nodeReach(network, conduits) : new Float64Array();
  const nodes = allRows(reach.length).filter((node) => reach[node] > 0);
  return { nodes, weights: pickRows(reach, nodes) };
}

/** The network with each length times the conduit's greatest width. */
function withPlanAreas(network: Network): Network {
  const { properties } = network;
  const length = properties.length.map((each, row) => each * properties.width[row]);
  return { ...network, properties: { ...properties, length } };
}
