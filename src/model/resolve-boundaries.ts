import type { Path } from "../formats/document.js";
import { allRows, FARTHEST, type Network, pickRows } from "../network/network.js";
import type { SplitNetwork } from "../network/split.js";
import { nodeReach } from "../network/topology.js";
import { type Context, onlyKey } from "./context.js";
import type { Boundary } from "./model.js";
import type { BoundarySpec, DiffuseSpec, ExchangeSpec } from "./model-file.js";
import { listIds, show } from "./report.js";
import { resolveSeries } from "./resolve-series.js";
import { Selector } from "./selector.js";
import { Series } from "./series.js";

interface Scope extends Context {
  readonly network: Network | undefined;
  readonly selector: Selector;
  readonly path: Path;
  readonly name: string;
}

/** Stands in for a value that has been reported, so that the rest of its boundary is still checked. */
const UNKNOWN = new Series([0], [Number.NaN]);
/** A matrix head that every floor is above. */
const BELOW_ANY_FLOOR = new Series([0], [-Number.MAX_VALUE]);

export function resolveBoundaries(
  specs: readonly BoundarySpec[],
  split: SplitNetwork | undefined,
  context: Context,
): Boundary[] {
  const { report, soundness } = context;
  if (!soundness.isReadable("boundaries")) return [];
  const selector = new Selector(split, context);
  const names = new Set(["time"]);
  const owners = { hold: new Map<number, string>(), exchange: new Map<number, string>() };
  return specs.flatMap((spec, index) => {
    const path = ["boundaries", index];
    if (!soundness.isReadable(...path)) return [];
    const name = spec.name ?? `${spec.type}_${index + 1}`;
    if (names.has(name)) {
      report.problem(
        [...path, "name"],
        `${show(name)} already heads a column of the results. Choose another name.`,
      );
    }
    names.add(name);
    const scope = { ...context, network: split?.network, selector, path, name };
    const boundary = resolveBoundary(spec, scope);
    if (boundary.action !== "source") claimNodes(boundary, owners[boundary.action], scope);
    return [boundary];
  });
}

function resolveBoundary(spec: BoundarySpec, scope: Scope): Boundary {
  const { name, path, selector } = scope;
  if (spec.type === "diffuse") return resolveDiffuse(spec, scope);
  const nodes = selector.nodes(spec.nodes, [...path, "nodes"]);
  if (spec.type === "exchange") return resolveExchange(spec, nodes, scope);
  const range: [number, number] | undefined =
    spec.type === "inflow" ? undefined : [spec.type === "depth" ? 0 : -FARTHEST, FARTHEST];
  const value = resolveSeries(spec.value, [...path, "value"], scope, range) ?? UNKNOWN;
  if (spec.type !== "inflow") return { action: "hold", type: spec.type, name, nodes, value };
  const weights = new Float64Array(nodes.length).fill(spec.split ? 1 / nodes.length : 1);
  return { action: "source", type: spec.type, name, nodes, value, weights, conduits: new Int32Array() };
}

function resolveDiffuse(spec: DiffuseSpec, scope: Scope): Boundary {
  const { name, path, selector, network } = scope;
  const conduits = selector.conduits(spec.conduits, [...path, "conduits"]);
  const value = resolveSeries(spec.value, [...path, "value"], scope) ?? UNKNOWN;
  const reach = network ? nodeReach(network, conduits) : new Float64Array();
  const nodes = allRows(reach.length).filter((node) => reach[node] > 0);
  return { action: "source", type: spec.type, name, nodes, value, weights: pickRows(reach, nodes), conduits };
}

function resolveExchange(spec: ExchangeSpec, nodes: Int32Array, scope: Scope): Boundary {
  const { name, path, network, report } = scope;
  const key = onlyKey(scope, path, spec, ["conductance", "conductance_per_length"]);
  if (key === undefined) report.problem(path, 'add "conductance" (m²/s) or "conductance_per_length" (m/s).');
  const value =
    spec.head === undefined
      ? BELOW_ANY_FLOOR
      : (resolveSeries(spec.head, [...path, "head"], scope) ?? UNKNOWN);
  const conductance =
    network && key === "conductance_per_length"
      ? pickRows(nodeReach(network), nodes).map((reach) => reach * Number(spec.conductance_per_length))
      : new Float64Array(nodes.length).fill(Number(spec.conductance));
  return { action: "exchange", type: spec.type, name, nodes, value, conductance };
}

function claimNodes(boundary: Boundary, owners: Map<number, string>, { network, path, report }: Scope): void {
  const taken = [...boundary.nodes].filter((node) => owners.has(node));
  if (network && taken.length > 0) {
    const nodes = listIds(
      "node",
      taken.map((node) => network.nodeIds[node]),
    );
    const rule = boundary.action === "hold" ? "one head or depth boundary" : "one exchange boundary";
    const fact = `it shares ${nodes} with ${show(owners.get(taken[0]))}, and a node takes only ${rule}.`;
    report.problem([...path, "nodes"], `${fact} Remove it from one of them.`);
  }
  for (const node of boundary.nodes) owners.set(node, boundary.name);
}
