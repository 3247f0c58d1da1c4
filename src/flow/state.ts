import type { StateStore } from "./state-store.js";

/** The water level at each node. */
export interface Levels {
  /** m above the floor. */
  readonly depth: Float64Array;
  /** m. Kept beside the depth so that a level given as a head is level to the last bit. */
  readonly head: Float64Array;
}

/** The flow at one instant, common to all schemes. */
export interface FlowState extends Levels {
  /** m³/s, from `from` to `to`. */
  readonly discharge: Float64Array;
  /** m/s */
  readonly velocity: Float64Array;
  /** m³/s from the matrix into each node. */
  readonly exchange: Float64Array;
  /** m³/s out of each node by its outfall and springs. */
  readonly outlet: Float64Array;
  /** The share of what is asked of each node that it can give, 0 to 1. */
  readonly withdrawalShare: Float64Array;
}

export function createFlowState(store: StateStore): FlowState {
  return {
    depth: store.flowArray("depth", "node"),
    head: store.flowArray("head", "node"),
    discharge: store.flowArray("discharge", "directed"),
    velocity: store.flowArray("velocity", "directed"),
    exchange: store.flowArray("exchange", "node"),
    outlet: store.flowArray("outlet", "node", 0),
    withdrawalShare: store.flowArray("withdrawal_share", "node"),
  };
}
