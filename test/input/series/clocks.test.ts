import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { TimeZone } from "../../../src/base/time-zones.js";
import { loadModel } from "../../../src/input/load.js";
import { estavelle, readJson } from "../../support/files.js";
import { hourly, readSeriesFile, seriesModel, seriesProblems } from "../../support/series.js";

const rows = (heading, ...times) => [`${heading},flow`, ...times.map((time) => `${time},1`)].join("\n");
const hours = (...parts) => readSeriesFile(...parts).times.map((time) => time / 3600);

// The clocks of Europe went back at 01:00 UTC on 27 October 2024, and forward at 01:00 UTC on 31 March.
const AUTUMN = rows(
  "date",
  ...["01:30", "02:00", "02:30", "02:00", "02:30", "03:00"].map((time) => `2024-10-27 ${time}`),
);
const SPRING = rows("date", "2024-03-31 01:00", "2024-03-31 03:00", "2024-03-31 04:00");

test("a clock with daylight saving is read by its zone", () => {
  const time = { start: "2024-10-27T00:00Z" };
  expect(hours(AUTUMN, { time, time_zone: "Europe/Paris" })).toEqual([-0.5, 0, 0.5, 1, 1.5, 2]);
  expect(hours(AUTUMN, { time: { start: "2024-10-27 01:30", zone: "Europe/Paris" } })).toEqual([
    0, 0.5, 1, 1.5, 2, 2.5,
  ]);
  expect(hours(SPRING, { time: { start: "2024-03-31" }, time_zone: "Europe/Vienna" })).toEqual([0, 1, 2]);
  expect(seriesProblems(AUTUMN, { time: { start: "2024-10-27 01:30" } })).toMatch(
    /daylight saving.*time_zone/,
  );
});

test("an hour that a zone skipped shows that the clock is another, even outside the run", () => {
  const text = rows("date", "2024-02-01 00:00", "2024-02-02 00:00", "2024-03-31 02:30");
  expect(seriesProblems(text, { time_zone: "Europe/Paris" })).toMatch(/row 4.*never was.*UTC\+1/);
  expect(hours(text, { time_zone: "UTC+1" })[0]).toBe(-1);
});

test("the model's own dates are in time.zone, and none is guessed", () => {
  const zone = "America/New_York";
  const { time } = loadModel(
    seriesModel(hourly("flow"), { time: { start: "2024-11-03", end: "2024-11-04", zone } }),
  );
  expect([time.start, time.end]).toEqual([Date.UTC(2024, 10, 3, 4), 25 * 3600]);
  expect(seriesProblems(hourly("flow"), { time: { start: "2024-11-03 01:30", zone } })).toMatch(
    /twice.*-04:00 or -05:00/,
  );
  expect(seriesProblems(hourly("flow"), { time: { zone: "Paris" } })).toMatch(
    /time.zone: "Paris" is not a known zone/,
  );
  expect(seriesProblems(hourly("flow"), { time_zone: "CET" })).toMatch(
    /Europe\/Paris if it has, or UTC\+01:00/,
  );
  expect(seriesProblems(hourly("flow"), { time_zone: "Mars/Olympus" })).toMatch(
    /time_zone: .* not a known zone/,
  );
});

test("results are dated in time.zone", () => {
  const model = seriesModel(AUTUMN.replaceAll(",1", ",0"), {
    time: { start: "2024-10-27 01:30", step: 3600, zone: "Europe/Paris" },
  });
  const folder = join(model, "..");
  const output = { observe: { nodes: [0], variables: ["depth"] } };
  writeFileSync(model, JSON.stringify({ ...readJson(model), output }));
  expect(estavelle(folder, "run", model, "--out", "out").status).toBe(0);
  expect(readFileSync(join(folder, "out/observations.csv"), "utf8").match(/\d\d:\d\d:00.000.{6}/g)).toEqual([
    "01:30:00.000+02:00",
    "02:30:00.000+02:00",
    "02:30:00.000+01:00",
  ]);
});

test.each([
  [rows("datetime,tz_cd", "2024-11-03 01:30,EDT", "2024-11-03 01:00,EST")],
  [rows("datetime", "2024-11-03 01:30:00 EDT", "2024-11-03 01:00:00 EST")],
  [rows("Date-Time (EDT)", "2024-11-03 01:30", "2024-11-03 02:00")],
  [`# Time zone: UTC-04:00\n${rows("date", "2024-11-03 01:30", "2024-11-03 02:00")}`],
])("the zone of %j is read, and is that of a start without one", (text) => {
  expect(hours(text, { time: { start: "2024-11-03T05:00Z" } })).toEqual([0.5, 1]);
  expect(hours(text, { time: { start: "2024-11-03 00:00", zone: "America/Chicago" } })).toEqual([0.5, 1]);
  const { times, notes } = readSeriesFile(text, { time: { start: "2024-11-03 00:30" } });
  expect(times).toEqual([3600, 5400]);
  expect(notes).toMatch(/read on the clock of data.csv, UTC-04:00/);
});

test("mixing dates with and without a zone is noted", () => {
  for (const heading of ['"Date Time, GMT-07:00"', '"Date Time, GMT -0700"']) {
    const { times, notes } = readSeriesFile(rows(heading, "2024-02-01 00:00"));
    expect(times).toEqual([7 * 3600]);
    expect(notes).toMatch(/have a time zone, but time.start has none/);
  }
  expect(readSeriesFile(hourly("flow"), { time: { start: "2024-02-01T00:00+01:00" } }).notes).toMatch(
    /name no time zone, and are read in UTC/,
  );
  expect(readSeriesFile(hourly("flow")).notes).not.toMatch(/zone/);
  expect(hours(rows("Date (TU)", "2024-02-01 00:00"), { time: { zone: "Europe/Paris" } })).toEqual([1]);
});

test("a heading with both of a clock's times follows daylight saving", () => {
  const text = rows("Date-Time (EST/EDT)", "2024-02-01 00:00", "2024-07-01 00:00");
  expect(hours(text, { time: { zone: "UTC" } }).map((hour) => hour % 24)).toEqual([5, 4]);
});

test("every instant is among those at which a zone's clock shows its reading", () => {
  const names = ["Europe/London", "America/Sao_Paulo", "Australia/Lord_Howe", "Asia/Kathmandu"];
  const instants = fc.integer({ min: 0, max: 55 * 17_520 }).map((halfHours) => halfHours * 1_800_000);
  fc.assert(
    fc.property(fc.constantFrom(...names), instants, (timeZone, instant) => {
      const shown = new Date(instant).toLocaleString("sv", { timeZone });
      return TimeZone.named(timeZone)
        .instantsOf(Date.parse(`${shown}Z`))
        .includes(instant);
    }),
    { seed: 3, numRuns: 300 },
  );
});

test.each([
  ["2024-04-30 23:00", ["24/04/30 23:00:00", "24/05/01 00:00:00"]],
  ["2024-04-24 23:00", ["24-04-24 23:00", "24-04-25 00:00"]],
  ["2024-04-05 23:00", ["24.04.05 23:00", "24.04.06 00:00"]],
  ["2011-04-05 23:00", ["11/04/05 11:00 PM", "11/04/06 12:00 AM"]],
  // With the year last, which these also could be read without.
  ["2024-04-24 23:00", ["24/04/24 23:00", "25/04/24 00:00"]],
  ["2025-03-14 23:00", ["14.03.25 23:00", "15.03.25 00:00"]],
])("from %s, the dates %j are an hour apart", (start, dates) => {
  expect(hours(rows("date", ...dates), { time: { start } })).toEqual([0, 1]);
});

test("date_order may put the year first", () => {
  expect(hours(rows("date", "23/02/01"), { date_order: "year_first" })).toEqual([-365 * 24]);
});
