import { FLAG_LETTERS, NO_WALL } from "../compass.js";
import { readLines } from "../lines.js";
import { FOOT, LEG_FLAGS, type LegFlag, type Survey } from "../survey.js";
import type { ProjectFile } from "./project.js";

export function isCompassData(start: string): boolean {
  return /^[ \t]*SURVEY NAME:/m.test(start);
}

/**
 * Cavern skips the LRUD of Compass's data, and its older releases take splays and surface shots for passages.
 * Whatever a survey's FORMAT shows on screen, a row holds from, to,
 * length, azimuth, slope, left, up, down and right, in feet. A FORMAT that ends in T has them at the second station.
 */
export function addCompassDetails(survey: Survey, files: readonly ProjectFile[]): void {
  // A project's settings may override that: O, and then T for the second station or t for the first.
  const override = files
    .map(({ kind, text }) => kind === "mak" && /![a-zA-Z]*O([Tt])/.exec(text)?.[1])
    .find(Boolean);
  const stations = stationsByOwnName(survey);
  // Cavern joins legs by position, so a leg may go by other names of its stations.
  const legKey = (...ends: number[]): string =>
    ends
      .map((station) => survey.points[station])
      .sort()
      .join();
  const flags = new Map<string, LegFlag | undefined>();
  for (const { text } of files.filter(({ kind }) => kind === "dat" || kind === "clp")) {
    let end: number | undefined;
    for (const line of readLines(text, () => {})) {
      const { words } = line;
      if (words[0] === "SURVEY") end = undefined;
      if (words[0].startsWith("DECLINATION:")) {
        const format = /FORMAT: *(\w+)/.exec(words.join(" "))?.[1] ?? "";
        end = Number((override || (format.length > 12 && format.at(-1))) === "T");
      }
      const ends = [0, 1].map((position) => stations.get(words[position]) ?? -1);
      if (end === undefined || ends.includes(-1) || Number.isNaN(line.peek(2))) continue;
      const letters = /#\|([a-z ]*)#/i.exec(words.slice(9).join(" "))?.[1].toUpperCase() ?? "";
      // Cavern has left out a shot with X.
      if (letters.includes("X")) continue;
      const flag = LEG_FLAGS.find((each) => letters.includes(FLAG_LETTERS[each]));
      // A passage stays one if a flagged shot repeats it.
      if (!flag || !flags.has(legKey(...ends))) flags.set(legKey(...ends), flag);
      if (flag === "splay" || flag === "surface") continue;
      const [left, up, down, right] = [5, 6, 7, 8].map((position) => {
        const feet = line.peek(position);
        return feet >= 0 && feet < NO_WALL ? feet * FOOT : Number.NaN;
      });
      survey.addLrud(ends[end], { left, right, up, down });
    }
  }
  if (flags.size === 0) return;
  survey.from.forEach((station, row) => {
    survey.flags[row] = flags.get(legKey(station, survey.to[row])) ?? survey.flags[row];
  });
}

/** A Survex file may put surveys around the data. −1 for a name that several stations then end in. */
function stationsByOwnName({ names }: Survey): Map<string, number> {
  const stations = new Map<string, number>();
  names.forEach((name, station) => {
    const own = name.slice(name.lastIndexOf(".") + 1);
    stations.set(own, stations.has(own) ? -1 : station);
  });
  for (const [station, name] of names.entries()) stations.set(name, station);
  return stations;
}
