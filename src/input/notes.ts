import { show } from "../base/wording.js";
import type { Boundary } from "../model/model.js";
import { sillFrom } from "../network/fittings.js";
import type { Graph, Network } from "../network/network.js";
import { connectedParts, endsByNode, farNode, repeatFinder } from "../network/topology.js";
import { GREATEST_RELATIVE_ROUGHNESS } from "../physics/friction/churchill-layout.js";
import { Sections } from "../physics/sections/sections.js";
import type { Problems } from "./common/problems.js";

/** Notes what is ordinary in a survey and runs as it is, but which the user may not have meant. */
export function noteOddities(network: Network, boundaries: readonly Boundary[], problems: Problems): void {
  const { nodeIds, conduitIds, from, to, z, properties } = network;
  const { start } = endsByNode(network);
  const { fullRadius, kindOf } = new Sections(properties);
  const isRepeat = repeatFinder(nodeIds.length);
  const noteConduits = (applies: (row: number) => boolean, what: string): void =>
    problems.noteAll(
      "conduit",
      conduitIds.filter((_, row) => applies(row)),
      what,
    );

  problems.noteAll(
    "node",
    nodeIds.filter((_, node) => start[node] === start[node + 1]),
    "Joined to no conduit, and treated as a narrow standpipe",
  );
  noteConduits((row) => from[row] === to[row], "From a node to itself, so storing water but carrying none");
  noteConduits(
    (row) => isRepeat(from[row], to[row]),
    "Between the same nodes as an earlier conduit, and kept as a parallel passage",
  );
  noteConduits(
    (row) => properties.roughness[row] > GREATEST_RELATIVE_ROUGHNESS * 4 * fullRadius[kindOf[row]],
    "Roughness cut to the passage's diameter (is it in metres?)",
  );
  for (const boundary of boundaries) {
    if (boundary.action !== "level" || boundary.isDepth) continue;
    const { name, nodes, value } = boundary;
    const lowest = value.values.reduce((least, head) => Math.min(least, head));
    const ids = [...nodes].filter((node) => lowest < z[node]).map((node) => nodeIds[node]);
    problems.noteAll("node", ids, `Held dry while the head of ${show(name)} is below the floor`);
  }
  problems.noteAll(
    "node",
    sealedInlets(network, boundaries).map((node) => nodeIds[node]),
    "Inflow has no way out, so the pressure will soar once this part of the network is full",
  );
  problems.noteAll(
    "node",
    inletsBehindValves(network, boundaries).map((node) => nodeIds[node]),
    "Every way out for the inflow is against a one_way conduit, so the pressure will soar",
  );
}

/** The nodes that take inflow and are joined to a way out, but only against a valve. */
function inletsBehindValves(network: Network, boundaries: readonly Boundary[]): number[] {
  if (!network.properties.fittings?.onlyWay.some(Boolean)) return [];
  const { start, ends } = endsByNode(network);
  const nodesOf = (applies: (boundary: Boundary) => boolean): Set<number> =>
    new Set(boundaries.filter(applies).flatMap(({ nodes }) => [...nodes]));
  const drained = nodesOf(isWayOut);
  for (const node of drained)
    for (const end of ends.subarray(start[node], start[node + 1]))
      if (sillFrom(network, end ^ 1) < Infinity) drained.add(farNode(network, end));
  const sealed = new Set(sealedInlets(network, boundaries));
  return [...nodesOf(isInlet)].filter((node) => !drained.has(node) && !sealed.has(node));
}

function isInlet({ action, value }: Boundary): boolean {
  return action === "source" && value.values.some((rate) => rate > 0);
}

function isWayOut({ action }: Boundary): boolean {
  return action !== "source" && action !== "store";
}

/** The nodes that take inflow in a connected part without a held level, an outlet or exchange. */
export function sealedInlets(graph: Graph, boundaries: readonly Boundary[]): number[] {
  const { partOf } = connectedParts(graph);
  const drained = new Set<number>();
  const inlets = new Set<number>();
  for (const boundary of boundaries) {
    if (isInlet(boundary)) for (const node of boundary.nodes) inlets.add(node);
    if (isWayOut(boundary)) for (const node of boundary.nodes) drained.add(partOf[node]);
  }
  return [...inlets].filter((node) => !drained.has(partOf[node]));
}
