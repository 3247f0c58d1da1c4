import { FILM_FILL } from "../../hydraulics/section-table.js";
import type { Domain } from "../domain.js";
import { ONSET } from "../outlets.js";
import { type Levels, WITHDRAWAL_DEPTH } from "../state.js";

/** Iterations before a node whose change keeps flipping sign is slowed down. */
const FREE_ITERATIONS = 3;
/** A falling depth below this (m) becomes 0, rather than shrink for ever. */
const VANISHING_DEPTH = 1e-14;

/**
 * Applies Newton's change to each node, adjusted where its storage or its outflow bends, so that the
 * iteration cannot leap to and fro across a bend. Volumes come from the fluxes, so this makes no water.
 */
export class DepthLimiter {
  private readonly domain: Domain;
  private readonly relaxation: Float64Array;
  private readonly lastChange: Float64Array;
  // The move being adjusted, in fields to allocate nothing, m.
  private now = Number.NaN;
  private next = Number.NaN;

  constructor(domain: Domain) {
    this.domain = domain;
    this.relaxation = new Float64Array(domain.network.nodeCount);
    this.lastChange = new Float64Array(domain.network.nodeCount);
  }

  apply(levels: Levels, change: Float64Array, iteration: number): void {
    this.stopAtSprings(levels.depth, change);
    this.moveNodes(levels, change, iteration);
  }

  /** A spring's flow bends at its level as a conduit's does at the floor. */
  private stopAtSprings(depth: Float64Array, change: Float64Array): void {
    const { nodes, threshold } = this.domain.outlets;
    for (let k = 0; k < nodes.length; k++) {
      const node = nodes[k];
      const excess = depth[node] - threshold[k];
      if (threshold[k] === 0) continue;
      if (excess > ONSET) change[node] = Math.max(change[node], -0.9 * excess);
      else if (excess < 0) change[node] = Math.min(change[node], 2 * ONSET - excess);
    }
  }

  private moveNodes(levels: Levels, change: Float64Array, iteration: number): void {
    const { depth, head } = levels;
    const { z } = this.domain.network;
    const { crown } = this.domain.storage;
    const { relaxation, lastChange } = this;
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
      this.now = depth[node];
      this.next = depth[node] + step;
      if (step < 0) this.limitFall(node);
      else if (depth[node] < crown[node] && crown[node] < Infinity) this.limitRise(node);
      if (Math.abs(this.next - this.now) > 0.2 * crown[node]) this.stopAtLips(node);
      depth[node] = this.next;
      head[node] = z[node] + this.next;
    }
  }

  private limitFall(node: number): void {
    const { now, next } = this;
    const top = this.domain.storage.crown[node];
    const isPumped = this.domain.forcing.demand[node] > 0 && now > WITHDRAWAL_DEPTH;
    if (now >= top && next < 0.98 * top) this.next = 0.98 * top;
    else if (now > 0.6 * top && next < 0.4 * top) this.next = 0.4 * top;
    else this.next = Math.max(next, isPumped ? 0.5 * WITHDRAWAL_DEPTH : 0.1 * now);
    if (this.next < VANISHING_DEPTH) this.next = 0;
  }

  /** Near the floor and near the crown the surface changes fast, so the node steps in volume. */
  private limitRise(node: number): void {
    const { crown, capacity, volume, surface, planArea } = this.domain.storage;
    const { now } = this;
    const top = crown[node];
    const added = surface[node] * (this.next - now);
    if (now < 0.4 * top) {
      // The volume grows as the depth to the power 3/2.
      const base = Math.max(now, top * FILM_FILL);
      if (this.next > 2 * now && this.next > base) {
        const gain = (volume[node] + added) / (volume[node] + surface[node] * (base - now));
        this.next = Math.min(this.next, base * Math.cbrt(gain * gain));
      }
      this.next = Math.min(this.next, 0.6 * top);
      return;
    }
    const room = capacity[node] - volume[node];
    if (now > 0.6 * top && added > 0.1 * room && planArea[node] === 0) {
      // The room that is left shrinks as a power of the gap to the crown.
      const gap = top - now;
      const gapLeft = added < room ? gap * (1 - added / room) ** (room / (surface[node] * gap)) : 0;
      this.next = Math.max(this.next, top - gapLeft);
    }
    this.next = Math.min(this.next, 1.02 * top);
  }

  /** Flow over a higher floor starts at the lip and levels off one height above it. Stops in between. */
  private stopAtLips(node: number): void {
    const { sill, sections, storage } = this.domain;
    const { start, ends } = this.domain.nodeEnds;
    for (let k = start[node]; k < start[node + 1]; k++) {
      const lip = sill[ends[k]];
      const height = sections.height[ends[k] >> 1];
      if (lip < 0.1 * storage.crown[node]) continue;
      const startsBelow = Math.min(this.now, this.next) < lip + 0.4 * height;
      if (startsBelow && Math.max(this.now, this.next) > lip + 0.6 * height) this.next = lip + 0.5 * height;
    }
  }
}
