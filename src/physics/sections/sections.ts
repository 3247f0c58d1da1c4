import { findKinds } from "./kinds.js";
import { BINS, NEAR_CROWN, Section } from "./section.js";
import { conveyanceOf, KNOT_FILLS, TABLE_SIZE, tabulateSection } from "./section-table.js";
import { type SectionSizes, SHAPES, Shapes } from "./shapes.js";

export { type SectionSizes, SHAPES };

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
  private readonly shapes: Shapes;
  private readonly fullConveyance: Float64Array;
  private readonly areaScale: Float64Array;
  private readonly conveyanceScale: Float64Array;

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

  private readonly section = new Section();
  private selectedKind = -1;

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
    for (const [k, each] of outlines.entries()) this.tables.set(tabulateSection(each), k * TABLE_SIZE);
    const tabulated = outlines.map(({ area, fullPerimeter }) => conveyanceOf(area[BINS], fullPerimeter));
    this.areaScale = fullArea.map((area, k) => {
      if (outline[k] < 0) return width[first[k]];
      return area < Infinity ? area / outlines[outline[k]].area[BINS] : 1;
    });
    this.conveyanceScale = this.fullConveyance.map((full, k) => {
      if (full === Infinity) return 1;
      if (outline[k] >= 0) return full / tabulated[outline[k]];
      return conveyanceOf(NEAR_CROWN * fullArea[k], width[first[k]] + 2 * NEAR_CROWN * height[first[k]]);
    });
  }

  /** A conduit's section, valid until another is asked for. */
  sectionOf(conduit: number): Section {
    const { section } = this;
    const kind = this.kindOf[conduit];
    if (kind === this.selectedKind) return section;
    const outline = this.shapes.outline[kind];
    const top = this.shapes.outlineHeight[kind];
    this.selectedKind = kind;
    section.height = this.height[conduit];
    section.fullArea = this.fullArea[kind];
    section.fullConveyance = this.fullConveyance[kind];
    section.tables = this.tables;
    section.table = outline >= 0 ? outline * TABLE_SIZE : -1;
    section.perTop = 1 / top;
    section.areaScale = this.areaScale[kind];
    section.conveyanceScale = this.conveyanceScale[kind];
    section.basePerimeter =
      outline >= 0 ? this.shapes.outlines[outline].perimeter[BINS] - 2 * top : this.width[conduit];
    section.walls = this.shape[conduit] === SHAPES.wide ? 0 : 2;
    return section;
  }

  /** Sets `area` and `surfaceWidth` only. */
  measureArea(conduit: number, depth: number): void {
    const section = this.sectionOf(conduit);
    section.measureArea(depth);
    this.area = section.area;
    this.surfaceWidth = section.width;
  }

  /** Sets all but `radius`, for a depth above 0. */
  measure(conduit: number, depth: number): void {
    const section = this.sectionOf(conduit);
    section.measure(depth);
    this.area = section.area;
    this.surfaceWidth = section.width;
    this.conveyance = section.conveyance;
    this.conveyanceSlope = section.conveyanceSlope;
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
    const top = outlineHeight[kind];
    const { basePerimeter, walls } = this.sectionOf(conduit);
    if (outline[kind] < 0 || depth >= top) return basePerimeter + walls * depth;
    const { perimeter, fullPerimeter: tabulated } = outlines[outline[kind]];
    const bin = Math.min(BINS - 1, (Math.sqrt(depth / top) * BINS) | 0);
    const share = (depth / top - KNOT_FILLS[bin]) / (KNOT_FILLS[bin + 1] - KNOT_FILLS[bin]);
    const scale = tabulated < Infinity ? fullPerimeter[kind] / tabulated : 1;
    return scale * (perimeter[bin] + share * (perimeter[bin + 1] - perimeter[bin]));
  }
}
