import { Series } from "../../model/series.js";
import { isSkip, usualInterval } from "./series-gaps.js";

/**
 * Steps of the rate that gives each interval its total. There is nothing outside the record, where a total is
 * NaN, and in the rows that a regular record skips. Needs two times or more.
 */
export function spreadTotals(times: Float64Array, totals: Float64Array, stamp: "start" | "end"): Series {
  const usual = usualInterval(times);
  const intervals = times.subarray(1).map((next, k) => next - times[k]);
  const edges: number[] = [];
  const rates: number[] = [];
  const step = (time: number, rate: number): void => {
    if (edges.at(-1) === time) rates[rates.length - 1] = rate;
    else {
      edges.push(time);
      rates.push(rate);
    }
  };
  times.forEach((time, k) => {
    const neighbour = times[stamp === "start" ? k + 1 : k - 1];
    const toNeighbour = intervals[stamp === "start" ? Math.min(k, intervals.length - 1) : Math.max(k - 1, 0)];
    const length = isSkip(toNeighbour, usual) ? Number(usual) : toNeighbour;
    const other =
      neighbour !== undefined && length === toNeighbour
        ? neighbour
        : time + (stamp === "start" ? length : -length);
    const from = Math.min(time, other);
    // A series holds its first value backwards, so that must be a dry one.
    if (k === 0) step(from - length, 0);
    step(from, (totals[k] || 0) / length);
    step(Math.max(time, other), 0);
  });
  return new Series(edges, rates, true);
}

/** Steps in which each value holds from the time before its own. */
export function holdBackwards(times: Float64Array, values: Float64Array): Series {
  const lead = times.length > 1 ? times[1] - times[0] : 0;
  return new Series([times[0] - lead, ...times.subarray(0, -1)], values, true);
}
