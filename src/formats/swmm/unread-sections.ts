import { type Inp, keyword } from "./inp.js";
import { NODE_SECTIONS } from "./network.js";

const READ = [
  ...NODE_SECTIONS,
  ..."OPTIONS CONDUITS XSECTIONS TRANSECTS LOSSES ORIFICES WEIRS OUTLETS PUMPS CURVES COORDINATES".split(" "),
  ..."INFLOWS DWF TIMESERIES PATTERNS FILES EVAPORATION".split(" "),
];
/** These draw or report, or move water only through a section that is named when it is there. */
const WITHOUT_WATER = [
  ..."TITLE REPORT MAP TAGS VERTICES POLYGONS SYMBOLS LABELS BACKDROP PROFILES".split(" "),
  ..."RAINGAGES TEMPERATURE ADJUSTMENTS SUBAREAS INFILTRATION LID_CONTROLS LID_USAGE SNOWPACKS".split(" "),
  ..."AQUIFERS GROUNDWATER GWF HYDROGRAPHS STREETS INLETS".split(" "),
];
const QUALITY = "POLLUTANTS LANDUSES COVERAGES LOADINGS BUILDUP WASHOFF TREATMENT".split(" ");
/** What is lost with each row of a section. */
const LOST: Record<string, string> = {
  SUBCATCHMENTS: "The runoff of [SUBCATCHMENTS] is left out",
  RDII: "The inflow of [RDII] is left out",
  INLET_USAGE: "The street inlets of [INLET_USAGE] are left out",
};

/** Records what the file holds beyond its network, its boundaries and its times. */
export function accountForTheRest(inp: Inp): void {
  for (const name of inp.sectionNames) {
    if (READ.includes(name) || WITHOUT_WATER.includes(name)) continue;
    if (QUALITY.includes(name)) inp.note("Water quality is left out", `[${name}]`);
    else if (name === "CONTROLS") {
      const rules = inp.rows(name).filter((row) => keyword(row, 0) === "RULE");
      for (const { words } of rules) inp.lose("The rules of [CONTROLS] are left out", words[1] ?? "");
    } else if (Object.hasOwn(LOST, name))
      for (const { words } of inp.rows(name)) inp.lose(LOST[name], words[0]);
    else inp.lose("A section without a counterpart is left out", `[${name}]`);
  }
  for (const row of inp.rows("FILES")) {
    if (keyword(row, 0) === "USE") inp.lose("What [FILES] reads in is left out", row.words[1] ?? "");
  }
  const evaporates = inp
    .rows("EVAPORATION")
    .find(
      (row) =>
        !/^(DRY_ONLY|RECOVERY)$/.test(keyword(row, 0)) &&
        (row.words.length < 2 || row.words.slice(1).some((word) => Number(word) !== 0)),
    );
  if (evaporates) inp.lose("[EVAPORATION] from open water is left out", evaporates.words[0]);
}
