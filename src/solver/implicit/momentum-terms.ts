import type { Domain } from "../domain.js";
import type { History } from "./history.js";
import type { Resolution } from "./resolution.js";
import type { StepStart } from "./step-start.js";

/**
 * The coefficients of each conduit's momentum balance, frozen over a step. Its driving head is
 *
 *     head[from] − head[to] + carriedDrive + Σ headPerArea[end]·area[end]
 *
 * where the sum holds the convective terms, (v²/gA)·ΔA + (Lv/gA)·dA/dt.
 */
export class MomentumTerms {
  /** L / (g·w·Δt), s. */
  readonly inertia: Float64Array;
  /** Head from the flow's own momentum, lateral inflow and the areas at the start, m. */
  readonly carriedDrive: Float64Array;
  /** For each conduit end, 1/m. */
  readonly headPerArea: Float64Array;
  readonly resolution: Resolution;

  private readonly domain: Domain;
  private readonly history: History;
  private readonly start: StepStart;

  constructor(domain: Domain, history: History, start: StepStart, resolution: Resolution) {
    const count = domain.network.from.length;
    this.domain = domain;
    this.history = history;
    this.start = start;
    this.resolution = resolution;
    this.inertia = new Float64Array(count);
    this.carriedDrive = new Float64Array(count);
    this.headPerArea = new Float64Array(2 * count);
  }

  freeze(): void {
    const { network, physics, storage, state } = this.domain;
    const { length } = network.properties;
    const { velocity } = state;
    const { velocityRate } = this.history;
    const { strength } = this.resolution;
    const { inertia, carriedDrive, start } = this;
    const inertiaPerLength = 1 / (physics.gravity * start.weight * start.duration);
    const carriedTime = (1 - start.weight) * start.duration;
    storage.measure(state.depth);
    this.resolution.assess();
    this.headPerArea.fill(0);
    for (let conduit = 0; conduit < length.length; conduit++) {
      inertia[conduit] = length[conduit] * inertiaPerLength;
      carriedDrive[conduit] = inertia[conduit] * (velocity[conduit] + carriedTime * velocityRate[conduit]);
      if (strength[conduit] > 0) this.addConvection(conduit);
    }
  }

  private addConvection(conduit: number): void {
    const { network, physics, storage, state, forcing } = this.domain;
    const { endArea, endWidth } = storage;
    const { weight, duration } = this.start;
    const { headPerArea, resolution } = this;
    const atFrom = 2 * conduit;
    const atTo = atFrom + 1;
    const widening = resolution.pull[conduit] / Math.max(endWidth[atFrom], endWidth[atTo]);
    headPerArea[atFrom] = -widening;
    headPerArea[atTo] = widening;

    // dA/dt is implicit and the donor's. Lagged, it makes short waves grow; centred, it lets them ring.
    const velocity = state.velocity[conduit];
    const gravityArea = physics.gravity * 0.5 * (endArea[atFrom] + endArea[atTo]);
    const headPerAreaRate =
      (resolution.strength[conduit] * velocity * network.properties.length[conduit]) / gravityArea;
    const filling = headPerAreaRate / (weight * duration);
    const donorEnd = velocity > 0 ? atFrom : atTo;
    const donor = velocity > 0 ? network.from[conduit] : network.to[conduit];
    const carriedArea = (1 - weight) * duration * endWidth[donorEnd] * this.history.depthRate[donor];
    headPerArea[donorEnd] += filling;
    this.carriedDrive[conduit] -=
      filling * (endArea[donorEnd] + carriedArea) + 2 * headPerAreaRate * forcing.lateral[conduit];
  }
}
