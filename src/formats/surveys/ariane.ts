import { listIds } from "../../base/wording.js";
import { FormatError } from "../files.js";
import { type ArianeRecord, type Field, parseAriane } from "./ariane-xml.js";
import { type Complain, Line } from "./lines.js";
import { LONGEST_SHOT, Shots } from "./shots.js";
import { FOOT, quote, type Survey } from "./survey.js";
import { isOnEarth, UtmZone } from "./utm.js";

/** m */
const UNITS: Record<string, number> = { "": 1, m: 1, metric: 1, ft: FOOT, imperial: FOOT };
const NO_STATION = "-1";

/**
 * Reads the XML of Ariane's Line. A record is a station with the shot that reaches it: a length along the
 * slope, an azimuth, and the depth of the station. Stations go by their ID, and by their name if it is unique.
 */
export function readAriane(xml: string, complain: Complain): Survey {
  const { settings, records } = parseAriane(xml);
  const unitName = (settings.get("unit") ?? "").toLowerCase();
  if (!Object.hasOwn(UNITS, unitName)) throw new FormatError(`its unit is ${quote(unitName)}. Use m or ft.`);
  const cave = new Cave(UNITS[unitName], complain);
  const stations = records.filter((record) => !isClosure(record) && cave.addStation(record));
  const closures = records.filter(isClosure);
  const elevation = new Line(1, [settings.get("firstStartAbsoluteElevation") || "0"], complain);
  cave.setDatum(elevation.number(0, "firstStartAbsoluteElevation"), stations.find(isStart));
  for (const record of closures) cave.addClosure(record);
  for (const record of stations) cave.addShot(record);
  const { shots, heights } = cave;
  if (heights.every((z) => z === heights[0]) && stations.some(({ Inclination }) => Number(Inclination))) {
    throw new FormatError(
      "it has inclinations and no depths. Convert them to depths in Ariane, and save it.",
    );
  }
  const survey = shots.finish(heights);
  addNames(survey, stations);
  const virtual = stations.filter((record) => record.Type === "VIRTUAL").map(({ ID = "" }) => ID);
  if (virtual.length > 0) {
    survey.notes.push(`Virtual shots are kept as passages: those to ${listIds("station", virtual)}.`);
  }
  if (cave.zone) {
    const turned = "Azimuths are not corrected for declination, which turns the cave but changes no length.";
    survey.notes.push(`${cave.zone.note} ${turned}`);
  }
  return survey;
}

function isClosure({ ClosureToID }: ArianeRecord): boolean {
  return (ClosureToID || NO_STATION) !== NO_STATION;
}

function isStart({ FromID }: ArianeRecord): boolean {
  return FromID === NO_STATION;
}

class Cave {
  readonly shots = new Shots();
  /** Of each station, m. */
  heights: number[] = [];
  zone: UtmZone | undefined;
  /** From the file's unit to m. */
  private readonly unit: number;
  private readonly complain: Complain;

  constructor(unit: number, complain: Complain) {
    this.unit = unit;
    this.complain = complain;
  }

  addStation(record: ArianeRecord): boolean {
    const { ID, row } = record;
    if (!ID || this.shots.survey.find(ID) !== undefined) {
      this.complain(
        row,
        ID ? `the ID ${quote(ID)} is that of an earlier station. Renumber one.` : "a station has no ID.",
      );
      return false;
    }
    const station = this.shots.station(ID);
    this.heights[station] = 0 - this.length(record, "Depth");
    const [left, right, up, down] = (["Left", "Right", "Up", "Down"] as const).map((side) =>
      record[side] && !(Number(record[side]) < 0)
        ? this.unit * this.line(record, side).size(0, `${side} of station ${quote(ID)}`)
        : Number.NaN,
    );
    // Ariane writes 0 for what was not measured.
    this.shots.survey.addSize(station, left + right, up + down, up + down > 0 ? down : Number.NaN);
    return true;
  }

  /** An elevation of 0 means none, and depths then count from 0. */
  setDatum(elevation: number, start: ArianeRecord | undefined): void {
    if (!elevation || !start) return;
    const shift = this.unit * elevation - this.heights[this.shots.station(start.ID ?? "")];
    this.heights = this.heights.map((z) => z + shift);
  }

  /** A closure is no station: it says that two others are one. */
  addClosure(record: ArianeRecord): void {
    const [from, to] = [this.find(record, "FromID"), this.find(record, "ClosureToID")];
    if (from === undefined || to === undefined) return;
    const { shots } = this;
    if (record.ID && shots.survey.find(record.ID) === undefined) shots.survey.aliases.set(record.ID, to);
    if (record.Excluded === "true") return;
    // Other programs also write the shot that closes a loop in this way.
    if (record.Length && this.length(record, "Length") !== 0) this.measure(record, from, to);
    else shots.add(from, to, [0, 0, 0]);
  }

  addShot(record: ArianeRecord): void {
    const { shots } = this;
    const station = shots.station(record.ID ?? "");
    const from = isStart(record) ? undefined : this.find(record, "FromID");
    if (from !== undefined) this.measure(record, from, station);
    if (!isStart(record)) return;
    shots.anchors.push([station, [...this.place(record), this.heights[station]]]);
    shots.survey.entrances.push(station);
  }

  private measure(record: ArianeRecord, from: number, to: number): void {
    const length = this.length(record, "Length");
    if (length < 0) this.complain(record.row, `${describe(record, "Length")} is negative. Correct it.`);
    const rise = this.heights[to] - this.heights[from];
    const flag = record.Excluded === "true" ? "duplicate" : undefined;
    this.shots.addByRise(from, to, length, this.number(record, "Azimut"), rise, flag);
  }

  /** NaN where the start has no coordinates, for which Ariane writes 0. */
  private place(record: ArianeRecord): [x: number, y: number] {
    const [longitude, latitude] = (["Longitude", "Latitude"] as const).map((field) =>
      record[field] ? this.number(record, field) : 0,
    );
    if (longitude || latitude) {
      if (isOnEarth(longitude, latitude)) {
        this.zone ??= new UtmZone(longitude, latitude);
        if (this.zone.covers(longitude, latitude)) return this.zone.project(longitude, latitude);
      }
      const fact = `station ${quote(record.ID ?? "")} is at latitude ${latitude} and longitude ${longitude}`;
      this.complain(record.row, `${fact}, which cannot be in this cave. Correct them, or set both to 0.`);
    }
    return [Number.NaN, Number.NaN];
  }

  private find(record: ArianeRecord, field: Field): number | undefined {
    const station = this.shots.survey.find(record[field] ?? "");
    if (station === undefined) {
      const given = record[field] === undefined ? "missing" : quote(record[field]);
      this.complain(record.row, `${describe(record, field)} is ${given}; it must be the ID of a station.`);
    }
    return station;
  }

  /** m */
  private length(record: ArianeRecord, field: Field): number {
    const metres = this.unit * this.number(record, field);
    if (!(Math.abs(metres) > LONGEST_SHOT)) return metres;
    this.complain(
      record.row,
      `${describe(record, field)} is ${record[field]}, which is too great. Correct it.`,
    );
    return Number.NaN;
  }

  private number(record: ArianeRecord, field: Field): number {
    return this.line(record, field).number(0, describe(record, field));
  }

  private line(record: ArianeRecord, field: Field): Line {
    return new Line(record.row, record[field] ? [record[field]] : [], this.complain);
  }
}

function describe({ ID = "" }: ArianeRecord, field: Field): string {
  return `${field} of station ${quote(ID)}`;
}

function addNames(survey: Survey, stations: readonly ArianeRecord[]): void {
  const counts = new Map<string | undefined, number>();
  for (const { Name } of stations) counts.set(Name, (counts.get(Name) ?? 0) + 1);
  stations.forEach(({ Name }, station) => {
    if (Name && counts.get(Name) === 1 && survey.find(Name) === undefined) survey.aliases.set(Name, station);
  });
}
