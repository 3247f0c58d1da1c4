import { OpenNodes } from "./open-nodes.js";
import type { Memory } from "./state-store.js";

/** What the boundaries do over one step, node by node. Schemes know nothing else of boundaries. */
export class Forcing {
  /** All other nodes have zeros. */
  readonly open: OpenNodes;
  /** Mean rate of all that is put in, m³/s. */
  readonly supply: Float64Array;
  /** Mean rate of all that is asked for, m³/s, positive. */
  readonly demand: Float64Array;
  /** Mean inflow along each conduit, m²/s. It is already part of its ends' supply or demand. */
  readonly lateral: Float64Array;
  /** 1 where the level is held. */
  readonly isHeld: Uint8Array;
  /** The held level at the end of the step, m. */
  readonly heldDepth: Float64Array;
  readonly heldHead: Float64Array;
  /** How fast the held level is rising then, m/s. */
  readonly heldRise: Float64Array;
  /** m²/s */
  readonly conductance: Float64Array;
  /** At the end of the step, and never below the floor, m. */
  readonly matrixHead: Float64Array;

  constructor(nodeCount: number, conduitCount: number, memory: Memory) {
    this.open = new OpenNodes(nodeCount);
    this.supply = memory.doubles(nodeCount);
    this.demand = memory.doubles(nodeCount);
    this.lateral = memory.doubles(conduitCount);
    this.isHeld = memory.bytes(nodeCount);
    this.heldDepth = memory.doubles(nodeCount);
    this.heldHead = memory.doubles(nodeCount);
    this.heldRise = memory.doubles(nodeCount);
    this.conductance = memory.doubles(nodeCount);
    this.matrixHead = memory.doubles(nodeCount);
  }
}

/** Mean rates over the step just taken, m³/s. Times the step, they are the exact volumes moved. */
export interface MeanFlows {
  /** Through each conduit. */
  readonly discharge: Float64Array;
  /** From the matrix into each node. */
  readonly exchange: Float64Array;
  /** Out of the network at each held node, outfall and spring. */
  readonly outflow: Float64Array;
  /** The part of `outflow` that outfalls and springs carry. */
  readonly outlet: Float64Array;
}

export interface Step {
  /** s */
  readonly duration: number;
  /** Time from the start of the step until the caller next reads the results, s. */
  readonly horizon: number;
  /** The step is all that the caller asked for, so a longer one would be of no use. */
  readonly isWholeUpdate: boolean;
  /** A held level or a matrix head is rising or falling during the step. */
  readonly levelsMove: boolean;
  /** The volume that the water balance is measured against so far, m³. */
  readonly balanceScale: number;
}

/** A way to advance the flow. The simulation owns the clock, the boundaries and the accounts. */
export interface Scheme {
  readonly meanFlows: MeanFlows;
  /** The node that gave the last step most trouble. */
  readonly troubledNode: number;
  /** The node that held back the last attempt, by its error or by slow convergence; −1 if none did. */
  readonly limitingNode: number;
  /** Steps kept without convergence, for a scheme that does that. */
  readonly unconvergedSteps?: number;
  /**
   * The step (s) to try next, with `span` to go until the next stop. `endsOnRamp` says that results
   * are read there while a source is changing, so its mean over a long step would be a poor stand-in.
   */
  chooseStep(span: number, endsOnRamp: boolean): number;
  /** Takes the step under the current forcing, or leaves the flow as it was and wants a shorter one. */
  attempt(step: Step): "taken" | "inaccurate" | "unconverged";
  /**
   * Takes one damped step of `duration` (s) towards the steady flow under the current forcing, with no
   * regard to its error. False, with the flow as it was, if a shorter one is needed. Terms that
   * follow the flow move `relaxation` (above 0, up to 1) of the way.
   */
  relax?(duration: number, relaxation: number): boolean;
  /** Fills in the depth (m) at which each conduit now carries its flow; 0 where it is dry. */
  measureFlowDepths(depths: Float64Array): void;
  /** The forcing has jumped or turned, so the past is no guide to the next step. */
  restart(): void;
  /** A saved state was loaded. Returns the volume (m³ by node) by which its levels now hold more than they did. */
  resume?(): Float64Array | undefined;
  /** The flow state was set from outside; `addedVolume` (m³ by node) came with it. */
  adopt(addedVolume: Float64Array): void;
}

/** Counts since the start of the run. */
export type Effort = { steps: number; iterations: number; rejectedSteps: number };
