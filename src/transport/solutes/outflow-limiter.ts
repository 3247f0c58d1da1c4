import type { NodeEnds } from "../../network/topology.js";
import type { Carrier } from "../carrier.js";

/** A node may give this share more than it has, as round-off. */
const ROUND_OFF = 1e-13;
/** A ring of dry nodes could pass a shrinking shortfall round for ever. */
const MOST_VISITS_PER_NODE = 8;

/**
 * The flow may take a hair more from a drying node than it holds, and make that good later. The hair
 * would carry solute that is not there, so such a node's outflows are cut to what it has.
 */
export class OutflowLimiter {
  private readonly carrier: Carrier;
  private readonly nodeEnds: NodeEnds;
  /** The share of each node's outflow that is left. */
  private readonly share: Float64Array;
  private readonly waiting: Int32Array;
  private readonly isWaiting: Uint8Array;

  constructor(carrier: Carrier, nodeEnds: NodeEnds) {
    const nodeCount = carrier.inflow.length;
    this.carrier = carrier;
    this.nodeEnds = nodeEnds;
    this.share = new Float64Array(nodeCount);
    this.waiting = new Int32Array(nodeCount);
    this.isWaiting = new Uint8Array(nodeCount);
  }

  /** `volume` (m³) is that at the start of the carrier's step. */
  limit(volume: Float64Array, duration: number): void {
    const count = this.find(volume, duration);
    if (count === 0) return;
    this.share.fill(1);
    this.cut(volume, duration, count);
    this.isWaiting.fill(0);
    this.cutBoundaries();
  }

  private find(volume: Float64Array, duration: number): number {
    const { inflow, outflow } = this.carrier;
    const { waiting, isWaiting } = this;
    let count = 0;
    for (let node = 0; node < volume.length; node++) {
      if (volume[node] >= duration * ((1 - ROUND_OFF) * outflow[node] - inflow[node])) continue;
      waiting[count++] = node;
      isWaiting[node] = 1;
    }
    return count;
  }

  /** Cutting one node's outflows may leave those below it short in turn. */
  private cut(volume: Float64Array, duration: number, found: number): void {
    const { flow, donor, receiver, inflow, outflow, leaving, exchange, heldOutflow } = this.carrier;
    const { start, ends } = this.nodeEnds;
    const { share, waiting, isWaiting } = this;
    let count = found;
    for (let visits = 0; count > 0 && visits < MOST_VISITS_PER_NODE * volume.length; visits++) {
      const node = waiting[--count];
      isWaiting[node] = 0;
      // Summed afresh, since a difference could leave round-off where no water comes.
      inflow[node] = this.inflowOf(node);
      const factor = (volume[node] / duration + inflow[node]) / outflow[node];
      if (!(factor < 1 - ROUND_OFF)) continue;
      share[node] *= factor;
      outflow[node] *= factor;
      leaving[node] *= factor;
      if (exchange[node] < 0) exchange[node] *= factor;
      if (heldOutflow[node] > 0) heldOutflow[node] *= factor;
      for (let k = start[node]; k < start[node + 1]; k++) {
        const conduit = ends[k] >> 1;
        if (donor[conduit] !== node || flow[conduit] === 0) continue;
        const below = receiver[conduit];
        flow[conduit] *= factor;
        if (!isWaiting[below]) waiting[count++] = below;
        isWaiting[below] = 1;
      }
    }
    while (count > 0) inflow[waiting[--count]] = this.inflowOf(waiting[count]);
  }

  private inflowOf(node: number): number {
    const { flow, receiver, entering } = this.carrier;
    const { start, ends } = this.nodeEnds;
    let inflow = entering[node];
    for (let k = start[node]; k < start[node + 1]; k++)
      if (receiver[ends[k] >> 1] === node) inflow += flow[ends[k] >> 1];
    return inflow;
  }

  private cutBoundaries(): void {
    const { boundaries, throughBoundary } = this.carrier;
    const { share } = this;
    for (let index = 0; index < boundaries.length; index++) {
      const { nodes } = boundaries[index];
      const through = throughBoundary[index];
      for (let k = 0; k < nodes.length; k++) if (through[k] < 0) through[k] *= share[nodes[k]];
    }
  }
}
