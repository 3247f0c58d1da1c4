import { FARTHEST, LARGEST_NETWORK } from "../../network/network.js";
import { faultOfSize } from "../../network/station-sizes.js";
import { FormatError } from "../files.js";
import { LEG_FLAGS, type Point, Survey } from "./survey.js";

/** A chunk's type, the size of its records, their count, and the size of the text that follows them. */
const HEADER_SIZE = 16;
/** The chunks that are read, with the bytes in a record. The rest are the walls and the land surface. */
const CHUNKS = {
  survey: { type: 1, size: 24 },
  station: { type: 2, size: 52 },
  shot: { type: 3, size: 92 },
};
const LAST_TYPE = 6;
const SHOT_BIT = { surface: 1, duplicate: 2, splay: 16 };
const ENTRANCE_BIT = 2;
/** Of a station with the surveys that it is in, bytes. */
const LONGEST_NAME = 500;

/** A record, and the text of its chunk. */
interface Entry {
  readonly fields: Buffer;
  readonly texts: Buffer;
}

/** The format has no signature, but starts with a chunk of surveys or of stations. */
export function isLox(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER_SIZE) return false;
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const [type, total, count] = [0, 4, 8].map((at) => view.getUint32(at, true));
  return [CHUNKS.survey, CHUNKS.station].some((each) => each.type === type && total === count * each.size);
}

/** Reads the centre line of Therion's model for its viewer, Loch. Stations are named as in Therion's `.3d`. */
export function readLox(bytes: Uint8Array): Survey {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const survey = new Survey();
  const prefixes = readPrefixes(file);
  const rows = new Map<number, number>();
  for (const entry of entriesOf(file, CHUNKS.station)) {
    const [id, surveyId, flags] = [0, 4, 24].map((at) => entry.fields.readUInt32LE(at));
    const [x, y, z] = [28, 36, 44].map((at) => entry.fields.readDoubleLE(at));
    const point: Point = [x, y, z];
    if (!point.every((value) => Math.abs(value) <= FARTHEST)) throw damage(`station ${id} has no position`);
    if (rows.has(id)) throw damage(`two stations have the number ${id}`);
    const own = textOf(entry, 8);
    // The ends of splays are all called "." or "-".
    const name = /^[.-]?$/.test(own) ? `unnamed-${id + 1}` : (prefixes.get(surveyId) ?? "") + own;
    const station = survey.addStation(survey.find(name) === undefined ? name : `${name}#${id}`, point);
    rows.set(id, station);
    if (flags & ENTRANCE_BIT) survey.entrances.push(station);
  }
  for (const { fields } of entriesOf(file, CHUNKS.shot)) {
    const ends = [0, 4].map((at) => {
      const station = rows.get(fields.readUInt32LE(at));
      if (station === undefined)
        throw damage(`a shot is at station ${fields.readUInt32LE(at)}, which is missing`);
      return station;
    });
    const flag = LEG_FLAGS.find((each) => fields.readUInt32LE(72) & SHOT_BIT[each]);
    survey.addLeg(ends[0], ends[1], flag);
    // A shot without a section keeps the distances of an earlier one.
    if (flag === "splay" || flag === "surface" || fields.readUInt32LE(76) === 0) continue;
    ends.forEach((station, end) => {
      const [left, right, up, down] = [0, 1, 2, 3].map((side) => {
        const distance = fields.readDoubleLE(8 + 32 * end + 8 * side);
        return faultOfSize(distance) ? Number.NaN : distance;
      });
      survey.addLrud(station, { left, right, up, down });
    });
  }
  return survey;
}

/** For each survey, its name after those of the surveys around it, such as "hill.upper.". */
function readPrefixes(file: Buffer): Map<number, string> {
  const prefixes = new Map<number, string>();
  // Parents come first, and the outermost is its own.
  for (const entry of entriesOf(file, CHUNKS.survey)) {
    const [id, parent] = [0, 12].map((at) => entry.fields.readUInt32LE(at));
    const name = textOf(entry, 4);
    const prefix = (prefixes.get(parent) ?? "") + (name && `${name}.`);
    if (prefix.length > LONGEST_NAME) throw damage(`a name is longer than ${LONGEST_NAME} bytes`);
    prefixes.set(id, prefix);
  }
  return prefixes;
}

function* entriesOf(file: Buffer, wanted: { type: number; size: number }): Generator<Entry> {
  let seen = 0;
  for (let at = 0; at < file.length; ) {
    if (at + HEADER_SIZE > file.length) throw damage("it ends too soon");
    const [type, total, count, textSize] = [0, 4, 8, 12].map((field) => file.readUInt32LE(at + field));
    if (type < 1 || type > LAST_TYPE) throw damage(`the code ${type} at byte ${at} means nothing`);
    const start = at + HEADER_SIZE;
    at = start + total + textSize;
    if (at > file.length) throw damage("it ends too soon");
    if (type !== wanted.type) continue;
    if (total !== count * wanted.size) throw damage(`the records from byte ${start} have the wrong size`);
    seen += count;
    if (seen > LARGEST_NETWORK) {
      throw new FormatError(
        `it has more than the limit of ${LARGEST_NETWORK} stations or shots. Export a part.`,
      );
    }
    const texts = file.subarray(start + total, at);
    for (let field = start; field < start + total; field += wanted.size) {
      yield { fields: file.subarray(field, field + wanted.size), texts };
    }
  }
}

/** The text that a position and a size at `at` point to. It ends in a zero. */
function textOf({ fields, texts }: Entry, at: number): string {
  const [start, size] = [fields.readUInt32LE(at), fields.readUInt32LE(at + 4)];
  if (size === 0) return "";
  if (start + size > texts.length) throw damage("a name lies outside the file");
  if (size > LONGEST_NAME) throw damage(`a name is longer than ${LONGEST_NAME} bytes`);
  return texts.toString("utf8", start, start + size - 1);
}

function damage(reason: string): FormatError {
  return new FormatError(`it is damaged: ${reason}. Copy or export it again.`);
}
