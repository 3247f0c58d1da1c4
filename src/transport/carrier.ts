import type { Boundary } from "../model/model.js";
import type { Domain } from "../solver/domain.js";
import type { MeanFlows } from "../solver/scheme.js";

/** A boundary of the model file, as a way in and out for solutes. */
export interface Opening {
  readonly name: string;
  readonly type: Boundary["type"];
  /** Which of the solver's flows its water is part of. Only an outlet's counts as positive outwards. */
  readonly kind: "source" | "exchange" | "outlet";
  /** In the solver's numbering. */
  readonly nodes: Int32Array;
  /** At each of its nodes, in the step just made or at the instant just measured, m³/s. */
  readonly byNode: Float64Array;
}

/** Into the network at an opening's k-th node, m³/s. */
export function inflowAt({ kind, byNode }: Opening, k: number): number {
  return kind === "outlet" ? -byNode[k] : byNode[k];
}

/** The water that carries solutes over one step of the flow. All flows are its means, m³/s. */
export class Carrier {
  readonly openings: readonly Opening[];
  /** Through each conduit, from its `donor` to its `receiver`. */
  readonly flow: Float64Array;
  readonly donor: Int32Array;
  readonly receiver: Int32Array;
  /** What enters and leaves the network at each node. */
  readonly entering: Float64Array;
  readonly leaving: Float64Array;
  /** The same, with the flows of the node's conduits. */
  readonly inflow: Float64Array;
  readonly outflow: Float64Array;
  /** Into the network at each node of each opening. */
  readonly throughOpening: readonly Float64Array[];
  /** From the matrix into each node. */
  readonly exchange: Float64Array;
  /** What the caller's recharge puts in at each node, and what its `fixed_head` takes out. */
  readonly recharge: Float64Array;
  readonly heldOutflow: Float64Array;
  /** The first `exitCount` are the nodes where water leaves the network. */
  readonly exits: Int32Array;
  exitCount = 0;
  private readonly domain: Domain;

  constructor(domain: Domain, openings: readonly Opening[]) {
    const { nodeCount, from } = domain.network;
    this.domain = domain;
    this.openings = openings;
    this.flow = new Float64Array(from.length);
    this.donor = new Int32Array(from.length);
    this.receiver = new Int32Array(from.length);
    this.entering = new Float64Array(nodeCount);
    this.leaving = new Float64Array(nodeCount);
    this.inflow = new Float64Array(nodeCount);
    this.outflow = new Float64Array(nodeCount);
    this.throughOpening = openings.map(({ nodes }) => new Float64Array(nodes.length));
    this.exchange = new Float64Array(nodeCount);
    this.recharge = new Float64Array(nodeCount);
    this.heldOutflow = new Float64Array(nodeCount);
    this.exits = new Int32Array(nodeCount);
  }

  /** Takes the flows of the step just made, while its forcing is still in place. */
  follow(flows: MeanFlows): void {
    const { supply } = this.domain.forcing;
    this.entering.set(supply);
    this.recharge.set(supply);
    this.leaving.fill(0);
    this.exchange.set(flows.exchange);
    this.heldOutflow.set(flows.outflow);
    for (let index = 0; index < this.openings.length; index++) this.followOpening(index);
    this.exitCount = this.followNodes();
    this.inflow.set(this.entering);
    this.outflow.set(this.leaving);
    this.followConduits(flows.discharge);
  }

  private followOpening(index: number): void {
    const { entering, leaving, recharge, heldOutflow } = this;
    const opening = this.openings[index];
    const { nodes, kind } = opening;
    const through = this.throughOpening[index];
    for (let k = 0; k < nodes.length; k++) {
      const node = nodes[k];
      const inflow = inflowAt(opening, k);
      through[k] = inflow;
      if (kind === "source" && inflow > 0) recharge[node] = Math.max(0, recharge[node] - inflow);
      if (kind !== "outlet") continue;
      heldOutflow[node] += inflow;
      if (inflow > 0) entering[node] += inflow;
      else leaving[node] -= inflow;
    }
  }

  private followNodes(): number {
    const { entering, leaving, exchange, heldOutflow, exits } = this;
    const { demand } = this.domain.forcing;
    const { withdrawalShare } = this.domain.state;
    let count = 0;
    for (let node = 0; node < entering.length; node++) {
      const gained = exchange[node];
      const held = heldOutflow[node];
      let lost = leaving[node] + withdrawalShare[node] * demand[node];
      if (gained > 0) entering[node] += gained;
      else lost -= gained;
      if (held < 0) entering[node] -= held;
      else lost += held;
      leaving[node] = lost;
      if (lost > 0) exits[count++] = node;
    }
    return count;
  }

  private followConduits(discharge: Float64Array): void {
    const { from, to } = this.domain.network;
    const { flow, donor, receiver, inflow, outflow } = this;
    for (let conduit = 0; conduit < flow.length; conduit++) {
      const isReversed = discharge[conduit] < 0;
      const giving = isReversed ? to[conduit] : from[conduit];
      const taking = isReversed ? from[conduit] : to[conduit];
      const rate = giving === taking ? 0 : Math.abs(discharge[conduit]);
      flow[conduit] = rate;
      donor[conduit] = giving;
      receiver[conduit] = taking;
      outflow[giving] += rate;
      inflow[taking] += rate;
    }
  }
}
