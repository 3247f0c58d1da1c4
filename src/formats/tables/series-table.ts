import { TimeZone } from "../../base/time-zones.js";
import { FormatError } from "../files.js";
import { BLANKS, Cells } from "./cells.js";
import { readLoggerFile } from "./data-loggers.js";
import { parseDate } from "./dates.js";
import { type DelimitedText, type Line, openingLines, tableBelow } from "./delimited.js";
import { splitHeading } from "./headings.js";
import { looksLikeNumber } from "./numbers.js";
import { Preamble, UNIT_WORD, ZONE_WORD } from "./preamble.js";
import { bareName } from "./written-units.js";

/** Delimited text with a column of times, or one of days and one of times of day. */
export interface SeriesTable extends DelimitedText {
  readonly preamble: Preamble;
  readonly timeColumns: readonly number[];
  readonly valueColumns: readonly number[];
  /** Columns that give each row's zone, unit or milliseconds; -1 where there is none. */
  readonly zoneColumn: number;
  readonly unitColumn: number;
  readonly millisecondColumn: number;
  /** The rows of readings, which leave out those of units above them, of events, and of remarks below. */
  readonly readings: Int32Array;
  /** The row between the header and the readings, which may give units. */
  readonly belowHeader: readonly string[];
  /** Whether a row may have lost a cell in the middle, so that the others are under the wrong headings. */
  readonly isFixedWidth: boolean;
}

type FoundTable = DelimitedText & { readonly preamble: string };

export const DATE_HEADING = /^(date|datum|fecha|datetime|timestamp|zeitstempel)(?![a-z])/;
const TIME_HEADING =
  /^(elapsed|elapsed_time|seconds?|minutes?|hours?|days?|(time|zeit|uhrzeit|temps|heure|hora|tiempo)(?!_?zone)([_,].*)?)$/;
const UNIT_OF_TIME = /^(second|minute|hour|day)s?$/i;
const COUNTER_HEADING = /^(|no\.?|nr\.?|anz\.|n\.?[°º]|index|record|row|unnamed:_0)$/;
const TIME_OF_DAY = /^\d+:\d\d/;
/** What HOBOware writes when a button is pressed or a cable attached, in a row of its own. */
const EVENT = /^(logged|enregistré|protokolliert|registrado)$/i;

/** Finds the table in a logger's or a spreadsheet's file, with or without a header. */
export function parseSeriesTable(text: string): SeriesTable {
  const loggers = readLoggerFile(text);
  const table = loggers ?? withTimeHeading(text) ?? withTimesFirst(text);
  if (!table) {
    throw new FormatError(
      'it needs a column of times and one of values, under a header such as "time,flow".',
    );
  }
  const { header, rows } = table;
  const names = header.map((heading) => splitHeading(heading).name);
  const named = [DATE_HEADING, TIME_HEADING].map((pattern) => names.findIndex((name) => pattern.test(name)));
  if (named[0] < 0 && names.includes("month")) {
    throw new FormatError('it has its dates in parts. Join them in one column, "date", such as 2025-03-04.');
  }
  const isRemark = (row: number): boolean => !rows.row(row).some(isTime);
  let [firstRow, endRow] = [0, rows.rowCount];
  while (firstRow < Math.min(endRow, 2) && isRemark(firstRow)) firstRow++;
  while (endRow > Math.max(firstRow, rows.rowCount - 10) && isRemark(endRow - 1)) endRow--;

  const time =
    named.find((position) => position >= 0) ??
    unnamedTimeColumn(header, firstRow < endRow ? rows.row(firstRow) : []);
  const readings = Int32Array.from({ length: endRow - firstRow }, (_, index) => firstRow + index).filter(
    (row) => header.length < 3 || !isEvent(rows, row, time),
  );
  if (readings.length === 0) throw new FormatError("it has no rows of times and values below its header.");
  const clock = named[0] >= 0 && named[1] >= 0 ? named[1] : time + 1;
  const hasClock = TIME_OF_DAY.test(rows.cell(firstRow, clock)) && !rows.cell(firstRow, time).includes(":");
  const timeColumns = hasClock ? [time, clock] : [time];
  const textColumn = (pattern: RegExp): number =>
    header.findIndex(
      (heading, position) =>
        pattern.test(bareName(heading)) && !looksLikeNumber(rows.cell(firstRow, position)),
    );
  const zoneColumn = textColumn(ZONE_WORD);
  const isZones =
    zoneColumn >= 0 && (names[zoneColumn] !== "zone" || TimeZone.named(rows.cell(firstRow, zoneColumn)));
  const others = {
    zoneColumn: isZones ? zoneColumn : -1,
    unitColumn: textColumn(UNIT_WORD),
    millisecondColumn: hasClock && /^(100 )?ms$/.test(header[clock + 1]) ? clock + 1 : -1,
  };
  const valueColumns = [...names.keys()].filter(
    (position) =>
      ![...timeColumns, ...Object.values(others)].includes(position) &&
      !TIME_HEADING.test(names[position]) &&
      !(COUNTER_HEADING.test(names[position]) && (position < time || names[position] !== "")),
  );
  return {
    ...table,
    ...others,
    preamble: new Preamble(table.preamble),
    timeColumns,
    valueColumns,
    readings,
    belowHeader: firstRow > 0 ? rows.row(0) : [],
    isFixedWidth: loggers?.delimiter === BLANKS,
  };
}

function isEvent(rows: Cells, row: number, time: number): boolean {
  if (rows.cell(row, time + 1) !== "") return false;
  const cells = rows
    .row(row)
    .slice(time + 1)
    .filter(Boolean);
  return cells.length > 0 && cells.every((cell) => EVENT.test(cell));
}

/** A date, and the abbreviation of a zone that ends it, such as CET. */
export function splitZoneName(text: string): [date: string, zone?: TimeZone] {
  if (!/[A-Z]{3}$/.test(text.slice(-3))) return [text];
  const [, date, name] = /^(.{6,60}:\d\d(?:\.\d+)?(?: ?[AP]M)?) (?!UTC|GMT)([A-Z]{3,4})$/.exec(text) ?? [];
  const zone = name ? TimeZone.named(name) : undefined;
  return zone ? [date, zone] : [text];
}

/** The first column of dates, or else the first that does not count the rows. */
function unnamedTimeColumn(header: readonly string[], cells: readonly string[]): number {
  const dated = cells.findIndex((cell) => isTime(cell) && !looksLikeNumber(cell));
  const isCounted =
    header.length > 2 && header[1] !== "" && COUNTER_HEADING.test(splitHeading(header[0]).name);
  return dated >= 0 ? dated : Number(isCounted);
}

function isTime(written: string): boolean {
  const [cell] = splitZoneName(written);
  const isDate =
    parseDate(cell, "day_first") || parseDate(cell, "month_first") || parseDate(cell, "year_first");
  return looksLikeNumber(cell) || TIME_OF_DAY.test(cell) || !Number.isNaN(isDate);
}

function isSeriesHeader(cells: string[]): boolean {
  const names = cells.map((cell) => splitHeading(cell).name);
  const time = names.findIndex((name) => DATE_HEADING.test(name) || TIME_HEADING.test(name));
  // Columns may be named by number, but "Date, 2025-03-04" or "Time: 12:00" is a line of a logger's preamble.
  const isPreamble = cells.some((cell) => isTime(cell) && !looksLikeNumber(cell));
  return time >= 0 && !isPreamble && !cells.some((cell) => cell.includes(";") || cell.includes("\t"));
}

function tableUnder(text: string, header: Line): FoundTable {
  return { ...tableBelow(text, header), preamble: text.slice(0, header.start) };
}

/** The header is the last line to name a time before the readings start, unless that only gives units. */
function withTimeHeading(text: string): FoundTable | undefined {
  let header: Line | undefined;
  for (const line of openingLines(text)) {
    const { cells, number } = line;
    if (line.isComment && header && !header.isComment) continue;
    if (isSeriesHeader(cells)) {
      const isUnits = header?.number === number - 1 && cells.some((cell) => UNIT_OF_TIME.test(cell));
      if (header?.number !== number && !isUnits) header = line;
    } else if (!line.isComment && line.delimiter === header?.delimiter && cells.filter(isTime).length > 1) {
      return tableUnder(text, header);
    }
  }
  return header && header.delimiter !== BLANKS ? tableUnder(text, header) : undefined;
}

/** A table whose first column holds the times, whatever the line above calls it. */
function withTimesFirst(text: string): FoundTable | undefined {
  const above: Line[] = [];
  for (const line of openingLines(text)) {
    const { cells, delimiter, start, number, isComment } = line;
    if (!isComment && isTime(cells[0]) && (cells[1] === "" || cells.slice(1).some(isTime))) {
      const header = above.findLast((other) => other.delimiter === delimiter);
      if (header?.cells.length === cells.length) return tableUnder(text, header);
      const rows = new Cells(text, delimiter, start, number);
      return { header: cells.map(() => ""), rows, delimiter, preamble: text.slice(0, start) };
    }
    above.push(line);
  }
  return undefined;
}
