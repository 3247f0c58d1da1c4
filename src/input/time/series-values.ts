import { LENGTH, type Quantity } from "../../base/quantities.js";
import type { TimeZone } from "../../base/time-zones.js";
import { listIds, show } from "../../base/wording.js";
import type { Path } from "../../formats/document.js";
import { punctuationHint } from "../../formats/tables/numbers.js";
import type { SeriesFileSpec } from "../../model/model-file.js";
import type { Context } from "../common/context.js";
import { NO_DATA } from "../sources/tables.js";
import type { Column } from "./series-columns.js";
import type { SeriesFile } from "./series-file.js";
import { type Course, isMissing, isUsed, reportMissing } from "./series-gaps.js";
import type { Conversion } from "./series-units.js";

/** What the values of a series must be. */
export interface Expected {
  readonly quantity: Quantity;
  /** In SI. */
  readonly range?: readonly [least: number, most: number];
}

export interface Scope extends Context, Expected {
  readonly path: Path;
  readonly zone: TimeZone | undefined;
}

/** A dry logger reads up to this much below zero, from its drift and its barometer's, m. */
const DRY_LOGGER_ERROR = 0.1;

export function describeFault(
  value: number,
  { range: [least, most] = [-Infinity, Infinity] }: Expected,
): string | undefined {
  if (value === NO_DATA) return `${value}, which marks missing data. Remove or replace it.`;
  return value >= least && value <= most ? undefined : `${value}, but must be from ${least} to ${most}.`;
}

/** NaN where there is no good reading. */
export function readValues(
  file: SeriesFile,
  column: Column,
  conversion: Conversion,
  spec: SeriesFileSpec,
  scope: Scope,
): Float64Array {
  const { problems, path, time } = scope;
  const { label, position } = column;
  const { areTotals } = conversion;
  const course: Course = spec.stamp ?? (areTotals || spec.interpolation === "step" ? "start" : "linear");
  const isDepth = scope.quantity === LENGTH && scope.range?.[0] === 0;
  const missing: number[] = [];
  const dry: string[] = [];
  const unused: string[] = [];
  const values = file.times.map((_, index) => {
    const cell = file.cell(index, position);
    const reading = file.numbers.read(cell);
    if (isMissing(cell, reading)) {
      missing.push(index);
      return Number.NaN;
    }
    const value = convert(reading, conversion, spec);
    const isNeeded = (): boolean => isUsed(file.times, index, course, time?.end);
    if (isDepth && value < 0 && value >= -DRY_LOGGER_ERROR) {
      if (isNeeded()) dry.push(String(file.rowNumber(index)));
      return 0;
    }
    const fault = Number.isFinite(value)
      ? describeFault(value, scope)
      : `${show(cell)}; it must be a number, such as 1234.5.${punctuationHint(cell)}`;
    if (!fault) return value;
    const hint =
      isDepth && value < 0 ? ' If the sensor is above the floor, give its height as "offset".' : "";
    if (isNeeded()) file.problem(index, `${label} is ${fault}${hint}`);
    else unused.push(String(file.rowNumber(index)));
    return Number.NaN;
  });
  problems.noteAll("row", dry, `${label} in ${file.name} is a little below 0, and read as dry`);
  if (unused.length > 0) {
    problems.notes.push(
      `Bad readings of ${label} are left out of ${file.name}, outside the run: ${listIds("row", unused)}.`,
    );
  }
  if (missing.length === values.length)
    problems.add(path, `${label} in ${file.name} has no values. Choose another column.`);
  else reportMissing(file, label, missing, { mayBridge: spec.gaps === "bridge", course, areTotals }, scope);
  return values;
}

export function convert(
  number: number,
  { factor, zero, areTotals }: Conversion,
  { offset = 0 }: { offset?: number },
): number {
  return number * factor + zero + (areTotals ? 0 : offset);
}
