import { PositionIndex } from "../../network/position-index.js";
import { FormatError } from "../files.js";
import { readItems } from "./survex-items.js";
import { type Point, quote, Survey } from "./survey.js";

/** Well under the centimetre that positions are stored to, m. */
const SAME_PLACE = 1e-4;

/** Bytes. A leg or a station takes at least 13, so there are never more than a network may have. */
const LARGEST_FILE = 60 * 2 ** 20;

/** Reads a Survex or Therion `.3d` file. Its legs have no names, and join by position. */
export function readSurvex(bytes: Uint8Array, complain: (message: string) => void): Survey {
  if (bytes.length > LARGEST_FILE) {
    throw new FormatError(
      `it is larger than the limit of ${LARGEST_FILE / 2 ** 20} MB. Export it without splays.`,
    );
  }
  const survey = new Survey();
  const spots = new PositionIndex(SAME_PLACE);
  // Names may follow the legs and sections that use them, so they are read first.
  for (const item of readItems(bytes)) {
    if (item.type !== "station" || item.name === "") continue;
    const station = survey.find(item.name) ?? survey.addStation(item.name, item.point);
    if (survey.gap(station, item.point) > 0) {
      complain(`station ${quote(item.name)} is at two places. Rename one, and export the survey again.`);
    }
    spots.claim(...item.point, station);
    if (item.isEntrance) survey.entrances.push(station);
  }
  const stationAt = (point: Point): number => {
    const station = spots.claim(...point, survey.names.length);
    if (station < survey.names.length) return station;
    return survey.addStation(survey.freeName(`unnamed-${station + 1}`), point);
  };
  for (const item of readItems(bytes)) {
    if (item.type === "leg") survey.addLeg(stationAt(item.from), stationAt(item.to), item.flag);
    if (item.type !== "section") continue;
    const station = survey.find(item.name);
    if (station !== undefined) survey.addLrud(station, item);
    else
      complain(`a cross-section is at ${quote(item.name)}, but there is no such station. Export it again.`);
  }
  return survey;
}
