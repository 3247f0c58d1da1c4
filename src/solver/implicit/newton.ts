import type { SolverSettings } from "../../model/model.js";
import type { Domain } from "../domain.js";
import { type FlowMatrix, PINNED } from "../sparse/flow-matrix.js";
import { type Levels, WITHDRAWAL_DEPTH } from "../state.js";
import type { ConduitFlows } from "./conduit-flows.js";
import { DepthLimiter } from "./depth-limiter.js";
import type { StepStart } from "./step-start.js";

/** The gap between the volumes by flux and by depth, as a share of the water balance's scale. */
const VOLUME_TOLERANCE = 1e-7;
/** m³ */
const NEGLIGIBLE_VOLUME = 1e-18;
/** A head of thousands of kilometres, in a sealed cave, has fewer digits to give. */
const RELATIVE_HEAD_TOLERANCE = 1e-10;
/** A change of level (m) this large has no digit left for a tenth of a metre, so the solve has failed. */
const GREATEST_CHANGE = 1e15;

interface Parts {
  readonly domain: Domain;
  readonly start: StepStart;
  readonly flows: ConduitFlows;
  readonly matrix: FlowMatrix;
  readonly settings: SolverSettings;
}

/** Newton's method on the node depths at the end of a step. It works on copies of the state. */
export class Newton implements Levels {
  readonly depth: Float64Array;
  readonly head: Float64Array;
  /** m³/s, by the last linear solve. */
  readonly exchange: Float64Array;
  readonly outlet: Float64Array;
  readonly withdrawalShare: Float64Array;
  /** Each node's volume by the sum of its fluxes, m³. At a held node, before any outflow. */
  readonly volumeByFlux: Float64Array;
  /** Taken by the last solve. */
  iterations = 0;
  /** The node whose depth changed most in the last iteration. */
  worstNode = 0;

  private readonly parts: Parts;
  private readonly limiter: DepthLimiter;
  private readonly change: Float64Array;

  constructor(parts: Parts) {
    const { nodeCount } = parts.domain.network;
    this.parts = parts;
    this.limiter = new DepthLimiter(parts.domain);
    this.depth = new Float64Array(nodeCount);
    this.head = new Float64Array(nodeCount);
    this.exchange = new Float64Array(nodeCount);
    this.outlet = new Float64Array(nodeCount);
    this.withdrawalShare = new Float64Array(nodeCount);
    this.volumeByFlux = new Float64Array(nodeCount);
    this.change = new Float64Array(nodeCount);
  }

  /** Iterates from the levels in `depth` and `head`. True once levels, flows and volumes all settle. */
  solve(balanceScale: number): boolean {
    const { domain, flows, matrix, settings } = this.parts;
    domain.storage.measure(this.depth);
    for (let iteration = 1; iteration <= settings.maxIterations; iteration++) {
      this.iterations = iteration;
      flows.linearize(this);
      this.assembleNodes();
      this.assembleOutlets();
      this.assembleConduits();
      matrix.solve(this.change);
      this.worstNode = this.correctNodes();
      this.correctOutlets();
      const worstChange = Math.abs(this.change[this.worstNode]);
      if (!(worstChange < GREATEST_CHANGE)) return false;
      const levelsSettled =
        worstChange < settings.headTolerance + RELATIVE_HEAD_TOLERANCE * this.depth[this.worstNode];
      const flowsSettled = flows.correct(this, this.change);
      this.limiter.apply(this, this.change, iteration);
      domain.storage.measure(this.depth);
      if (levelsSettled && flowsSettled && this.volumesAgree(balanceScale)) return true;
    }
    return false;
  }

  private assembleNodes(): void {
    const { domain, start, matrix } = this.parts;
    const { volume, surface } = domain.storage;
    const { isHeld, demand, conductance, matrixHead } = domain.forcing;
    const { depth, head, change, exchange } = this;
    const { retention } = matrix;
    const perTime = 1 / start.duration;
    for (let node = 0; node < depth.length; node++) {
      exchange[node] = conductance[node] * (matrixHead[node] - head[node]);
      if (isHeld[node]) {
        retention[node] = PINNED;
        change[node] = 0;
        continue;
      }
      // A debt of round-off size waits in the account until water comes; no depth could repay it.
      let residual = (Math.max(0, start.volume[node]) - volume[node]) * perTime;
      let slope = surface[node] * perTime + start.exchangeWeight[node] * conductance[node];
      residual += start.exchangeWeight[node] * exchange[node];
      if (depth[node] >= WITHDRAWAL_DEPTH) {
        residual -= demand[node];
      } else {
        residual -= (demand[node] * depth[node]) / WITHDRAWAL_DEPTH;
        slope += demand[node] / WITHDRAWAL_DEPTH;
      }
      retention[node] = slope;
      change[node] = residual;
    }
  }

  private assembleOutlets(): void {
    const { domain, start, matrix } = this.parts;
    const { outlets, forcing } = domain;
    outlets.measure(this.depth, forcing.isHeld);
    for (let k = 0; k < outlets.nodes.length; k++) {
      const node = outlets.nodes[k];
      this.change[node] -= start.exchangeWeight[node] * outlets.flow[node];
      matrix.retention[node] += start.exchangeWeight[node] * outlets.slope[node];
    }
  }

  private correctOutlets(): void {
    const { nodes, flow, slope } = this.parts.domain.outlets;
    for (let k = 0; k < nodes.length; k++) {
      this.outlet[nodes[k]] = Math.max(0, flow[nodes[k]] + slope[nodes[k]] * this.change[nodes[k]]);
    }
  }

  private assembleConduits(): void {
    const { domain, start, flows, matrix } = this.parts;
    const { from, to } = domain.network;
    const { discharge, area, byFrom, byTo } = flows;
    const { transfer, entry } = matrix;
    const { conduitWeight } = start;
    const { change } = this;
    transfer.fill(0);
    for (let conduit = 0; conduit < from.length; conduit++) {
      if (area[conduit] === 0) continue;
      const i = from[conduit];
      const j = to[conduit];
      const weight = conduitWeight[conduit];
      change[i] -= weight * discharge[conduit];
      change[j] += weight * discharge[conduit];
      transfer[entry[conduit]] += weight * byFrom[conduit];
      transfer[entry[conduit] ^ 1] += weight * byTo[conduit];
    }
  }

  /** Moves the boundary flows along their tangents. Returns the node whose level is least settled. */
  private correctNodes(): number {
    const { isHeld, conductance } = this.parts.domain.forcing;
    const { depth, change, exchange, withdrawalShare } = this;
    let worst = 0;
    let worstNode = 0;
    for (let node = 0; node < depth.length; node++) {
      if (isHeld[node]) change[node] = 0;
      exchange[node] -= conductance[node] * change[node];
      const share = depth[node] >= WITHDRAWAL_DEPTH ? 1 : (depth[node] + change[node]) / WITHDRAWAL_DEPTH;
      withdrawalShare[node] = Math.min(1, Math.max(0, share));
      const size = Math.abs(change[node]) - RELATIVE_HEAD_TOLERANCE * depth[node];
      if (size <= worst) continue;
      worst = Number.isNaN(size) ? Infinity : size;
      worstNode = node;
    }
    return worstNode;
  }

  /** Sums the fluxes into `volumeByFlux`, and compares that with what the depths hold. */
  private volumesAgree(balanceScale: number): boolean {
    const { domain, start, flows } = this.parts;
    const { from, to } = domain.network;
    const { isHeld, demand } = domain.forcing;
    const { volume } = domain.storage;
    const { volumeByFlux, exchange, outlet, withdrawalShare } = this;
    const { duration, conduitWeight, exchangeWeight } = start;
    for (let node = 0; node < volume.length; node++) {
      const gain =
        exchangeWeight[node] * (exchange[node] - outlet[node]) - withdrawalShare[node] * demand[node];
      volumeByFlux[node] = start.volume[node] + duration * gain;
    }
    for (let conduit = 0; conduit < from.length; conduit++) {
      const passed = duration * conduitWeight[conduit] * flows.discharge[conduit];
      volumeByFlux[from[conduit]] -= passed;
      volumeByFlux[to[conduit]] += passed;
    }
    let gap = 0;
    let total = 0;
    for (let node = 0; node < volume.length; node++) {
      total += volume[node];
      if (!isHeld[node]) gap += Math.abs(volumeByFlux[node] - volume[node]);
      else if (demand[node] > 0) this.withdrawFromOutflow(node);
    }
    return gap <= VOLUME_TOLERANCE * Math.max(balanceScale, total) + NEGLIGIBLE_VOLUME;
  }

  /** A node that is held dry has no depth to draw on, but can give what would leave through it. */
  private withdrawFromOutflow(node: number): void {
    const { domain, start } = this.parts;
    const asked = start.duration * domain.forcing.demand[node];
    const leaving = Math.max(0, this.volumeByFlux[node] - domain.storage.volume[node]);
    const share = Math.min(1, this.withdrawalShare[node] + leaving / asked);
    this.volumeByFlux[node] -= (share - this.withdrawalShare[node]) * asked;
    this.withdrawalShare[node] = share;
  }
}
