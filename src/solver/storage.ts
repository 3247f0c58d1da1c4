import { type Physics, slotWidth } from "../hydraulics/physics.js";
import type { Sections } from "../hydraulics/sections.js";
import type { Network } from "../network/network.js";
import type { NodeEnds } from "../network/topology.js";

/** A node without conduits is a standpipe of this plan area (m²), so that it can hold what it gets. */
export const LONE_NODE_AREA = 0.01;

interface Parts {
  readonly network: Network;
  readonly nodeEnds: NodeEnds;
  readonly sections: Sections;
  readonly physics: Physics;
}

/** The water that each node holds at a depth: half of each of its conduits, their slots, and its chamber. */
export class Storage {
  /** m³, at the depths last measured. */
  readonly volume: Float64Array;
  /** Derivative of the volume by depth, m². */
  readonly surface: Float64Array;
  /** Flow area at each conduit end, m². */
  readonly endArea: Float64Array;
  /** Surface width at each conduit end, m. */
  readonly endWidth: Float64Array;
  /** Depth at which all of a node's conduits are full, m; Infinity if any is open. */
  readonly crown: Float64Array;
  /** Depth above which a node has no free surface, m: its crown, unless it has a chamber. */
  readonly roof: Float64Array;
  /** Plan area that a node has at every depth, m². */
  readonly planArea: Float64Array;
  /** Volume at the crown, m³, for nodes that have one. */
  readonly capacity: Float64Array;

  protected readonly sections: Sections;
  protected readonly nodeEnds: NodeEnds;
  protected readonly length: Float64Array;
  private readonly slot: Float64Array;
  private readonly measuredDepth: Float64Array;
  /** A full node holds this (m³) plus its surface times its depth. */
  private readonly fullIntercept: Float64Array;

  /** `chamberArea` is in plan, m² by node. */
  constructor({ network, nodeEnds, sections, physics }: Parts, chamberArea: Float64Array) {
    const { nodeCount, from, to } = network;
    this.sections = sections;
    this.nodeEnds = nodeEnds;
    this.length = network.properties.length;
    this.slot = sections.fullArea.map((area) => slotWidth(area, physics));
    this.volume = new Float64Array(nodeCount);
    this.surface = new Float64Array(nodeCount);
    this.endArea = new Float64Array(2 * from.length);
    this.endWidth = new Float64Array(2 * from.length);
    this.measuredDepth = new Float64Array(nodeCount).fill(Number.NaN);
    this.fullIntercept = new Float64Array(nodeCount);
    const crown = new Float64Array(nodeCount);
    sections.height.forEach((height, conduit) => {
      crown[from[conduit]] = Math.max(crown[from[conduit]], height);
      crown[to[conduit]] = Math.max(crown[to[conduit]], height);
    });
    this.planArea = chamberArea.map((area, node) => area || (crown[node] === 0 ? LONE_NODE_AREA : 0));
    this.crown = crown.map((height) => (height === 0 ? Infinity : height));
    this.roof = this.crown.map((height, node) => (chamberArea[node] > 0 ? Infinity : height));
    this.measure(this.crown);
    this.capacity = this.volume.slice();
  }

  /** The results depend on `depth` alone; earlier calls only save work. */
  measure(depth: Float64Array): void {
    const { sections, length, slot, crown, volume, surface, endArea, endWidth } = this;
    const { measuredDepth, fullIntercept, planArea } = this;
    const { start, ends } = this.nodeEnds;
    for (let node = 0; node < depth.length; node++) {
      const now = depth[node];
      const before = measuredDepth[node];
      if (now === before) continue;
      measuredDepth[node] = now;
      if (!(now >= crown[node] && before >= crown[node])) {
        let intercept = 0;
        let linear = planArea[node];
        let free = 0;
        for (let k = start[node]; k < start[node + 1]; k++) {
          const conduit = ends[k] >> 1;
          const half = 0.5 * length[conduit];
          sections.measureArea(conduit, now);
          endArea[ends[k]] = sections.area;
          endWidth[ends[k]] = sections.surfaceWidth;
          intercept += half * sections.area;
          free += half * sections.surfaceWidth;
          if (sections.surfaceWidth > 0) continue;
          intercept -= half * slot[conduit] * sections.height[conduit];
          linear += half * slot[conduit];
        }
        fullIntercept[node] = intercept;
        surface[node] = linear + free;
        volume[node] = intercept + linear * now;
      } else {
        volume[node] = fullIntercept[node] + surface[node] * now;
      }
    }
  }
}
