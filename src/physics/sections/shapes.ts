import { ellipseOutline, ellipsePerimeter } from "./ellipse.js";
import { type Profile, profileOutline } from "./profile.js";
import { BINS } from "./section.js";
import type { Outline } from "./section-table.js";

export const SHAPES = { circle: 0, rectangle: 1, wide: 2, ellipse: 3, table: 4 } as const;

export interface SectionSizes {
  /** A value of `SHAPES`. */
  readonly shape: Uint8Array;
  /** Greatest width, m. */
  readonly width: Float64Array;
  /** Floor to crown, m; Infinity for an open channel. */
  readonly height: Float64Array;
  /** For each conduit of the shape `table`, its place in `profiles`. Not needed without such conduits. */
  readonly profile?: Int32Array;
  readonly profiles?: readonly Profile[];
}

/** Ellipses share the outline whose ratio of width to height is nearest, within 0.2% in conveyance. */
const RATIOS_PER_OCTAVE = 64;
const FLATTEST_OCTAVE = 8;

/** By kind of conduit: the sections when full, and for those without a simple formula, the outline that each is a stretch of. */
export class Shapes {
  /** m²; Infinity for an open channel. */
  readonly fullArea: Float64Array;
  /** m; Infinity for an open channel. */
  readonly fullPerimeter: Float64Array;
  readonly outlines: Outline[] = [];
  /** Each kind's place in `outlines`; −1 for rectangles and wide channels. */
  readonly outline: Int32Array;
  /** The depth at which the outline ends, m. */
  readonly outlineHeight: Float64Array;
  private readonly places = new Map<number | Profile, number>();

  /** `first` has one conduit of each kind. */
  constructor({ shape, width, height, profile, profiles }: SectionSizes, first: Int32Array) {
    this.fullArea = Float64Array.from(first, (k) => width[k] * height[k]);
    this.fullPerimeter = Float64Array.from(first, (k) => 2 * (width[k] + height[k]));
    this.outline = new Int32Array(first.length).fill(-1);
    this.outlineHeight = Float64Array.from(first, (k) => height[k]);
    first.forEach((k, kind) => {
      if (shape[k] === SHAPES.circle || shape[k] === SHAPES.ellipse)
        this.addEllipse(kind, width[k], height[k]);
      else if (shape[k] === SHAPES.table && profile && profiles) this.addProfile(kind, profiles[profile[k]]);
    });
  }

  private addEllipse(kind: number, width: number, height: number): void {
    const octave = Math.min(FLATTEST_OCTAVE, Math.max(-FLATTEST_OCTAVE, Math.log2(width / height)));
    this.outline[kind] = this.placeOf(2 ** (Math.round(RATIOS_PER_OCTAVE * octave) / RATIOS_PER_OCTAVE));
    this.fullArea[kind] = (Math.PI / 4) * width * height;
    this.fullPerimeter[kind] = width === height ? Math.PI * width : ellipsePerimeter(width, height);
  }

  private addProfile(kind: number, profile: Profile): void {
    this.outline[kind] = this.placeOf(profile);
    const { area, fullPerimeter } = this.outlines[this.outline[kind]];
    this.fullArea[kind] = profile.isOpen ? Infinity : area[BINS];
    this.fullPerimeter[kind] = fullPerimeter;
    this.outlineHeight[kind] = profile.heights[profile.heights.length - 1];
  }

  /** A number stands for the ellipse with that ratio of width to height. */
  private placeOf(key: number | Profile): number {
    const known = this.places.get(key);
    if (known !== undefined) return known;
    this.places.set(key, this.outlines.length);
    return this.outlines.push(typeof key === "number" ? ellipseOutline(key) : profileOutline(key)) - 1;
  }
}
