import type { Boundary } from "../model/model.js";
import type { Network } from "../network/network.js";
import { endsByNode, type NodeEnds } from "../network/topology.js";
import { Friction } from "../physics/friction/friction.js";
import type { Physics } from "../physics/physics.js";
import { Sections } from "../physics/sections/sections.js";
import type { Chambers } from "./chambers.js";
import { Outlets } from "./outlets.js";
import { Forcing } from "./scheme.js";
import { createFlowState, type FlowState } from "./state.js";
import { type Memory, PLAIN_MEMORY, StateStore } from "./state-store.js";
import type { Storage } from "./storage.js";

/** The network with its sections and its friction. */
export interface Hydraulics {
  readonly network: Network;
  readonly nodeEnds: NodeEnds;
  readonly physics: Physics;
  readonly sections: Sections;
  readonly friction: Friction;
}

/** What every scheme works on: the network with its hydraulics, the state, and the forcing. */
export interface Domain extends Hydraulics {
  readonly chambers: Chambers;
  readonly storage: Storage;
  readonly outlets: Outlets;
  readonly store: StateStore;
  readonly state: FlowState;
  readonly forcing: Forcing;
}

export function createHydraulics(network: Network, physics: Physics): Hydraulics {
  const sections = new Sections(network.properties);
  const friction = new Friction(network.properties, sections, physics);
  return { network, nodeEnds: endsByNode(network), physics, sections, friction };
}

/** The boundaries are in the numbering of the network. */
export function createDomain(
  hydraulics: Hydraulics,
  boundaries: readonly Boundary[],
  { chambers, storage }: Pick<Domain, "chambers" | "storage">,
  memory: Memory = PLAIN_MEMORY,
): Domain {
  const { nodeCount, from } = hydraulics.network;
  const store = new StateStore(nodeCount, from.length, memory);
  const outlets = boundaries.filter((each) => each.action === "outlet");
  return {
    ...hydraulics,
    chambers,
    storage,
    outlets: new Outlets(outlets, hydraulics, memory),
    store,
    state: createFlowState(store),
    forcing: new Forcing(nodeCount, from.length, memory),
  };
}
