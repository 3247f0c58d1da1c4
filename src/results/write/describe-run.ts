import { version } from "../../../package.json";
import type { Source } from "../../formats/source-digest.js";
import type { StoreSpec } from "../../formats/zarr/store-writer.js";
import type { Simulation } from "../../simulation/simulation.js";
import { FILES, type RunInfo } from "../run-info.js";
import { observedGroups } from "./observations.js";
import type { TableSpec } from "./table-spec.js";

export function describeRun(
  simulation: Simulation,
  { store, tables, sources }: { store: StoreSpec; tables: readonly TableSpec[]; sources?: Source[] },
): RunInfo {
  const { time, boundaries } = simulation.model;
  return {
    format: 1,
    program: "estavelle",
    version,
    files: [FILES.store, ...tables.map(({ name }) => `${name}.csv`), ...(sources ? [FILES.checkpoint] : [])],
    arrays: [...store.fixed, ...store.growing].map(({ name }) => name),
    sources,
    start: time.start === undefined ? undefined : new Date(time.start).toISOString(),
    zone: time.zone,
    observed: observedGroups(simulation),
    boundaries: boundaries.map((boundary) => ({
      name: boundary.name,
      type: boundary.type,
      sign: boundary.sign,
      nodes: [...boundary.nodes],
      conduits: "conduits" in boundary ? [...boundary.conduits] : [],
    })),
  };
}
