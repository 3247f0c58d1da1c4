// The laboratory experiments, run and scored. `start` makes a BMI model from a configuration.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DATA } from "../support/data-folder.mjs";
import { cadamSill, fillingPipe, scores } from "./rapid-cases.mjs";

const GAUGES = { G4: 19.5, G10: 25.5, G13: 28.5, G20: 35.5 };
/** The water has arrived once it has risen by more than this, m: the measurements scatter by 0.02 m. */
const RISE = 0.05;

function readRows(...path) {
  const lines = readFileSync(join(DATA, "measured", ...path), "utf8")
    .trim()
    .split("\n");
  return lines.slice(1).map((line) => line.split(","));
}

/** The series of each [variable, row], at every update. */
function record(model, places) {
  const series = places.map(() => []);
  for (;;) {
    for (const [k, [name, row]] of places.entries()) series[k].push(model.get_value(name)[row]);
    if (model.get_current_time() > model.get_end_time() - 1e-9) return series;
    model.update();
  }
}

export function runCadam(start, pieces = 760) {
  const config = cadamSill(pieces);
  const { step } = config.time;
  const rows = readRows("cadam-sill", "gauges.csv");
  const places = Object.values(GAUGES).map((x) => ["depth", Math.round((x * pieces) / 38)]);
  return record(start(config), places).map((series, k) => {
    const name = Object.keys(GAUGES)[k];
    const measured = rows.filter((row) => row[0] === name).map((row) => row.slice(2).map(Number));
    const level = series[0] + RISE;
    const after = series.findIndex((depth) => depth > level);
    const arrival = step * (after - (series[after] - level) / (series[after] - series[after - 1]));
    const [measuredArrival] = measured.find(([, depth]) => depth > level);
    return { name, series, step, measured, arrival, measuredArrival, ...scores(series, step, measured) };
  });
}

export function runFilling(start, waveSpeed, pieces = 100) {
  const config = fillingPipe(pieces, waveSpeed);
  const { step, end } = config.time;
  const at = (9.9 * pieces) / 14.33;
  const files = { tank: "surge_tank.csv", pressure: "pressure_9.9m.csv", velocity: "velocity_9.9m.csv" };
  const places = [
    ["depth", pieces],
    ["depth", Math.round(at)],
    ["velocity", Math.floor(at)],
  ];
  return record(start(config), places).map((series, k) => {
    const [name, file] = Object.entries(files)[k];
    const measured = readRows("vasconcelos-filling", file)
      .map((row) => row.map(Number))
      .filter(([time]) => time <= end);
    return { name, series, step, measured, ...scores(series, step, measured) };
  });
}
