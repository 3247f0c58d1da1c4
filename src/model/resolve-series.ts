import type { Path } from "../formats/document.js";
import type { Context } from "./context.js";
import type { ValueSpec } from "./model-file.js";
import { Series } from "./series.js";
import { NO_DATA } from "./table-layout.js";

/** Undefined after a problem. Every value must be from `least` to `most`. */
export function resolveSeries(
  spec: ValueSpec,
  path: Path,
  context: Context,
  [least, most] = [-Infinity, Infinity],
): Series | undefined {
  const { report, soundness } = context;
  if (!soundness.isSound(...path)) return undefined;
  const problemsBefore = report.problemCount;
  const isConstant = typeof spec === "number";
  const { times, values, interpolation } = isConstant
    ? { times: [0], values: [spec], interpolation: "step" }
    : spec;
  if (times.length !== values.length) {
    report.problem(
      path,
      `it has ${times.length} times and ${values.length} values. Give one value for each time.`,
    );
  }
  times.forEach((time, k) => {
    if (k === 0 || time > times[k - 1]) return;
    const remedy = time === times[k - 1] ? "For a jump, use interpolation: step." : "Put them in order.";
    report.problem(
      [...path, "times", k],
      `${time} s follows ${times[k - 1]} s; times must increase. ${remedy}`,
    );
  });
  values.forEach((value, k) => {
    if (value !== NO_DATA && value >= least && value <= most) return;
    const reason =
      value === NO_DATA
        ? "which marks missing data. Remove or replace it"
        : `but must be from ${least} to ${most}`;
    report.problem(isConstant ? path : [...path, "values", k], `it is ${value}, ${reason}.`);
  });
  return report.problemCount > problemsBefore
    ? undefined
    : new Series(times, values, interpolation === "step");
}
