import { type Inp, type InpRow, keyword, quote, tidy } from "./inp.js";

/** A natural channel, as the symmetric section that has the same width at each height. In metres. */
export interface Transect {
  readonly heights: number[];
  readonly widths: number[];
  /** Of the main channel. */
  readonly manning: number;
  /** The length of the main channel over that of its flood plain. */
  readonly meander: number;
  /** The largest share by which that section, with one n, misses the transect's conveyance. */
  readonly misfit: number;
}

interface Survey {
  /** Manning's n of the left bank, the right bank and the channel. */
  readonly mannings: readonly number[];
  readonly heading: InpRow;
  readonly points: [elevation: number, station: number][];
}

/** SWMM's own limit. */
const MOST_STATIONS = 1500;
const MOST_LEVELS = 490;
/** A flat stretch of bed widens the section over this height, m. */
const LEDGE = 1e-4;

/** The transects of a file, in HEC-2's lines NC, X1 and GR. Each is worked out when it is first used. */
export class Transects {
  private readonly inp: Inp;
  private readonly surveys = new Map<string, Survey>();
  private readonly known = new Map<string, Transect | undefined>();

  constructor(inp: Inp) {
    this.inp = inp;
    let mannings = [0, 0, 0];
    let points: Survey["points"] = [];
    for (const row of inp.rows("TRANSECTS")) {
      const kind = keyword(row, 0);
      if (kind === "NC") {
        // A 0 keeps the value from before.
        const given = mannings.map((before, k) => inp.number(row, k + 1, "roughness") || before);
        mannings = given.map((manning) => manning || given[2]);
      } else if (kind === "X1") {
        points = [];
        this.surveys.set(keyword(row, 1), { mannings, heading: row, points });
      } else if (kind === "GR") {
        for (let k = 1; k < row.words.length; k += 2)
          points.push([inp.number(row, k, "elevation"), inp.number(row, k + 1, "station")]);
      } else inp.fault(row, `a line of [TRANSECTS] starts with ${quote(row.words[0])}. Use NC, X1 or GR.`);
    }
  }

  /** The one that a row of [XSECTIONS] names. Undefined after a fault. */
  find(row: InpRow): Transect | undefined {
    const name = keyword(row, 2);
    const survey = this.surveys.get(name);
    if (!survey)
      this.inp.fault(row, `there is no transect ${quote(row.words[2])}. Add it under [TRANSECTS].`);
    else if (!this.known.has(name)) this.known.set(name, this.workOut(survey));
    return this.known.get(name);
  }

  private workOut({ mannings, heading, points }: Survey): Transect | undefined {
    const { inp } = this;
    const [meander, stretch] = [7, 8].map((position) => inp.number(heading, position, "factor", 1, 0) || 1);
    const [left, right] = [3, 4].map(
      (position) => inp.number(heading, position, "bank", 1, 0) * stretch * inp.length,
    );
    const lowest = points.reduce((least, [elevation]) => Math.min(least, elevation), Infinity);
    const bed = points.map(([elevation, station]) => ({
      y: tidy((elevation - lowest) * inp.length),
      x: station * stretch * inp.length,
    }));
    const levels = [...new Set(bed.map(({ y }) => y))].sort((a, b) => a - b);
    const isSound =
      bed.length <= MOST_STATIONS &&
      levels.length > 1 &&
      bed.every(({ x }, k) => k === 0 || x >= bed[k - 1].x);
    if (!isSound || !(mannings[2] > 0 && meander > 0)) {
      const needs = `an NC line with a roughness above 0, and from 2 to ${MOST_STATIONS} stations in order, not all level`;
      inp.fault(heading, `transect ${quote(heading.words[1])} needs ${needs}.`);
      return undefined;
    }
    const stride = Math.ceil(levels.length / MOST_LEVELS);
    const kept = levels.filter((_, k) => k % stride === 0 || k === levels.length - 1);
    const flat = new Set(bed.filter(({ y }, k) => y > 0 && y === bed[k - 1]?.y).map(({ y }) => y));
    const heights = kept.flatMap((y, k) => (flat.has(y) && y - LEDGE > kept[k - 1] ? [y - LEDGE, y] : [y]));
    const widths = heights.map((height) => wetted(bed, height).reduce((sum, { width }) => sum + width, 0));
    // A slit of no width below the bed holds nothing, but a section here must have some.
    for (let k = 1; k < widths.length; k++) widths[k] ||= LEDGE;
    const manningAt = (middle: number): number => mannings[middle < left ? 0 : middle > right ? 1 : 2];
    const isUniform = mannings.every((manning) => manning === mannings[2]);
    const misfit = isUniform
      ? 0
      : Math.max(
          ...heights.slice(1).map((height) => missedShare(wetted(bed, height), manningAt, mannings[2])),
        );
    return { heights, widths, manning: mannings[2], meander, misfit };
  }
}

interface Slice {
  readonly middle: number;
  readonly width: number;
  readonly area: number;
  readonly perimeter: number;
}

/** The water over each stretch of the bed, at a height above its lowest point. */
function wetted(bed: readonly { x: number; y: number }[], height: number): Slice[] {
  return bed.slice(1).flatMap(({ x, y }, k) => {
    const [low, high] = [Math.min(y, bed[k].y), Math.max(y, bed[k].y)];
    if (low > height) return [];
    const share = high <= height ? 1 : (height - low) / (high - low);
    const [width, rise] = [share * (x - bed[k].x), share * (high - low)];
    return [
      {
        middle: (x + bed[k].x) / 2,
        width,
        area: width * (height - low - rise / 2),
        perimeter: Math.hypot(width, rise),
      },
    ];
  });
}

/** SWMM adds up the conveyance of the parts that differ in roughness. */
function missedShare(
  slices: readonly Slice[],
  manningAt: (station: number) => number,
  manning: number,
): number {
  const conveyance = (part: readonly Slice[]): number => {
    const [area, perimeter] = (["area", "perimeter"] as const).map((key) =>
      part.reduce((sum, slice) => sum + slice[key], 0),
    );
    return area > 0 ? area * Math.cbrt((area / perimeter) ** 2) : 0;
  };
  const parts = [...new Set(slices.map(({ middle }) => manningAt(middle)))].map(
    (own) => conveyance(slices.filter(({ middle }) => manningAt(middle) === own)) / own,
  );
  return Math.abs(conveyance(slices) / manning / parts.reduce((sum, part) => sum + part, 0) - 1) || 0;
}
