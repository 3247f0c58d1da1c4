import { listIds, show } from "../../base/wording.js";
import type { Path } from "../../formats/document.js";
import type { Boundary } from "../../model/model.js";
import type { BoundarySpec, DiffuseSpec, ExchangeSpec, RainSpec } from "../../model/model-file.js";
import { Series } from "../../model/series.js";
import { allRows, FARTHEST, type Network, pickRows } from "../../network/network.js";
import type { SplitNetwork } from "../../network/split.js";
import { nodeReach } from "../../network/topology.js";
import { type Context, onlyKey } from "../common/context.js";
import { Selector } from "../selection/selector.js";
import { readSeries } from "../time/series.js";
import { boundaryName } from "./boundary-name.js";
import { readSpringLaw } from "./outlets.js";

interface Scope extends Context {
  readonly network: Network | undefined;
  readonly selector: Selector;
  readonly path: Path;
  readonly name: string;
}

/** Stands in for a value that has been reported, so that the rest of its boundary is still checked. */
const UNKNOWN = new Series([0], [Number.NaN]);
const NO_VALUE = new Series([0], [0]);
/** A matrix head that every floor is above. */
const BELOW_ANY_FLOOR = new Series([0], [-Number.MAX_VALUE]);

export function readBoundaries(
  specs: readonly BoundarySpec[],
  split: SplitNetwork | undefined,
  context: Context,
): Boundary[] {
  const { problems, soundness } = context;
  if (!soundness.isReadable("boundaries")) return [];
  const selector = new Selector(split, context);
  const names = new Set(["time"]);
  const owners = { hold: new Map<number, string>(), exchange: new Map<number, string>() };
  return specs.flatMap((spec, index) => {
    const path = ["boundaries", index];
    if (!soundness.isReadable(...path)) return [];
    const name = boundaryName(spec, index);
    if (names.has(name)) {
      problems.add(
        [...path, "name"],
        `${show(name)} already heads a column of the results. Choose another name.`,
      );
    }
    names.add(name);
    if (spec.type === "injection") return [];
    const scope = { ...context, network: split?.network, selector, path, name };
    const boundary = readBoundary(spec, scope);
    if (boundary.action === "exchange") claimNodes(boundary, owners.exchange, scope);
    if (boundary.action === "hold" || boundary.type === "outfall") claimNodes(boundary, owners.hold, scope);
    return [boundary];
  });
}

function readBoundary(spec: Exclude<BoundarySpec, { type: "injection" }>, scope: Scope): Boundary {
  const { name, path, selector } = scope;
  if (spec.type === "diffuse" || spec.type === "rain") return readDiffuse(spec, scope);
  const nodes = selector.nodes(spec.nodes, [...path, "nodes"]);
  if (spec.type === "exchange") return readExchange(spec, nodes, scope);
  const base = { name, type: spec.type, nodes, value: NO_VALUE };
  if (spec.type === "storage") return { ...base, action: "store", area: spec.area };
  if (spec.type === "outfall") return { ...base, action: "outlet", law: { kind: "outfall" } };
  if (spec.type === "spring") return { ...base, action: "outlet", law: readSpringLaw(spec, path, scope) };
  const range: [number, number] | undefined =
    spec.type === "inflow" ? undefined : [spec.type === "depth" ? 0 : -FARTHEST, FARTHEST];
  const value = readSeries(spec.value, [...path, "value"], scope, range) ?? UNKNOWN;
  if (spec.type !== "inflow") return { ...base, action: "hold", value };
  const weights = new Float64Array(nodes.length).fill(spec.split ? 1 / nodes.length : 1);
  return {
    ...base,
    action: "source",
    value,
    weights,
    conduits: new Int32Array(),
    breadths: new Float64Array(),
  };
}

function readDiffuse(spec: DiffuseSpec | RainSpec, scope: Scope): Boundary {
  const { name, path, selector, network } = scope;
  const conduits = selector.conduits(spec.conduits, [...path, "conduits"]);
  const value = readSeries(spec.value, [...path, "value"], scope) ?? UNKNOWN;
  const isRain = spec.type === "rain";
  const reach = network ? nodeReach(isRain ? withPlanAreas(network) : network, conduits) : new Float64Array();
  const nodes = allRows(reach.length).filter((node) => reach[node] > 0);
  const breadths = Float64Array.from(conduits, (row) =>
    isRain && network ? network.properties.width[row] : 1,
  );
  return {
    action: "source",
    type: spec.type,
    name,
    nodes,
    value,
    weights: pickRows(reach, nodes),
    conduits,
    breadths,
  };
}

/** The network with each length times the conduit's greatest width. */
function withPlanAreas(network: Network): Network {
  const { properties } = network;
  const length = properties.length.map((each, row) => each * properties.width[row]);
  return { ...network, properties: { ...properties, length } };
}

function readExchange(spec: ExchangeSpec, nodes: Int32Array, scope: Scope): Boundary {
  const { name, path, network, problems } = scope;
  const key = onlyKey(scope, path, spec, ["conductance", "conductance_per_length"]);
  if (key === undefined) problems.add(path, 'add "conductance" (m²/s) or "conductance_per_length" (m/s).');
  const value =
    spec.head === undefined ? BELOW_ANY_FLOOR : (readSeries(spec.head, [...path, "head"], scope) ?? UNKNOWN);
  const conductance =
    network && key === "conductance_per_length"
      ? pickRows(nodeReach(network), nodes).map((reach) => reach * Number(spec.conductance_per_length))
      : new Float64Array(nodes.length).fill(Number(spec.conductance));
  return { action: "exchange", type: spec.type, name, nodes, value, conductance };
}

function claimNodes(
  boundary: Boundary,
  owners: Map<number, string>,
  { network, path, problems }: Scope,
): void {
  const taken = [...boundary.nodes].filter((node) => owners.has(node));
  if (network && taken.length > 0) {
    const nodes = listIds(
      "node",
      taken.map((node) => network.nodeIds[node]),
    );
    const rule =
      boundary.action === "exchange" ? "one exchange boundary" : "one head or depth boundary, or one outfall";
    const fact = `it shares ${nodes} with ${show(owners.get(taken[0]))}, and a node takes only ${rule}.`;
    problems.add([...path, "nodes"], `${fact} Remove it from one of them.`);
  }
  for (const node of boundary.nodes) owners.set(node, boundary.name);
}
