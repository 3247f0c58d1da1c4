import { existsSync } from "node:fs";
import { join } from "node:path";
import { FormatError, readBytes } from "../../formats/files.js";
import type { Sign } from "../../model/model.js";
import { namingPlace } from "../name-the-place.js";
import {
  type BoundaryPlaces,
  FILES,
  type RunInfo,
  readJson,
  readRunInfo,
  type TableName,
} from "../run-info.js";
import type { RunSummary } from "../summary.js";
import { StoredFields } from "./stored-fields.js";
import { StoredTable } from "./stored-table.js";

/** One variable at one observation point. */
export interface Observation {
  readonly location: "node" | "conduit";
  readonly row: number;
  readonly id: string;
  readonly variable: string;
  readonly units: string;
  /** s from the start. */
  readonly times: Float64Array;
  readonly values: Float64Array;
}

/** One solute at one boundary, signed as the boundary's water is. */
export interface Breakthrough {
  readonly solute: string;
  readonly boundary: string;
  /** s from the start. */
  readonly times: Float64Array;
  /** kg/m³ */
  readonly concentration: Float64Array;
  /** kg/s */
  readonly rate: Float64Array;
  /** Net since the start, kg. */
  readonly mass: Float64Array;
}

/** Opens the results of a run: finished, stopped or still going. Throws `invalid_results`. */
export function openResults(folder: string): Results {
  return new Results(folder);
}

export class Results {
  readonly folder: string;
  /** Undefined if the run is still going, or was killed. */
  readonly summary: RunSummary | undefined;
  /** The date of time 0 in ISO 8601, if the model has one. */
  readonly start: string | undefined;
  /** The model's `time.zone`, in which dates are shown. */
  readonly zone: string | undefined;
  /** Results without fields do not say where their boundaries are. */
  readonly boundaries: readonly BoundaryPlaces[];
  /** By name. A boundary's flow times its sign is what the network gains; that of storage is 0. */
  readonly signs: ReadonlyMap<string, Sign>;
  /** False for results that are only boundaries.csv and summary.json. */
  readonly hasFields: boolean;
  private readonly info: RunInfo | undefined;
  private stored: StoredFields | undefined;

  constructor(folder: string) {
    const summary = readJson(folder, FILES.summary) as RunSummary | undefined;
    this.folder = folder;
    this.info = namingPlace(folder, () => {
      const info = readRunInfo(folder);
      if (info || existsSync(join(folder, "boundaries.csv"))) return info;
      const fact = existsSync(folder) ? "it holds no results" : "there is no such folder";
      throw new FormatError(`${fact}. Name the --out folder of a run.`);
    });
    this.summary = summary?.water_balance && Array.isArray(summary.boundaries) ? summary : undefined;
    this.start = this.info?.start;
    this.zone = this.info?.zone;
    this.hasFields = this.info !== undefined;
    const named = this.summary?.boundaries.map((each) => ({ ...each, nodes: [], conduits: [] }));
    const stored = this.info?.boundaries ?? named ?? [];
    this.boundaries = stored.map(({ name, type, nodes, conduits }) => ({ name, type, nodes, conduits }));
    this.signs = new Map(stored.map(({ name, type, sign }) => [name, sign ?? signInFirstResults(type)]));
  }

  /** The network and its fields, as far as the run had got when they were first asked for. */
  get fields(): StoredFields {
    this.stored ??= namingPlace(this.folder, () => {
      if (this.info) return new StoredFields(this.folder, this.info.arrays);
      throw new FormatError(
        "these results have hydrographs, but no network or fields. Run the model again to get them.",
      );
    });
    return this.stored;
  }

  /** The columns by name, `time` first. Empty if the run has no such table. */
  table(name: "boundaries" | "balance" | "diagnostics"): Map<string, Float64Array> {
    const table = this.readTable(name);
    return new Map(table.header.map((column) => [column, table.numbers(column)]));
  }

  observations(): Observation[] {
    const places = (this.info?.observed ?? []).flatMap(({ location, rows, ids, variables }) =>
      variables.flatMap(({ name, units }) =>
        rows.map((row, k) => ({ location, row, id: ids[k], variable: name, units })),
      ),
    );
    const table = this.readTable("observations");
    const times = table.numbers("time", 0, places.length);
    return places.map((place, k) => ({ ...place, times, values: table.numbers("value", k, places.length) }));
  }

  /** A curve for each solute at each boundary. */
  breakthrough(): Breakthrough[] {
    const table = this.readTable("breakthrough");
    const count = table.firstTimeRowCount();
    const times = table.numbers("time", 0, count);
    return Array.from({ length: count }, (_, k) => ({
      solute: table.text("solute", k),
      boundary: table.text("boundary", k),
      times,
      concentration: table.numbers("concentration", k, count),
      rate: table.numbers("rate", k, count),
      mass: table.numbers("mass", k, count),
    }));
  }

  private readTable(name: TableName): StoredTable {
    const file = `${name}.csv`;
    const path = join(this.folder, file);
    const isThere = (name === "boundaries" || this.info?.files.includes(file)) && existsSync(path);
    return new StoredTable(
      isThere ? namingPlace(path, () => readBytes(file, this.folder)) : new Uint8Array(),
    );
  }
}

/** The first results stored no signs. They had only these types, so this list never grows. */
function signInFirstResults(type: string): Sign {
  if (["head", "depth", "outfall", "spring"].includes(type)) return -1;
  return type === "storage" ? 0 : 1;
}
