import type { PicardSettings } from "../../model/model.js";
import type { Domain } from "../domain.js";
import { slotShare } from "./sjoberg-slot.js";

/** No depth is less than this (m), and no more than this (m³/s) leaves a node that has only that. */
export const DRY_LIMIT = 1e-12;

/** The momentum equation of the published scheme, with the surface that each conduit gives its nodes. */
export class PicardFlows {
  /** The iterate, m³/s and m/s. */
  readonly discharge: Float64Array;
  readonly velocity: Float64Array;
  /** By node: Σ (W + W̄)/2 · Δx/2 (m²), and the sum of the conduit flows in (m³/s). */
  readonly surface: Float64Array;
  readonly netInflow: Float64Array;
  /** Of the discharge in the last step, m³/s²; 0 where that did not settle. */
  readonly rate: Float64Array;
  /** 1 at the nodes whose depth is still moving, and at those whose flows were last updated. */
  readonly isMoving: Uint8Array;
  readonly isTouched: Uint8Array;
  /** s */
  duration = Number.NaN;

  private readonly domain: Domain;
  private readonly settings: PicardSettings;
  /** Area at the mean depth at the start of the step, m². */
  private readonly areaBefore: Float64Array;
  /** What each conduit end last added to `surface`, m². */
  private readonly endSurface: Float64Array;

  constructor(domain: Domain, settings: PicardSettings) {
    const { nodeCount, from } = domain.network;
    this.domain = domain;
    this.settings = settings;
    this.discharge = new Float64Array(from.length);
    this.rate = domain.store.array("picard.discharge_rate", "directed");
    this.isMoving = new Uint8Array(nodeCount);
    this.isTouched = new Uint8Array(nodeCount);
    this.endSurface = new Float64Array(2 * from.length);
    this.velocity = new Float64Array(from.length);
    this.areaBefore = new Float64Array(from.length);
    this.surface = new Float64Array(nodeCount);
    this.netInflow = new Float64Array(nodeCount);
  }

  /** Starts a step from the flow state, whose depths `depth` holds. Fills in each node's inflow then (m³/s). */
  begin(depth: Float64Array, inflowBefore: Float64Array): void {
    const { network, sections, state, storage } = this.domain;
    const { from, to } = network;
    const { discharge, netInflow, areaBefore, rate, duration } = this;
    this.surface.set(storage.planArea);
    this.endSurface.fill(0);
    this.isMoving.fill(1);
    inflowBefore.fill(0);
    netInflow.fill(0);
    for (let conduit = 0; conduit < from.length; conduit++) {
      this.measure(conduit, 0.5 * (depth[from[conduit]] + depth[to[conduit]]));
      areaBefore[conduit] = sections.area;
      discharge[conduit] = state.discharge[conduit] + duration * rate[conduit];
      inflowBefore[from[conduit]] -= state.discharge[conduit];
      inflowBefore[to[conduit]] += state.discharge[conduit];
      netInflow[from[conduit]] -= discharge[conduit];
      netInflow[to[conduit]] += discharge[conduit];
    }
  }

  /** One relaxed update of the discharges at moving nodes, at the depths of the last iteration. */
  update(depth: Float64Array): void {
    const { network, sections, friction, physics, state, forcing } = this.domain;
    const { from, to, z } = network;
    const { length, height } = network.properties;
    const { discharge, velocity, surface, netInflow, areaBefore, duration } = this;
    const { gravity } = physics;
    const { relaxation } = this.settings;
    const perGravity = 1 / gravity;
    const perTime = 1 / duration;
    const { isMoving, isTouched, endSurface } = this;
    isTouched.set(isMoving);
    for (let conduit = 0; conduit < from.length; conduit++) {
      const i = from[conduit];
      const j = to[conduit];
      if (!(isMoving[i] | isMoving[j])) continue;
      isTouched[i] = isTouched[j] = 1;
      const span = length[conduit];
      const meanDepth = 0.5 * (depth[i] + depth[j]);
      const isFromUpstream = z[i] + depth[i] >= z[j] + depth[j];
      sections.measureArea(conduit, isFromUpstream ? depth[j] : depth[i]);
      if (sections.surfaceWidth === 0) this.addSlot(conduit, isFromUpstream ? depth[j] : depth[i]);
      const { area: downstreamArea, surfaceWidth: downstreamWidth } = sections;
      sections.measureRadius(conduit, isFromUpstream ? depth[i] : depth[j]);
      if (sections.surfaceWidth === 0) this.addSlot(conduit, isFromUpstream ? depth[i] : depth[j]);
      const { area: upstreamArea, surfaceWidth: upstreamWidth, radius: upstreamRadius } = sections;
      sections.measureRadius(conduit, meanDepth);
      if (sections.surfaceWidth === 0) this.addSlot(conduit, meanDepth);
      const { area, surfaceWidth, radius } = sections;
      const atFrom = 0.25 * span * ((isFromUpstream ? upstreamWidth : downstreamWidth) + surfaceWidth);
      const atTo = 0.25 * span * ((isFromUpstream ? downstreamWidth : upstreamWidth) + surfaceWidth);
      surface[i] += atFrom - endSurface[2 * conduit];
      surface[j] += atTo - endSurface[2 * conduit + 1];
      endSurface[2 * conduit] = atFrom;
      endSurface[2 * conduit + 1] = atTo;

      // α damps the inertial terms, and moves the area and radius upstream, as the flow nears critical.
      const perArea = 1 / area;
      const speed = discharge[conduit] * perArea;
      const isPressurized = meanDepth >= height[conduit];
      const froude = Math.abs(speed) * Math.sqrt(surfaceWidth * perArea * perGravity);
      const alpha = isPressurized || froude >= 1 ? 0 : froude > 0.5 ? 2 * (1 - froude) : 1;
      const centring = isPressurized ? 1 : alpha;
      const weightedArea = upstreamArea + centring * (area - upstreamArea);

      friction.speed = Math.abs(speed);
      friction.radius = upstreamRadius + centring * (radius - upstreamRadius);
      friction.measureResistance(conduit, isPressurized);

      const filling = 2 * alpha * speed * ((area - areaBefore[conduit]) * perTime - forcing.lateral[conduit]);
      // Each of these is in m⁴/s².
      const widening = isFromUpstream ? downstreamArea - upstreamArea : upstreamArea - downstreamArea;
      const convection = alpha * speed * speed * widening;
      const pressure = gravity * weightedArea * (depth[i] - depth[j]);
      const weight = gravity * area * (z[i] - z[j]);
      // With Sf = resistance·Q/A, the area cancels from g·A·Sf, 1/s.
      const braking = gravity * friction.resistance;
      const solved =
        (state.discharge[conduit] + duration * (filling + (convection + pressure + weight) / span)) /
        (1 + duration * braking);
      let flow = discharge[conduit] + relaxation * (solved - discharge[conduit]);
      if (depth[i] <= DRY_LIMIT) flow = Math.min(flow, DRY_LIMIT);
      if (depth[j] <= DRY_LIMIT) flow = Math.max(flow, -DRY_LIMIT);
      netInflow[i] -= flow - discharge[conduit];
      netInflow[j] += flow - discharge[conduit];
      discharge[conduit] = flow;
      velocity[conduit] = meanDepth > DRY_LIMIT ? flow * perArea : 0;
    }
  }

  /** The least time (s) that a wave takes to cross a conduit, or half that where it is pressurized. */
  crossingTime(): number {
    const { network, sections, physics, state } = this.domain;
    const { from, to } = network;
    const { length, height } = network.properties;
    let least = Infinity;
    for (let conduit = 0; conduit < from.length; conduit++) {
      const depth = 0.5 * (state.depth[from[conduit]] + state.depth[to[conduit]]);
      if (depth <= DRY_LIMIT) continue;
      this.measure(conduit, depth);
      // Fr/(1 + Fr) · Δx/|v|, in a form that holds at rest too.
      const wave = Math.sqrt((physics.gravity * sections.area) / sections.surfaceWidth);
      const time = length[conduit] / (wave + Math.abs(state.discharge[conduit]) / sections.area);
      least = Math.min(least, depth >= height[conduit] ? 0.5 * time : time);
    }
    return least;
  }

  /** Leaves in `sections` the area and the surface width, with the slot. */
  private measure(conduit: number, depth: number): void {
    this.domain.sections.measureArea(conduit, depth);
    if (this.domain.sections.surfaceWidth === 0) this.addSlot(conduit, depth);
  }

  /** To a section just measured full. */
  private addSlot(conduit: number, depth: number): void {
    const { sections } = this.domain;
    const height = sections.height[conduit];
    sections.surfaceWidth = slotShare(depth / height) * sections.width[conduit];
    if (this.settings.slotCarriesFlow) sections.area += (depth - height) * sections.surfaceWidth;
  }
}
