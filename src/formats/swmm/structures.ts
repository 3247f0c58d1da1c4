import type { CrossSection, CrossSections } from "./cross-sections.js";
import { GRAVITY, type Inp, type InpRow, keyword, quote, tidy } from "./inp.js";

/** Cells of a conduit table for an opening. */
export interface Structure extends CrossSection {
  readonly type: "weir" | "orifice";
  readonly coefficient?: number;
}

/** A weir this tall is never filled, m. It is how a model's own weirs are written, and it comes back as one. */
export const ENDLESS_WEIR = 1000;
/** Francis takes 0.1 h off the crest for each contraction. Walls that lean in by this slope pass as much. */
const CONTRACTION = 0.24;
/** The power of the head in SWMM's side weir is greater by this than in a transverse one. */
const SIDE_POWER = 0.17;
const SIDE_LEVELS = 12;

export function readOrifice(inp: Inp, row: InpRow, sectionRow: InpRow, sections: CrossSections): Structure[] {
  const [id] = row.words;
  const coefficient = inp.number(row, 5, "discharge coefficient");
  if (
    !["CIRCULAR", "RECT_CLOSED"].includes(keyword(sectionRow, 1)) ||
    !/^(SIDE|BOTTOM)$/.test(keyword(row, 3))
  ) {
    inp.fault(
      row,
      `orifice ${quote(id)} must be SIDE or BOTTOM, with a CIRCULAR or RECT_CLOSED cross-section.`,
    );
    return [];
  }
  const section = sections.read(sectionRow);
  if (keyword(row, 3) === "SIDE") return [{ ...section, type: "orifice", coefficient }];
  // The head over a hole in the floor counts from the floor, as it nearly does over a low slot.
  const { diameter, width = 0, height = 0 } = section;
  const [area, rim] = diameter
    ? [(Math.PI / 4) * diameter ** 2, Math.PI * diameter]
    : [width * height, 2 * (width + height)];
  inp.note("An orifice in the floor is made a low slot of the same area", id);
  return [
    {
      type: "orifice",
      coefficient,
      shape: "rectangle",
      width: tidy(2 * rim),
      height: tidy(area / (2 * rim)),
      top: 0,
    },
  ];
}

/**
 * SWMM's weirs have a sharp crest, feel the tailwater early and turn into orifices when full. A part-full orifice
 * here does the same: it passes coefficient · √(2g · area · moment of the area about the surface).
 */
export function readWeir(inp: Inp, row: InpRow, sectionRow: InpRow, sections: CrossSections): Structure[] {
  const [id] = row.words;
  const kind = keyword(row, 3);
  const [top, length] = [
    inp.number(sectionRow, 2, "height", inp.length),
    inp.number(sectionRow, 3, "width", inp.length),
  ];
  // Its coefficients are in √ft/s or √m/s.
  const main = inp.number(row, 5, "discharge coefficient", Math.sqrt(inp.length));
  const lean = CONTRACTION * inp.number(row, 7, "number of end contractions", 1, 0);
  const isOpen = keyword(row, 9) === "NO";
  if (row.words[12] && row.words[12] !== "*")
    inp.lose("A weir's curve of coefficients is replaced by its one coefficient", id);
  const orifice = (coefficient: number, section: CrossSection): Structure[] => {
    inp.note("A weir is made the orifice that passes the same flow while part full", id);
    return coefficient === 0 ? [] : [{ ...section, top, type: "orifice", coefficient: tidy(coefficient) }];
  };
  const table = (heights: number[], widths: number[]): CrossSection =>
    sections.tabulate(sectionRow, heights, widths, isOpen);
  const crest = (height: number): number => Math.max(length / 10, length - lean * height);
  const rectangle = { shape: "rectangle", width: length, height: isOpen ? undefined : top };
  const notch = (coefficient: number, width: number): Structure[] =>
    width === 0 ? [] : orifice(coefficient / Math.sqrt((2 * GRAVITY) / 3), table([0, top], [0, width]));
  switch (kind) {
    case "TRANSVERSE": {
      if (top >= ENDLESS_WEIR && lean === 0)
        return [{ type: "weir", coefficient: main, shape: "rectangle", width: length, top }];
      const narrowest = (0.9 * length) / lean;
      const heights = narrowest < top ? [0, narrowest, top] : [0, top];
      return orifice(main / Math.sqrt(GRAVITY), lean > 0 ? table(heights, heights.map(crest)) : rectangle);
    }
    case "SIDEFLOW": {
      const heights = Array.from({ length: SIDE_LEVELS + 1 }, (_, k) => top * (k / SIDE_LEVELS) ** 3);
      const widths = heights.map((height) => crest(height) ** (1 - SIDE_POWER) * height ** SIDE_POWER);
      return orifice(
        main * (1 + SIDE_POWER) * Math.sqrt((2 + SIDE_POWER) / (2 * GRAVITY)),
        table(heights, widths),
      );
    }
    case "V-NOTCH":
      return notch(main, length);
    case "TRAPEZOIDAL": {
      const flare =
        top * (inp.number(sectionRow, 4, "slope", 1, 0) + inp.number(sectionRow, 5, "slope", 1, 0));
      const ends = inp.number(row, 8, "discharge coefficient", Math.sqrt(inp.length), 0);
      return [...(length === 0 ? [] : orifice(main / Math.sqrt(GRAVITY), rectangle)), ...notch(ends, flare)];
    }
    case "ROADWAY": {
      const isTabulated =
        inp.number(row, 10, "road width", 1, 0) > 0 && /PAVED|GRAVEL/.test(keyword(row, 11));
      inp.note("A roadway is made a broad-crested weir", id);
      return [
        { type: "weir", coefficient: isTabulated ? undefined : main, shape: "rectangle", width: length, top },
      ];
    }
    default:
      inp.fault(
        row,
        `the type of weir ${quote(id)} must be TRANSVERSE, SIDEFLOW, V-NOTCH, TRAPEZOIDAL or ROADWAY.`,
      );
      return [];
  }
}
