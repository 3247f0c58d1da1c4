import fc from "fast-check";
import { expect, test } from "vitest";
import { EstavelleError } from "../../../src/base/errors.js";
import { hourly, readSeriesFile, seriesProblems } from "../../support/series.js";

// Made-up readings in the layout of each program: 1, 2 and 1 of its unit, an hour apart.
const each = (row) => [1, 2, 1].map((value, hour) => row(hour, value)).join("\n");
const END = "\nEND OF DATA FILE OF DATALOGGER FOR WINDOWS\n";
const diverSettings = (name) => `Data file for DataLogger.
DATE       : 23/02/2024
TIME       : 09:52:29
CREATED BY : Diver-Office 11
[Logger settings]
  Instrument type         =TD-Diver=19
  Instrument number       =          UTC+1
[Channel 1]
  Identification          =${name}
  Reference level         =400.0    cm
  Range                   =1750.0   cm
[Channel 2]
  Identification          =TEMPERATURE
  Range                   =100.000   °C
`;
const diverMon = (name) =>
  `${diverSettings(name)}\n[Data]\n3\n${each((h, v) => `2024/02/01 0${h}:00:00.0      ${v}.0      9.307`)}${END}`;
const diverCsv = (name) =>
  `${diverSettings(name)}\nDate/time;${name}[cm];Temperature[°C]\n${each((h, v) => `2024/02/01 0${h}:00:00;${v},000;9,31`)}${END}`;

const FILES = {
  "USGS readings": [
    "inflow",
    0.3048 ** 3,
    `# retrieved: 2024-03-01 11:51:55 EST
#    TS_ID       Parameter Description
#    69928       00060     Discharge, cubic feet per second
#    69929       00065     Gage height, feet
agency_cd\tsite_no\tdatetime\ttz_cd\t69928_00060\t69928_00060_cd\t69929_00065\t69929_00065_cd
5s\t15s\t20d\t6s\t14n\t10s\t14n\t10s
${each((h, v) => `USGS\t00000001\t2024-02-01 0${h}:00\tEST\t${v}\tP\t7.5\tP`)}`,
  ],
  "USGS without comments": [
    "depth",
    0.3048,
    `site_no,dateTime,X_00060_00000,X_00065_00000\n${each((h, v) => `1,2024-02-01 0${h}:00,9,${v}`)}`,
  ],
  Hydroportail: [
    "inflow",
    1e-3,
    `"Date (TU)","Valeur (en l/s)","Statut","Qualification","Méthode","Continuité"\n${each((h, v) => `2024-02-01T0${h}:00:00.000Z,"${v}","16",20,10,0`)}`,
  ],
  HOBOware: [
    "depth",
    0.3048,
    `\ufeff"Plot Title: sump"
"#","Date Time, GMT+00:00","Abs Pres, psi (LGR S/N: 1, SEN S/N: 1)","Temp, °F (LGR S/N: 1, SEN S/N: 1)","Abs Pres Barom., psi (LGR S/N: 2)","Sensor Depth, feet (LGR S/N: 1)","Coupler Attached (LGR S/N: 1)","End Of File (LGR S/N: 1)"
${each((h, v) => `${2 * h},02/01/24 ${h || 12}:00:00 AM,15.1,48.2,14.2,${v},,\n${2 * h + 1},02/01/24 ${h || 12}:10:07 AM,,,,,Logged,`)}`,
  ],
  "Solinst CSV": [
    "depth",
    0.01,
    `Serial_number:\n1\nProject ID:\ncave\nLocation:\nsump\nLEVEL\nUNIT: cm\nOffset: 0.000000 m\nTEMPERATURE\nUNIT: °C\nDate,Time,ms,LEVEL,TEMPERATURE\n${each((h, v) => `2024/02/01,0${h}:00:00,0,${v},9.1`)}`,
  ],
  "older Solinst CSV": [
    "depth",
    0.3048,
    `Channel 1\nIdentification\nLevel\nUnit\nft\nChannel 2\nIdentification\nTemperature\nUnit\nDeg C\n,Date,Time,100 ms,Level,Temperature\n${each((h, v) => `${h},2024/02/01,0${h}:00:00,0,${v},9.1`)}`,
  ],
  "Solinst .lev": [
    "depth",
    0.3048,
    `Data file for DataLogger.\n[CHANNEL 1 from data header]\n  Identification =LEVEL\n  Unit =ft\n[CHANNEL 2 from data header]\n  Identification =TEMPERATURE\n  Unit =Deg C\n[Data]\n3\n${each((h, v) => `2024/02/01 0${h}:00:00.0   ${v}.0000   9.100`)}${END}`,
  ],
  "Solinst .xle": [
    "depth",
    0.3048,
    `<?xml version="1.0" ?>\n<Body_xle><File_info><Date>2024/03/01</Date></File_info>
<Ch1_data_header><Identification>LEVEL</Identification><Unit>ft</Unit></Ch1_data_header>
<Ch2_data_header><Identification>TEMPERATURE</Identification><Unit>°C</Unit></Ch2_data_header>
<Data>${each((h, v) => `<Log id="${h + 1}">\n<Date>2024/02/01</Date><Time>0${h}:00:00</Time><ms>0</ms><ch1>${v}</ch1><ch2>9.1</ch2></Log>`)}</Data></Body_xle>`,
  ],
  "Diver .mon": ["depth", 0.01, diverMon("WATER HEAD (WC)")],
  "Diver CSV": ["depth", 0.01, diverCsv("WaterLevel")],
};
const keysFor = (type, name = "") => ({ type, ...(name === "HOBOware" && { date_order: "month_first" }) });

test.each(Object.entries(FILES))("%s is read as it comes", (name, [type, factor, text]) => {
  const { times, values } = readSeriesFile(text, keysFor(type, name));
  expect(times).toEqual([0, 3600, 7200]);
  expect(values).toEqual([1, 2, 1].map((value) => expect.closeTo(value * factor, 12)));
});

test("a column is found by its description or its name without the unit", () => {
  const usgs = FILES["USGS readings"][2];
  expect(readSeriesFile(usgs, { type: "depth", column: "gage height" }).values[0]).toBeCloseTo(2.286, 12);
  expect(seriesProblems(usgs, { column: "69929_00065" })).toMatch(/"feet", which is a length/);
  expect(seriesProblems(usgs.replace("\t2\t", "\tIce\t"))).toMatch(/has a gap/);
  expect(seriesProblems(FILES.HOBOware[2], { ...keysFor("depth", "HOBOware"), column: "Abs Pres" })).toMatch(
    /absolute pressure/,
  );
});

test("of several columns, only one whose unit suits is chosen unasked", () => {
  const text = "time,Level (cm),Rain (mm),T (°C)\n0,1,2,3\n3600,1,2,3\n";
  expect(readSeriesFile(text, { type: "depth" }).values[0]).toBe(0.01);
  expect(readSeriesFile(text, { type: "rain" }).series.mean(0, 3600) * 3600).toBeCloseTo(0.002, 15);
  expect(seriesProblems("time,Level (cm),T\n0,1,2\n")).toMatch(/several columns/);
});

test("a Diver's pressure is absolute, its zone is read, and a Levelogger's high level is doubted", () => {
  for (const text of [diverMon("PRESSURE"), diverCsv("Pressure")]) {
    expect(seriesProblems(text, { type: "head", offset: 400 })).toMatch(/absolute pressure/);
  }
  expect(
    readSeriesFile(diverMon("LEVEL"), { type: "depth", time: { start: "2024-02-01T00:00Z" } }).times[0],
  ).toBe(-3600);
  const high = FILES["Solinst CSV"][2].replaceAll(",0,", ",0,102");
  expect(readSeriesFile(high, { type: "depth" }).notes).toMatch(/may be an absolute pressure/);
});

test("a blank in a logger's fixed columns is a gap, and not the next column's reading", () => {
  expect(seriesProblems(diverMon("LEVEL").replace(" 2.0 ", "     "), { type: "depth" })).toMatch(/has a gap/);
});

test("a depth a little below 0 is dry, and one far below is refused", () => {
  const { values, notes } = readSeriesFile(hourly("level", [1, -0.004, 1]), { type: "depth" });
  expect([values, notes]).toEqual([[1, 0, 1], expect.stringMatching(/read as dry: row 3/)]);
  expect(seriesProblems(hourly("level", [1, -0.5, 1]), { type: "depth" })).toMatch(/row 3.*-0.5.*offset/);
  expect(readSeriesFile(hourly("level", [1, -0.5, 1]), { type: "depth", offset: 1 }).values[1]).toBe(0.5);
});

test.each(["10800,-7", "10800,error", "10800,1,2", "7300,1\n7300,2", "9000,1\n8000,1", "later,1"])(
  "the row %j does not stop a run that has no need of it",
  (row) => {
    const text = `time,level\n0,1\n7200,2\n${row}\n20000,1\n`;
    const { series, notes } = readSeriesFile(text, { type: "depth" });
    expect(series.mean(0, 7200)).toBe(1.5);
    expect(notes).toMatch(/outside the run: row [45]/);
    expect(seriesProblems(text, { type: "depth", time: { end: 15_000 } })).toMatch(/^data.csv, row [45]/);
  },
);

test("a row after the run that goes back into it is refused", () => {
  expect(seriesProblems("time,flow\n0,1\n7200,2\n9000,1\n3600,5\n")).toMatch(/row 5.*must increase/);
});

test("a damaged file is refused with a reason, or gives finite values in order", () => {
  const damage = fc.record({
    at: fc.nat(),
    cut: fc.nat(30),
    insert: fc.constantFrom(
      "",
      "\n",
      ",",
      ";",
      "\t",
      '"',
      "(",
      "[",
      "<Log",
      "9999",
      "-",
      "/",
      ":",
      "=",
      "[Data]\n",
      "1e999",
    ),
  });
  fc.assert(
    fc.property(
      fc.constantFrom(...Object.entries(FILES)),
      fc.array(damage, { minLength: 1, maxLength: 3 }),
      ([name, [type, , whole]], damages) => {
        const text = damages.reduce(
          (left, { at, cut, insert }) =>
            left.slice(0, at % left.length) + insert + left.slice((at % left.length) + cut),
          whole,
        );
        try {
          const { times, values } = readSeriesFile(text, keysFor(type, name));
          return (
            values.length > 0 &&
            [...times, ...values].every(Number.isFinite) &&
            times.every((time, k) => !(time <= times[k - 1]))
          );
        } catch (error) {
          if (error instanceof EstavelleError && error.code === "invalid_model") return true;
          throw error;
        }
      },
    ),
    { seed: 17, numRuns: 400 },
  );
}, 30_000);
