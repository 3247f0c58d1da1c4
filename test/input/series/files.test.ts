import { join } from "node:path";
import { expect, test } from "vitest";
import { loadModel } from "../../../src/input/load.js";
import { folderWith } from "../../support/files.js";
import { line, refusal, runToEnd, start } from "../../support/models.js";

const TIME = { start: "2025-03-14", end: 7200 };

function modelFile(text, keys = {}, time = TIME) {
  const boundaries = [
    { type: "inflow", nodes: [0], value: { file: "flow.csv", ...keys } },
    { type: "depth", nodes: [1], value: 0.1 },
  ];
  const model = { network: line(1, 10, { diameter: 1, manning: 0.03 }), boundaries, time };
  return join(folderWith({ "model.json": model, "flow.csv": text }), "model.json");
}
const load = (...parts) => loadModel(modelFile(...parts));
const gapNotes = ({ notes }) => notes.filter((note) => !note.includes("names no unit"));
const points = ({ boundaries: [{ value }] }) => [[...value.times], [...value.values]];
const problemsOf = (...parts) => refusal("invalid_model", () => load(...parts)).problems;

/** Three readings an hour apart, from a row in which H is the hour and Q the flow. */
function logged(header, row, flows = ["0.5", "1.25", "0"]) {
  return header + flows.map((flow, hour) => `${row.replaceAll("H", hour).replace("Q", flow)}\n`).join("");
}
const COMMAS = ["0,5", "1,25", "0"];

test.each([
  ["time,flow\n0,0.5\n3600,1.25\n7200,0"],
  ["0,0.5\n3600,1.25\n7200,0\n"],
  ["# t q\n0 0.5\n3600 1.25\n7200 0\n"],
  [",t,q\n0,0,0.5\n1,3600,1.25\n2,7200,0\n"],
  ["time_min,q\n0,0.5\n60,1.25\n120,0\n"],
  [logged("Time (h)  Flow (m3/s)\n", "H  Q")],
  [logged("time,flow\nh,m³/s\n", "H,Q")],
  [logged("time,flow\n", "0H:00,Q")],
  [logged("Flow,Date\n", "Q,2025-03-14T0H:00:00Z")],
  [logged(",flow\n", "2025-03-14 0H:00:00,Q")],
  [logged("date time flow\n", "2025-03-14 0H:00 Q")],
  [logged("", "2025-03-14\t0H:00\tQ")],
  [logged("timestamp,flow,remark\n", "202503140H00,Q,ok")],
  [logged("Datum;Uhrzeit;Abfluss\n", "14.03.2025;0H:00;Q", COMMAS)],
  [logged("Quelle, 2025\n\nTag;Abfluss\n", "14.03.2025 0H:00;Q", COMMAS)],
  [
    `${logged("Serial,1234\nDate,2025-04-01\nTime zone,UTC\n\nDate,Time,Level\n", "3/14/2025,H:00:00 AM,Q")}END OF FILE\n`,
  ],
  [logged('"Plot Title: 1"\n"#","Date Time, GMT+10:00","Flow"\n', "H,03/14/25 1H:00:00,Q")],
  [
    logged(
      '"TOA5","Spring"\n"TIMESTAMP","RECORD","Flow"\n"TS","RN","m3/s"\n"","","Avg"\n',
      '"2025-03-14 0H:00:00",H,Q',
    ),
  ],
])("the series %j is read", (text) => {
  const model = load(text);
  expect(points(model)).toEqual([
    [0, 3600, 7200],
    [0.5, 1.25, 0],
  ]);
  expect(model.notes.filter((note) => !/is read in m[3³]\/s|time zone/.test(note))).toEqual([]);
});

test("the volume is the exact integral of the file, in lines or in steps", () => {
  const text = logged("date,flow (l/s)\n", "2025-03-14 0H:00,Q", [10, 30, 0]);
  for (const [interpolation, volume] of [
    ["linear", 126],
    ["step", 144],
  ]) {
    const model = runToEnd(start(modelFile(text, { scale: 0.001, interpolation })));
    expect(model.get_boundary_flows()[0].volume).toBeCloseTo(volume, 9);
  }
});

test("a column is chosen by its heading or number, and never guessed", () => {
  const text = "time,T,Flow (m3/s),12\n0,8,1,5\n7200,9,2,6\n";
  for (const column of ["Flow (m3/s)", "FLOW", 3]) expect(points(load(text, { column }))[1]).toEqual([1, 2]);
  expect(points(load(text, { column: 12 }))[1]).toEqual([5, 6]);
  expect(problemsOf(text)).toEqual([expect.stringMatching(/several columns.*"T", "Flow \(m3\/s\)", "12"/)]);
  expect(problemsOf(text, { column: "flows" })).toEqual([
    expect.stringMatching(/column: .*no column called "flows"/),
  ]);
  expect(problemsOf("time,flow,T\n0,,8\n7200,,9\n")).toEqual([expect.stringMatching(/several columns/)]);
});

test.each(["", "NaN", "NA", "#N/A", "-9999", "-999.0", "---"])(
  "the reading %j is a gap, never zero",
  (gap) => {
    const text = logged("time (h),flow\n", "H,Q", [1, gap, 3]);
    expect(problemsOf(text)).toEqual([
      expect.stringMatching(/^flow.csv, row 3: "flow" has a gap.*gaps: bridge/),
    ]);
    const model = load(text, { gaps: "bridge" });
    expect(model.boundaries[0].value.valueUpTo(3600)).toBe(2);
    expect(gapNotes(model)).toEqual([expect.stringMatching(/missing in flow.csv.*row 3/)]);
  },
);

test("a gap outside the run, skipped rows and a short record are noted", () => {
  expect(gapNotes(load(logged("hours,flow\n", "H,Q", [1, 2, 3, "", ""])))).toEqual([
    expect.stringMatching(/rows 5 to 6/),
  ]);
  expect(gapNotes(load("time,flow\n60,1\n120,1\n180,1\n600,1\n660,1\n"))).toEqual([
    expect.stringMatching(/a row every 60 s.*from 180 to 600/),
    expect.stringMatching(/starts at "60".*first value holds/),
    expect.stringMatching(/ends at "660", 6540 s before/),
  ]);
});

test.each([
  ["", /needs a column of times/],
  ["time,flow\n", /no rows/],
  ["time,flow\n0,\n", /has no values/],
  ["time,flow\n0,1\n60,high\n", /row 3: "flow" is "high"/],
  ["time,flow\n0,1\n,2\n", /row 3: the time is empty/],
  ["time,flow\n0,1\n60,1,5\n", /row 3: it has 3 cells/],
  ["time,flow\n0,1\n60,1\n30,1\n", /row 4: "30" follows "60"/],
  ["time,flow\n90,1\n60,1\n30,1\n", /earliest first/],
  ["time (weeks),flow\n0,1\n", /unit of "0".*not known/],
  ["date,flow\n45730.5,1\n", /unit of "45730.5"/],
  ["time,flow\n45730.5,1\n", /unit of "45730.5"/],
  ["time,flow\n1741910400,1\n", /unit of "1741910400"/],
  ["year,month,day,flow\n2025,3,14,1\n", /dates in parts/],
  ["date,flow\n03/04/2025,1\n04/04/2025,1\n", /row 2: "03\/04\/2025" is ambiguous.*date_order/],
  ["date,flow\n13/04/2025,1\n04/14/2025,1\n", /row 3: "04\/14\/2025" is not a date with the day first/],
])("the series %j is refused", (text, reason) => {
  expect(problemsOf(text)).toEqual([expect.stringMatching(reason)]);
});

test("a series file's keys are checked, and it stays inside the root", () => {
  expect(problemsOf("", { colum: "q" })).toContainEqual(expect.stringMatching(/Did you mean "column"/));
  const path = modelFile("", { file: "../flow.csv" });
  expect(() => loadModel(path, { root: join(path, "..") })).toThrow(/outside the root/);
});
