import type { Line } from "./lines.js";
import { quote } from "./survey.js";

/** How the readings under one `Param` line of a VisualTopo file are to be taken. */
export interface Instruments {
  /** For a thread counter. Undefined for a tape. */
  readonly metresPerCount: number | undefined;
  /** From a reading to degrees clockwise from north. */
  azimuth(reading: number): number;
  /** From a reading to degrees above level; or the reading is a station's depth, or its change. */
  readonly slope: ((reading: number) => number) | "depth" | "change";
  /** −1 where the slope was read backwards. */
  readonly upward: number;
  /** Whether the distances to the walls are those at a shot's first station. */
  readonly measuresAtStart: boolean;
}

/** From a reading to degrees. */
const ANGLE_UNITS = new Map<string, (reading: number) => number>([
  ["deg", fromSexagesimal],
  ["degd", (reading) => reading],
  ["gra", (reading) => 0.9 * reading],
]);
const PARAM =
  /^param (?:deca|topof (?<counter>\S+)) (?<compass>\S+) (?:(?<clino>clino|vulc) (?<unit>\S+)|(?<gauge>prof|deniv)) (?<declination>\S+)(?: (?<turned>dir|inv),(?<tilted>dir|inv),\S+)?(?<rest>.*)/;

/** Such as `Param Deca Degd Clino Degd 0.0000 Dir,Dir,Dir Arr`. Undefined once reported. */
export function readInstruments(line: Line): Instruments | undefined {
  const text = line.words.join(" ");
  const given: Partial<Record<string, string>> = PARAM.exec(text.toLowerCase())?.groups ?? {};
  const [compass, clino] = [given.compass, given.unit ?? "degd"].map((unit) => ANGLE_UNITS.get(unit ?? ""));
  const [counter, declination] = [given.counter ?? "1", given.declination].map((number) =>
    Number(number?.replace(",", ".")),
  );
  const hasStrayDirections = /^ \S*(dir|inv)/.test(given.rest ?? "");
  if (!compass || !clino || !(counter > 0) || !(Math.abs(declination) <= 400) || hasStrayDirections) {
    const example = "Param Deca Degd Clino Degd 0.0000 Dir,Dir,Dir";
    line.problem(`${quote(text)} does not name known instruments and units. It should be like "${example}".`);
    return undefined;
  }
  const upward = given.tilted === "inv" ? -1 : 1;
  const turn = fromSexagesimal(declination) + (given.turned === "inv" ? 180 : 0);
  // The Vulcain box reads 0 straight up.
  const tilt = (reading: number): number =>
    upward * (given.clino === "vulc" ? 90 - clino(reading) : clino(reading));
  return {
    metresPerCount: given.counter === undefined ? undefined : counter / 100,
    azimuth: (reading) => compass(reading) + turn,
    slope: given.gauge === undefined ? tilt : given.gauge === "prof" ? "depth" : "change",
    upward,
    measuresAtStart: /^ dep\b/.test(given.rest ?? ""),
  };
}

/** 2.3015 is 2° 30′ 15″. Digits that cannot be minutes and seconds are decimals, as other programs write them. */
function fromSexagesimal(reading: number): number {
  const digits = Math.round(Math.abs(reading) * 1e4);
  const [degrees, minutes, seconds] = [
    Math.floor(digits / 1e4),
    Math.floor(digits / 100) % 100,
    digits % 100,
  ];
  if (minutes >= 60 || seconds >= 60) return reading;
  return Math.sign(reading) * (degrees + minutes / 60 + seconds / 3600);
}
