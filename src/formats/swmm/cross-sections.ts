import type { Profile } from "../../physics/sections/profile.js";
import { type Inp, type InpRow, keyword, namedCurve, quote, tidy } from "./inp.js";
import { Transects } from "./transects.js";

/** Cells of a conduit table. */
export interface CrossSection {
  readonly shape?: string;
  readonly diameter?: number;
  readonly width?: number;
  readonly height?: number;
  readonly roughness?: number;
  /** Where the section has its own. */
  readonly manning?: number;
  /** The height at which SWMM takes it as full, even if it is open. */
  readonly top?: number;
  /** How deep the sediment lies that raises its floor. */
  readonly sediment?: number;
  /** SWMM shortens the conduit by this factor, to the length of its flood plain. */
  readonly meander?: number;
}

/** The full area of SWMM's standard sewers, over the square of their height. */
const SEWER_AREAS = new Map(
  Object.entries({
    EGG: 0.5105,
    HORSESHOE: 0.8293,
    GOTHIC: 0.6554,
    CATENARY: 0.70277,
    SEMIELLIPTICAL: 0.785,
    BASKETHANDLE: 0.7862,
    SEMICIRCULAR: 1.2697,
  }),
);
const CURVE_SEGMENTS = 32;
/** A transect's flood plains may change its conveyance by this share before they count as lost. */
const TOLERATED_MISFIT = 0.1;
/** m */
const [MILLIMETRE, INCH] = [0.001, 0.0254];

/** Turns rows of [XSECTIONS] into shapes and sizes, gathering the tabulated sections that they need. */
export class CrossSections {
  private readonly inp: Inp;
  private readonly transects: Transects;
  private readonly made = new Map<string, Profile>();

  constructor(inp: Inp) {
    this.inp = inp;
    this.transects = new Transects(inp);
  }

  get profiles(): Profile[] {
    return [...this.made.values()];
  }

  /** Without a shape for one that has no counterpart. */
  read(row: InpRow): CrossSection {
    const section = this.readShape(row);
    const top = Number(row.words[2]) * this.inp.length;
    return { top: top > 0 && top < Infinity ? tidy(top) : undefined, ...section };
  }

  private readShape(row: InpRow): CrossSection {
    const { inp } = this;
    const shape = keyword(row, 1);
    const size = (position: number, what: string): number => inp.number(row, position, what, inp.length);
    const extra = (position: number): number => inp.number(row, position, "geometry", 1, 0);
    const area = SEWER_AREAS.get(shape);
    const isSizeCode = /_ELLIPSE$/.test(shape) && (extra(3) === 0 || extra(4) > 0);
    if (area !== undefined) {
      inp.note(`The shape ${shape} is made an ellipse of the same height and area`, row.words[0]);
      const height = size(2, "height");
      return { shape: "ellipse", height, width: tidy((4 / Math.PI) * area * height) };
    }
    switch (isSizeCode ? "" : shape) {
      case "CIRCULAR":
        return { shape: "circle", diameter: size(2, "diameter") };
      case "FORCE_MAIN":
        return { shape: "circle", diameter: size(2, "diameter"), roughness: this.forceMainRoughness(row) };
      case "RECT_CLOSED":
        return { shape: "rectangle", height: size(2, "height"), width: size(3, "width") };
      case "RECT_OPEN":
        return { shape: extra(4) === 2 ? "wide" : "rectangle", width: size(3, "width") };
      case "HORIZ_ELLIPSE":
      case "VERT_ELLIPSE":
        inp.note("A true ellipse, whereas SWMM takes the area from the shorter axis alone", row.words[0]);
        return { shape: "ellipse", height: size(2, "height"), width: size(3, "width") };
      case "TRAPEZOIDAL": {
        const [height, bottom] = [size(2, "height"), size(3, "width")];
        if (extra(4) !== extra(5)) inp.note("Unequal banks take their mean slope", row.words[0]);
        return this.tabulate(row, [0, height], [bottom, bottom + (extra(4) + extra(5)) * height], true);
      }
      case "TRIANGULAR":
        return this.tabulate(row, [0, size(2, "height")], [0, size(3, "width")], true);
      case "PARABOLIC":
      case "POWER": {
        const [height, width, exponent] = [
          size(2, "height"),
          size(3, "width"),
          shape === "POWER" ? extra(4) : 2,
        ];
        const shares = Array.from({ length: CURVE_SEGMENTS + 1 }, (_, k) => k / CURVE_SEGMENTS);
        return this.tabulate(
          row,
          shares.map((share) => height * share ** exponent),
          shares.map((share) => width * share),
          true,
        );
      }
      case "CUSTOM":
        return this.readCustom(row, size(2, "height"));
      case "RECT_TRIANGULAR": {
        const [height, width, notch] = [
          size(2, "height"),
          size(3, "width"),
          size(4, "height of the triangle"),
        ];
        const rows = notch < height ? 3 : 2;
        return this.tabulate(row, [0, notch, height].slice(0, rows), [0, width, width].slice(0, rows), false);
      }
      case "FILLED_CIRCULAR": {
        const [diameter, sediment] = [size(2, "diameter"), size(3, "depth of the sediment")];
        const top = diameter - sediment;
        const heights = Array.from(
          { length: CURVE_SEGMENTS + 1 },
          (_, k) => top * Math.sin((Math.PI * k) / CURVE_SEGMENTS / 2),
        );
        const widths = heights.map((height) => 2 * Math.sqrt((height + sediment) * (top - height)));
        return { ...this.tabulate(row, heights, widths, false), top, sediment };
      }
      case "IRREGULAR":
        return this.readIrregular(row);
      default:
        inp.lose(
          `The shape ${quote(shape)}${isSizeCode ? " by size code" : ""} has no counterpart, so the default section applies`,
          row.words[0],
        );
        return {};
    }
  }

  private forceMainRoughness(row: InpRow): number | undefined {
    const { inp } = this;
    const isDarcy = keyword(inp.option("FORCE_MAIN_EQUATION"), 1) === "D-W";
    if (isDarcy) return inp.number(row, 3, "roughness", inp.length === 1 ? MILLIMETRE : INCH);
    inp.lose(
      "Hazen-Williams friction has no counterpart, so Manning's n applies when full too",
      row.words[0],
    );
    return undefined;
  }

  private readIrregular(row: InpRow): CrossSection {
    const transect = this.transects.find(row);
    if (!transect) return { manning: Number.NaN };
    const { heights, widths, manning, meander, misfit } = transect;
    if (misfit > TOLERATED_MISFIT)
      this.inp.lose("A transect's flood plains take the roughness of its channel", row.words[0]);
    this.inp.note("A transect is made a symmetric section of the same widths", row.words[0]);
    // The shorter conduit loses as much head as the winding one.
    return {
      ...this.tabulate(row, heights, widths, true),
      top: heights.at(-1),
      manning: tidy(manning * Math.sqrt(meander)),
      meander,
    };
  }

  /** A shape curve gives widths against heights, both as shares of the full height. */
  private readCustom(row: InpRow, height: number): CrossSection {
    const points = namedCurve(this.inp, row, 3);
    if (points.length === 0) return {};
    if (points[0][0] > 0) points.unshift([0, 0]);
    const [top, topWidth] = points[points.length - 1];
    if (top < 1) points.push([1, topWidth]);
    const widest = points.reduce((most, [, width]) => Math.max(most, width), 0);
    const isOnEllipse = ([up, across]: number[]): boolean =>
      Math.abs((2 * up - 1) ** 2 + (across / widest) ** 2 - 1) < 1e-4;
    if (points.length > CURVE_SEGMENTS / 2 && points.every(isOnEllipse)) {
      return { shape: "ellipse", height, width: tidy(widest * height) };
    }
    const [heights, widths] = [0, 1].map((axis) => points.map((point) => point[axis] * height));
    return this.tabulate(row, heights, widths, false);
  }

  /** A section of these widths at these heights, named after the row's shape. */
  tabulate(row: InpRow, heights: number[], widths: number[], isOpen: boolean): CrossSection {
    const last = heights.length - 1;
    const mayClose = (k: number): boolean => k === 0 || (k === last && !isOpen && widths[k - 1] > 0);
    const isSound = heights.every(
      (height, k) =>
        (k === 0 ? height === 0 : height > heights[k - 1]) &&
        (widths[k] > 0 || (widths[k] === 0 && mayClose(k))),
    );
    if (!isSound && ![...heights, ...widths].some(Number.isNaN)) {
      this.inp.fault(
        row,
        `the section of ${quote(row.words[0])} needs heights that increase, and widths above 0.`,
      );
    }
    if (!isSound) return {};
    const key = `${heights} ${widths} ${isOpen}`;
    const name = `${keyword(row, 1).toLowerCase()}_${this.made.size + 1}`;
    const profile = this.made.get(key) ?? {
      name,
      heights: heights.map(tidy),
      widths: widths.map(tidy),
      isOpen,
    };
    this.made.set(key, profile);
    return { shape: profile.name };
  }
}

/** An ellipse as a shape curve, because SWMM's own ellipses have the proportions of standard pipes. */
export function ellipseCurve(widthOverHeight: number): [height: number, width: number][] {
  return Array.from({ length: CURVE_SEGMENTS + 1 }, (_, k) => {
    const angle = (Math.PI * k) / CURVE_SEGMENTS;
    const [height, width] = [(1 - Math.cos(angle)) / 2, widthOverHeight * Math.sin(angle)];
    return [Number(height.toFixed(8)), Number(width.toFixed(8))];
  });
}
