import { Friction } from "../hydraulics/friction.js";
import type { Physics } from "../hydraulics/physics.js";
import { Sections } from "../hydraulics/sections.js";
import type { Network } from "../network/network.js";
import { endsByNode, type NodeEnds } from "../network/topology.js";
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
  /** For each conduit end, the depth (m) above which water there reaches over the higher floor. */
  readonly sill: Float64Array;
  readonly store: StateStore;
  readonly state: FlowState;
  readonly forcing: Forcing;
}

export function createDomain(network: Network, physics: Physics): Domain {
  const { nodeCount, from, to, z, properties } = network;
  const nodeEnds = endsByNode(network);
  const sections = new Sections(properties);
  const store = new StateStore(nodeCount, from.length);
  const sill = new Float64Array(2 * from.length).map((_, end) => {
    const rise = z[to[end >> 1]] - z[from[end >> 1]];
    return DRY_DEPTH + Math.max(0, end & 1 ? -rise : rise);
  });
  return {
    network,
    nodeEnds,
    physics,
    sections,
    friction: new Friction(properties, sections.fullRadius, physics),
    storage: new Storage(network, nodeEnds, sections, physics),
    sill,
    store,
    state: createFlowState(store),
    forcing: new Forcing(nodeCount, from.length),
  };
}
