import { factorToSi } from "../../base/units.js";
import { show } from "../../base/wording.js";
import type { Path } from "../../formats/document.js";
import { punctuationHint } from "../../formats/tables/numbers.js";
import type { SeriesFileSpec, SeriesSpec, ValueSpec } from "../../model/model-file.js";
import { Series } from "../../model/series.js";
import type { Context } from "../common/context.js";
import { NO_DATA } from "../sources/tables.js";
import { openSeriesFile } from "./series-file.js";
import { isMissing, noteCoverage, reportMissing } from "./series-gaps.js";
import { checkOrder, secondsOfDates } from "./series-times.js";

type Range = readonly [least: number, most: number];

/** Undefined after a problem. Every value must be within `range`. */
export function readSeries(
  spec: ValueSpec,
  path: Path,
  context: Context,
  range: Range = [-Infinity, Infinity],
): Series | undefined {
  const { problems, soundness } = context;
  if (!soundness.isSound(...path)) return undefined;
  const problemsBefore = problems.count;
  let series: Series | undefined;
  if (typeof spec === "number") {
    const fault = describeFault(spec, range);
    if (fault) problems.add(path, `it is ${fault}`);
    series = new Series([0], [spec], true);
  } else {
    series = isFromFile(spec)
      ? readFromFile(spec, path, context, range)
      : readInline(spec, path, context, range);
  }
  return problems.count > problemsBefore ? undefined : series;
}

function isFromFile(spec: SeriesSpec | SeriesFileSpec): spec is SeriesFileSpec {
  return (spec as SeriesFileSpec).file !== undefined;
}

function describeFault(value: number, [least, most]: Range): string | undefined {
  if (value === NO_DATA) return `${value}, which marks missing data. Remove or replace it.`;
  return value >= least && value <= most ? undefined : `${value}, but must be from ${least} to ${most}.`;
}

function readInline(spec: SeriesSpec, path: Path, { problems, time }: Context, range: Range): Series {
  const { times: written, values } = spec;
  if (written.length !== values.length) {
    const counts = `${written.length} times and ${values.length} values`;
    problems.add(path, `it has ${counts}. Give one value for each time.`);
  }
  const problem = (index: number, message: string): void => problems.add([...path, "times", index], message);
  const times = Float64Array.from(written, Number);
  const dated = [...written.keys()].filter((index) => typeof written[index] !== "number");
  const texts = dated.map((index) => String(written[index]));
  const seconds = secondsOfDates(texts, time?.start, (k, message) => problem(dated[k], message), {
    order: spec.date_order,
  });
  for (const [k, index] of dated.entries()) times[index] = seconds[k];
  checkOrder(times, (k) => (typeof written[k] === "number" ? `${written[k]} s` : show(written[k])), problem);
  values.forEach((value, index) => {
    const fault = describeFault(value, range);
    if (fault) problems.add([...path, "values", index], `it is ${fault}`);
  });
  return new Series(times, values, spec.interpolation === "step");
}

function readFromFile(spec: SeriesFileSpec, path: Path, context: Context, range: Range): Series | undefined {
  const { problems } = context;
  const file = openSeriesFile(spec, path, context);
  const position = file?.findColumn(spec.column, path);
  if (!file || position === undefined) return undefined;
  const { header, units } = file.table;
  const column = header[position] ? show(header[position]) : `column ${position + 1}`;
  const factor = factorToSi(units[position]) ?? 1;
  if (spec.scale === undefined && factor !== 1) {
    const remedy = `Add scale: ${Number(factor.toPrecision(10))} to the series, or the factor that gives its unit.`;
    problems.add(
      path,
      `${column} in ${file.name} is in ${units[position]}, and values must be SI. ${remedy}`,
    );
  }
  const missing: number[] = [];
  const values = file.times.map((_, index) => {
    const cell = file.cell(index, position);
    const reading = file.numbers.read(cell);
    if (isMissing(cell, reading)) {
      missing.push(index);
      return Number.NaN;
    }
    const value = reading * (spec.scale ?? 1);
    const fault = Number.isFinite(value)
      ? describeFault(value, range)
      : `${show(cell)}; it must be a number, such as 1234.5.${punctuationHint(cell)}`;
    if (fault) file.problem(index, `${column} is ${fault}`);
    return value;
  });
  if (missing.length === values.length)
    problems.add(path, `${column} in ${file.name} has no values. Choose another column.`);
  else reportMissing(file, column, missing, spec.gaps === "bridge", context);
  noteCoverage(file, context);
  const isRead = (_: number, index: number): boolean => !Number.isNaN(values[index]);
  return new Series(file.times.filter(isRead), values.filter(isRead), spec.interpolation === "step");
}
