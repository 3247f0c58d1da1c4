import { FormatError } from "../files.js";
import { BLANKS, Cells } from "./cells.js";
import { parseDate } from "./dates.js";
import { type DelimitedText, type Line, openingLines, tableBelow } from "./delimited.js";
import { splitHeading, unitInCell } from "./headings.js";
import { looksLikeNumber } from "./numbers.js";

/** Delimited text with a column of times, or one of days and one of times of day. */
export interface SeriesTable extends DelimitedText {
  readonly timeColumns: readonly number[];
  readonly valueColumns: readonly number[];
  /** The rows of readings, which leave out those of units above them and of remarks below. */
  readonly firstRow: number;
  readonly endRow: number;
  /** For each column, from its heading or the row below. */
  readonly units: readonly string[];
}

export const DATE_HEADING = /^(date|datum|fecha|datetime|timestamp|zeitstempel)(?![a-z])/;
const TIME_HEADING =
  /^(elapsed|elapsed_time|seconds?|minutes?|hours?|days?|(time|zeit|uhrzeit|temps|heure|hora|tiempo)([_,].*)?)$/;
const UNIT_OF_TIME = /^(second|minute|hour|day)s?$/i;
const COUNTER_HEADING = /^(|no\.?|nr\.?|index|record|row|unnamed:_0)$/;
const TIME_OF_DAY = /^\d+:\d\d/;

/** Finds the table in a logger's or a spreadsheet's file, with or without a header. */
export function parseSeriesTable(text: string): SeriesTable {
  const table = withTimeHeading(text) ?? withTimesFirst(text);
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
  if (firstRow === endRow) throw new FormatError("it has no rows of times and values below its header.");

  const time = named.find((position) => position >= 0) ?? unnamedTimeColumn(header, rows.row(firstRow));
  const clock = named[0] >= 0 && named[1] >= 0 ? named[1] : time + 1;
  const hasClock = TIME_OF_DAY.test(rows.cell(firstRow, clock)) && !rows.cell(firstRow, time).includes(":");
  const timeColumns = hasClock ? [time, clock] : [time];
  const valueColumns = [...names.keys()].filter(
    (position) =>
      !timeColumns.includes(position) &&
      !TIME_HEADING.test(names[position]) &&
      !(COUNTER_HEADING.test(names[position]) && (position < time || names[position] !== "")),
  );
  const units = header.map((heading, position) => {
    const below = firstRow > 0 ? unitInCell(rows.cell(0, position)) : "";
    return splitHeading(heading).unit || below;
  });
  return { ...table, timeColumns, valueColumns, firstRow, endRow, units };
}

/** The first column of dates, or else the first that does not count the rows. */
function unnamedTimeColumn(header: readonly string[], cells: readonly string[]): number {
  const dated = cells.findIndex((cell) => isTime(cell) && !looksLikeNumber(cell));
  const isCounted =
    header.length > 2 && header[1] !== "" && COUNTER_HEADING.test(splitHeading(header[0]).name);
  return dated >= 0 ? dated : Number(isCounted);
}

function isTime(cell: string): boolean {
  const isDate = parseDate(cell, "day_first") || parseDate(cell, "month_first");
  return looksLikeNumber(cell) || TIME_OF_DAY.test(cell) || !Number.isNaN(isDate);
}

function isSeriesHeader(cells: string[]): boolean {
  const names = cells.map((cell) => splitHeading(cell).name);
  const time = names.findIndex((name) => DATE_HEADING.test(name) || TIME_HEADING.test(name));
  // Columns may be named by number, but "Date, 2025-03-04" or "Time: 12:00" is a line of a logger's preamble.
  const isPreamble = cells.some((cell) => isTime(cell) && !looksLikeNumber(cell));
  return time >= 0 && !isPreamble && !cells.some((cell) => cell.includes(";") || cell.includes("\t"));
}

/** The header is the last line to name a time before the readings start, unless that only gives units. */
function withTimeHeading(text: string): DelimitedText | undefined {
  let header: Line | undefined;
  for (const line of openingLines(text)) {
    const { cells, number } = line;
    if (line.isComment && header && !header.isComment) continue;
    if (isSeriesHeader(cells)) {
      const isUnits = header?.number === number - 1 && cells.some((cell) => UNIT_OF_TIME.test(cell));
      if (header?.number !== number && !isUnits) header = line;
    } else if (line.delimiter === header?.delimiter && cells.filter(isTime).length > 1) {
      return tableBelow(text, header);
    }
  }
  return header && header.delimiter !== BLANKS ? tableBelow(text, header) : undefined;
}

/** A table whose first column holds the times, whatever the line above calls it. */
function withTimesFirst(text: string): DelimitedText | undefined {
  const above: Line[] = [];
  for (const line of openingLines(text)) {
    const { cells, delimiter, start, number, isComment } = line;
    if (!isComment && isTime(cells[0]) && (cells[1] === "" || cells.slice(1).some(isTime))) {
      const header = above.findLast((other) => other.delimiter === delimiter);
      if (header?.cells.length === cells.length) return tableBelow(text, header);
      return { header: cells.map(() => ""), rows: new Cells(text, delimiter, start, number), delimiter };
    }
    above.push(line);
  }
  return undefined;
}
