import type { Profile } from "../../physics/sections/profile.js";
import { type Inp, type InpRow, keyword, quote, readCurve, tidy } from "./inp.js";

/** Cells of a conduit table. */
export interface CrossSection {
  readonly shape?: string;
  readonly diameter?: number;
  readonly width?: number;
  readonly height?: number;
  readonly roughness?: number;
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
/** m */
const [MILLIMETRE, INCH] = [0.001, 0.0254];

/** Turns rows of [XSECTIONS] into shapes and sizes, gathering the tabulated sections that they need. */
export class CrossSections {
  private readonly inp: Inp;
  private readonly curves: Map<string, InpRow[]>;
  private readonly made = new Map<string, Profile>();

  constructor(inp: Inp) {
    this.inp = inp;
    this.curves = inp.byName("CURVES");
  }

  get profiles(): Profile[] {
    return [...this.made.values()];
  }

  /** Empty for a shape that has no counterpart. */
  read(row: InpRow): CrossSection {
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
      default:
        inp.note(
          `The shape ${quote(shape)}${isSizeCode ? " by size code" : ""} has no counterpart, so the defaults apply`,
          row.words[0],
        );
        return {};
    }
  }

  private forceMainRoughness(row: InpRow): number | undefined {
    const { inp } = this;
    const isDarcy = keyword(inp.option("FORCE_MAIN_EQUATION"), 1) === "D-W";
    if (isDarcy) return inp.number(row, 3, "roughness", inp.length === 1 ? MILLIMETRE : INCH);
    inp.note(
      "Hazen-Williams friction has no counterpart, so Manning's n applies when full too",
      row.words[0],
    );
    return undefined;
  }

  /** A shape curve gives widths against heights, both as shares of the full height. */
  private readCustom(row: InpRow, height: number): CrossSection {
    const points = readCurve(this.inp, this.curves.get(keyword(row, 3)) ?? []);
    if (points.length === 0) {
      this.inp.fault(row, `there is no shape curve ${quote(row.words[3])}. Add it under [CURVES].`);
      return {};
    }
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

  private tabulate(row: InpRow, heights: number[], widths: number[], isOpen: boolean): CrossSection {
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
