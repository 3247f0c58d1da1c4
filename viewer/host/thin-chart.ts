import type { Chart, Line } from "../dataset.js";

/** A chart keeps about this many values, however long the run. */
export const MOST_VALUES = 40_000;
const FEWEST_STRETCHES = 100;

/** All rows of a short table. Of a long one, those with each line's peak and trough in each stretch of time. */
export function thinChart(
  times: Float64Array,
  lines: readonly (Omit<Line, "values"> & { values: Float64Array })[],
): Pick<Chart, "times" | "lines"> {
  const stretches = Math.max(FEWEST_STRETCHES, MOST_VALUES / (2 * lines.length ** 2));
  const stride = times.length * lines.length <= MOST_VALUES ? 1 : Math.ceil(times.length / stretches);
  const kept = new Set([0, times.length - 1]);
  for (const { values } of lines) {
    for (let first = 0; first < times.length; first += stride) {
      let lowest = first;
      let highest = first;
      for (let row = first; row < Math.min(first + stride, times.length); row++) {
        if (!(values[row] >= values[lowest])) lowest = row;
        if (!(values[row] <= values[highest])) highest = row;
      }
      kept.add(lowest).add(highest);
    }
  }
  const rows = [...kept].sort((one, other) => one - other);
  return {
    times: rows.map((row) => times[row]),
    lines: lines.map(({ values, ...line }) => ({
      ...line,
      values: rows.map((row) => (Number.isFinite(values[row]) ? values[row] : null)),
    })),
  };
}
