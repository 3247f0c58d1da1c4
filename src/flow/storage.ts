import { slotWidth } from "../physics/physics.js";
import type { Hydraulics } from "./domain.js";
import type { Memory } from "./state-store.js";

/** A node without conduits is a standpipe of this plan area (m²), so that it can hold what it gets. */
const LONE_NODE_AREA = 0.01;

/** The water that each node holds at a depth: half of each of its conduits, their slots, and its chamber. */
export class Storage {
  /** m³, at the depths last measured. */
  readonly volume: Float64Array;
  /** Depth at which all of a node's conduits are full, m; Infinity if any is open. */
  readonly crown: Float64Array;
  /** Plan area that a node has at every depth, m². */
  readonly planArea: Float64Array;
  /** Of the node last measured: its volume (m³), and the derivative of that by depth (m²). */
  nodeVolume = Number.NaN;
  nodeSurface = Number.NaN;

  protected readonly hydraulics: Hydraulics;
  // The slot of a full conduit, in fields to allocate nothing: the head over the crown (m), going in,
  // and the slot's width (m) and area (m²), coming out.
  protected surcharge = Number.NaN;
  protected slotWidth = Number.NaN;
  protected slotArea = Number.NaN;
  private quickMeasure: (() => void) | undefined;

  /** `chamberArea` is in plan, m² by node. */
  constructor(hydraulics: Hydraulics, chamberArea: Float64Array, memory: Memory) {
    const { nodeCount, from, to } = hydraulics.network;
    const crown = new Float64Array(nodeCount);
    hydraulics.sections.height.forEach((height, conduit) => {
      crown[from[conduit]] = Math.max(crown[from[conduit]], height);
      crown[to[conduit]] = Math.max(crown[to[conduit]], height);
    });
    for (let node = 0; node < nodeCount; node++) {
      if (crown[node] > 0) continue;
      crown[node] = Infinity;
      chamberArea[node] ||= LONE_NODE_AREA;
    }
    this.hydraulics = hydraulics;
    this.crown = crown;
    this.planArea = chamberArea;
    this.volume = memory.doubles(nodeCount);
  }

  /** For a scheme that can fill `volume` faster, with the same results. */
  measureBy(measure: () => void): void {
    this.quickMeasure = measure;
  }

  /** Sets `volume`, from the depths of the flow state. */
  measure(depth: Float64Array): void {
    if (this.quickMeasure) {
      this.quickMeasure();
      return;
    }
    for (let node = 0; node < depth.length; node++) {
      this.measureNode(node, depth);
      this.volume[node] = this.nodeVolume;
    }
  }

  /** Sets `nodeVolume` and `nodeSurface`, at the node's entry of `depths`. */
  measureNode(node: number, depths: Float64Array): void {
    const { network, sections } = this.hydraulics;
    const { start, ends } = this.hydraulics.nodeEnds;
    const depth = depths[node];
    let surface = this.planArea[node];
    let volume = surface * depth;
    for (let k = start[node]; k < start[node + 1]; k++) {
      const conduit = ends[k] >> 1;
      const half = 0.5 * network.properties.length[conduit];
      this.surcharge = depth - sections.height[conduit];
      if (this.surcharge >= 0) {
        this.measureSlot(conduit);
        volume += half * (sections.fullArea[sections.kindOf[conduit]] + this.slotArea);
        surface += half * this.slotWidth;
      } else {
        sections.measureArea(conduit, depth);
        volume += half * sections.area;
        surface += half * sections.surfaceWidth;
      }
    }
    this.nodeVolume = volume;
    this.nodeSurface = surface;
  }

  protected measureSlot(conduit: number): void {
    const { sections, physics } = this.hydraulics;
    this.slotWidth = slotWidth(sections.fullArea[sections.kindOf[conduit]], physics);
    this.slotArea = this.slotWidth * this.surcharge;
  }
}
