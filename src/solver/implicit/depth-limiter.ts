import { FILM_FILL } from "../../hydraulics/circle.js";
import type { Domain } from "../domain.js";
import { type Levels, WITHDRAWAL_DEPTH } from "../state.js";

/** Iterations before a node whose change keeps flipping sign is slowed down. */
const FREE_ITERATIONS = 3;
/** A falling depth below this (m) becomes 0, rather than shrink for ever. */
const VANISHING_DEPTH = 1e-14;

/**
 * Applies Newton's change to each node, cut short where the storage curve bends against it. The cuts
 * only steer the iteration: volumes come from the fluxes, so they make no water.
 */
export class DepthLimiter {
  private readonly domain: Domain;
  /** Height of each node's highest neighbouring floor above its own, m. */
  private readonly spill: Float64Array;
  private readonly relaxation: Float64Array;
  private readonly lastChange: Float64Array;

  constructor(domain: Domain) {
    const { nodeCount, from, to } = domain.network;
    this.domain = domain;
    this.relaxation = new Float64Array(nodeCount);
    this.lastChange = new Float64Array(nodeCount);
    this.spill = new Float64Array(nodeCount);
    domain.sill.forEach((sill, end) => {
      const node = end & 1 ? to[end >> 1] : from[end >> 1];
      this.spill[node] = Math.max(this.spill[node], sill);
    });
  }

  apply({ depth, head }: Levels, change: Float64Array, iteration: number): void {
    const { z } = this.domain.network;
    const { crown, volume, surface } = this.domain.storage;
    const { demand } = this.domain.forcing;
    const { spill, relaxation, lastChange } = this;
    if (iteration === FREE_ITERATIONS) {
      relaxation.fill(1);
      lastChange.set(change);
    }
    for (let node = 0; node < depth.length; node++) {
      let step = change[node];
      if (step === 0) continue;
      if (iteration > FREE_ITERATIONS) {
        const flipped = step * lastChange[node] < 0;
        relaxation[node] = flipped ? 0.5 * relaxation[node] : Math.min(1, 1.5 * relaxation[node]);
        lastChange[node] = step;
        step *= relaxation[node];
      }

      const now = depth[node];
      const top = crown[node];
      let next = now + step;
      if (step < 0) {
        if (now >= top && next < 0.98 * top) next = 0.98 * top;
        else if (now > 0.6 * top && next < 0.4 * top) next = 0.4 * top;
        else if (demand[node] > 0 && now > WITHDRAWAL_DEPTH) next = Math.max(next, 0.5 * WITHDRAWAL_DEPTH);
        else next = Math.max(next, 0.1 * now);
        if (next < VANISHING_DEPTH) next = 0;
      } else {
        if (now < top) next = Math.min(next, 1.02 * top);
        else if (now < spill[node]) next = Math.min(next, spill[node] + 0.1 * top);
        if (now < 0.4 * top && top < Infinity) {
          // From nearly dry, step in volume, which grows as the depth to the power 3/2.
          const film = top * FILM_FILL;
          if (step > now && next > film) {
            const base = Math.max(now, film);
            const gain =
              (volume[node] + surface[node] * step) / (volume[node] + surface[node] * (base - now));
            next = Math.min(next, base * Math.cbrt(gain * gain));
          }
          next = Math.min(next, 0.6 * top);
        }
      }
      depth[node] = next;
      head[node] = z[node] + next;
    }
  }
}
