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

/** Storage with Sjöberg's slot, which holds far more than the compression of water would. */
export class SjobergStorage extends Storage {
  protected override measureSlot(conduit: number): void {
    const { width, height } = this.hydraulics.sections;
    const fill = 1 + this.surcharge / height[conduit];
    const area = fill > THROAT.fill ? TAPER_AREA + THROAT.width * (fill - THROAT.fill) : slotArea(fill);
    this.slotWidth = slotShare(fill) * width[conduit];
    this.slotArea = area * width[conduit] * height[conduit];
  }
}
