// Runs the dye trace, prints what each spring recovers, and plots the curves.
//   node dye-trace.mjs [PLOT.svg]
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Estavelle } from "estavelle";

const COLOURS = { main_spring: "#0072b2", overflow: "#d55e00" };
const springs = Object.keys(COLOURS);

const model = new Estavelle();
model.initialize(fileURLToPath(new URL("dye-trace.yaml", import.meta.url)));
const rows = [];
while (model.get_current_time() < model.get_end_time()) {
  model.update();
  const water = model.get_boundary_flows();
  const { recovery } = model.get_solute_balance().dye;
  for (const { boundary, concentration } of model.get_solute_flows()) {
    const flow = water.find(({ name }) => name === boundary).rate;
    const minute = model.get_current_time() / 60;
    rows.push({ boundary, minute, flow, dye: 1e6 * concentration, recovery: 100 * recovery[boundary] });
  }
}

const curveOf = (spring) => rows.filter(({ boundary }) => boundary === spring);
for (const { boundary, share, travel_times: times } of model.get_particle_arrivals()[0].exits) {
  const curve = curveOf(boundary);
  const peak = curve.reduce((best, row) => (row.dye > best.dye ? row : best));
  console.log(
    `${boundary}: ${curve.at(-1).recovery.toFixed(0)}% of the dye, peaking at ${peak.dye.toFixed(0)} µg/L ` +
      `in minute ${peak.minute.toFixed(0)}; ${(100 * share).toFixed(0)}% of the particles, ` +
      `half of them within ${(times[times.length >> 1] / 60).toFixed(0)} minutes`,
  );
}

const x = (minute) => 60 + 3.4 * minute;
const label = (left, top, text, anchor, fill = "#333") =>
  `<text x="${left}" y="${top}" text-anchor="${anchor}" fill="${fill}">${text}</text>`;

function panel([key, title, tick], index) {
  const bottom = 150 + 160 * index;
  const ticks = Math.ceil(Math.max(...springs.flatMap(curveOf).map((row) => row[key])) / tick);
  const y = (value) => (bottom - (110 * value) / (ticks * tick)).toFixed(1);
  const grid = Array.from({ length: ticks + 1 }, (_, k) => Number((k * tick).toPrecision(3))).map(
    (value) =>
      `<path d="M${x(0)} ${y(value)}H${x(180)}" stroke="#ddd"/>${label(52, Number(y(value)) + 4, value, "end")}`,
  );
  const lines = springs.map((spring) => {
    const points = curveOf(spring).map((row) => `${x(row.minute).toFixed(1)},${y(row[key])}`);
    return `<polyline points="${points.join(" ")}" fill="none" stroke="${COLOURS[spring]}" stroke-width="2"/>`;
  });
  return [label(x(0), bottom - 122, title, "start"), ...grid, ...lines];
}

const panels = [
  ["flow", "Discharge, m³/s", 0.1],
  ["dye", "Dye, µg/L", 200],
  ["recovery", "Recovery, % of the dye put in", 20],
];
const plot = [
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 700 520" font-family="sans-serif" font-size="13">',
  "<title>Discharge, dye and recovery at two springs</title>",
  '<rect width="700" height="520" fill="white"/>',
  ...panels.flatMap(panel),
  ...springs.map((spring, k) => label(x(180), 28 + 16 * k - 12, spring, "end", COLOURS[spring])),
  ...[0, 30, 60, 90, 120, 150, 180].map((minute) => label(x(minute), 488, minute, "middle")),
  label(x(90), 508, "Minutes; the dye goes in at 30", "middle"),
  "</svg>\n",
];
writeFileSync(process.argv[2] ?? "dye-trace.svg", plot.join("\n"));
