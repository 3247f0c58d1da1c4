import { FOOT, GALLON } from "../../base/units.js";
import type { Complain } from "../surveys/lines.js";
import { quote as quoteText } from "../surveys/survey.js";
import { looksLikeNumber } from "../tables/numbers.js";

export interface InpRow {
  readonly words: readonly string[];
  /** From 1. */
  readonly line: number;
}

/** m³/s. The first three make lengths feet. */
const FLOW_UNITS = new Map(
  Object.entries({
    CFS: FOOT ** 3,
    GPM: GALLON / 60,
    MGD: (1e6 * GALLON) / 86_400,
    CMS: 1,
    LPS: 0.001,
    MLD: 1000 / 86_400,
  }),
);
const MOST_ROWS = 20_000_000;
/** SWMM knows a section by the start of its name. */
const SHORT_NAMES = Object.entries({
  OPTION: "OPTIONS",
  JUNC: "JUNCTIONS",
  OUTFALL: "OUTFALLS",
  DIVIDER: "DIVIDERS",
  CONDUIT: "CONDUITS",
  PUMP: "PUMPS",
  ORIFICE: "ORIFICES",
  WEIR: "WEIRS",
  OUTLET: "OUTLETS",
  XSECT: "XSECTIONS",
  TRANSECT: "TRANSECTS",
  LOSS: "LOSSES",
  CONTROL: "CONTROLS",
  INFLOW: "INFLOWS",
  PATTERN: "PATTERNS",
  CURVE: "CURVES",
  COORDINATE: "COORDINATES",
  EVAP: "EVAPORATION",
  FILE: "FILES",
});
/** SWMM's, which is 32.2 ft/s², m/s². */
export const GRAVITY = 9.81;

export function isSwmm(start: string): boolean {
  return /^[ \t]*\[(TITLE|OPTIONS|JUNCTIONS|OUTFALLS|CONDUITS)\]/im.test(start);
}

/** Unit conversions leave noise in the last digits. */
export function tidy(value: number): number {
  return Number(value.toPrecision(14));
}

/** The sections of a SWMM input file. Its names and keywords are the same in any case. */
export class Inp {
  /** The file's unit of length, m. */
  readonly length: number;
  /** The file's unit of flow, m³/s. */
  readonly flow: number;
  private readonly sections = new Map<string, InpRow[]>();
  private readonly complain: Complain;
  private readonly groups = new Map<string, Map<string, InpRow[]>>();
  /** The names of what was changed without changing the answer, by what was done. */
  readonly notes = new Map<string, Set<string>>();
  /** The same for what does change it. */
  readonly losses = new Map<string, Set<string>>();

  constructor(text: string, complain: Complain) {
    this.complain = complain;
    let rows: InpRow[] = [];
    this.sections.set("", rows);
    for (const [index, line] of text.split("\n", MOST_ROWS + 1).entries()) {
      if (index === MOST_ROWS) complain(index + 1, `the file has more than the limit of ${MOST_ROWS} lines.`);
      const content = line.split(";", 1)[0];
      const words = Array.from(content.matchAll(/"([^"]*)"|\S+/g), ([word, quoted]) => quoted ?? word);
      const written = /^\s*\[(\w+)\]/.exec(content)?.[1].toUpperCase();
      const section = written && (SHORT_NAMES.find(([start]) => written.startsWith(start))?.[1] ?? written);
      if (section !== undefined) {
        rows = this.sections.get(section) ?? [];
        this.sections.set(section, rows);
      } else if (words.length > 0) rows.push({ words, line: index + 1 });
    }
    const row = this.option("FLOW_UNITS");
    const unit = row ? keyword(row, 1) : "CFS";
    if (row && !FLOW_UNITS.has(unit))
      this.fault(row, `FLOW_UNITS must be one of ${[...FLOW_UNITS.keys()].join(", ")}.`);
    this.flow = FLOW_UNITS.get(unit) ?? 1;
    this.length = ["CFS", "GPM", "MGD"].includes(unit) ? FOOT : 1;
  }

  get sectionNames(): string[] {
    return [...this.sections].filter(([name, rows]) => name && rows.length > 0).map(([name]) => name);
  }

  /** The section "" is what comes before any other. */
  rows(section: string): readonly InpRow[] {
    return this.sections.get(section) ?? [];
  }

  /** The rows of a section by their first word, in capitals. */
  byName(section: string): Map<string, InpRow[]> {
    const known = this.groups.get(section);
    if (known) return known;
    const groups = new Map<string, InpRow[]>();
    this.groups.set(section, groups);
    for (const row of this.rows(section)) {
      if (!groups.get(keyword(row, 0))?.push(row)) groups.set(keyword(row, 0), [row]);
    }
    return groups;
  }

  option(name: string, section = "OPTIONS"): InpRow | undefined {
    return this.rows(section).findLast((row) => keyword(row, 0) === name);
  }

  /** The word at `position` times `unit`; NaN after a fault. Without a `fallback` the word is required. */
  number(row: InpRow, position: number, what: string, unit = 1, fallback?: number): number {
    const word = row.words[position];
    if (fallback !== undefined && (word === undefined || word === "*" || word === "")) return fallback;
    const value = word !== undefined && looksLikeNumber(word) ? Number(word) : Number.NaN;
    if (Number.isFinite(value)) return unit === 1 ? value : tidy(value * unit);
    const found = word === undefined ? "missing" : quote(word);
    this.fault(
      row,
      `the ${what} of ${quote(row.words[0])} is ${found}; it must be a number, such as 1234.5.`,
    );
    return Number.NaN;
  }

  fault(row: InpRow, message: string): void {
    this.complain(row.line, message);
  }

  /** Records that `what` applies to the thing called `name`, for one note on them all. */
  note(what: string, name: string): void {
    this.notes.set(what, (this.notes.get(what) ?? new Set<string>()).add(name));
  }

  /** The same, where the answer will differ from SWMM's. */
  lose(what: string, name: string): void {
    this.losses.set(what, (this.losses.get(what) ?? new Set<string>()).add(name));
  }
}

export function keyword(row: InpRow | undefined, position: number): string {
  return row?.words[position]?.toUpperCase() ?? "";
}

/** A word as a message shows it; a row may stop short of it. */
export function quote(word = ""): string {
  return quoteText(word);
}

/** The points of the curve that a row names at `position`; none after a fault. */
export function namedCurve(inp: Inp, row: InpRow, position: number): [x: number, y: number][] {
  const points = readCurve(inp, inp.byName("CURVES").get(keyword(row, position)) ?? []);
  if (points.length === 0)
    inp.fault(row, `there is no curve ${quote(row.words[position])}. Add it under [CURVES].`);
  return points;
}

/** The points of a curve, whose first row may name its type before them. */
function readCurve(inp: Inp, rows: readonly InpRow[]): [x: number, y: number][] {
  return rows.flatMap((row) => {
    const points: [number, number][] = [];
    for (let k = /^[a-z]/i.test(row.words[1] ?? "") ? 2 : 1; k < row.words.length; k += 2) {
      points.push([inp.number(row, k, "x value"), inp.number(row, k + 1, "y value")]);
    }
    return points;
  });
}
