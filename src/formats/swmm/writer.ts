import { tidy } from "./inp.js";

export type Word = string | number;

/** In the order of the file, with the headings of their columns. */
const SECTIONS = {
  TITLE: "",
  OPTIONS: "",
  JUNCTIONS: "Name Elevation MaxDepth InitDepth SurDepth Aponded",
  STORAGE: "Name Elevation MaxDepth InitDepth Shape A1 A2 A0",
  OUTFALLS: "Name Elevation Type Stage Gated",
  CONDUITS: "Name From To Length Roughness InOffset OutOffset InitFlow",
  ORIFICES: "Name From To Type Offset Qcoeff Gated CloseTime",
  WEIRS: "Name From To Type CrestHt Qcoeff Gated EndCon EndCoeff Surcharge",
  OUTLETS: "Name From To Offset Type Curve Gated",
  XSECTIONS: "Link Shape Geom1 Geom2 Geom3 Geom4",
  LOSSES: "Link Kentry Kexit Kavg Gated",
  INFLOWS: "Node Constituent Series Type Mfactor Sfactor Baseline",
  CURVES: "Name Type X Y",
  TIMESERIES: "Name Hours Value",
  REPORT: "",
  MAP: "",
  COORDINATES: "Node X Y",
};
const LONGEST_NAME = 100;

/** Gathers the rows of a SWMM input file in any order. */
export class InpWriter {
  private readonly lines = new Map(Object.keys(SECTIONS).map((section) => [section, [] as string[]]));

  add(section: keyof typeof SECTIONS, ...words: Word[]): void {
    const line = words
      .map((word) => String(typeof word === "number" ? tidy(word) : word).padEnd(9))
      .join(" ");
    this.lines.get(section)?.push(line.trimEnd());
  }

  /** Returns the name. */
  addCurve(name: string, type: string, points: readonly (readonly number[])[]): string {
    for (const [k, point] of points.entries()) this.add("CURVES", name, k === 0 ? type : "", ...point);
    return name;
  }

  has(section: keyof typeof SECTIONS): boolean {
    return Boolean(this.lines.get(section)?.length);
  }

  toString(): string {
    const blocks = Object.entries(SECTIONS).map(([section, headings]) => {
      const lines = this.lines.get(section) ?? [];
      const comment = headings && `${`;;${headings}`.replace(/\S+ /g, (word) => word.padEnd(10))}\n`;
      return lines.length === 0 ? "" : `[${section}]\n${comment}${lines.join("\n")}\n\n`;
    });
    return blocks.join("");
  }
}

/** Gives out names that SWMM takes: one word each, and different in more than their case. */
export class Names {
  private readonly uses = new Map<string, number>();

  claim(wanted: string): string {
    const word = wanted.slice(0, LONGEST_NAME).replace(/[\s\p{Cc};"]|^\[/gu, "_");
    const count = this.uses.get(word.toUpperCase()) ?? 0;
    this.uses.set(word.toUpperCase(), count + 1);
    return count === 0 ? word : this.claim(`${word.slice(0, LONGEST_NAME - 12)}~${count + 1}`);
  }
}
