import { listIds } from "../../base/wording.js";
import { closeLoops, type Vector } from "../../network/close-loops.js";
import { connectedParts } from "../../network/topology.js";
import { FormatError } from "../files.js";
import { type LegFlag, type Point, Survey } from "./survey.js";

/** No tape or laser reaches further, m. */
export const LONGEST_SHOT = 100_000;
/** Between parts whose places are unknown, m. */
const GAP = 50;
const RADIANS = Math.PI / 180;

/** `run` is horizontal and `rise` vertical, m; the azimuth is in degrees clockwise from north. */
export function shotVector(run: number, azimuth: number, rise: number): Vector {
  return [run * Math.sin(azimuth * RADIANS), run * Math.cos(azimuth * RADIANS), rise];
}

/** A survey that has only shots, whose stations get their positions once all are known. */
export class Shots {
  readonly survey = new Survey();
  /** Where stations are, as far as known: x and y may be NaN. The first in each connected part holds it. */
  readonly anchors: [station: number, point: Point][] = [];
  private readonly vectors: Vector[] = [];
  private readonly equated: [number, number][] = [];
  private readonly tooSteep: string[] = [];

  station(name: string): number {
    return this.survey.find(name) ?? this.survey.addStation(name, [0, 0, 0]);
  }

  /** A shot of no length says that its stations are one. */
  add(from: number, to: number, vector: Vector, flag?: LegFlag): void {
    if (vector.every((value) => value === 0)) {
      this.equated.push([from, to]);
      return;
    }
    this.survey.addLeg(from, to, flag);
    this.vectors.push(vector);
  }

  /** A diver's shot. Depth gauges are coarse, so a steep one may rise by more than its length. */
  addByRise(from: number, to: number, length: number, azimuth: number, rise: number, flag?: LegFlag): void {
    const { names } = this.survey;
    if (Math.abs(rise) > length + 1e-9) this.tooSteep.push(`${names[from]} to ${names[to]}`);
    this.add(from, to, shotVector(Math.sqrt(Math.max(0, length ** 2 - rise ** 2)), azimuth, rise), flag);
  }

  /** Closes the loops, and places the stations. `heights` are used as they are, where a gauge gave them. */
  finish(heights?: readonly number[]): Survey {
    const { survey, vectors, equated } = this;
    const nodeCount = survey.names.length;
    const [first, second] = [0, 1].map((end) => Int32Array.from(equated, (pair) => pair[end]));
    const spotOf = connectedParts({ nodeCount, from: first, to: second }).partOf;
    const [from, to] = [survey.from, survey.to].map((ends) => Int32Array.from(ends, (node) => spotOf[node]));
    const graph = { nodeCount, from, to };
    const positions = closeLoops(graph, vectors);
    if (!positions) {
      throw new FormatError("its loops are too tangled to close. Export the stations' coordinates instead.");
    }
    const { count, partOf } = connectedParts(graph);
    const shifts = this.placeParts(
      Array.from(spotOf, (spot) => positions[spot]),
      spotOf.map((spot) => partOf[spot]),
    );
    spotOf.forEach((spot, station) => {
      const shift = shifts.get(partOf[spot]) as Vector;
      const [x, y, z] = positions[spot].map((value, axis) => toMicrometres(value + shift[axis]));
      survey.points[station] = [x, y, heights?.[spot] ?? z];
    });
    this.noteLoops(
      survey.from.filter((station, row) => station !== survey.to[row]).length - nodeCount + count,
    );
    if (this.tooSteep.length > 0) {
      const shots = listIds("shot", this.tooSteep);
      survey.notes.push(`The depth changes by more than the length, so taken as vertical: ${shots}.`);
    }
    return survey;
  }

  /** What to add to the positions in each part. Parts without a place go side by side, so that none touch. */
  private placeParts(positions: readonly Vector[], partOf: Int32Array): Map<number, Vector> {
    const { survey, anchors } = this;
    const spans = new Map<number, [west: number, east: number]>();
    positions.forEach(([x], station) => {
      const [west, east] = spans.get(partOf[station]) ?? [x, x];
      spans.set(partOf[station], [Math.min(west, x), Math.max(east, x)]);
    });
    const isPlaced = ([, [x]]: (typeof anchors)[number]): boolean => !Number.isNaN(x);
    const height = anchors[0]?.[1][2] ?? 0;
    const holders: typeof anchors = [
      ...anchors.filter(isPlaced),
      ...anchors,
      ...Array.from(partOf, (_, station): [number, Point] => [station, [Number.NaN, Number.NaN, height]]),
    ];
    const shifts = new Map<number, Vector>();
    const hasLegs = new Set(survey.from.map((station) => partOf[station]));
    const unplaced: string[] = [];
    let [edge, row] = [-Infinity, 0];
    for (const [station, [x, y, z]] of holders) {
      const part = partOf[station];
      if (shifts.has(part)) continue;
      const [ownX, ownY, ownZ] = positions[station];
      const [west, east] = spans.get(part) as [number, number];
      const isFirst = shifts.size === 0;
      if (isFirst) row = y || 0;
      const isBeside = Number.isNaN(x) && !isFirst;
      if (isBeside && hasLegs.has(part)) unplaced.push(survey.names[station]);
      const eastward = isBeside ? edge + GAP - west : (x || 0) - ownX;
      shifts.set(part, [eastward, (Number.isNaN(y) ? row : y) - ownY, z - ownZ]);
      edge = Math.max(edge, east + eastward);
    }
    if (unplaced.length > 0) {
      const fact = "No shot or coordinate ties these to the rest, so their parts are set beside it";
      survey.notes.push(`${fact}, at a guessed place: ${listIds("station", unplaced)}.`);
    }
    return shifts;
  }

  /** A large correction points to a blunder. */
  private noteLoops(loops: number): void {
    if (loops === 0) return;
    const { from, to, names, points, notes } = this.survey;
    const corrections = this.vectors.map((vector, row) =>
      from[row] === to[row]
        ? 0
        : Math.hypot(...vector.map((value, axis) => points[to[row]][axis] - points[from[row]][axis] - value)),
    );
    const worst = corrections.reduce((best, value, row) => (value > corrections[best] ? row : best), 0);
    const shot = `${names[from[worst]]} to ${names[to[worst]]}`;
    notes.push(
      `Closed ${loops} loop${loops === 1 ? "" : "s"} by least squares. ` +
        `The shot that changed most is ${shot}, by ${corrections[worst].toFixed(2)} m.`,
    );
  }
}

/** Drops the round-off of sines, so that a level passage is level. */
function toMicrometres(metres: number): number {
  return Math.round(metres * 1e6) / 1e6 + 0;
}
