import type { Boundary } from "../model/model.js";
import { countUpTo, type Series } from "../model/series.js";

/** The times on which steps must land. */
export class Schedule {
  private readonly breakpoints: Float64Array;
  /** Those at which a flow is made to jump or turn. A level that only turns leaves the flows smooth. */
  private readonly upsets: Float64Array;
  private readonly sources: Series[];
  private readonly levels: Series[];

  constructor(boundaries: readonly Boundary[], otherStops: readonly number[]) {
    this.breakpoints = Float64Array.from([...mergeBreakpoints(boundaries), ...otherStops]).sort();
    this.upsets = mergeBreakpoints(
      boundaries.filter(({ action, value }) => action === "source" || value.isStepped),
    );
    this.sources = boundaries.filter(({ action }) => action === "source").map(({ value }) => value);
    this.levels = boundaries.filter(({ action }) => action !== "source").map(({ value }) => value);
  }

  nextBreakpoint(after: number): number {
    return this.breakpoints[countUpTo(this.breakpoints, after)] ?? Infinity;
  }

  hasUpset(after: number, upTo: number): boolean {
    return countUpTo(this.upsets, upTo) > countUpTo(this.upsets, after);
  }

  /** True if a source is rising or falling on the way to `time`. */
  sourcesMove(time: number): boolean {
    return anyMoves(this.sources, time);
  }

  /** The same of a held level or a matrix head. */
  levelsMove(time: number): boolean {
    return anyMoves(this.levels, time);
  }
}

function anyMoves(all: readonly Series[], time: number): boolean {
  for (const series of all) if (series.slopeUpTo(time) !== 0) return true;
  return false;
}

function mergeBreakpoints(boundaries: readonly Boundary[]): Float64Array {
  return Float64Array.from(new Set(boundaries.flatMap(({ value }) => [...value.breakpoints()]))).sort();
}

/** One `step` after `time`. From a multiple of the step it is the next multiple, so no round-off builds up. */
export function oneStepOn(time: number, step: number): number {
  const count = Math.round(time / step);
  return Math.abs(time - count * step) <= 1e-9 * step ? (count + 1) * step : time + step;
}
