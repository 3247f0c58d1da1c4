import { PositionIndex } from "../../network/position-index.js";
import { type Complain, type Line, readLines, splitAtAnySeparator } from "./lines.js";
import { type Point, quote, Survey } from "./survey.js";

const HEADER = /^[ \t]*"?index[\t ,;"]+x[\t ,;"]+y[\t ,;"]+z\b/im;
/** m */
const JOIN_TOLERANCE = 1e-3;

interface End {
  readonly line: Line;
  readonly point: Point;
  /** m */
  readonly radius: number;
}

export function isKarstNSim(start: string): boolean {
  return HEADER.test(start) && /equivalent_radius|branch_id/i.test(start);
}

/** Reads two rows for each segment, and joins them by position. Stations are numbered from 1 as they appear. */
export function readKarstNSim(text: string, complain: Complain): Survey {
  const survey = new Survey();
  const spots = new PositionIndex(JOIN_TOLERANCE);
  const stationAt = ({ point, radius }: End): number => {
    const station = spots.claim(...point, survey.names.length);
    if (station === survey.names.length) survey.addStation(String(station + 1), point);
    if (radius > 0) survey.addSize(station, 2 * radius, 2 * radius, radius);
    return station;
  };
  // Index counts the segments, unless a program that saved the file again has made it count the rows.
  const [first, second, third] = readEnds(text, () => {});
  const countsRows = new Set([first, second, third].map((end) => end?.line.words[0])).size === 3;
  let open: End | undefined;
  const complainOfHalf = ({ line }: End): void =>
    line.problem(`segment ${quote(line.words[0])} has one row; it needs one for each end.`);
  for (const read of readEnds(text, complain)) {
    const end =
      survey.from.length === 0 && !open ? { ...read, point: restoreDigits(read.point, text) } : read;
    if (open && (countsRows || open.line.words[0] === end.line.words[0])) {
      survey.addLeg(stationAt(open), stationAt(end));
      open = undefined;
    } else {
      if (open) complainOfHalf(open);
      open = end;
    }
  }
  if (open) complainOfHalf(open);
  return survey;
}

function* readEnds(text: string, complain: Complain): Generator<End> {
  let radiusAt: number | undefined;
  for (const line of readLines(text, complain, splitAtAnySeparator)) {
    if (radiusAt === undefined) {
      const headings = line.words.map((word) => word.toLowerCase());
      if (HEADER.test(headings.join(" "))) radiusAt = headings.indexOf("equivalent_radius");
      continue;
    }
    const owner = `segment ${quote(line.words[0])}`;
    const point = line.point(1, owner);
    yield {
      line,
      point,
      radius: line.words[radiusAt] ? line.size(radiusAt, `equivalent_radius of ${owner}`) : 0,
    };
  }
}

/**
 * The first row has only six significant digits, which on a map is metres. This finds the nearest
 * point of a later segment that rounds to the same, if there is one.
 */
function restoreDigits(rounded: Point, text: string): Point {
  if (rounded.some((value) => Number(value.toPrecision(6)) !== value)) return rounded;
  const slack = rounded.map(
    (value) => 0.5 * 10 ** (Math.floor(Math.log10(Math.abs(value))) - 5) + JOIN_TOLERANCE,
  );
  const ends = readEnds(text, () => {});
  ends.next();
  const partner = ends.next().value?.point.join();
  let [best, least] = [rounded, Infinity];
  for (const { point } of ends) {
    const gaps = point.map((value, axis) => Math.abs(value - rounded[axis]));
    const isCandidate = gaps.every((gap, axis) => gap <= slack[axis]) && point.join() !== partner;
    if (isCandidate && Math.hypot(...gaps) < least) [best, least] = [point, Math.hypot(...gaps)];
  }
  return best;
}
