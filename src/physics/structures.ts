// Laws between two nodes. Each says which area the water passes, and how deep the jet stands over the sill:
//
//     Q = coefficient · area · √(2g · (upstream depth − max(jet depth, downstream depth)))
//
// To add one, give it a code and a case in `measure` here, and its name in the model's schema.
import { greater, type Int } from "./portable.js";
import type { Section } from "./sections/section.js";

/** No structure: the conduit follows the momentum equation. */
export const PASSAGE: Int = 0;
export const WEIR: Int = 1;
export const ORIFICE: Int = 2;

/** Of a sharp-edged orifice: the jet's share of the opening. */
export const SHARP_EDGE: number = 0.61;

/** C in Q = C·b·h^(3/2) for critical flow over a rectangular crest, m^(1/2)/s. */
export function broadCrest(gravity: number): number {
  return Math.sqrt((8 * gravity) / 27);
}

// @unmanaged
export class Opening {
  /** With the coefficient, m²; and its rise with the upstream and the downstream depth, m. */
  area!: number;
  areaSlope!: number;
  areaByTail!: number;
  /** That drives the jet, m; and its rise with the upstream depth. */
  head!: number;
  headSlope!: number;
  /** The downstream level holds the flow back. */
  isDrowned!: boolean;

  /** The depths (m) are over the sill, and the upstream one is the greater. */
  measure(law: Int, coefficient: number, section: Section, up: number, down: number, gravity: number): void {
    if (law === WEIR) this.measureWeir(coefficient / broadCrest(gravity), section, up, down);
    else this.measureOrifice(coefficient, section, up, down);
  }

  /** Critical depth on the crest, or the downstream depth where that is more. */
  private measureWeir(share: number, section: Section, up: number, down: number): void {
    const critical = section.criticalDepth(up);
    const onCrest = greater(critical, down);
    section.measureArea(onCrest);
    this.area = share * section.area;
    this.head = up - onCrest;
    // Critical flow is a maximum, so a shift of its depth changes nothing.
    this.areaSlope = 0;
    this.areaByTail = share * section.width;
    this.headSlope = 1;
    this.isDrowned = down > critical;
  }

  /** The wet part of the opening, under the head over its centroid or the downstream level. */
  private measureOrifice(coefficient: number, section: Section, up: number, down: number): void {
    const overCentroid = section.momentAt(up) / section.area;
    this.area = coefficient * section.area;
    this.areaSlope = coefficient * section.width;
    this.areaByTail = 0;
    this.isDrowned = up - down < overCentroid;
    this.head = this.isDrowned ? up - down : overCentroid;
    this.headSlope = this.isDrowned ? 1 : 1 - (overCentroid * section.width) / section.area;
  }
}
