import { join } from "node:path";
import { loadModel } from "../../src/input/load.js";
import { folderWith } from "./files.js";
import { line, refusal } from "./models.js";

/** A model with one boundary, whose value is the file `text`. */
export function seriesModel(text, { type = "inflow", time = {}, ...keys } = {}) {
  const place = type === "rain" || type === "diffuse" ? { conduits: "all" } : { nodes: [0] };
  const model = {
    network: line(2, 100, { diameter: 2, manning: 0.03 }),
    boundaries: [{ type, ...place, value: { file: "data.csv", ...keys } }],
    time: { start: "2024-02-01", end: 7200, ...time },
  };
  return join(folderWith({ "model.json": model, "data.csv": text }), "model.json");
}

export function readSeriesFile(...parts) {
  const { boundaries, notes } = loadModel(seriesModel(...parts));
  const { value } = boundaries[0];
  return { series: value, times: [...value.times], values: [...value.values], notes: notes.join("\n") };
}

export function seriesProblems(...parts) {
  return refusal("invalid_model", () => loadModel(seriesModel(...parts))).problems.join("\n");
}

/** Readings an hour apart from 2024-02-01. */
export function hourly(heading, values = [1, 2, 1]) {
  return [`date,"${heading}"`, ...values.map((value, hour) => `2024-02-01 0${hour}:00,${value}`)].join("\n");
}
