import type { Domain } from "../flow/domain.js";
import type { MeanFlows } from "../flow/scheme.js";
import type { Boundary } from "../model/model.js";
import { sharedDoubles, type TransportKernel } from "./load-kernel.js";

/** A boundary of the model file, as a way in and out for solutes. */
export interface SoluteBoundary {
  readonly name: string;
  readonly type: Boundary["type"];
  /** Which of the solver's flows its water is part of. Only an outlet's counts as positive outwards. */
  readonly kind: "source" | "exchange" | "outlet";
  /** In the solver's numbering. */
  readonly nodes: Int32Array;
  /** At each of its nodes, in the step just made or at the instant just measured, m³/s. */
  readonly byNode: Float64Array;
}

/** Into the network at a boundary's k-th node, m³/s. */
export function inflowAt({ kind, byNode }: SoluteBoundary, k: number): number {
  return kind === "outlet" ? -byNode[k] : byNode[k];
}

/** The water that carries solutes over one step of the flow. All flows are its means, m³/s. */
export class Carrier {
  readonly boundaries: readonly SoluteBoundary[];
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
  /** Into the network at each node of each boundary. */
  readonly throughBoundary: readonly Float64Array[];
  /** From the matrix into each node. */
  readonly exchange: Float64Array;
  /** What the caller's recharge puts in at each node, and what its `fixed_head` takes out. */
  readonly recharge: Float64Array;
  readonly heldOutflow: Float64Array;
  /** The first `exitCount` are the nodes where water leaves the network. */
  readonly exits: Int32Array;
  exitCount = 0;
  private readonly domain: Domain;
  private readonly kernel: TransportKernel;
  /** Of the flow's arrays, in the kernel's memory. */
  private readonly copies: Record<"discharge" | "demand" | "withdrawalShare", Float64Array>;

  constructor(domain: Domain, boundaries: readonly SoluteBoundary[], kernel: TransportKernel) {
    const { nodeCount, from } = domain.network;
    const byNode = (name: string): Float64Array => sharedDoubles(kernel, name, nodeCount);
    this.domain = domain;
    this.kernel = kernel;
    this.boundaries = boundaries;
    this.flow = sharedDoubles(kernel, "flow", from.length);
    this.donor = kernel.integers(from.length);
    this.receiver = kernel.integers(from.length);
    this.entering = byNode("entering");
    this.leaving = byNode("leaving");
    this.inflow = byNode("inflow");
    this.outflow = byNode("outflow");
    this.throughBoundary = boundaries.map(({ nodes }) => new Float64Array(nodes.length));
    this.exchange = byNode("exchange");
    this.recharge = new Float64Array(nodeCount);
    this.heldOutflow = byNode("heldOutflow");
    this.exits = kernel.integers(nodeCount);
    kernel.share({ donor: this.donor, receiver: this.receiver, exits: this.exits });
    this.copies = {
      discharge: sharedDoubles(kernel, "discharge", from.length),
      demand: byNode("demand"),
      withdrawalShare: byNode("withdrawalShare"),
    };
  }

  /** Takes the flows of the step just made, while its forcing is still in place. */
  follow(flows: MeanFlows): void {
    const { supply, demand } = this.domain.forcing;
    this.copies.discharge.set(flows.discharge);
    this.copies.demand.set(demand);
    this.copies.withdrawalShare.set(this.domain.state.withdrawalShare);
    this.entering.set(supply);
    this.recharge.set(supply);
    this.leaving.fill(0);
    this.exchange.set(flows.exchange);
    this.heldOutflow.set(flows.outflow);
    for (let index = 0; index < this.boundaries.length; index++) this.followBoundary(index);
    this.exitCount = this.kernel.run.followNodes();
    this.kernel.run.followConduits();
  }

  private followBoundary(index: number): void {
    const { entering, leaving, recharge, heldOutflow } = this;
    const boundary = this.boundaries[index];
    const { nodes, kind } = boundary;
    const through = this.throughBoundary[index];
    for (let k = 0; k < nodes.length; k++) {
      const node = nodes[k];
      const inflow = inflowAt(boundary, k);
      through[k] = inflow;
      if (kind === "source" && inflow > 0) recharge[node] = Math.max(0, recharge[node] - inflow);
      if (kind !== "outlet") continue;
      heldOutflow[node] += inflow;
      if (inflow > 0) entering[node] += inflow;
      else leaving[node] -= inflow;
    }
  }
}
