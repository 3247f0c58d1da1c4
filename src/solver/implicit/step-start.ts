import type { Domain } from "../domain.js";
import type { History } from "./history.js";

/**
 * The part of a step that is known before it is solved. BDF2 is written as a weighted mean,
 *
 *     mean rate over this step = w · rate at its end + (1 − w) · mean rate over the last step,
 *
 * which conserves water for any w, conduit by conduit. Backward Euler is w = 1.
 */
export class StepStart {
  /** s */
  duration = Number.NaN;
  /** The w of the time scheme, which the momentum equation uses throughout. */
  weight = Number.NaN;
  /** The w of each conduit's discharge and of each node's exchange and outlets. */
  readonly conduitWeight: Float64Array;
  readonly exchangeWeight: Float64Array;
  /** Stored volume, plus the supply, plus what the last step's rates carry, m³. */
  readonly volume: Float64Array;

  private readonly domain: Domain;
  private readonly history: History;
  private readonly overdrawn: Int32Array;
  /** For each node with an outlet, the volume below which none of it leaves, m³. */
  private readonly springPool: Float64Array;

  constructor(domain: Domain, history: History) {
    const { nodeCount, from } = domain.network;
    this.domain = domain;
    this.history = history;
    this.conduitWeight = new Float64Array(from.length);
    this.exchangeWeight = new Float64Array(nodeCount);
    this.volume = new Float64Array(nodeCount);
    this.overdrawn = new Int32Array(nodeCount);
    const { outlets, storage } = domain;
    const thresholds = new Float64Array(nodeCount);
    for (const [k, node] of outlets.nodes.entries()) thresholds[node] = outlets.threshold[k];
    storage.measure(thresholds);
    this.springPool = Float64Array.from(outlets.nodes, (node) => storage.volume[node]);
  }

  prepare(duration: number, order: number): void {
    const { from, to } = this.domain.network;
    const { supply } = this.domain.forcing;
    const { stored, meanDischarge, meanExchange, meanOutlet, steps } = this.history;
    const { volume } = this;
    const weight = order === 2 ? (steps.last + duration) / (steps.last + 2 * duration) : 1;
    const carriedTime = (1 - weight) * duration;
    this.duration = duration;
    this.weight = weight;
    this.conduitWeight.fill(weight);
    this.exchangeWeight.fill(weight);
    for (let node = 0; node < volume.length; node++) {
      volume[node] =
        stored[node] + duration * supply[node] + carriedTime * (meanExchange[node] - meanOutlet[node]);
    }
    if (order === 1) return;
    for (let conduit = 0; conduit < from.length; conduit++) {
      volume[from[conduit]] -= carriedTime * meanDischarge[conduit];
      volume[to[conduit]] += carriedTime * meanDischarge[conduit];
    }
    this.limitSprings();
    if (!this.limitOverdrafts()) this.prepare(duration, 1);
  }

  /** A spring's last rate may not carry on to drain its pool below the spring's level. */
  private limitSprings(): void {
    const { nodes } = this.domain.outlets;
    const { meanOutlet, meanExchange } = this.history;
    const { volume, exchangeWeight, springPool } = this;
    for (let k = 0; k < nodes.length; k++) {
      const node = nodes[k];
      const carried = (1 - this.weight) * this.duration * (meanOutlet[node] - meanExchange[node]);
      if (volume[node] >= springPool[k] || carried <= 0) continue;
      const cut = Math.min(1, (springPool[k] - volume[node]) / carried);
      volume[node] += cut * carried;
      exchangeWeight[node] += cut * (1 - this.weight);
    }
  }

  /**
   * The last step's rates may carry off more than a draining node has left. Its outflows then move
   * towards backward Euler, which may overdraw the nodes below it in turn. False if that goes on.
   */
  private limitOverdrafts(): boolean {
    const { from, to } = this.domain.network;
    const { isHeld } = this.domain.forcing;
    const { meanDischarge, meanExchange, meanOutlet } = this.history;
    const { start, ends } = this.domain.nodeEnds;
    const { volume, conduitWeight, exchangeWeight, overdrawn, duration } = this;
    let waiting = 0;
    for (let node = 0; node < volume.length; node++) {
      if (volume[node] < 0 && !isHeld[node]) overdrawn[waiting++] = node;
    }
    for (let visits = 0; waiting > 0; visits++) {
      if (visits > 8 * volume.length) return false;
      const node = overdrawn[--waiting];
      const seeping = (1 - exchangeWeight[node]) * Math.max(0, meanOutlet[node] - meanExchange[node]);
      let leaving = seeping;
      for (let k = start[node]; k < start[node + 1]; k++) {
        const outward = ends[k] & 1 ? -meanDischarge[ends[k] >> 1] : meanDischarge[ends[k] >> 1];
        if (outward > 0) leaving += (1 - conduitWeight[ends[k] >> 1]) * outward;
      }
      if (volume[node] >= 0 || leaving === 0) continue;
      const cut = Math.min(1, -volume[node] / (duration * leaving));
      volume[node] = Math.min(0, volume[node] + duration * leaving);
      if (seeping > 0) exchangeWeight[node] += cut * (1 - exchangeWeight[node]);
      for (let k = start[node]; k < start[node + 1]; k++) {
        const conduit = ends[k] >> 1;
        const outward = ends[k] & 1 ? -meanDischarge[conduit] : meanDischarge[conduit];
        if (outward <= 0) continue;
        const below = ends[k] & 1 ? from[conduit] : to[conduit];
        const shift = cut * (1 - conduitWeight[conduit]);
        const wasSolvent = volume[below] >= 0;
        conduitWeight[conduit] += shift;
        volume[below] -= shift * duration * outward;
        if (wasSolvent && volume[below] < 0 && !isHeld[below]) overdrawn[waiting++] = below;
      }
    }
    return true;
  }
}
