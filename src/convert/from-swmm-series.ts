import { dirname, resolve } from "node:path";
import { decodeText } from "../formats/files.js";
import { Inp, type InpRow, keyword, quote, tidy } from "../formats/swmm/inp.js";
import { readPoints, type SwmmTime } from "../formats/swmm/times.js";
import { type Context, readNamedFile } from "../input/common/context.js";
import { complainOf } from "../input/sources/survey.js";

export interface Points {
  readonly times: number[];
  readonly values: number[];
}

/** Stands for a jump, which neither program has in a linear series, s. */
export const JUMP = 0.01;

/** The time series of a SWMM file, each read once, from the file itself or from one beside it. */
export class SwmmSeries {
  private readonly inp: Inp;
  private readonly time: SwmmTime;
  private readonly context: Context;
  private readonly rows: Map<string, InpRow[]>;
  private readonly known = new Map<string, Points | undefined>();

  constructor(inp: Inp, time: SwmmTime, file: string, context: Context) {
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
