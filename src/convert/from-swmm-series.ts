import { dirname, resolve } from "node:path";
import { decodeText } from "../formats/files.js";
import { Inp, type InpRow, keyword, quote, tidy } from "../formats/swmm/inp.js";
import { type Factors, Patterns } from "../formats/swmm/patterns.js";
import { readPoints, type SwmmTime } from "../formats/swmm/times.js";
import { type Context, readNamedFile } from "../input/common/context.js";
import { complainOf } from "../input/sources/survey.js";
import type { ValueSpec } from "../model/model-file.js";
import { Series } from "../model/series.js";
import type { Files } from "./to-tables.js";

export interface Points {
  readonly times: number[];
  readonly values: number[];
}

/** Stands for a jump, which neither program has in a linear series, s. */
export const JUMP = 0.01;

/** A pattern with more steps than this gets a file, which all its inflows share. */
const LONGEST_INLINE = 200;
/** s */
const DAY = 86_400;
const MOST_TIDE_POINTS = 500_000;

/** The time series of a SWMM file, each read once, from the file itself or from one beside it. */
export class SwmmSeries {
  /** Those that the series name. */
  readonly files: Files = {};
  private readonly prefix: string;
  private readonly patterns: Patterns;
  private readonly patternFiles = new Map<Factors, string>();
  private readonly inp: Inp;
  private readonly time: SwmmTime;
  private readonly context: Context;
  private readonly rows: Map<string, InpRow[]>;
  private readonly known = new Map<string, Points | undefined>();

  constructor(inp: Inp, time: SwmmTime, file: string, prefix: string, context: Context) {
    this.prefix = prefix;
    this.patterns = new Patterns(inp, time);
    this.inp = inp;
    this.time = time;
    this.context = { ...context, folder: dirname(resolve(context.folder, file)) };
    this.rows = inp.byName("TIMESERIES");
  }

  /** The series that a row names at `position`, times `unit`. Undefined after a problem. */
  read(row: InpRow, position: number, unit: number): Points | undefined {
    const name = keyword(row, position);
    if (!this.known.has(name)) this.known.set(name, this.load(this.rows.get(name) ?? []));
    const points = this.known.get(name);
    if (points?.times.length === 0) {
      this.inp.fault(
        row,
        `there is no time series ${quote(row.words[position])}. Add it under [TIMESERIES].`,
      );
    }
    return points && { times: [...points.times], values: points.values.map((value) => tidy(value * unit)) };
  }

  /** In SWMM an inflow is 0 outside its series, whereas a series here holds its first and last value. */
  readInflow(row: InpRow, position: number, unit: number): Points | undefined {
    const points = this.read(row, position, unit);
    if (!points) return undefined;
    const { times, values } = points;
    if (times[0] > 0 && values[0] !== 0) {
      times.unshift(tidy(times[0] - JUMP));
      values.unshift(0);
    }
    const last = times.length - 1;
    if (times[last] < this.time.end && values[last] !== 0) {
      times.push(tidy(times[last] + JUMP));
      values.push(0);
    }
    return points;
  }

  /** A baseline, m³/s, times the `count` patterns that a row names from `position` on. */
  readBaseline(row: InpRow, position: number, count: number, baseline: number): ValueSpec {
    const factors = this.patterns.read(row, position, count);
    const { times, values } = factors;
    if (times.length === 1 || baseline === 0) return tidy(baseline * values[0]);
    if (times.length <= LONGEST_INLINE)
      return { times, values: values.map((value) => tidy(baseline * value)), interpolation: "step" };
    const file = this.patternFiles.get(factors) ?? `${this.prefix}pattern-${this.patternFiles.size + 1}.csv`;
    this.patternFiles.set(factors, file);
    // A row for each hour, and one for the end, so that the file is not taken to have gaps.
    this.files[file] ??= [
      "time (s),factor",
      ...hourByHour(factors, this.time).map((point) => point.join()),
      "",
    ].join("\n");
    return { file, scale: baseline, interpolation: "step" };
  }

  /** A tide, from stages against hours. SWMM starts the curve anew every 24 h of the run, whatever the time of day. */
  repeatDaily(row: InpRow, curve: readonly (readonly number[])[], unit: number): Points | undefined {
    const days = Math.ceil(this.time.end / DAY);
    if (curve.length === 0 || !(days > 0) || curve.flat().some(Number.isNaN)) return undefined;
    const stage = new Series(
      curve.map(([hour]) => tidy((hour - curve[0][0]) * 3600)),
      curve.map(([, level]) => level * unit),
    );
    if (days * curve.length > MOST_TIDE_POINTS || stage.times.some((time, k) => time <= stage.times[k - 1])) {
      this.inp.fault(
        row,
        `the tide of ${quote(row.words[0])} needs hours that increase, and at most ${MOST_TIDE_POINTS} points in the run.`,
      );
      return undefined;
    }
    const within = [...stage.times.filter((time) => time < DAY - JUMP), DAY - JUMP];
    const each = (point: (day: number, time: number) => number): number[] =>
      Array.from({ length: days }, (_, day) => within.map((time) => tidy(point(day, time)))).flat();
    return { times: each((day, time) => day * DAY + time), values: each((_, time) => stage.valueUpTo(time)) };
  }

  private load(rows: readonly InpRow[]): Points | undefined {
    const { start } = this.time;
    if (keyword(rows[0], 1) !== "FILE") return readPoints(this.inp, rows, start);
    const [name, , file = ""] = rows[0].words;
    return readNamedFile(this.context, ["TIMESERIES", name], file, (bytes) => {
      const beside = new Inp(decodeText(bytes), complainOf(file, this.context.problems));
      const named = beside.rows("").map(({ words, line }) => ({ words: [name, ...words], line }));
      return readPoints(beside, named, start);
    });
  }
}

function hourByHour({ times, values }: Factors, { start, end }: SwmmTime): number[][] {
  const steps = new Series(times, values, true);
  const points: number[][] = [];
  for (let time = 0; time < end; time += 3600 - ((((start / 1000 + time) % 3600) + 3600) % 3600))
    points.push([time, tidy(steps.valueUpTo(time + JUMP))]);
  return [...points, [end, tidy(values[values.length - 1])]];
}
