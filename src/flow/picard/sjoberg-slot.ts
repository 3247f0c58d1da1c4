import type { Chambers } from "../chambers.js";
import type { Hydraulics } from "../domain.js";
import { PLAIN_MEMORY } from "../state-store.js";
import { Storage } from "../storage.js";

/** From this fill on, the slot has its least width. */
const THROAT = { fill: 1.78, width: 0.01 };

/** Width of Sjöberg's slot as a share of the conduit's, at a depth of `fill` (1 or more) heights. */
export function slotShare(fill: number): number {
  return fill > THROAT.fill ? THROAT.width : 0.5423 * Math.exp(-(fill ** 2.4));
}

/** The integral of `slotShare` from the crown, by Simpson's rule. */
function slotArea(fill: number): number {
  const panels = 8;
  const width = (Math.min(fill, THROAT.fill) - 1) / panels;
  let sum = 0;
  for (let k = 0; k < panels; k++) {
    const low = 1 + k * width;
    sum += slotShare(low) + 4 * slotShare(low + 0.5 * width) + slotShare(Math.min(low + width, THROAT.fill));
  }
  return (sum * width) / 6;
}
const TAPER_AREA = slotArea(THROAT.fill);

/** Half of each conduit at the node's depth, with Sjöberg's slot, which holds far more than compression would. */
export class SjobergStorage extends Storage {
  private readonly hydraulics: Hydraulics;

  constructor(hydraulics: Hydraulics, chambers: Chambers) {
    super(hydraulics, chambers, PLAIN_MEMORY);
    this.hydraulics = hydraulics;
  }

  measure(depth: Float64Array): void {
    for (let node = 0; node < depth.length; node++) {
      this.measureNode(node, depth);
      this.volume[node] = this.nodeVolume;
    }
  }

  measureNode(node: number, depths: Float64Array): void {
    const { network, sections, nodeEnds } = this.hydraulics;
    const { width, height } = sections;
    const depth = depths[node];
    let surface = this.planArea[node];
    let volume = surface * depth;
    for (let k = nodeEnds.start[node]; k < nodeEnds.start[node + 1]; k++) {
      const conduit = nodeEnds.ends[k] >> 1;
      const half = 0.5 * network.properties.length[conduit];
      sections.measureArea(conduit, depth);
      if (depth >= height[conduit]) {
        const fill = 1 + (depth - height[conduit]) / height[conduit];
        const area = fill > THROAT.fill ? TAPER_AREA + THROAT.width * (fill - THROAT.fill) : slotArea(fill);
        sections.area += area * width[conduit] * height[conduit];
        sections.surfaceWidth = slotShare(fill) * width[conduit];
      }
      volume += half * sections.area;
      surface += half * sections.surfaceWidth;
    }
    this.nodeVolume = volume;
    this.nodeSurface = surface;
  }
}
