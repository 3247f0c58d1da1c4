import { expect, test } from "vitest";
import { refusal, runToEnd, start } from "../support/models.js";
import { convertSwmm, fromSwmm, twoPipes } from "../support/swmm.js";

const HOUR = 3600;
const inflowOf = (text) => fromSwmm(text).boundaries.find(({ type }) => type === "inflow").value;
const counting = (count, from) => Array.from({ length: count }, (_, k) => from + k).join(" ");

test.each([
  [{ PUMPS: "P1 J1 J2 * ON" }, /PUMPS.*P1/],
  [{ PUMP: "P1 J1 J2 * ON" }, /PUMPS.*P1/],
  [{ CONTROLS: "RULE R1\nIF NODE J1 DEPTH > 1\nTHEN CONDUIT C1 STATUS = CLOSED" }, /CONTROLS.*R1/],
  [{ SUBCATCHMENTS: "S1 G1 J1 5" }, /runoff.*S1/],
  [{ RDII: "J1 UH1 10" }, /RDII.*J1/],
  [{ FILES: 'USE HOTSTART "a.hsf"' }, /FILES.*HOTSTART/],
  [{ EVAPORATION: "CONSTANT 3" }, /EVAPORATION/],
  [{ EVENTS: "01/01/2024 0:00 01/01/2024 1:00" }, /EVENTS/],
  [{ OUTLETS: "X J1 J2 0 FUNCTIONAL/HEAD 1 0.5" }, /OUTLETS.*X/],
  [{ LOSSES: "C1 0 0 0 NO 5" }, /Seepage.*C1/],
  [{ CONDUITS: "C1 J1 J2 100 0.02 0 0 0 0.1\nC2 J2 O 100 0.02 0 0" }, /limit.*C1/],
  [{ XSECTIONS: "C1 ARCH 1 1 0 0\nC2 CIRCULAR 1" }, /ARCH.*C1/],
  [{ XSECTIONS: "C1 CIRCULAR 1 0 0 0 1 4\nC2 CIRCULAR 1" }, /culvert.*C1/],
  [{ XSECTIONS: "C1 FORCE_MAIN 1 120\nC2 CIRCULAR 1" }, /Hazen.*C1/],
])("%j stops the conversion, unless its loss is accepted", (sections, loss) => {
  const text = twoPipes(sections);
  expect(refusal("invalid_model", () => fromSwmm(text)).problems).toEqual([expect.stringMatching(loss)]);
  expect(fromSwmm(text, {}, { acceptLosses: true }).notes[0]).toMatch(loss);
});

test("what moves no water does not stop it", () => {
  const idle = {
    EVAPORATION: "CONSTANT 0.0\nDRY_ONLY NO",
    FILES: 'SAVE HOTSTART "a.hsf"',
    POLLUTANTS: "TSS MG/L 0 0 0 0",
    PUMPS: ";none",
    RAINGAGES: "G1",
  };
  expect(fromSwmm(twoPipes(idle)).boundaries).toEqual(fromSwmm(twoPipes()).boundaries);
});

test("patterns multiply a dry-weather flow by month, day and hour, and weekends have their own", () => {
  const PATTERNS = `M MONTHLY 2 3\nD DAILY ${counting(7, 1)}\nH HOURLY ${counting(12, 1)}\nH ${counting(12, 13)}\nW WEEKEND 0.5`;
  // The longer run takes its factors from a file.
  for (const end of ["01/07/2024", "02/02/2024"]) {
    const flow = inflowOf(
      twoPipes({ PATTERNS, DWF: 'J1 FLOW 0.1 "W" "H" "D" "M"' }, `START_TIME 0:30\nEND_DATE ${end}`),
    );
    const at = (day, hour) =>
      flow.mean((24 * (day - 1) + hour - 0.4) * HOUR, (24 * (day - 1) + hour + 0.4) * HOUR);
    expect(at(1, 1)).toBeCloseTo(0.1 * 2 * 2 * 2, 12);
    expect(at(3, 23)).toBeCloseTo(0.1 * 2 * 4 * 24, 12);
    expect(at(6, 0)).toBeCloseTo(0.1 * 2 * 7 * 0.5, 12);
    expect(at(7, 1)).toBeCloseTo(0.1 * 2 * 1 * 1, 12);
    if (end === "02/02/2024") expect(at(32, 0)).toBeCloseTo(0.1 * 3 * 5 * 1, 12);
  }
});

test("an inflow's baseline takes its pattern, a later row replaces an earlier, and a pattern must exist", () => {
  const text = twoPipes({
    DWF: "",
    INFLOWS: 'J1 FLOW "" FLOW 1 1 9\nJ1 FLOW "" FLOW 1 1 2 P',
    PATTERNS: "P HOURLY 1 2 6",
  });
  expect(inflowOf(text).mean(0, 3 * HOUR)).toBeCloseTo(6, 12);
  expect(refusal("invalid_model", () => fromSwmm(twoPipes({ DWF: "J1 FLOW 1 P" }))).message).toMatch(
    /no pattern "P"/,
  );
});

test("a tide repeats every day", () => {
  const text = twoPipes({ OUTFALLS: "O 0 TIDAL T", CURVES: "T TIDAL 0 1 12 3 24 1" }, "END_DATE 01/03/2024");
  const { value } = fromSwmm(text).boundaries.find(({ type }) => type === "head");
  expect([6, 36, 51].map((hours) => value.valueUpTo(hours * HOUR))).toEqual(
    [2, 3, 1.5].map((level) => expect.closeTo(level, 6)),
  );
});

test("a junction floods at its rim, and what it loses is counted", () => {
  const model = runToEnd(
    start(convertSwmm(twoPipes({ JUNCTIONS: "J1 2 1.5 0 0.5\nJ2 1 20", DWF: "J1 FLOW 5" })).path),
  );
  expect(model.get_value("depth")[0]).toBeCloseTo(2.03, 1);
  const flooding = model.get_boundary_flows().find(({ name }) => name === "flooding_J1");
  expect(Math.abs(flooding.volume)).toBeGreaterThan(2 * 3 * HOUR);
});

test("a NORMAL outfall stands at the depth of uniform flow", () => {
  const XSECTIONS = "C1 RECT_OPEN 3 2\nC2 RECT_OPEN 3 2";
  const flow = (1 * 0.5 ** (2 / 3) * 2 * Math.sqrt(0.01)) / 0.05;
  const CONDUITS = "C1 J1 J2 100 0.05 0 0\nC2 J2 O 100 0.05 0 0";
  const model = runToEnd(
    start(
      convertSwmm(twoPipes({ OUTFALLS: "O 0 NORMAL", CONDUITS, XSECTIONS, DWF: `J1 FLOW ${flow}` })).path,
    ),
  );
  expect([...model.get_value("depth")]).toEqual([1, 1, 1].map((depth) => expect.closeTo(depth, 2)));
});

test("an initial flow starts at its normal depth", () => {
  const flow = (2 * 0.5 ** (2 / 3) * Math.sqrt(0.01)) / 0.05;
  const CONDUITS = `C1 J1 J2 100 0.05 0 0 ${flow}\nC2 J2 O 100 0.05 0 0`;
  const { initial } = fromSwmm(twoPipes({ CONDUITS, XSECTIONS: "C1 RECT_OPEN 3 2\nC2 RECT_OPEN 3 2" }));
  expect([...initial.depth]).toEqual([1, 0.5, 0].map((depth) => expect.closeTo(depth, 3)));
});

const transect = (mannings, ground) =>
  twoPipes({
    CONDUITS: "C1 J1 J2 100 0 0 0\nC2 J2 O 100 0.02 0 0",
    XSECTIONS: "C1 IRREGULAR T1\nC2 CIRCULAR 1",
    TRANSECTS: `NC ${mannings}\nX1 T1 6 10 16 0 0 0 0 0 0\nGR ${ground}`,
  });

test("a transect gives its conduit its widths and its n, unless rough flood plains matter", () => {
  const ground = "103 0 101 0 101 10 100 11\nGR 100 13 103 16";
  const { manning, profiles } = fromSwmm(transect("0.03 0.03 0.03", ground)).network.properties;
  expect(manning[0]).toBe(0.03);
  expect([profiles[0].heights, profiles[0].widths]).toEqual(
    [
      [0, 1, 1, 3],
      [2, 4, 14, 16],
    ].map((row) => row.map((each) => expect.closeTo(each, 3))),
  );
  expect(refusal("invalid_model", () => fromSwmm(transect("0.15 0 0.03", ground))).message).toMatch(
    /flood plains.*C1/,
  );
  expect(refusal("invalid_model", () => fromSwmm(transect("0 0 0", ground))).message).toMatch(
    /row \d+: transect "T1" needs/,
  );
});
