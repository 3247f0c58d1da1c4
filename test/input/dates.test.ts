import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatDate, parseDate } from "../../src/formats/tables/dates.js";
import { loadModel } from "../../src/input/load.js";
import { folderWith } from "../support/files.js";
import { line, refusal } from "../support/models.js";

const NOON = Date.UTC(2025, 2, 14, 12, 30);
const network = line(1, 10, { diameter: 1, manning: 0.03 });
const withSeries = (time, value = 0) => ({
  network,
  time,
  boundaries: [{ type: "inflow", nodes: [0], value }],
});
const problemsOf = (...parts) => refusal("invalid_model", () => loadModel(withSeries(...parts))).problems;

test.each([
  "2025-03-14T12:30:00Z",
  "2025-03-14 12:30",
  "2025-03-14T13:30:00.000+01:00",
  "2025-03-14 07:00:00 -0530",
  "2025-03-14 14:30 GMT+2",
  "2025/3/14 12:30 UTC",
  "20250314T123000",
  "14.03.2025 12:30",
  "14. 3. 2025 12:30",
  "14/03/25 12h30",
  "3/14/2025 12:30:00 PM",
  "14-Mar-25 12:30",
  "March 14th, 2025, 12:30 p.m.",
  "Fri, 14 Mar 2025 12:30:00 GMT",
  "14. März 2025 12:30",
  new Date(NOON),
])("time.start may be %s", (start) => {
  expect(loadModel(withSeries({ start, end: 60 })).time.start).toBe(NOON);
});

test("midnight is 00:00, 12 AM, or 24:00 of the day before", () => {
  for (const text of ["2025-03-14", "2025-03-14 12:00 AM", "2025-03-13 24:00"]) {
    expect(parseDate(text, "day_first")).toBe(Date.UTC(2025, 2, 14));
  }
});

test.each([
  "2025-02-29",
  "2025-13-01",
  "2025-03-14 24:01",
  "2025-03-14 12:60",
  "2025-03-14 13:00 PM",
  "2025-03-14 12:00 CET",
  "14 Jui 2025",
  "soon",
  new Date(Number.NaN),
])("%s is refused once, as no date", (start) => {
  expect(problemsOf({ start, end: "2026-01-01" }, { times: ["2025-06-01"], values: [1] })).toEqual([
    expect.stringMatching(/^time.start: .* is not a date/),
  ]);
});

test("a date reads back as it is written", () => {
  const dates = fc.integer({ min: Date.UTC(1800, 0), max: Date.UTC(2300, 0) });
  fc.assert(
    fc.property(dates, (date) => parseDate(formatDate(date), "day_first") === date),
    { seed: 1 },
  );
});

test("the end and the times of a series may be dates, in YAML and as objects", () => {
  const yaml = `
network: ${JSON.stringify(network)}
time: {start: 2024-02-28, end: !!timestamp 2024-03-01T00:00:00Z}
boundaries: [{type: inflow, nodes: [0], value: {times: [0, 2024-02-29 01:00+01:00], values: [1, 2]}}]`;
  const [start, leap, end] = [28, 29, 30].map((day) => new Date(Date.UTC(2024, 1, day)));
  const file = join(folderWith({ "model.yaml": yaml }), "model.yaml");
  for (const source of [file, withSeries({ start, end }, { times: [start, leap], values: [1, 2] })]) {
    const { time, boundaries } = loadModel(source);
    expect(time).toEqual({ start: start.getTime(), end: 172_800, step: 60 });
    expect([...boundaries[0].value.times]).toEqual([0, 86_400]);
  }
});

test("an ambiguous date is never guessed, but a neighbour or date_order settles it", () => {
  expect(problemsOf({ start: "03/04/2025", end: 60 })).toEqual([
    expect.stringMatching(/"03\/04\/2025" is ambiguous.*2025-04-03.*2025-03-04.*Write the year first/),
  ]);
  expect(loadModel(withSeries({ start: "03/04/2025", end: "13/04/2025" })).time.end).toBe(864_000);
  const time = { start: "2025-03-04", end: 60 };
  const series = { times: ["03/04/2025", "03/05/2025"], values: [0, 1] };
  expect(problemsOf(time, series)).toEqual([expect.stringMatching(/times\[0\].*ambiguous.*date_order/)]);
  const { boundaries } = loadModel(withSeries(time, { ...series, date_order: "month_first" }));
  expect([...boundaries[0].value.times]).toEqual([0, 86_400]);
});

test("dates need a start, and the end must follow it", () => {
  expect(problemsOf({ end: "2025-03-04" }, { times: ["2025-03-04", "2025-03-05"], values: [0, 1] })).toEqual([
    expect.stringMatching(/^time.end.*Add time.start/),
    expect.stringMatching(/times\[0\].*Add time.start/),
  ]);
  expect(problemsOf({ start: "2025-03-04", end: "2025-03-04" })).toEqual([
    expect.stringMatching(/must be after/),
  ]);
  expect(problemsOf({ end: "4 hours" })).toEqual([expect.stringMatching(/seconds as a plain number/)]);
});
