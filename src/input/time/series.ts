import { LENGTH, RATE } from "../../base/quantities.js";
import { show } from "../../base/wording.js";
import type { Path } from "../../formats/document.js";
import type { SeriesFileSpec, SeriesSpec, ValueSpec } from "../../model/model-file.js";
import { Series } from "../../model/series.js";
import type { Context } from "../common/context.js";
import { readZone } from "../common/dates.js";
import { NO_DATA } from "../sources/tables.js";
import { findColumn } from "./series-columns.js";
import { secondsOfDates } from "./series-dates.js";
import { openSeriesFile } from "./series-file.js";
import { noteCoverage } from "./series-gaps.js";
import { holdBackwards, spreadTotals } from "./series-intervals.js";
import { whyNoLevel } from "./series-pressure.js";
import { checkOrder } from "./series-times.js";
import { type Conversion, conversionOfColumn, conversionOfKeys, suitability } from "./series-units.js";

import { convert, describeFault, type Expected, readValues, type Scope } from "./series-values.js";

export type { Expected };

/** Far more than any rain, m/s, and less than the 0.1 that a gauge writes for its least step in mm. */
const HEAVIEST_RAIN = 0.01;
const CUMULATIVE = /cumulative|accumulated|accum\b|kumuliert|summenlinie|acumulad/i;

/** In SI. Undefined after a problem. */
export function readSeries(
  spec: ValueSpec,
  path: Path,
  context: Context,
  expected: Expected,
): Series | undefined {
  const { problems, soundness } = context;
  if (!soundness.isSound(...path)) return undefined;
  const problemsBefore = problems.count;
  let series: Series | undefined;
  if (typeof spec === "number") {
    const fault = describeFault(spec, expected);
    if (fault) problems.add(path, `it is ${fault}`);
    series = new Series([0], [spec], true);
  } else {
    const zone = readZone(spec.time_zone, [...path, "time_zone"], context);
    if (problems.count > problemsBefore) return undefined;
    const scope = { ...context, quantity: expected.quantity, range: expected.range, path, zone };
    series = isFromFile(spec) ? readFromFile(spec, scope) : readInline(spec, scope);
  }
  return problems.count > problemsBefore ? undefined : series;
}

function isFromFile(spec: SeriesSpec | SeriesFileSpec): spec is SeriesFileSpec {
  return (spec as SeriesFileSpec).file !== undefined;
}

function readInline(spec: SeriesSpec, scope: Scope): Series | undefined {
  const { problems, path, zone } = scope;
  const { times: written } = spec;
  if (written.length !== spec.values.length) {
    const counts = `${written.length} times and ${spec.values.length} values`;
    problems.add(path, `it has ${counts}. Give one value for each time.`);
  }
  const problemAt = (index: number, message: string): void =>
    problems.add([...path, "times", index], message);
  const times = Float64Array.from(written, Number);
  const dated = [...written.keys()].filter((index) => typeof written[index] !== "number");
  const texts = dated.map((index) => String(written[index]));
  const problem = (k: number, message: string): void => problemAt(dated[k], message);
  const seconds = secondsOfDates(
    texts,
    { order: spec.date_order, zone, problem, rowProblem: problem },
    scope,
  );
  for (const [k, index] of dated.entries()) times[index] = seconds[k];
  checkOrder(
    times,
    (k) => (typeof written[k] === "number" ? `${written[k]} s` : show(written[k])),
    problemAt,
  );
  const conversion = conversionOfKeys(spec, scope.quantity, path, problems);
  if (!conversion) return undefined;
  const values = Float64Array.from(spec.values, (number, index) => {
    const value = convert(number, conversion, spec);
    const fault = describeFault(number === NO_DATA ? number : value, scope);
    if (fault) problems.add([...path, "values", index], `it is ${fault}`);
    return value;
  });
  return assemble(times, values, spec, conversion, scope);
}

function readFromFile(spec: SeriesFileSpec, scope: Scope): Series | undefined {
  const { problems, path, quantity } = scope;
  const file = openSeriesFile(spec, scope.zone, path, scope);
  if (!file) return undefined;
  const { maker } = file.table.preamble;
  const column = findColumn(file, spec.column, suitability(quantity, spec, maker), path, problems);
  const conversion = column && conversionOfColumn(column, file.name, spec, quantity, path, problems);
  if (!column || !conversion) return undefined;
  const values = readValues(file, column, conversion, spec, scope);
  const known = values.filter((value) => !Number.isNaN(value));
  const subject = `${column.label} in ${file.name}`;
  if (quantity === LENGTH) {
    const lowest = known.reduce((least, value) => Math.min(least, value), Infinity) - (spec.offset ?? 0);
    const objection = known.length > 0 ? whyNoLevel(column, maker, conversion, lowest, spec) : undefined;
    if (objection?.isDoubt) problems.notes.push(`${subject} ${objection.reason}`);
    else if (objection) problems.add(path, `${subject} ${objection.reason}`);
  }
  const isGuessed = conversion.text === undefined && spec.scale === undefined;
  if (quantity === RATE && isGuessed && known.some((rate) => rate > HEAVIEST_RAIN)) {
    const fact = `${subject} names no unit, and in m/s it would be more than any rain.`;
    problems.add(
      path,
      `${fact} Add unit: mm to the series for the totals of intervals, or a rate such as mm/h.`,
    );
  }
  const isRising = known.every((value, k) => k === 0 || value >= known[k - 1]);
  if (conversion.areTotals && CUMULATIVE.test(column.title) && isRising && known[0] !== known.at(-1)) {
    problems.add(path, `${subject} is a running total. Use a column of the differences from row to row.`);
  }
  const series = assemble(file.times, values, spec, conversion, scope);
  if (!series) return undefined;
  const { times } = conversion.areTotals ? series : file;
  noteCoverage(
    file,
    [times[Number(conversion.areTotals)], times[times.length - 1]],
    conversion.areTotals,
    scope,
  );
  return series;
}

/** From values in SI, of which those that are NaN are left out. */
function assemble(
  times: Float64Array,
  values: Float64Array,
  { interpolation, stamp, offset = 0 }: SeriesSpec | SeriesFileSpec,
  { areTotals, text }: Conversion,
  { problems, path }: Scope,
): Series | undefined {
  if ((areTotals || stamp) && interpolation === "linear") {
    problems.add(
      [...path, "interpolation"],
      "the values are those of intervals, so they run in steps. Remove this key.",
    );
  }
  if (areTotals && times.length < 2) {
    problems.add(
      path,
      `one total in ${text} has no interval. Add the next time, or give a rate such as ${text}/h.`,
    );
    return undefined;
  }
  if (areTotals) {
    const rates = spreadTotals(times, values, stamp ?? "start");
    return new Series(
      rates.times,
      rates.values.map((rate) => rate + offset),
      true,
    );
  }
  const isRead = (_: number, index: number): boolean => !Number.isNaN(values[index]);
  if (stamp === "end") return holdBackwards(times.filter(isRead), values.filter(isRead));
  return new Series(
    times.filter(isRead),
    values.filter(isRead),
    interpolation === "step" || stamp === "start",
  );
}
