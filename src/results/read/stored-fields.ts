import { join } from "node:path";
import { EstavelleError } from "../../base/errors.js";
import { show } from "../../base/wording.js";
import { FormatError } from "../../formats/files.js";
import { StoreReader } from "../../formats/zarr/store-reader.js";
import type { Fittings } from "../../network/fittings.js";
import type { Graph, Nodes } from "../../network/network.js";
import { namingPlace } from "../name-the-place.js";
import { FILES } from "../run-info.js";

export interface StoredNetwork extends Graph, Nodes {
  readonly conduitIds: readonly string[];
  /** m. An open channel's height is Infinity. */
  readonly properties: Readonly<Record<"length" | "width" | "height", Float64Array>> & {
    /** Absent where all conduits are plain passages. */
    readonly fittings?: Pick<Fittings, "fromOffset" | "toOffset">;
  };
}

export interface StoredVariable {
  readonly name: string;
  readonly location: "node" | "conduit";
  readonly units: string;
  readonly meaning: string;
}

/** The network and the fields in a folder's results.zarr. Values are read when they are asked for. */
export class StoredFields {
  readonly network: StoredNetwork;
  /** s from the start. */
  readonly times: Float64Array;
  readonly variables: readonly StoredVariable[];
  /** m²/s */
  readonly kinematicViscosity: number;
  private readonly path: string;
  private readonly store: StoreReader;

  constructor(folder: string, arrays: readonly string[]) {
    this.path = join(folder, FILES.store);
    const store = namingPlace(this.path, () => new StoreReader(this.path));
    this.store = store;
    this.network = namingPlace(this.path, () => readNetwork(store, arrays));
    this.times = namingPlace(this.path, () => store.rows("time"));
    this.kinematicViscosity = Number(store.attributes().kinematic_viscosity);
    this.variables = arrays.flatMap((name) => {
      const { bmi_name, location, units, comment } = store.attributes(name);
      if (bmi_name === undefined) return [];
      return {
        name,
        location: location === "node" ? "node" : "conduit",
        units: `${units}`,
        meaning: `${comment}`,
      };
    });
  }

  /** A variable at every place, at `times[index]`. */
  frame(name: string, index: number): Float64Array {
    this.variable(name);
    checkIndex("time", index, this.times.length);
    return namingPlace(this.path, () => this.store.rows(name, index, 1));
  }

  /** A variable at the node or conduit in a row, at every time. */
  series(name: string, row: number): Float64Array {
    const { location } = this.variable(name);
    checkIndex(location, row, location === "node" ? this.network.nodeCount : this.network.from.length);
    return namingPlace(this.path, () => this.store.column(name, row));
  }

  /** Throws `unknown_variable` if it was not written. */
  variable(name: string): StoredVariable {
    const variable = this.variables.find((variable) => variable.name === name);
    if (variable) return variable;
    const held = this.variables.map(({ name }) => name).join(", ") || "no variables";
    throw new EstavelleError(
      "unknown_variable",
      `${this.path} has no ${show(name)}; it holds ${held}. The model's output.variables chooses them.`,
    );
  }
}

function readNetwork(store: StoreReader, arrays: readonly string[]): StoredNetwork {
  const nodeIds = store.texts("node");
  const conduitIds = store.texts("conduit");
  const ends = store.rows("conduit_nodes");
  if (!ends.every((node) => node >= 0 && node < nodeIds.length)) {
    throw new FormatError("its conduit_nodes is damaged. Copy the results again.");
  }
  const [from, to] = [0, 1].map((end) => Int32Array.from(conduitIds, (_, row) => ends[2 * row + end]));
  const [x, y, z, length, width, height] = ["x", "y", "z", "length", "width", "height"].map((name) =>
    store.rows(name),
  );
  const fittings = arrays.includes("from_offset") && {
    fromOffset: store.rows("from_offset"),
    toOffset: store.rows("to_offset"),
  };
  return {
    nodeCount: nodeIds.length,
    nodeIds,
    conduitIds,
    from,
    to,
    x,
    y,
    z,
    properties: { length, width, height, ...(fittings && { fittings }) },
  };
}

function checkIndex(noun: string, index: number, count: number): void {
  if (Number.isInteger(index) && index >= 0 && index < count) return;
  const rule = `it must be a whole number from 0 to ${count - 1}`;
  throw new EstavelleError("invalid_value", `The ${noun} index is ${show(index)}; ${rule}.`);
}
