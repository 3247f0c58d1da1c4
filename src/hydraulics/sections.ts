import { CIRCLE_BINS, CIRCLE_STRIDE, CIRCLE_TABLE, conveyanceNearCrown, NEAR_CROWN } from "./circle.js";

export const SHAPES = { circle: 0, rectangle: 1, wide: 2 } as const;
const CIRCLE = SHAPES.circle;
const WIDE = SHAPES.wide;

export interface SectionSizes {
  /** A value of `SHAPES`. */
  readonly shape: Uint8Array;
  /** Greatest width, m. */
  readonly width: Float64Array;
  /** Floor to crown, m; Infinity for an open channel. */
  readonly height: Float64Array;
}

/** The cross-sections of all conduits. `measure` leaves its results in fields, to allocate nothing. */
export class Sections implements SectionSizes {
  readonly shape: Uint8Array;
  readonly width: Float64Array;
  readonly height: Float64Array;
  /** m²; Infinity for an open channel. */
  readonly fullArea: Float64Array;
  /** Hydraulic radius when full, m. An open channel takes that of a circle as wide as itself. */
  readonly fullRadius: Float64Array;
  private readonly fullConveyance: Float64Array;
  /** A circle's D^(8/3); a closed rectangle's conveyance at `NEAR_CROWN`. */
  private readonly conveyanceScale: Float64Array;

  /** Flow area at the depth last measured, m². */
  area = Number.NaN;
  /** Width of the water surface, m; 0 when full. */
  surfaceWidth = Number.NaN;
  /** A·R^(2/3), m^(8/3). */
  conveyance = Number.NaN;
  /** Its derivative by depth, m^(5/3). */
  conveyanceSlope = Number.NaN;

  constructor({ shape, width, height }: SectionSizes) {
    this.shape = shape;
    this.width = width;
    this.height = height;
    this.fullArea = width.map((w, k) => (shape[k] === CIRCLE ? Math.PI / 4 : 1) * w * height[k]);
    this.fullRadius = width.map((w, k) =>
      shape[k] === CIRCLE || height[k] === Infinity ? w / 4 : this.fullArea[k] / (2 * (w + height[k])),
    );
    this.fullConveyance = this.fullArea.map((area, k) => area * this.fullRadius[k] ** (2 / 3));
    this.conveyanceScale = width.map((w, k) =>
      shape[k] === CIRCLE ? w ** (8 / 3) : rectangleConveyance(w, NEAR_CROWN * height[k]),
    );
  }

  /** Sets `area` and `surfaceWidth` only. */
  measureArea(conduit: number, depth: number): void {
    const width = this.width[conduit];
    if (depth >= this.height[conduit]) {
      this.area = this.fullArea[conduit];
      this.surfaceWidth = 0;
    } else if (this.shape[conduit] === CIRCLE) {
      const at = circleBin(depth / width);
      this.surfaceWidth = CIRCLE_TABLE[at + 1] * width;
      this.area = CIRCLE_TABLE[at] * width * width + this.surfaceWidth * depth;
    } else {
      this.area = width * depth;
      this.surfaceWidth = width;
    }
  }

  /** Sets all four results, for a depth above 0. */
  measure(conduit: number, depth: number): void {
    this.measureArea(conduit, depth);
    const height = this.height[conduit];
    if (depth >= height) {
      this.conveyance = this.fullConveyance[conduit];
      this.conveyanceSlope = 0;
    } else if (this.shape[conduit] === CIRCLE) {
      const at = circleBin(depth / height);
      const scale = this.conveyanceScale[conduit];
      this.conveyanceSlope = (CIRCLE_TABLE[at + 3] * scale) / height;
      this.conveyance = CIRCLE_TABLE[at + 2] * scale + this.conveyanceSlope * depth;
    } else {
      this.measureRectangleConveyance(conduit);
    }
  }

  private measureRectangleConveyance(conduit: number): void {
    const width = this.width[conduit];
    const height = this.height[conduit];
    const depth = this.area / width;
    if (depth > NEAR_CROWN * height) {
      const full = this.fullConveyance[conduit];
      this.conveyance = conveyanceNearCrown(depth / height, this.conveyanceScale[conduit], full);
      this.conveyanceSlope = depth < height ? (4 * (full - this.conveyance)) / (height - depth) : 0;
      return;
    }
    const radius = this.shape[conduit] === WIDE ? depth : this.area / (width + 2 * depth);
    this.conveyance = this.area * Math.cbrt(radius * radius);
    this.conveyanceSlope = (this.conveyance / depth) * (1 + (2 * radius) / (3 * depth));
  }
}

function circleBin(fill: number): number {
  return ((Math.sqrt(fill) * CIRCLE_BINS) | 0) * CIRCLE_STRIDE;
}

function rectangleConveyance(width: number, depth: number): number {
  const area = width * depth;
  return area * (area / (width + 2 * depth)) ** (2 / 3);
}
