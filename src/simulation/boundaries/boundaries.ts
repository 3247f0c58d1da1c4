import type { MeanFlows } from "../../flow/scheme.js";
import type { StoredArray } from "../../flow/state-store.js";
import type { Boundary, Sign } from "../../model/model.js";
import type { FlowInputName } from "../../model/variables.js";
import { AT_BOUNDARIES } from "../outputs.js";
import { type BoundaryDriver, conduitInflow, createDriver, type DriverParts } from "./drivers.js";

/** How a boundary counts in a water budget. */
export interface BoundaryInfo {
  name: string;
  type: Boundary["type"];
  /** Its flow times this is what the network gains: 1, −1, or 0 for water that stays in it. */
  sign: Sign;
  /** Its flow is part of the variable `exchange`. */
  is_exchange: boolean;
}

export function describeBoundary({ name, type, sign, action }: Boundary): BoundaryInfo {
  return { name, type, sign, is_exchange: action === "exchange" };
}

/** A boundary's flow, positive out of the network if its sign is −1, and otherwise in. */
export interface BoundaryFlow {
  name: string;
  type: Boundary["type"];
  /** At the current time, m³/s. */
  rate: number;
  /** Net since the start, m³. */
  volume: number;
}

export interface BoundaryEntry {
  /** In the solver's numbering. */
  readonly boundary: Boundary;
  readonly driver: BoundaryDriver;
  readonly flow: { rate: number; volume: number };
  /** The flow at each of its nodes in the step last booked, or at the instant last measured, m³/s. */
  readonly byNode: Float64Array;
}

/** Prefix of the stored records that belong to a boundary, by its name. */
export const BOUNDARY_RECORD = "boundary.";

/** The model file's boundaries and the caller's inputs, as one forcing. */
export class Boundaries {
  /** Out of the network at each held node and outlet, at the current time, m³/s. */
  readonly outflow: Float64Array;
  private readonly parts: DriverParts;
  readonly entries: readonly BoundaryEntry[];
  /** The flows at the current time. */
  readonly rates: MeanFlows;
  private readonly diffuseAtNode: Float64Array;
  /** Some conduit has, or once had, water coming in along it. */
  private hasLateral: boolean;

  constructor(boundaries: readonly Boundary[], parts: DriverParts) {
    const { store, network, state } = parts.domain;
    this.parts = parts;
    this.outflow = store.array("outflow", "node");
    this.rates = { ...state, outflow: this.outflow };
    this.diffuseAtNode = new Float64Array(network.nodeCount);
    this.entries = boundaries.map((boundary) => ({
      boundary,
      driver: createDriver(boundary, parts),
      flow: store.record(BOUNDARY_RECORD + boundary.name, { rate: 0, volume: 0 }),
      byNode: new Float64Array(boundary.nodes.length),
    }));
    this.hasLateral = boundaries.some(
      (boundary) => boundary.action === "source" && boundary.conduits.length > 0,
    );
    for (const { nodes } of boundaries) for (const node of nodes) parts.domain.forcing.open.add(node);
  }

  /** Opens the nodes on which an input acts. Call when it has changed. */
  openFor(input: FlowInputName): void {
    const { network, forcing } = this.parts.domain;
    const values = this.parts.inputs.applied[input];
    if (input === "fixed_head") forcing.open.addWhereSet(values, Number.NaN);
    if (input === "recharge" || input === "conductance") forcing.open.addWhereSet(values);
    if (input !== "diffuse_recharge") return;
    for (let conduit = 0; conduit < values.length; conduit++) {
      if (values[conduit] === 0) continue;
      forcing.open.add(network.from[conduit]);
      forcing.open.add(network.to[conduit]);
      this.hasLateral = true;
    }
  }

  /** Call after a saved state is loaded, which may have had other boundaries. */
  resume(): void {
    const { forcing, store } = this.parts.domain;
    for (const input of ["recharge", "diffuse_recharge", "conductance", "fixed_head"] as const)
      this.openFor(input);
    for (const name of [...AT_BOUNDARIES, "outlet"])
      forcing.open.addWhereSet((store.arrays.get(name) as StoredArray).values);
  }

  /**
   * Fills the forcing for a step, which ends `sinceInputs` (s) after the time of the caller's inputs.
   * An empty step gives the forcing at that instant.
   */
  force(start: number, end: number, sinceInputs = 0): void {
    this.startFromInputs();
    for (const { driver } of this.entries) driver.force(start, end);
    this.overrideByInputs(sinceInputs);
  }

  /** Adds the step last forced to each boundary's volume. */
  bookStep(duration: number, flows: MeanFlows): void {
    const { outlets, state, forcing } = this.parts.domain;
    outlets.measure(state.depth, forcing.isHeld);
    for (const entry of this.entries) entry.flow.volume += duration * total(entry, flows);
  }

  /** Works out the boundary rates at an instant, from the flow state. */
  measureRates(time: number): void {
    const { nodeEnds, forcing, state, storage, outlets } = this.parts.domain;
    const { isHeld, supply, demand, heldRise } = forcing;
    const { discharge, exchange, outlet, withdrawalShare } = state;
    const { nodes } = forcing.open;
    const { outflow } = this;
    this.force(time, time);
    outlets.measure(state.depth, isHeld);
    for (let k = 0; k < nodes.length; k++) {
      const node = nodes[k];
      outflow[node] = outlet[node];
      if (!isHeld[node]) continue;
      storage.measureNode(node, state.depth);
      const gain = supply[node] - withdrawalShare[node] * demand[node] + exchange[node];
      outflow[node] = gain - storage.nodeSurface * heldRise[node] + conduitInflow(nodeEnds, discharge, node);
    }
    for (const entry of this.entries) entry.flow.rate = total(entry, this.rates);
  }

  flows(): BoundaryFlow[] {
    return this.entries.map(({ boundary: { name, type }, flow }) => ({ name, type, ...flow }));
  }

  private startFromInputs(): void {
    const { network, forcing } = this.parts.domain;
    const { recharge, conductance } = this.parts.inputs.applied;
    const { supply, demand, matrixHead, isHeld } = forcing;
    const { nodes } = forcing.open;
    const { diffuseAtNode } = this;
    if (this.hasLateral) this.spreadDiffuse();
    for (let k = 0; k < nodes.length; k++) {
      const node = nodes[k];
      const point = recharge[node];
      const diffuse = diffuseAtNode[node];
      supply[node] = 0.5 * (Math.abs(point) + point) + 0.5 * (Math.abs(diffuse) + diffuse);
      demand[node] = 0.5 * (Math.abs(point) - point) + 0.5 * (Math.abs(diffuse) - diffuse);
      forcing.conductance[node] = conductance[node];
      matrixHead[node] = network.z[node];
      isHeld[node] = 0;
    }
  }

  private spreadDiffuse(): void {
    const { network, forcing } = this.parts.domain;
    const { from, to, properties } = network;
    const diffuse = this.parts.inputs.applied.diffuse_recharge;
    const { diffuseAtNode } = this;
    forcing.lateral.set(diffuse);
    diffuseAtNode.fill(0);
    for (let conduit = 0; conduit < from.length; conduit++) {
      if (diffuse[conduit] === 0) continue;
      const half = 0.5 * properties.length[conduit] * diffuse[conduit];
      diffuseAtNode[from[conduit]] += half;
      diffuseAtNode[to[conduit]] += half;
    }
  }

  private overrideByInputs(sinceInputs: number): void {
    const { z } = this.parts.domain.network;
    const { isHeld, heldDepth, heldHead, heldRise, matrixHead } = this.parts.domain.forcing;
    const { fixed_head: fixed, matrix_head: matrix, matrix_head_rate: rise } = this.parts.inputs.applied;
    const { nodes } = this.parts.domain.forcing.open;
    for (let k = 0; k < nodes.length; k++) {
      const node = nodes[k];
      if (!Number.isNaN(matrix[node]))
        matrixHead[node] = Math.max(matrix[node] + rise[node] * sinceInputs, z[node]);
      if (Number.isNaN(fixed[node])) continue;
      isHeld[node] = 1;
      heldHead[node] = Math.max(fixed[node], z[node]);
      heldDepth[node] = heldHead[node] - z[node];
      heldRise[node] = 0;
    }
  }
}

function total({ driver, byNode }: BoundaryEntry, flows: MeanFlows): number {
  driver.spread(flows, byNode);
  let sum = 0;
  for (let k = 0; k < byNode.length; k++) sum += byNode[k];
  return sum;
}
