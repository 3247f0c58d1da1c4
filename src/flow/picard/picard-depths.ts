import { WITHDRAWAL_DEPTH } from "../../physics/thresholds.js";
import type { Domain } from "../domain.js";
import { DRY_LIMIT, type PicardFlows } from "./picard-flows.js";

/**
 * The continuity equation of the published scheme. Exchange, outlets and withdrawals, which the paper
 * does not have, are implicit in the node's depth, so that they cannot upset the iteration.
 */
export class PicardDepths {
  /** The iterate, m. */
  readonly depth: Float64Array;
  /** Mean rate out of the network over the step last taken, m³/s. */
  readonly outflow: Float64Array;
  /** The greatest change of a depth in the last iteration (m), and its node. */
  worstChange = Number.NaN;
  worstNode = 0;
  /** Of the depth in the last step, m/s; 0 where that did not settle. */
  readonly rate: Float64Array;

  private readonly domain: Domain;
  private readonly flows: PicardFlows;
  private readonly depthBefore: Float64Array;
  private readonly inflowBefore: Float64Array;
  /** A depth that changes by less (m) is left alone until a neighbour moves. 0 if none ever is. */
  private readonly still: number;

  constructor(domain: Domain, flows: PicardFlows, still: number) {
    this.still = still;
    this.rate = domain.store.array("picard.depth_rate", "node");
    const { nodeCount } = domain.network;
    this.domain = domain;
    this.flows = flows;
    this.depth = new Float64Array(nodeCount);
    this.outflow = new Float64Array(nodeCount);
    this.depthBefore = new Float64Array(nodeCount);
    this.inflowBefore = new Float64Array(nodeCount);
  }

  begin(): void {
    const { state, forcing } = this.domain;
    const { depth, depthBefore, flows } = this;
    for (let node = 0; node < depth.length; node++) {
      depthBefore[node] = Math.max(DRY_LIMIT, state.depth[node]);
      const guess = depthBefore[node] + flows.duration * this.rate[node];
      depth[node] = Math.max(DRY_LIMIT, forcing.isHeld[node] ? forcing.heldDepth[node] : guess);
    }
    flows.begin(depthBefore, this.inflowBefore);
  }

  /** One update of the depths whose flows were just updated, relaxed by a weight. */
  update(relaxation: number): void {
    const { network, forcing, outlets } = this.domain;
    const { isHeld, supply, demand, conductance, matrixHead } = forcing;
    const { surface, netInflow, duration, isMoving, isTouched } = this.flows;
    const { depth, depthBefore, inflowBefore, still } = this;
    outlets.measure(depth, isHeld);
    this.worstChange = 0;
    for (let node = 0; node < depth.length; node++) {
      if (!isTouched[node]) continue;
      isMoving[node] = still > 0 ? 0 : 1;
      if (isHeld[node]) continue;
      const now = depth[node];
      const isFading = now < WITHDRAWAL_DEPTH;
      let gain = 0.5 * (netInflow[node] + inflowBefore[node]) + supply[node] - outlets.flow[node];
      gain += conductance[node] * (matrixHead[node] - network.z[node] - now);
      gain -= isFading ? (demand[node] * now) / WITHDRAWAL_DEPTH : demand[node];
      const slope =
        conductance[node] + outlets.slope[node] + (isFading ? demand[node] / WITHDRAWAL_DEPTH : 0);
      const change =
        (duration * gain - surface[node] * (now - depthBefore[node])) / (surface[node] + duration * slope);
      depth[node] = Math.max(DRY_LIMIT, now + relaxation * change);
      const size = Math.abs(depth[node] - now);
      if (size >= still) isMoving[node] = 1;
      if (size <= this.worstChange) continue;
      this.worstChange = Number.isNaN(size) ? Infinity : size;
      this.worstNode = node;
    }
  }

  /** What relaxation held back at settled nodes is under the tolerance, but would be lost in every step. */
  finish(hasConverged: boolean): void {
    const { isMoving, isTouched } = this.flows;
    for (let node = 0; node < isMoving.length; node++)
      isTouched[node] = hasConverged || !isMoving[node] ? 1 : 0;
    this.update(1);
  }

  /** Makes the iterate the state. Returns the fastest change of a depth, in conduit heights per second. */
  commit(): number {
    const { network, forcing, outlets, state, storage } = this.domain;
    const { isHeld, supply, demand, conductance, matrixHead } = forcing;
    const { surface, netInflow, duration } = this.flows;
    const { depth, depthBefore, inflowBefore, outflow } = this;
    let fastest = 0;
    outlets.measure(depth, isHeld);
    for (let node = 0; node < depth.length; node++) {
      const rise = (depth[node] - depthBefore[node]) / duration;
      this.rate[node] = this.flows.isMoving[node] ? 0 : rise;
      state.depth[node] = depth[node];
      state.head[node] = network.z[node] + depth[node];
      state.exchange[node] = conductance[node] * (matrixHead[node] - state.head[node]);
      state.withdrawalShare[node] = Math.min(1, depth[node] / WITHDRAWAL_DEPTH);
      outflow[node] = state.outlet[node] = outlets.flow[node];
      if (isHeld[node]) {
        const gain = supply[node] - state.withdrawalShare[node] * demand[node] + state.exchange[node];
        outflow[node] = 0.5 * (netInflow[node] + inflowBefore[node]) + gain - surface[node] * rise;
      } else {
        fastest = Math.max(fastest, Math.abs(rise) / storage.crown[node]);
      }
    }
    return fastest;
  }
}
