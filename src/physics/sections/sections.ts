import { findKinds } from "./kinds.js";
import * as table from "./section-table.js";
import { type SectionSizes, SHAPES, Shapes } from "./shapes.js";

export { type SectionSizes, SHAPES };

const { BINS, STRIDE, TABLE_SIZE, KNOT_FILLS, NEAR_CROWN, conveyanceNearCrown, conveyanceOf } = table;
const WIDE = SHAPES.wide;

/** The cross-sections of all conduits. `measure` leaves its results in fields, to allocate nothing. */
export class Sections {
  readonly shape: Uint8Array;
  readonly width: Float64Array;
  readonly height: Float64Array;
  readonly tables: Float64Array;
  readonly kindOf: Int32Array;
  readonly firstOfKind: Int32Array;

  // These are by kind.
  /** m²; Infinity for an open channel. */
  readonly fullArea: Float64Array;
  /** Hydraulic radius when full, m. An open channel takes that of a circle as wide as itself. */
  readonly fullRadius: Float64Array;
  readonly shapes: Shapes;
  readonly fullConveyance: Float64Array;
  /** What turns the table's values into the conduit's. */
  readonly areaScale: Float64Array;
  /** The same; for a closed rectangle, its conveyance at `NEAR_CROWN`. */
  readonly conveyanceScale: Float64Array;

  /** Flow area at the depth last measured, m². */
  area = Number.NaN;
  /** Width of the water surface, m; 0 when full. */
  surfaceWidth = Number.NaN;
  /** The true hydraulic radius (m), which near the crown is more than the conveyance implies. */
  radius = Number.NaN;
  /** A·R^(2/3), m^(8/3). */
  conveyance = Number.NaN;
  /** Its derivative by depth, m^(5/3). */
  conveyanceSlope = Number.NaN;

  constructor(sizes: SectionSizes) {
    const { width, height } = sizes;
    const { kindOf, first } = findKinds(sizes);
    const shapes = new Shapes(sizes, first);
    const { fullArea, fullPerimeter, outlines, outline } = shapes;
    this.shape = sizes.shape;
    this.width = width;
    this.height = height;
    this.kindOf = kindOf;
    this.firstOfKind = first;
    this.shapes = shapes;
    this.fullArea = fullArea;
    this.fullRadius = fullArea.map((area, k) =>
      area === Infinity ? width[first[k]] / 4 : area / fullPerimeter[k],
    );
    this.fullConveyance = fullArea.map((area, k) => area * Math.cbrt(this.fullRadius[k] ** 2));
    this.tables = new Float64Array(outlines.length * TABLE_SIZE);
    for (const [k, each] of outlines.entries()) this.tables.set(table.tabulateSection(each), k * TABLE_SIZE);
    const tabulated = outlines.map(({ area, fullPerimeter }) => conveyanceOf(area[BINS], fullPerimeter));
    this.areaScale = fullArea.map((area, k) =>
      outline[k] >= 0 && area < Infinity ? area / outlines[outline[k]].area[BINS] : 1,
    );
    this.conveyanceScale = this.fullConveyance.map((full, k) => {
      if (full === Infinity) return 1;
      if (outline[k] >= 0) return full / tabulated[outline[k]];
      return conveyanceOf(NEAR_CROWN * fullArea[k], width[first[k]] + 2 * NEAR_CROWN * height[first[k]]);
    });
  }

  /** Sets `area` and `surfaceWidth` only. */
  measureArea(conduit: number, depth: number): void {
    const kind = this.kindOf[conduit];
    const outline = this.shapes.outline[kind];
    if (depth >= this.height[conduit]) {
      this.area = this.fullArea[kind];
      this.surfaceWidth = 0;
    } else if (outline >= 0) {
      const top = this.shapes.outlineHeight[kind];
      const at = outline * TABLE_SIZE + binOf(depth / top) * STRIDE;
      this.surfaceWidth = (this.tables[at + 1] * this.areaScale[kind]) / top;
      this.area = this.tables[at] * this.areaScale[kind] + this.surfaceWidth * depth;
    } else {
      this.surfaceWidth = this.width[conduit];
      this.area = this.surfaceWidth * depth;
    }
  }

  /** Sets all but `radius`, for a depth above 0. */
  measure(conduit: number, depth: number): void {
    const kind = this.kindOf[conduit];
    this.measureArea(conduit, depth);
    const outline = this.shapes.outline[kind];
    const top = this.shapes.outlineHeight[kind];
    if (depth >= this.height[conduit]) {
      this.conveyance = this.fullConveyance[kind];
      this.conveyanceSlope = 0;
    } else if (outline >= 0 && depth <= top) {
      const at = outline * TABLE_SIZE + binOf(depth / top) * STRIDE;
      this.conveyanceSlope = (this.tables[at + 3] * this.conveyanceScale[kind]) / top;
      this.conveyance = this.tables[at + 2] * this.conveyanceScale[kind] + this.conveyanceSlope * depth;
    } else {
      this.measureBetweenWalls(conduit, depth);
    }
  }

  /** Sets `area`, `surfaceWidth` and `radius`. */
  measureRadius(conduit: number, depth: number): void {
    const kind = this.kindOf[conduit];
    this.measureArea(conduit, depth);
    if (depth >= this.height[conduit]) this.radius = this.fullRadius[kind];
    else this.radius = depth > 0 ? this.area / this.perimeterAt(conduit, depth) : 0;
  }

  private perimeterAt(conduit: number, depth: number): number {
    const kind = this.kindOf[conduit];
    const { outline, outlines, outlineHeight, fullPerimeter } = this.shapes;
    if (outline[kind] < 0) return this.width[conduit] + (this.shape[conduit] === WIDE ? 0 : 2 * depth);
    const { perimeter, fullPerimeter: tabulated } = outlines[outline[kind]];
    const top = outlineHeight[kind];
    if (depth >= top) return perimeter[BINS] + 2 * (depth - top);
    const bin = Math.min(BINS - 1, binOf(depth / top));
    const share = (depth / top - KNOT_FILLS[bin]) / (KNOT_FILLS[bin + 1] - KNOT_FILLS[bin]);
    const scale = tabulated < Infinity ? fullPerimeter[kind] / tabulated : 1;
    return scale * (perimeter[bin] + share * (perimeter[bin + 1] - perimeter[bin]));
  }

  /** For a rectangle, a wide channel, or an open table above its last row. */
  private measureBetweenWalls(conduit: number, depth: number): void {
    const kind = this.kindOf[conduit];
    const height = this.height[conduit];
    if (depth > NEAR_CROWN * height) {
      const full = this.fullConveyance[kind];
      this.conveyance = conveyanceNearCrown(depth / height, this.conveyanceScale[kind], full);
      this.conveyanceSlope = (4 * (full - this.conveyance)) / (height - depth);
      return;
    }
    const radius = this.area / this.perimeterAt(conduit, depth);
    const wallShare = this.shape[conduit] === WIDE ? 0 : radius;
    this.conveyance = this.area * Math.cbrt(radius * radius);
    this.conveyanceSlope = (this.conveyance / (3 * this.area)) * (5 * this.surfaceWidth - 4 * wallShare);
  }
}

/** Past the top of its table, an open section stays in the last bin. */
function binOf(fill: number): number {
  return (Math.sqrt(Math.min(1, fill)) * BINS) | 0;
}
