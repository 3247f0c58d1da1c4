import { join } from "node:path";
import { expect, test } from "vitest";
import { parseDate } from "../../src/formats/tables/dates.js";
import { loadModel } from "../../src/input/load.js";
import { estavelle, folderWith } from "../support/files.js";
import { block, page } from "../support/manual.js";
import { runToEnd, start } from "../support/models.js";

const SERIES = "guide/tables-and-series.md#series";
const seriesExample = () =>
  folderWith({ "model.yaml": block(SERIES, "yaml"), "logger.csv": block(SERIES, "csv") });

test("the table in the docs is read", () => {
  const network = {
    nodes: "nodes.csv",
    conduits: [{ from: "A1", to: "A2" }],
    defaults: { diameter: 1, manning: 0.03 },
  };
  const root = folderWith({ "nodes.csv": block("guide/tables-and-series.md", "csv") });
  const { x, y, z } = loadModel({ network, time: { end: 1 } }, { root }).network;
  expect([x[0], y[0], z[0]]).toEqual([512_340.5, 5_120_010, 415.25]);
});

test("the series in the docs runs, and its dates are dates", () => {
  const model = runToEnd(start(join(seriesExample(), "model.yaml")));
  expect(model.get_boundary_flows()[0].volume).toBeCloseTo(3.6 * ((10 + 42.5) / 2 + 42.5 + 17.5), 9);
  const spellings = page(SERIES)
    .split("| Spelling")[1]
    .split("\n\n")[0]
    .match(/(?<=[|,] `)[^`]+/g);
  const days = spellings.map((text) => parseDate(text, "day_first") || parseDate(text, "month_first"));
  expect(new Set(days.map((day) => new Date(day).toISOString().slice(0, 10)))).toEqual(
    new Set(["2025-03-14"]),
  );
});

test("the conversions in the docs keep the inflow", () => {
  const folder = seriesExample();
  for (const command of block("guide/converting.md", "sh").trim().split("\n")) {
    expect(estavelle(folder, ...command.split(" ").slice(1)).status).toBe(0);
  }
  const [before, after] = ["model.yaml", "again.yaml"].map((name) =>
    loadModel(join(folder, name)).boundaries[0].value.mean(0, 10_800),
  );
  expect(after).toBeCloseTo(before, 12);
});
