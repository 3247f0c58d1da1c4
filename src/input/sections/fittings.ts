import { show } from "../../base/wording.js";
import { createFittings, type Fittings } from "../../network/fittings.js";
import { broadCrest, ORIFICE, PASSAGE, SHARP_EDGE, WEIR } from "../../physics/structures.js";
import type { Problems } from "../common/problems.js";
import type { RawNetwork } from "../common/raw-network.js";
import { notOneOf } from "../common/schema.js";
import { InlineTable } from "../common/table.js";

/** The columns of a conduit's fittings, as the model file names them. */
export const FITTING_KEYS = ["loss", "from_offset", "to_offset", "type", "coefficient", "one_way"] as const;
export const LAWS: ReadonlyMap<string, number> = new Map([
  ["conduit", PASSAGE],
  ["weir", WEIR],
  ["orifice", ORIFICE],
]);

const YES = ["true", "yes", "1", "1.0"];
const NO = ["false", "no", "0", "0.0"];
/** A weir's coefficient outside these (m^½/s) is more likely one without a unit, or in feet. */
const USUAL_WEIR = { least: 1.1, most: 2.5 };

/** Undefined where all conduits are plain passages. */
export function readFittings(
  rawNetwork: RawNetwork,
  gravity: number,
  problems: Problems,
): Fittings | undefined {
  const { conduitTable: table, conduitIds } = rawNetwork;
  const rows = [...conduitIds.keys()].filter((row) =>
    FITTING_KEYS.some((key) => table.cell(row, key) !== undefined),
  );
  if (rows.length === 0) return undefined;
  const fittings = createFittings(() => new Float64Array(conduitIds.length));
  readLaws(rawNetwork, rows, fittings.law, problems);
  for (const row of rows) {
    const owner = `conduit ${show(conduitIds[row])}`;
    const amount = (key: string, unit = ""): number => {
      const value = table.number(row, key, owner) ?? 0;
      if (value < 0)
        table.problem(
          row,
          `${key} is ${value} in ${owner}; it must be at least 0${unit}. Leave it empty for none.`,
        );
      return value;
    };
    fittings.loss[row] = amount("loss");
    fittings.fromOffset[row] = amount("from_offset", " m");
    fittings.toOffset[row] = amount("to_offset", " m");

    const law = fittings.law[row];
    const coefficient = table.number(row, "coefficient", owner);
    if (law !== PASSAGE)
      fittings.coefficient[row] = coefficient ?? (law === WEIR ? broadCrest(gravity) : SHARP_EDGE);
    if (law === PASSAGE && coefficient)
      table.problem(
        row,
        `${owner} has a coefficient. Give it type: weir or orifice, or use loss for a loss of head.`,
      );
    if (law !== PASSAGE && coefficient !== undefined && coefficient <= 0)
      table.problem(
        row,
        `coefficient is ${coefficient} in ${owner}; it must be above 0. Leave it empty to use the default.`,
      );
    if (law !== PASSAGE && fittings.loss[row] > 0)
      table.problem(
        row,
        `${owner} is a weir or an orifice, which has no loss. Lower its coefficient instead.`,
      );

    const oneWay = table.cell(row, "one_way");
    const word = String(oneWay ?? false).toLowerCase();
    if (YES.includes(word)) fittings.onlyWay[row] = 1;
    else if (!NO.includes(word))
      table.problem(row, `one_way is ${show(oneWay)} in ${owner}; it must be true or false.`);
  }
  const isOdd = (value: number): boolean => value < USUAL_WEIR.least || value > USUAL_WEIR.most;
  problems.noteAll(
    "conduit",
    rows
      .filter((row) => fittings.law[row] === WEIR && isOdd(fittings.coefficient[row]))
      .map((row) => conduitIds[row]),
    "An unusual coefficient for a weir: it is C in Q = C·b·h^1.5, in m^0.5/s, which is 1.7 for a broad crest",
  );
  return Object.values(fittings).some((values) => values.some((value) => value !== 0)) ? fittings : undefined;
}

/** Whether a row is a structure or a valve, or has a loss or an offset. Its faults are left to `readFittings`. */
export function hasFitting({ conduitTable }: RawNetwork, row: number): boolean {
  return FITTING_KEYS.some((key) => {
    const word = String(conduitTable.cell(row, key) ?? 0).toLowerCase();
    if (key === "type") return (LAWS.get(word) ?? PASSAGE) !== PASSAGE;
    return !NO.includes(word) && Number(word.replace(",", ".")) !== 0;
  });
}

/** A file's `type` column may describe the passages instead, as in "canyon". It then names no structure at all. */
function readLaws(
  { conduitTable: table, conduitIds }: RawNetwork,
  rows: number[],
  laws: Float64Array,
  problems: Problems,
): void {
  const unknown: number[] = [];
  for (const row of rows) {
    const law = LAWS.get(String(table.cell(row, "type") ?? "conduit").toLowerCase());
    if (law === undefined) unknown.push(row);
    else laws[row] = law;
  }
  if (table instanceof InlineTable || laws.some((law) => law !== PASSAGE)) {
    for (const row of unknown)
      table.problem(row, `in "type", ${notOneOf(table.cell(row, "type"), [...LAWS.keys()])}`);
  } else {
    const ids = unknown.map((row) => conduitIds[row]);
    problems.noteAll(
      "conduit",
      ids,
      "The type is neither weir nor orifice, and so is taken as a plain passage",
    );
  }
}
