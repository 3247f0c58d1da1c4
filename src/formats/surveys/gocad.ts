import { FormatError } from "../files.js";
import { type Complain, type Line, readLines } from "./lines.js";
import { FOOT, quote, Survey } from "./survey.js";

/** m */
const UNITS: Record<string, number> = { m: 1, km: 1000, cm: 0.01, ft: FOOT, feet: FOOT, ftus: 1200 / 3937 };
/** Vertex properties that give a size, with what each is multiplied by to give the width and the height. */
const SIZE_PROPERTIES: readonly [name: RegExp, width: number, height: number][] = [
  [/^(eq(uivalent)?_?)?radius$/i, 2, 2],
  [/^(eq(uivalent)?_?)?diameter$/i, 1, 1],
  [/^(cs)?width$/i, 1, 0],
  [/^(cs)?height$/i, 0, 1],
];

export function isGocad(start: string): boolean {
  return /^[ \t]*(GOCAD\s|P?VRTX\s+\d)/im.test(start);
}

/** Reads the PLine objects of a file. Stations keep their vertex ids; those of a second object are `2/ID`. */
export function readGocad(text: string, complain: Complain): Survey {
  const survey = new Survey();
  let object = new PLine(survey, "");
  let objectCount = 0;
  for (const line of readLines(text, complain)) {
    if (line.words[0].toUpperCase() !== "GOCAD") {
      object.read(line);
      continue;
    }
    const type = line.words[1] ?? "";
    if (/group$/i.test(type)) continue;
    if (type.toLowerCase() !== "pline") {
      throw new FormatError(
        `row ${line.row} starts a GOCAD ${quote(type)}. Export the network alone, as a PLine.`,
      );
    }
    object.finish();
    object = new PLine(survey, ++objectCount > 1 ? `${objectCount}/` : "");
  }
  object.finish();
  return survey;
}

class PLine {
  private readonly survey: Survey;
  private readonly prefix: string;
  /** The lines that describe the properties of vertices, by their keyword. */
  private readonly header = new Map<string, Line>();
  /** From the file's units to m, along each axis. */
  private scale = [1, 1, 1];
  private upward = 1;
  /** The vertices of the current ILINE, which are joined in order unless it has segments. */
  private run: number[] | undefined;
  private readonly segments: Line[] = [];

  constructor(survey: Survey, prefix: string) {
    this.survey = survey;
    this.prefix = prefix;
  }

  read(line: Line): void {
    const keyword = line.words[0].toUpperCase();
    if (keyword === "VRTX" || keyword === "PVRTX") this.readVertex(line);
    else if (keyword === "ATOM" || keyword === "PATOM") this.readAtom(line);
    else if (keyword === "ZPOSITIVE") this.upward = /depth/i.test(line.words[1] ?? "") ? -1 : 1;
    else if (keyword === "AXIS_UNIT") this.scale = [1, 2, 3].map((position) => readUnit(line, position));
    else if (["PROPERTIES", "ESIZES", "NO_DATA_VALUES"].includes(keyword)) this.header.set(keyword, line);
    else if (keyword === "ILINE") this.startRun([]);
    else if (keyword === "SEG") {
      this.segments.push(line);
      this.run = undefined;
    }
  }

  /** Segments wait until here, since they may come before their vertices. */
  finish(): void {
    this.startRun(undefined);
    for (const line of this.segments) {
      const [from, to] = [1, 2].map((position) => this.findVertex(line, position));
      if (from !== undefined && to !== undefined) this.survey.addLeg(from, to);
    }
  }

  private startRun(next: number[] | undefined): void {
    const { run = [] } = this;
    for (let k = 1; k < run.length; k++) this.survey.addLeg(run[k - 1], run[k]);
    this.run = next;
  }

  private readVertex(line: Line): void {
    const { survey, scale } = this;
    const name = this.prefix + (line.words[1] ?? "");
    const [x, y, z] = line.point(2, `vertex ${quote(name)}`);
    const point = [x * scale[0], y * scale[1], z * scale[2] * this.upward + 0] as const;
    const station = survey.find(name) ?? survey.addStation(name, point);
    if (survey.gap(station, point) > 0) line.problem(atTwoPlaces(name));
    this.run?.push(station);
    if (line.words[0].toUpperCase() === "PVRTX") this.readSizes(line, station);
  }

  private readAtom(line: Line): void {
    const name = this.prefix + (line.words[1] ?? "");
    const station = this.findVertex(line, 2);
    if (station === undefined) return;
    if ((this.survey.find(name) ?? station) !== station) line.problem(atTwoPlaces(name));
    else this.survey.aliases.set(name, station);
    this.run?.push(station);
  }

  private readSizes(line: Line, station: number): void {
    let position = 5;
    for (const [k, name] of this.header.get("PROPERTIES")?.words.slice(1).entries() ?? []) {
      const [, toWidth, toHeight] = SIZE_PROPERTIES.find(([pattern]) => pattern.test(name)) ?? ["", 0, 0];
      if (toWidth + toHeight > 0 && line.peek(position) !== this.header.get("NO_DATA_VALUES")?.peek(k + 1)) {
        const size = this.scale[0] * line.size(position, `${name} of vertex ${quote(line.words[1] ?? "")}`);
        this.survey.addSize(station, toWidth * size, toHeight * size);
      }
      position += this.header.get("ESIZES")?.peek(k + 1) || 1;
    }
  }

  private findVertex(line: Line, position: number): number | undefined {
    const id = line.words[position] ?? "";
    const station = this.survey.find(this.prefix + id);
    if (station === undefined)
      line.problem(`there is no vertex ${quote(id)}. Use the id of a VRTX or an ATOM.`);
    return station;
  }
}

function readUnit(line: Line, position: number): number {
  const unit = (line.words[position] ?? "m")
    .replaceAll('"', "")
    .toLowerCase()
    .replace(/^met(er|re)s?$/, "m");
  if (Object.hasOwn(UNITS, unit)) return UNITS[unit];
  line.problem(`an axis is in ${quote(unit)}. Export the network in metres or feet.`);
  return 1;
}

function atTwoPlaces(name: string): string {
  return `the id ${quote(name)} is also that of a vertex at another place. Renumber one.`;
}
