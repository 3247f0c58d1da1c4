import type { Measurement } from "../../network/station-sizes.js";

/** m */
export const FOOT = 0.3048;

/** Legs that are no passage of their own. A leg with several of these flags counts as the first. */
export const LEG_FLAGS = ["splay", "surface", "duplicate"] as const;
export type LegFlag = (typeof LEG_FLAGS)[number];

/** East, north and up, m. */
export type Point = readonly [x: number, y: number, z: number];

/** What a survey file holds, before any cleaning. Stations are referred to by their row. */
export class Survey {
  readonly names: string[] = [];
  readonly points: Point[] = [];
  readonly from: number[] = [];
  readonly to: number[] = [];
  readonly flags: (LegFlag | undefined)[] = [];
  /** Further names of stations. */
  readonly aliases = new Map<string, number>();
  readonly measurements: Measurement[] = [];
  readonly entrances: number[] = [];
  /** What a leg has of its own, by column of the table of conduits. */
  readonly legCells = new Map<number, Readonly<Record<string, unknown>>>();
  /** What the reader assumed or changed, for the user. */
  readonly notes: string[] = [];
  private readonly rows = new Map<string, number>();

  find(name: string): number | undefined {
    return this.rows.get(name) ?? this.aliases.get(name);
  }

  addStation(name: string, point: Point): number {
    this.rows.set(name, this.names.length);
    this.points.push(point);
    return this.names.push(name) - 1;
  }

  /** `name`, with as many primes as make it new. */
  freeName(name: string): string {
    let free = name;
    while (this.find(free) !== undefined) free += "'";
    return free;
  }

  addLeg(from: number, to: number, flag?: LegFlag): void {
    this.from.push(from);
    this.to.push(to);
    this.flags.push(flag);
  }

  addSize(node: number, width: number, height: number, down = Number.NaN): void {
    this.measurements.push({ node, width, height, down });
  }

  /** Distances to the walls, roof and floor, m; NaN where missing. One side alone gives no size. */
  addLrud(
    station: number,
    { left, right, up, down }: Record<"left" | "right" | "up" | "down", number>,
  ): void {
    this.addSize(station, left + right, up + down, down);
  }

  /** The greatest difference along any axis between a station and a point, m. */
  gap(station: number, point: Point): number {
    return Math.max(...point.map((value, axis) => Math.abs(value - this.points[station][axis])));
  }
}

/** Drawings are saved in the same formats as surveys, with one coordinate the same throughout. */
export function noteIfDrawing(survey: Survey): Survey {
  const { points, from, notes } = survey;
  const [isFlatX, isFlatY, isLevel] = [0, 1, 2].map((axis) =>
    points.every((point) => point[axis] === points[0][axis]),
  );
  if (from.length < 2) return survey;
  const remedy = "Use the survey in three dimensions.";
  if (isLevel) {
    notes.push(`Every station is at one height, as in a plan. If it is one, the slopes are lost. ${remedy}`);
  } else if (isFlatX !== isFlatY) {
    const fact = `Every station has the same ${isFlatX ? "easting" : "northing"}, as in an extended or projected elevation.`;
    notes.push(`${fact} If it is one, its loops or its lengths are wrong. ${remedy}`);
  }
  return survey;
}

/** Text from a file as a message shows it, kept short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 100 ? `${text.slice(0, 100)}…` : text);
}
