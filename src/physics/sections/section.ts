import { type Doubles, type Int, lesser, whole } from "../portable.js";

/** A table has this many bins, spaced as the square root of the depth so that shallow flow is accurate. */
export const BINS: Int = 1024;
/** A bin holds two straight lines in the fill, then a constant and a ratio. */
export const AREA: Int = 0;
export const WIDTH: Int = 1;
export const CONVEYANCE: Int = 2;
export const CONVEYANCE_SLOPE: Int = 3;
/** The constant of the area's integral by depth. */
export const MOMENT: Int = 4;
/** Critical depth over specific energy. Its bins span energies up to `ENERGY_SPAN` heights. */
export const CRITICAL_SHARE: Int = 5;
export const STRIDE: Int = 6;
export const ENERGY_SPAN: number = 16;

/** Below this fill a section is a narrow rectangle of the same area, so that a dry node has a surface. */
export const FILM_FILL: number = 0.000244140625;

/** Above this share of its height, a closed section's conveyance follows `conveyanceNearCrown`. */
export const NEAR_CROWN: number = 0.75;

/**
 * True conveyance peaks below the crown, so one flow would have two depths. This quartic rises from
 * its value at `NEAR_CROWN` to that of the full section instead.
 */
export function conveyanceNearCrown(fill: number, atStart: number, full: number): number {
  const left = (1 - fill) / (1 - NEAR_CROWN);
  return full - (full - atStart) * (left * left) * (left * left);
}

/** A cross-section. Its methods leave their results in fields, to allocate nothing. */
// @unmanaged
export class Section {
  /** m; Infinity for an open channel. */
  height!: number;
  /** m² */
  fullArea!: number;
  fullConveyance!: number;
  tables!: Doubles;
  /** Where its table starts, or −1 for a rectangle or a wide channel. */
  table!: Int;
  /** One over the depth at which its table ends, 1/m. */
  perTop!: number;
  /** What turns the table's values into its own. A rectangle's width, and conveyance at `NEAR_CROWN`. */
  areaScale!: number;
  conveyanceScale!: number;
  /** Between upright walls, the wetted perimeter is this (m) plus `walls` times the depth. */
  basePerimeter!: number;
  /** 2, or 0 for a wide channel. */
  walls!: number;

  /** At the depth last measured, m². */
  area!: number;
  /** Of the surface, m; 0 when full. */
  width!: number;
  /** A·R^(2/3), m^(8/3), and its derivative by depth. */
  conveyance!: number;
  conveyanceSlope!: number;

  /** Sets the area and the width. */
  // @inline
  measureArea(depth: number): void {
    if (depth >= this.height) {
      this.area = this.fullArea;
      this.width = 0;
    } else if (this.table >= 0) {
      const bin = this.binAt(depth * this.perTop);
      const width = this.tables[bin + WIDTH] * this.areaScale * this.perTop;
      this.area = this.tables[bin + AREA] * this.areaScale + width * depth;
      this.width = width;
    } else {
      this.area = this.areaScale * depth;
      this.width = this.areaScale;
    }
  }

  /** Sets the conveyance too, for a depth above 0. */
  // @inline
  measure(depth: number): void {
    this.measureArea(depth);
    if (depth >= this.height) {
      this.conveyance = this.fullConveyance;
      this.conveyanceSlope = 0;
    } else if (this.table >= 0 && depth * this.perTop <= 1) {
      const bin = this.binAt(depth * this.perTop);
      const slope = this.tables[bin + CONVEYANCE_SLOPE] * this.conveyanceScale * this.perTop;
      this.conveyance = this.tables[bin + CONVEYANCE] * this.conveyanceScale + slope * depth;
      this.conveyanceSlope = slope;
    } else {
      this.measureBetweenWalls(depth);
    }
  }

  /** The integral of the area by depth (m³), which is its moment about the water level. Sets the area too. */
  momentAt(depth: number): number {
    if (depth <= 0) {
      this.area = 0;
      return 0;
    }
    const wet = lesser(depth, this.height);
    let moment = 0.5 * this.areaScale * wet * wet;
    if (this.table >= 0) {
      const fill = wet * this.perTop;
      const bin = this.binAt(fill);
      const mean = this.tables[bin + AREA] + 0.5 * this.tables[bin + WIDTH] * fill;
      moment = ((this.tables[bin + MOMENT] + mean * fill) * this.areaScale) / this.perTop;
    }
    this.measureArea(depth);
    return moment + this.area * (depth - wet);
  }

  /** The depth (m) at which it passes the most water at a specific energy (m). */
  // @inline
  criticalDepth(energy: number): number {
    if (this.table < 0) return lesser((2 * energy) / 3, this.height);
    const bin = this.binAt((energy * this.perTop) / ENERGY_SPAN);
    return lesser(energy * this.tables[bin + CRITICAL_SHARE], this.height);
  }

  /** Past the top of its table, an open section stays in the last bin. */
  // @inline
  private binAt(fill: number): Int {
    return this.table + whole(Math.sqrt(lesser(fill, 1)) * BINS) * STRIDE;
  }

  /** For a rectangle, a wide channel, or an open table above its last row. */
  private measureBetweenWalls(depth: number): void {
    if (depth > NEAR_CROWN * this.height) {
      this.conveyance = conveyanceNearCrown(depth / this.height, this.conveyanceScale, this.fullConveyance);
      this.conveyanceSlope = (4 * (this.fullConveyance - this.conveyance)) / (this.height - depth);
      return;
    }
    const radius = this.area / (this.basePerimeter + this.walls * depth);
    const speedFactor = Math.cbrt(radius * radius);
    this.conveyance = this.area * speedFactor;
    this.conveyanceSlope = (speedFactor * (5 * this.width - 2 * this.walls * radius)) / 3;
  }
}
