import fc from "fast-check";
import { expect, test } from "vitest";
import {
  AREA,
  CONCENTRATION,
  DURATION,
  FLOW,
  FLOW_PER_LENGTH,
  LENGTH,
  measures,
  PRESSURE,
  RATE,
  readQuantity,
  TEMPERATURE,
} from "../../src/base/quantities.js";
import { parseUnit } from "../../src/base/units.js";

// The factors are those of the definitions: a foot is 0.3048 m, and a US gallon 231 cubic inches.
test.each([
  [
    FLOW,
    1,
    "m3/s|m³/s|m^3/s|m3 s-1|m³·s⁻¹|m3.s-1|m3s-1|m3_s|M3/S|m**3/sec|cumecs|cms|mc/s|mÂ³/s|cubic metres per second|mètres cubes par seconde|Kubikmeter pro Sekunde|metros cúbicos por segundo|metri cubi al secondo",
  ],
  [FLOW, 1e-3, "l/s|L/s|l s-1|ls|lps|lt/seg|dm3/s|litres par seconde|Liter/Sek.|liters per second"],
  [FLOW, 0.028316846592, "cfs|ft3/s|ft^3/s|cubic feet per second|cu ft/sec|cusecs"],
  [FLOW, 6.30901964e-5, "gpm|gal/min|gallons per minute"],
  [FLOW, 1 / 86.4, "ML/d|Ml/day|megalitres per day|1000 m3/d"],
  [FLOW, 1e-6, "ml/s|cm3/s"],
  [FLOW, 1e-9, "mm³/s"],
  [FLOW, 1 / 86_400, "m3/j|m3/Tag|m3 per day"],
  [FLOW, 0.0438126364, "MGD|million gallons per day"],
  [FLOW, 0.0142764102, "acre-feet per day|ac-ft/d"],
  [FLOW_PER_LENGTH, 1e-6, "l/s/km|l/(s·km)|l s-1 km-1"],
  [RATE, 1, "m/s|m s-1|ms-1"],
  [RATE, 1e-3 / 3600, "mm/h|mm/hr|mm h-1|mmh|l/m2/h|millimètres par heure"],
  [RATE, 1e-3 / 900, "mm/15min|mm / 15 min"],
  [RATE, 1e-3 / 31_557_600, "mm/a|mm/yr|mm/an|mm/año"],
  [LENGTH, 0.3048, "ft|feet|Fuß|pieds|pies"],
  [LENGTH, 0.0254, "in|inches|pouces"],
  [LENGTH, 1e-4, "0.1 mm|1/10 mm"],
  [AREA, 1e6, "km2|km²|square kilometres|sq km"],
  [PRESSURE, 98.0665, "cmH2O|cm H₂O|cmWS|CMH2O"],
  [PRESSURE, 6894.757293, "psi"],
  [CONCENTRATION, 1e-6, "ug/l|µg/L|μg l-1|ug_l|mg/m3|ppb|micrograms per liter"],
  [CONCENTRATION, 1, "kg/m3|kg_m3|g/l"],
])("%# units of one size", (quantity, factor, spellings) => {
  for (const spelling of spellings.split("|")) {
    const unit = parseUnit(spelling);
    expect(measures(unit, quantity), spelling).toBe(true);
    expect(unit.factor / factor, spelling).toBeCloseTo(1, 8);
  }
});

test.each([
  "",
  "12",
  "l/",
  "/s",
  "furlongs/fortnight",
  "m3/month",
  "Mm3",
  "0 mm",
  "l/s extra",
  "constructor",
])("%j is no unit", (text) => {
  expect(parseUnit(text)).toBeUndefined();
});

test.each([
  ["2.5 km2", AREA, 2.5e6],
  ["4 mm/d", RATE, 0.004 / 86_400],
  ["50d", DURATION, 4_320_000],
  ["1e3", LENGTH, 1000],
  [7, LENGTH, 7],
  ["8 °C", TEMPERATURE, 8],
  ["-40 deg F", TEMPERATURE, -40],
  ["212 degrees Fahrenheit", TEMPERATURE, 100],
  ["283.15 K", TEMPERATURE, 10],
  ["9 W/m/°F", { name: "a conductivity", si: "W/m/K", examples: "" }, 16.2],
])("%s is read", (text, quantity, value) => {
  expect(readQuantity(text, quantity, expect.unreachable) / value).toBeCloseTo(1, 12);
});

test.each([
  ["2.5 km", /"km" is a length, not an area.*m2, ha or km2/],
  ["2.5 arpents", /"arpents" is not a known unit/],
  ["2,5 km2", /Give a number/],
  ["2 500 m2", /Give a number/],
  ["large", /Give a number/],
])("%s is no area", (text, reason) => {
  const messages = [];
  expect(readQuantity(text, AREA, (message) => messages.push(message))).toBeNaN();
  expect(messages).toEqual([expect.stringMatching(reason)]);
});

test("any text is a unit of finite size, or none", () => {
  const parts = fc.constantFrom(..."m l s / - ^ ( ) . 0 1 3 e9 per cubic ° F % µ h2o".split(" "), " ");
  fc.assert(
    fc.property(fc.array(parts, { maxLength: 12 }), (text) => {
      const { factor } = parseUnit(text.join("")) ?? { factor: 1 };
      return factor > 0 && factor < Infinity;
    }),
    { seed: 17, numRuns: 2000 },
  );
});
