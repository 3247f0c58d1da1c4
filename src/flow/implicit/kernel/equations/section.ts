import { Doubles, lesser } from "../memory";
import { sectionTables } from "../shared";

// These describe the tables that src/physics/sections/section-table.ts makes.
const BINS: f64 = 1024;
const STRIDE: i32 = 4;
const NEAR_CROWN: f64 = 0.75;
export const FILM_FILL: f64 = 1 / <f64>4096;

/** What the section last measured has at that depth. */
@unmanaged
class Measured {
  /** m² */
  area: f64;
  /** Of the surface, m; 0 when full. */
  width: f64;
  /** A·R^(2/3), m^(8/3), and its derivative by depth. */
  conveyance: f64;
  conveyanceSlope: f64;
}
export const measured = changetype<Measured>(memory.data(32));

/** A cross-section with its friction. Conduits that are alike share one. */
@unmanaged
export class Section {
  /** m; Infinity for an open channel. */
  height: f64;
  /** m² */
  fullArea: f64;
  /** n²/R^(4/3) of the full section, s²/m². */
  fullDrag: f64;
  /** Reynolds number of the full section at 1 m/s. */
  reynoldsPerSpeed: f64;
  /** Turns f·Re into (f / rough-limit f)·v, in m/s. */
  speedPerTableValue: f64;
  /** Its place on the ladder of roughness, or −1 if it follows Manning at every depth. */
  place: f64;
  /** At least half the second derivative of its loss by speed when full, per metre, s²/m². */
  fullCurvature: f64;
  manning: f64;
  /** Where its table starts, or −1 for a rectangle or a wide channel. */
  table: i32;
  /** The walls that count in the wetted perimeter: 2, or 0 for a wide channel. */
  walls: i32;
  /** One over the depth at which its table ends, 1/m. */
  perTop: f64;
  /** What turns the table's values into its own. A rectangle's width, and conveyance at `NEAR_CROWN`. */
  areaScale: f64;
  conveyanceScale: f64;
  fullConveyance: f64;
  /** The wetted perimeter between upright walls is this (m) plus `walls` times the depth. */
  basePerimeter: f64;
  /** m */
  slotWidth: f64;
  roughness: f64;

  /** Sets the area and the width. */
  @inline
  measureArea(depth: f64): void {
    if (depth >= this.height) {
      measured.area = this.fullArea;
      measured.width = 0;
    } else if (this.table >= 0) {
      const bin = this.binAt(depth);
      const width = bin[1] * this.areaScale * this.perTop;
      measured.area = bin[0] * this.areaScale + width * depth;
      measured.width = width;
    } else {
      measured.area = this.areaScale * depth;
      measured.width = this.areaScale;
    }
  }

  /** Sets all of `measured`, for a depth above 0. */
  @inline
  measure(depth: f64): void {
    this.measureArea(depth);
    if (depth >= this.height) {
      measured.conveyance = this.fullConveyance;
      measured.conveyanceSlope = 0;
    } else if (this.table >= 0 && depth * this.perTop <= 1) {
      const bin = this.binAt(depth);
      const slope = bin[3] * this.conveyanceScale * this.perTop;
      measured.conveyance = bin[2] * this.conveyanceScale + slope * depth;
      measured.conveyanceSlope = slope;
    } else {
      this.measureBetweenWalls(depth);
    }
  }

  @inline
  private binAt(depth: f64): Doubles {
    const bin = <i32>(sqrt(lesser(depth * this.perTop, 1)) * BINS);
    return changetype<Doubles>(changetype<usize>(sectionTables) + ((this.table + bin * STRIDE) << 3));
  }

  private measureBetweenWalls(depth: f64): void {
    if (depth > NEAR_CROWN * this.height) {
      const left = (1 - depth / this.height) / (1 - NEAR_CROWN);
      const lacking = (this.fullConveyance - this.conveyanceScale) * (left * left) * (left * left);
      measured.conveyance = this.fullConveyance - lacking;
      measured.conveyanceSlope = (4 * lacking) / (this.height - depth);
      return;
    }
    const radius = measured.area / (this.basePerimeter + this.walls * depth);
    const speedFactor = Math.cbrt(radius * radius);
    measured.conveyance = measured.area * speedFactor;
    measured.conveyanceSlope = (speedFactor * (5 * measured.width - 2 * this.walls * radius)) / 3;
  }
}
