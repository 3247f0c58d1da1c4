import { type InpWriter, Names } from "../formats/swmm/writer.js";
import { Series } from "../model/series.js";
import { JUMP } from "./from-swmm-series.js";
import type { Draft } from "./to-swmm.js";

type Term = readonly [series: Series, weight: number];

/** SWMM looks a little past the end of the run, s. */
const OVERRUN = 60;

export function isConstant({ values }: Series): boolean {
  return values.every((value) => value === values[0]);
}

/** Writes sums of series, each only once. */
export class SeriesWriter {
  private readonly inp: InpWriter;
  private readonly end: number;
  private readonly names = new Names();
  private readonly numbers = new Map<Series, number>();
  private readonly written = new Map<string, string>();

  constructor(inp: InpWriter, end: number) {
    this.inp = inp;
    this.end = Math.ceil(end) + OVERRUN;
  }

  /** Returns SWMM's name for it. It covers the whole run, because SWMM takes an inflow as 0 outside its series. */
  write(wantedName: string, terms: readonly Term[], constant = 0): string {
    for (const [series] of terms) if (!this.numbers.has(series)) this.numbers.set(series, this.numbers.size);
    const key = `${terms.map(([series, weight]) => `${this.numbers.get(series)} ${weight}`)} ${constant}`;
    const known = this.written.get(key);
    if (known !== undefined) return known;
    const name = this.names.claim(wantedName);
    this.written.set(key, name);
    const lines = terms.map(([series, weight]): Term => [inLines(series), weight]);
    const within = lines.flatMap(([{ times }]) => [...times]).filter((time) => time > 0 && time < this.end);
    let previous = -Infinity;
    for (const time of Float64Array.from([0, ...within, this.end]).sort()) {
      // SWMM keeps times as days since 1900, which are only this fine.
      if (time - previous < 1e-5) continue;
      previous = time;
      const value = lines.reduce((sum, [series, weight]) => sum + weight * series.valueUpTo(time), constant);
      this.inp.add("TIMESERIES", name, time / 3600, value);
    }
    return name;
  }
}

/** Each jump as a short ramp around its time, which keeps the volume. */
function inLines(series: Series): Series {
  if (!series.isStepped) return series;
  const points = [...series.times].flatMap((time, k, times) => {
    if (k === 0 || time <= 0) return [[time, series.values[k]]];
    const half = Math.min(JUMP / 2, (time - times[k - 1]) / 4, ((times[k + 1] ?? Infinity) - time) / 4);
    return [
      [time - half, series.values[k - 1]],
      [time + half, series.values[k]],
    ];
  });
  const [times, values] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return new Series(times, values);
}

/** SWMM takes one inflow at a node, so those that meet there are added up. */
export function writeInflows({ model, inp, series, nodes }: Draft): void {
  const inflows = new Map<number, { name: string; terms: Term[]; baseline: number }>();
  for (const boundary of model.boundaries) {
    if (boundary.action !== "source") continue;
    const { name, value, weights } = boundary;
    const isBaseline = isConstant(value);
    for (const [k, node] of boundary.nodes.entries()) {
      const inflow = inflows.get(node) ?? { name, terms: [], baseline: 0 };
      inflows.set(node, inflow);
      if (isBaseline) inflow.baseline += weights[k] * value.values[0];
      else if (inflow.terms.push([value, weights[k]]) === 1) inflow.name = name;
    }
  }
  for (const [node, { name, terms, baseline }] of inflows) {
    const scale = terms.length === 1 ? terms[0][1] : 1;
    const scaled = terms.map(([value, weight]): Term => [value, weight / scale]);
    inp.add(
      "INFLOWS",
      nodes[node],
      "FLOW",
      terms.length > 0 ? series.write(name, scaled) : '""',
      "FLOW",
      1,
      scale,
      baseline,
    );
  }
}
