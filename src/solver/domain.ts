import { Friction } from "../hydraulics/friction.js";
import type { Physics } from "../hydraulics/physics.js";
import { Sections } from "../hydraulics/sections.js";
import type { Boundary } from "../model/model.js";
import type { Network } from "../network/network.js";
import { endsByNode, type NodeEnds } from "../network/topology.js";
import { Outlets } from "./outlets.js";
import { Forcing } from "./scheme.js";
import { createFlowState, DRY_DEPTH, type FlowState } from "./state.js";
import { StateStore } from "./state-store.js";
import { Storage } from "./storage.js";

/** What every scheme works on: the network with its hydraulics, the state, and the forcing. */
export interface Domain {
  readonly network: Network;
  readonly nodeEnds: NodeEnds;
  readonly physics: Physics;
  readonly sections: Sections;
  readonly friction: Friction;
  readonly storage: Storage;
  readonly outlets: Outlets;
  /** For each conduit end, the depth (m) above which water there reaches over the higher floor. */
  readonly sill: Float64Array;
  readonly store: StateStore;
  readonly state: FlowState;
  readonly forcing: Forcing;
}

/** The boundaries are in the numbering of `network`. */
export function createDomain(
  network: Network,
  physics: Physics,
  boundaries: readonly Boundary[] = [],
  StorageKind = Storage,
): Domain {
  const { nodeCount, from, to, z, properties } = network;
  const nodeEnds = endsByNode(network);
  const sections = new Sections(properties);
  const store = new StateStore(nodeCount, from.length);
  const sill = new Float64Array(2 * from.length).map((_, end) => {
    const rise = z[to[end >> 1]] - z[from[end >> 1]];
    return DRY_DEPTH + Math.max(0, end & 1 ? -rise : rise);
  });
  const friction = new Friction(properties, sections, physics);
  const parts = { network, nodeEnds, physics, sections, friction };
  return {
    ...parts,
    storage: new StorageKind(parts, chamberAreas(boundaries, nodeCount)),
    outlets: new Outlets(
      boundaries.filter((each) => each.action === "outlet"),
      parts,
    ),
    sill,
    store,
    state: createFlowState(store),
    forcing: new Forcing(nodeCount, from.length),
  };
}

/** m² by node. */
export function chamberAreas(boundaries: readonly Boundary[], nodeCount: number): Float64Array {
  const areas = new Float64Array(nodeCount);
  for (const boundary of boundaries) {
    if (boundary.action === "store") for (const node of boundary.nodes) areas[node] += boundary.area;
  }
  return areas;
}
