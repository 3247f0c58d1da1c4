import type { Path } from "../../formats/document.js";
import type { CaveSpec, GenerateSpec, LatticeSpec } from "../../model/model-file.js";
import { caveConduitBound, generateCave } from "../../network/generate/cave.js";
import type { GeneratedNetwork } from "../../network/generate/generated-network.js";
import { generateLattice, latticeConduitCount } from "../../network/generate/lattice.js";
import { LARGEST_NETWORK } from "../../network/network.js";
import { type Context, onlyKey } from "../common/context.js";
import type { Problems } from "../common/problems.js";
import type { RawNetwork } from "../common/raw-network.js";
import { schema } from "../common/schema.js";
import { Table } from "../common/table.js";

const PATH = ["network", "generate"];
const { cave: CAVE, lattice: LATTICE } = schema.definitions.generate.properties;

export function generateNetwork(spec: GenerateSpec, context: Context): RawNetwork | undefined {
  const { problems, soundness } = context;
  if (!soundness.isSound(...PATH)) return undefined;
  if (onlyKey(context, PATH, spec, ["line", "lattice", "cave"]) === undefined) {
    problems.add(PATH, 'it names no generator. Add "line", "lattice" or "cave".');
  }
  const lattice = spec.line ? { ...spec.line, shape: [spec.line.nodes] } : spec.lattice;
  const rawNetwork = lattice ? makeLattice(lattice, problems) : spec.cave && makeCave(spec.cave, problems);
  if (!rawNetwork) return undefined;
  const conduitIds = Array.from(rawNetwork.from, (_, row) => String(row));
  return { ...rawNetwork, conduitIds, conduitTable: new GeneratedTable(rawNetwork, problems) };
}

function makeLattice(spec: LatticeSpec, problems: Problems): GeneratedNetwork | undefined {
  const shape = [...spec.shape, 1, 1].slice(0, 3);
  const { spacing = LATTICE.properties.spacing.default, slope = LATTICE.properties.slope.default } = spec;
  if (!isBuildable(latticeConduitCount(shape), problems)) return undefined;
  return generateLattice({
    shape,
    slope,
    spacing: Array.isArray(spacing) ? spacing : [spacing, spacing, spacing],
  });
}

function makeCave(spec: CaveSpec, problems: Problems): GeneratedNetwork | undefined {
  const { seed, length, sinks, loops } = CAVE.properties;
  const options = {
    seed: spec.seed ?? seed.default,
    length: spec.length ?? length.default,
    sinks: spec.sinks ?? sinks.default,
    loops: spec.loops ?? loops.default,
    diameter: spec.diameter?.toSorted((a, b) => a - b),
  };
  return isBuildable(caveConduitBound(options), problems) ? generateCave(options) : undefined;
}

function isBuildable(conduitCount: number, problems: Problems): boolean {
  if (conduitCount >= 1 && conduitCount < LARGEST_NETWORK) return true;
  problems.add(
    PATH,
    `it would make ${conduitCount} conduits; it must make from 1 to under ${LARGEST_NETWORK}.`,
  );
  return false;
}

class GeneratedTable extends Table {
  readonly rowCount: number;
  private readonly diameter: Float64Array | undefined;

  constructor(rawNetwork: GeneratedNetwork, problems: Problems) {
    super(problems);
    this.rowCount = rawNetwork.from.length;
    this.diameter = rawNetwork.diameter;
  }

  cell(row: number, column: string): number | undefined {
    return column === "diameter" ? this.diameter?.[row] : undefined;
  }

  place(): Path {
    return PATH;
  }

  rowName(row: number): string {
    return `conduit ${row}`;
  }
}
