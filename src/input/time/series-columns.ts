import { nearest, show } from "../../base/wording.js";
import type { Path } from "../../formats/document.js";
import { splitHeading } from "../../formats/tables/headings.js";
import { looksLikeNumber } from "../../formats/tables/numbers.js";
import {
  bareName,
  unitsInCell,
  unitsInHeading,
  type WrittenUnit,
} from "../../formats/tables/written-units.js";
import type { Problems } from "../common/problems.js";
import type { SeriesFile } from "./series-file.js";

/** A column of values, and what its file says of it. */
export interface Column {
  readonly position: number;
  /** As messages name it. */
  readonly label: string;
  /** Its heading, or the description of a heading that is only a code. */
  readonly title: string;
  /** The likeliest first. */
  readonly units: readonly WrittenUnit[];
}

/** Columns that qualify the readings, and may be numbers too. */
const QUALIFIER =
  /^(?:statut|qualification|methode|continuite|status|quality|qualitat|qualifier|flags?|notes?|comments?|remarks?|site_no|.*_(?:cd|code|id|flag|qc))$|^(?:coupler|host_connect|button|stopped|end_of_file|eof|(?:good|bad)_battery|water_detect)/;

/** Descriptions and units are searched only in a table of at most this many columns. */
const MOST_SEARCHED = 200;
const readingsByFile = new WeakMap<SeriesFile, readonly number[]>();

/** What a series asks of its column, by which one of several may be chosen. */
export interface Suitability {
  /** False if its file shows that it holds something else. */
  readonly maySuit: (column: Column) => boolean;
  /** True if its file gives it a unit that suits. */
  readonly suits: (column: Column) => boolean;
}

/**
 * The column with this heading, or number from 1. By default, the only one with readings, or the one that
 * suits where no other may. Undefined after a problem.
 */
export function findColumn(
  file: SeriesFile,
  wanted: string | number | undefined,
  { maySuit, suits }: Suitability,
  path: Path,
  problems: Problems,
): Column | undefined {
  const { header, valueColumns } = file.table;
  const readings = readingsByFile.get(file) ?? columnsOfReadings(file);
  readingsByFile.set(file, readings);
  const describe = (position: number): Column => describeColumn(file, position, readings.length === 1);
  const found = wanted === undefined ? readings : columnsCalled(file, String(wanted), describe);
  const possible =
    found.length > 1 && found.length <= MOST_SEARCHED
      ? found.filter((position) => maySuit(describe(position)))
      : found;
  // One that is ruled out although its unit suits is still taken, so that the user hears what is wrong with it.
  const suitable = (possible.length > 0 ? possible : found)
    .slice(0, MOST_SEARCHED)
    .filter((position) => suits(describe(position)));
  const candidates = possible.length > 1 ? possible : suitable.length > 0 ? suitable : found;
  if (candidates.length === 1) return describe(candidates[0]);
  if (typeof wanted === "number" && valueColumns.includes(wanted - 1)) return describe(wanted - 1);
  const names = (candidates.length > 0 ? candidates : valueColumns).slice(0, 20).map((position) => {
    const { label, title } = describe(position);
    if (!header[position]) return position + 1;
    return title === header[position] ? label : `${label} (${title})`;
  });
  const guess = typeof wanted === "string" && candidates.length === 0 && nearest(wanted, header);
  const called = wanted === undefined ? "of values" : `called ${show(wanted)}`;
  const fact = `${file.name} has ${candidates.length > 0 ? "several columns" : "no column"} ${called}.`;
  const choice = `Set "column" to one of ${names.join(", ")}, or to a column's number from 1.`;
  const remedy = guess ? `Did you mean ${show(guess)}?` : names.length > 0 ? choice : "Add one.";
  problems.add(wanted === undefined ? path : [...path, "column"], `${fact} ${remedy}`);
  return undefined;
}

function describeColumn(file: SeriesFile, position: number, isAlone: boolean): Column {
  const { header, belowHeader, preamble, unitColumn } = file.table;
  const heading = header[position];
  const above = preamble.describe(header, position, isAlone);
  const beside =
    unitColumn < 0
      ? []
      : [...new Set(file.texts.map((_, index) => file.cell(index, unitColumn)))].filter(Boolean);
  const sources = [
    unitsInHeading(heading),
    unitsInCell(belowHeader[position] ?? ""),
    beside.length > 1
      ? [{ text: beside.join(" and "), unit: undefined, isCertain: true }]
      : unitsInCell(beside[0] ?? "", true),
    above.units,
  ];
  const isKnown = ({ unit, isCertain }: WrittenUnit): boolean => isCertain && unit !== undefined;
  return {
    position,
    label: heading ? show(heading) : `column ${position + 1}`,
    title: above.description ?? heading,
    units: sources.find((units) => units.some(isKnown)) ?? sources.flat(),
  };
}

function columnsOfReadings(file: SeriesFile): readonly number[] {
  const { header, valueColumns } = file.table;
  if (valueColumns.length === 1) return valueColumns;
  const some = (position: number, test: (cell: string) => boolean): boolean =>
    file.texts.some((_, index) => test(file.cell(index, position)));
  const hasNumber = (position: number): boolean => some(position, looksLikeNumber);
  const plain = valueColumns.filter((position) => !QUALIFIER.test(bareName(header[position])));
  // A named column with nothing in it may be the sensor that failed, so it is not passed over.
  const readings = plain.filter(
    (position) => hasNumber(position) || (header[position] && !some(position, Boolean)),
  );
  return readings.length > 0 ? readings : valueColumns.filter(hasNumber);
}

function columnsCalled(
  file: SeriesFile,
  wanted: string,
  describe: (position: number) => Column,
): readonly number[] {
  const { header, timeColumns } = file.table;
  const others = [...header.keys()].filter((position) => !timeColumns.includes(position));
  const spellings = [
    (heading: string) => heading,
    (heading: string) => heading.toLowerCase(),
    (heading: string) => splitHeading(heading).name,
    bareName,
  ];
  for (const spell of spellings) {
    const found = others.filter(
      (position) => spell(header[position].normalize()) === spell(wanted.normalize()),
    );
    if (found.length > 0) return found;
  }
  // Without a unit that is part of the name, as in discharge_cubic_feet_per_second, or by its description.
  return (others.length > MOST_SEARCHED ? [] : others).filter((position) => {
    const { title, units } = describe(position);
    const names = [
      bareName(title),
      ...units.map(({ text }) => bareName(title).slice(0, -bareName(text).length - 1)),
    ];
    return names.includes(bareName(wanted));
  });
}
