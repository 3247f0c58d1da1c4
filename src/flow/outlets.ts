import type { OutletBoundary, PowerLaw, Rating } from "../model/model.js";
import { countUpTo } from "../model/series.js";
import { floorAt, isStructure } from "../network/fittings.js";
import { SPRING_ONSET, WITHDRAWAL_DEPTH } from "../physics/thresholds.js";
import type { Hydraulics } from "./domain.js";
import type { Memory } from "./state-store.js";

/** Critical depth cannot pass the crown. From this share of the height an outfall's flow climbs steeply. */
const BRIM = 0.99;
/** How many times the flow at the brim is added over one more height. */
const BRIM_STEEPNESS = 1000;
/** Below a weir or an orifice an outfall takes this much per metre of depth, and so never drowns it, m²/s. */
const FREE_FALL = 1e4;

/** Outfalls and springs: flows out of the network that depend on a node's own level. */
export class Outlets {
  /** The nodes that have any. */
  readonly nodes: Int32Array;
  /** By node, at the depths last measured: the flow (m³/s), and its derivative by depth (m²/s). */
  readonly flow: Float64Array;
  readonly slope: Float64Array;
  /** For each boundary, the flow at each of its nodes, m³/s. */
  readonly flowsOf: ReadonlyMap<string, Float64Array>;
  /** How many boundaries each of `nodes` has. */
  readonly countAt = new Map<number, number>();
  /** For each of `nodes`, the depth (m) at which water starts to leave. */
  readonly threshold: Float64Array;
  /** For each of `nodes`, the most that can leave at any depth, m³/s. */
  readonly capacity: Float64Array;

  private readonly parts: Hydraulics;
  private readonly entries: { boundary: OutletBoundary; flows: Float64Array }[];
  // The law being evaluated, in fields to allocate nothing.
  private depth = Number.NaN;
  private rate = Number.NaN;
  private rise = Number.NaN;

  constructor(boundaries: readonly OutletBoundary[], parts: Hydraulics, memory: Memory) {
    const { z } = parts.network;
    const thresholds = new Map<number, number>();
    const capacities = new Map<number, number>();
    for (const { nodes, law } of boundaries) {
      for (const node of nodes) {
        const start = law.kind === "outfall" ? 0 : Math.max(0, (law.level ?? z[node]) - z[node]);
        this.countAt.set(node, (this.countAt.get(node) ?? 0) + 1);
        const isLone = parts.nodeEnds.start[node] === parts.nodeEnds.start[node + 1];
        capacities.set(node, (capacities.get(node) ?? 0) + capacityOf(law, isLone));
        thresholds.set(node, Math.min(start, thresholds.get(node) ?? Infinity));
      }
    }
    this.parts = parts;
    this.entries = boundaries.map((boundary) => ({
      boundary,
      flows: new Float64Array(boundary.nodes.length),
    }));
    this.flowsOf = new Map(this.entries.map(({ boundary, flows }) => [boundary.name, flows]));
    this.nodes = Int32Array.from(thresholds.keys());
    this.threshold = Float64Array.from(thresholds.values());
    this.capacity = Float64Array.from(capacities.values());
    this.flow = memory.doubles(z.length);
    this.slope = memory.doubles(z.length);
  }

  /** A held node's outfall carries nothing: the level that holds it takes the outfall's place. */
  measure(depth: Float64Array, isHeld: Uint8Array): void {
    const { flow, slope, entries } = this;
    for (let k = 0; k < this.nodes.length; k++) flow[this.nodes[k]] = slope[this.nodes[k]] = 0;
    for (let index = 0; index < entries.length; index++) {
      const { nodes, law } = entries[index].boundary;
      for (let k = 0; k < nodes.length; k++) {
        const node = nodes[k];
        this.depth = depth[node];
        this.rate = this.rise = 0;
        if (law.kind !== "outfall") this.measureSpring(node, law);
        else if (!isHeld[node] && this.depth > 0) this.measureOutfall(node);
        entries[index].flows[k] = this.rate;
        flow[node] += this.rate;
        slope[node] += this.rise;
      }
    }
  }

  /** The lesser of critical and normal depth is the greater of the two flows at one depth. */
  private measureOutfall(node: number): void {
    const { network, nodeEnds, physics, sections, friction } = this.parts;
    const { properties } = network;
    for (let k = nodeEnds.start[node]; k < nodeEnds.start[node + 1]; k++) {
      const conduit = nodeEnds.ends[k] >> 1;
      if (isStructure(network, conduit)) {
        this.rate += FREE_FALL * this.depth;
        this.rise += FREE_FALL;
        continue;
      }
      const height = sections.height[conduit];
      const depth = Math.min(this.depth, BRIM * height);
      const fall = floorAt(network, nodeEnds.ends[k] ^ 1) - floorAt(network, nodeEnds.ends[k]);
      // A chord, because a tabulated section's width moves in steps.
      const low = 0.99 * depth;
      const high = 1.01 * depth;
      sections.measureArea(conduit, low);
      const lowArea = sections.area;
      sections.measureArea(conduit, high);
      const width = (sections.area - lowArea) / (high - low);
      sections.measure(conduit, depth);
      const critical = sections.area * Math.sqrt((physics.gravity * sections.area) / width);
      const normal = fall > 0 ? friction.normalFlow(conduit, fall / properties.length[conduit]) : 0;
      const rate = Math.max(critical, normal);
      if (this.depth > depth) {
        const rise = (BRIM_STEEPNESS * rate) / height;
        this.rate += rate + rise * (this.depth - depth);
        this.rise += rise;
      } else if (normal > critical) {
        this.rate += rate;
        this.rise += (rate * sections.conveyanceSlope) / sections.conveyance;
      } else if (rate > 0) {
        sections.measureArea(conduit, 0.98 * depth);
        const narrowing = (sections.surfaceWidth - width) / (0.02 * depth * width);
        this.rate += rate;
        this.rise += rate * Math.max(1 / depth, (1.5 * width) / lowArea + 0.5 * narrowing);
      }
    }
  }

  private measureSpring(node: number, law: PowerLaw | Rating): void {
    const floor = this.parts.network.z[node];
    const excess = this.depth - ((law.level ?? floor) - floor);
    if (excess < 0) return;
    const onLaw = Math.max(excess, SPRING_ONSET);
    if (law.kind === "power") {
      this.rate = law.coefficient * onLaw ** law.exponent;
      this.rise = (law.exponent * this.rate) / onLaw;
    } else {
      const { rises, flows } = law;
      const row = Math.min(countUpTo(rises, onLaw), rises.length - 1);
      this.rise = (flows[row] - flows[row - 1]) / (rises[row] - rises[row - 1]);
      this.rate = flows[row - 1] + this.rise * (onLaw - rises[row - 1]);
    }
    if (excess < SPRING_ONSET) {
      this.rise = this.rate / SPRING_ONSET;
      this.rate = this.rise * excess;
    }
    // A spring below the floor takes only what the node has.
    if (excess > this.depth && this.depth < WITHDRAWAL_DEPTH) {
      this.rise = (this.rise * this.depth + this.rate) / WITHDRAWAL_DEPTH;
      this.rate *= this.depth / WITHDRAWAL_DEPTH;
    }
  }
}

function capacityOf(law: OutletBoundary["law"], isLoneNode: boolean): number {
  if (law.kind === "outfall") return isLoneNode ? 0 : Infinity;
  if (law.kind === "power") return law.coefficient > 0 ? Infinity : 0;
  const last = law.flows.length - 1;
  return law.flows[last] > law.flows[last - 1] ? Infinity : law.flows[last];
}
