import { expect, test } from "vitest";
import { loadModel } from "../../../src/input/load.js";
import { line, refusal, runToEnd, start } from "../../support/models.js";
import { hourly, readSeriesFile, seriesModel, seriesProblems } from "../../support/series.js";

const CFS = 0.3048 ** 3;

test.each([
  [
    "inflow",
    1e-3,
    "Flow (l/s)|Valeur (en l/s)|Abfluss [l/s]|Schüttung in l/s|Débit en litres par seconde|Q l/s|discharge_l_s|Q_ls|flow_in_l_s|Caudal (l/s) (medido)|Q (l/s, daily mean)|Q (sink 2) [l/s]|flow_lps_mean|l/s|Portata: l/s|Q.l.s|Qls|flowLPS|Q l/s Quelle|Q_ls_sink1|Q <l/s>|Q (10^-3 m3/s)",
  ],
  [
    "inflow",
    CFS,
    "flow_cfs|Discharge, cubic feet per second|Discharge_ft3_per_sec_mean|Q/cfs|Flow-cfs|cfs_flow",
  ],
  [
    "inflow",
    1,
    "flow|flow_in|flow_min|sink_c|sink_m3|Flow (measured)|Flow (Aubach)|Flow (north sink)|Q (S2)|Q (2024)|Q (-)|flow_m3s|Flow, upper spring|Q (15 min)",
  ],
  ["depth", 0.3048, "Water Level, feet (LGR S/N: 1)|Gage height (ft above NAVD 88)|stage_ft|Feet"],
  [
    "depth",
    0.01,
    "W [cm]|Wasserstand in cm|Water head[cm]|Niveau (cmH2O)|level_cm|Level_cm_A3|Hauteur (cm d'eau)",
  ],
  ["depth", 1 / 9.80665, "Diff Pres, kPa (LGR S/N: 1)|pressure_kpa"],
  [
    "head",
    1,
    "head (m a.s.l.)|head_masl|Cote (m NGF)|Pegel [m ü. NN]|level_m (piezo)|level (100 m)|level_mile_sump|level_yard|Stand (m+NAP)|head (mAOD)",
  ],
  ["rain", 1e-3 / 3600, "Rain (mm/h)|rain_mm_h|Niederschlag [mm/Std]"],
  ["rain", 1e-3, "pr (kg m-2 s-1)"],
  ["inflow", 1 / 86.4, "Q (10³ m³/d)"],
  ["diffuse", 1e-6, "seepage (l/s/km)"],
])("%s in units of %d", (type, factor, headings) => {
  for (const heading of headings.split("|")) {
    const { values, notes } = readSeriesFile(hourly(heading), { type });
    expect(values[1] / factor, heading).toBeCloseTo(2, 10);
    expect(notes, heading).toMatch(/in data.csv .*is read in /);
  }
});

test.each([
  ["inflow", "Level (m)", /"m", which is a length, not a flow/],
  ["inflow", "Q (l/s/km2)", /is a length over time, not a flow/],
  ["inflow", "rain_mm", /is a length, not a flow/],
  ["inflow", "Flow (m3)", /is a volume.*add stamp/],
  ["depth", "Flow (l/s)", /is a flow, not a length/],
  ["depth", "temperature_c", /is a temperature/],
  ["rain", "RR", /more than any rain.*unit: mm/],
  ["inflow", "Q (103 m3/d)", /not a known unit/],
  ["rain", "Q (m3/s)", /is a flow/],
  ["inflow", "Flow (firkins/s)", /"firkins\/s", which is not a known unit.*set "unit"/],
  ["inflow", "Flow firkins/s", /not a known unit/],
  ["inflow", "flow_firkins_per_hour", /not a known unit/],
  ["inflow", "Valeur (en muids)", /not a known unit/],
  ["inflow", "Flow (miner's inches)", /not a known unit/],
  ["depth", "Level (cubits)", /not a known unit/],
  ["depth", "Level [Klafter]", /not a known unit/],
  ["depth", "Level, Klafter (LGR S/N: 1)", /not a known unit/],
  ["depth", "Abs Pres, kPa (LGR S/N: 1)", /absolute pressure.*no depth.*barometer/],
  ["head", "P (psia)", /absolute pressure/],
  ["depth", "Pression absolue (cmH2O)", /absolute pressure/],
  ["head", "Depth to water level, feet below land surface", /measured down.*scale: -0.3048/],
])("%s refuses %s", (type, heading, reason) => {
  expect(seriesProblems(hourly(heading), { type })).toMatch(reason);
});

test("a pressure that never falls below the air's is refused, until the unit is confirmed", () => {
  const text = hourly("Pressure (kPa)", [101, 110, 105]);
  expect(seriesProblems(text, { type: "depth" })).toMatch(/never below 10.3 m.*absolute.*add unit: kPa/);
  expect(readSeriesFile(text, { type: "depth", unit: "kPa" }).values[1]).toBeCloseTo(11.2169, 4);
});

test.each([
  ["# Unit: l/s\n"],
  ["Station;Quelle\nEinheit:;[l/s]\n"],
  ["Unité : l/s\n"],
  ["# flow_unit = l/s\n# area_unit = km2\n"],
  ["# Discharge at the spring in l/s\n"],
  ["# All values are in litres per second.\n"],
  ["# flow: mean discharge (l/s)\n# Catchment area (km2): 12\n"],
  ["units,l/s\n"],
  [",l/s\n"],
  ["# l/s\n"],
  ["Kerschbaum spring, l/s\n"],
  ["# Units are litres per second\n"],
  ["# units: time s, flow l/s\n"],
  ["# flow converted from cfs to l/s\n"],
  ["#SNAMEx|*|CUNITl/s|*|\n"],
])("the unit in the preamble %j is read", (preamble) => {
  expect(readSeriesFile(preamble + hourly("flow")).values[1]).toBe(0.002);
});

test("a preamble's other units are not the column's, and its unknown ones are refused", () => {
  const other = "# Elevation (ft): 420\n# Level offset: 3 cm\n# Sensor 20 cm above the floor\n";
  expect(readSeriesFile(other + hourly("level"), { type: "depth" }).values[1]).toBe(2);
  expect(seriesProblems(`# Unit: firkins\n${hourly("flow")}`)).toMatch(
    /"firkins", which is not a known unit/,
  );
  expect(seriesProblems(`# flow in l/s\n# flow in cfs\n${hourly("flow")}`)).toMatch(
    /may be in l\/s or in cfs/,
  );
});

test("a title that gives the readings a unit is held to it", () => {
  expect(seriesProblems(`# Discharge in firkins per hour\n${hourly("Q")}`)).toMatch(/not a known unit/);
  expect(seriesProblems(`# Water level in cm\n${hourly("value")}`)).toMatch(/is a length, not a flow/);
  expect(
    readSeriesFile(
      `# Flow in 2024\n# Data in Europe/Paris time\n# mean 12 l/s\n# original data in l/s, here converted\n${hourly("Q")}`,
    ).values[1],
  ).toBe(2);
});

test("a unit may stand in a row or a column of its own", () => {
  expect(readSeriesFile("time,Q\ns,l/s\n0,1\n7200,2\n").values).toEqual([0.001, 0.002]);
  const long = (unit) => `time,value,unit_of_measure\n0,1,l/s\n7200,2,${unit}\n`;
  expect(readSeriesFile(long("l/s")).values).toEqual([0.001, 0.002]);
  expect(seriesProblems(long("ft^3/s"))).toMatch(/l\/s and ft\^3\/s/);
});

test("unit overrules the file, scale converts nothing, and offset comes last", () => {
  const text = hourly("level (ft)");
  expect(readSeriesFile(text, { type: "head", unit: "cm", offset: 400 })).toMatchObject({
    values: [400.01, 400.02, 400.01],
    notes: expect.stringMatching(/read in cm, although the file says ft/),
  });
  expect(readSeriesFile(text, { type: "head", scale: -2, offset: 400 })).toMatchObject({
    values: [398, 396, 398],
    notes: expect.stringMatching(/its scale, -2.*ft, which would take 0.3048/),
  });
  expect(seriesProblems(text, { type: "head", unit: "cm", scale: 2 })).toMatch(/Keep one/);
  expect(seriesProblems(text, { type: "head", unit: "l/s" })).toMatch(/unit: "l\/s" is a flow, not a length/);
});

test("series in the model, and concentrations, take units too", () => {
  const model = (unit) => ({
    network: line(1, 10, { diameter: 1, manning: 0.03 }),
    solutes: [{ name: "dye" }],
    boundaries: [
      {
        type: "inflow",
        nodes: [0],
        value: { times: [0], values: [5], unit: "l/s" },
        concentration: { dye: { times: [0], values: [4], unit } },
      },
    ],
    time: { end: 60 },
  });
  const { boundaries, solutes } = loadModel(model("ug/l"));
  expect([boundaries[0].value.values[0], solutes[0].concentrations.get("inflow_1").values[0]]).toEqual([
    0.005, 4e-6,
  ]);
  expect(refusal("invalid_model", () => loadModel(model("mm"))).message).toMatch(/not a concentration/);
});

/** mm that fall in each of the first hours. */
function rainByHour(text, keys = {}) {
  const { series } = readSeriesFile(text, { type: "rain", time: { end: 8 * 3600 }, ...keys });
  return [0, 1, 2, 3, 4, 5, 6].map((hour) =>
    Number((3.6e6 * series.mean(3600 * hour, 3600 * (hour + 1))).toFixed(9)),
  );
}

test("4 mm of rain on 400 m² are 1.6 m³", () => {
  const model = runToEnd(start(seriesModel(hourly("Rain (mm)", [3, 1, 0]), { type: "rain" })));
  expect(model.get_boundary_flows()[0].volume).toBeCloseTo(1.6, 12);
});

test("a total falls in the interval that it starts or ends, and nowhere else", () => {
  const text = hourly("Rain (mm)", [1, 2, 3]);
  expect(rainByHour(text)).toEqual([1, 2, 3, 0, 0, 0, 0]);
  expect(rainByHour(text, { stamp: "end" })).toEqual([2, 3, 0, 0, 0, 0, 0]);
  expect(rainByHour("hours,rain_mm\n2,1\n3,2\n")).toEqual([0, 0, 1, 2, 0, 0, 0]);
  const skipping = "hours,rain_mm\n0,1\n1,2\n2,3\n5,4\n6,5\n";
  expect(rainByHour(skipping)).toEqual([1, 2, 3, 0, 0, 4, 5]);
  expect(rainByHour(skipping, { stamp: "end" })).toEqual([2, 3, 0, 0, 4, 5, 0]);
  expect(rainByHour("hours,rain_mm\n0,1\n1,4\n3,8\n7,0\n")).toEqual([1, 2, 2, 2, 2, 2, 2]);
  expect(rainByHour(hourly("Rain (mm)", [9, "", 3]), { gaps: "bridge" })).toEqual([9, 0, 3, 0, 0, 0, 0]);
  expect(rainByHour(hourly("Rain (mm/h)", [1, 2, 3]), { stamp: "end" })).toEqual([2, 3, 3, 3, 3, 3, 3]);
});

test("what cannot be totals of intervals is refused, and a scale on them is noted", () => {
  const type = "rain";
  expect(seriesProblems(hourly("Rain (mm)", [1]), { type })).toMatch(/has no interval/);
  expect(seriesProblems(hourly("Accumulated rain (mm)", [1, 1, 4]), { type })).toMatch(/running total/);
  expect(seriesProblems(hourly("Rain (mm)"), { type, interpolation: "linear" })).toMatch(/run in steps/);
  expect(readSeriesFile(hourly("Rain (mm)"), { type, scale: 0.001 }).notes).toMatch(
    /totals in mm, not rates/,
  );
});
