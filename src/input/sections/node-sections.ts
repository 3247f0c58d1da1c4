import { show } from "../../base/wording.js";
import type { NetworkSpec } from "../../model/model-file.js";
import {
  alongConduits,
  type ConduitSizes,
  faultOfSize,
  fillAlongPassages,
  type Measurement,
  meanSizes,
  type StationSizes,
} from "../../network/station-sizes.js";
import type { Context } from "../common/context.js";
import type { Problems } from "../common/problems.js";
import type { RawNetwork } from "../common/raw-network.js";
import { schema } from "../common/schema.js";
import type { Table } from "../common/table.js";
import { NodeIndex } from "../selection/node-index.js";
import { SECTION_COLUMNS } from "../sources/network-columns.js";
import { openTable } from "../sources/tables.js";
import { hasDefaultSection } from "./conduit-sections.js";
import { describeSizeShare } from "./size-share.js";

const USUAL_REACH = schema.properties.network.properties.size_reach.default;
const PATH = ["network", "node_sections"];
const SIZES = Object.keys(SECTION_COLUMNS.known).filter((column) => column !== "id");

export interface PassageSizes {
  readonly stations: StationSizes;
  readonly conduits: ConduitSizes;
}

/**
 * The size of the passage: from `network.node_sections`, else from the survey's LRUD, else from its splays,
 * else from the nearest measurements along the passages. Undefined if nothing was measured.
 */
export function readPassageSizes(
  rawNetwork: RawNetwork,
  spec: NetworkSpec,
  context: Context,
): PassageSizes | undefined {
  const { problems, soundness } = context;
  const source = soundness.isSound(...PATH) ? spec.node_sections : undefined;
  if (source === false) return undefined;
  if (spec.node_sections === undefined && rawNetwork.sizesFile) {
    problems.notes.push(
      `The sizes in ${rawNetwork.sizesFile} are not used. To use them, name it as network.node_sections.`,
    );
  }
  const table =
    source === undefined || source === true
      ? undefined
      : openTable(source, PATH, { ...SECTION_COLUMNS, oneOf: SIZES }, context);
  if (!table && !rawNetwork.isSurvey) return undefined;
  const { nodeCount, from } = rawNetwork;
  const measurements = (rawNetwork.measurements ?? []).filter(
    (each) => !each.isFromSplays || spec.splay_sizes !== false,
  );
  const listed = meanSizes(nodeCount, table ? readMeasurements(table, rawNetwork, problems) : []);
  const measured = firstKnown(listed, meanSizes(nodeCount, measurements));
  const hasOwnSizes = measurements.some(({ width, height }) => width > 0 || height > 0);
  const reach = chooseReach(spec, hasOwnSizes, context);
  // What network.add joins on was not surveyed, so no size passes through it.
  const surveyedCount = from.length - (rawNetwork.addedCount ?? 0);
  const surveyed = {
    ...rawNetwork,
    from: from.subarray(0, surveyedCount),
    to: rawNetwork.to.subarray(0, surveyedCount),
  };
  const [width, height] = [measured.width, measured.height].map((sizes) =>
    fillAlongPassages(surveyed, sizes, reach),
  );
  const stations = { width, height, down: measured.down };
  const [across, up] = (["width", "height"] as const).map((size) => {
    const own = alongConduits(surveyed, measured[size], stations[size], reach);
    const added = (row: number): number =>
      (measured[size][from[row]] + measured[size][rawNetwork.to[row]]) / 2;
    return Float64Array.from(from, (_, row) => own[row] ?? added(row));
  });
  const conduits = { width: across, height: up };
  const isEmpty = !width.some(Boolean) && !height.some(Boolean);
  if (isEmpty && table) {
    problems.notes.push("No width or height is given in network.node_sections, so the defaults apply.");
  } else {
    problems.notes.push(...describeSizeShare({ ...rawNetwork, measurements }, measured, { conduits, reach }));
  }
  if (isEmpty) return undefined;
  if (reach === Infinity && spec.size_reach === undefined)
    noteFarFills(surveyed, measured, stations, problems);
  return { stations, conduits };
}

function firstKnown(first: StationSizes, second: StationSizes): StationSizes {
  const [width, height, down] = (["width", "height", "down"] as const).map((size) =>
    first[size].map((value, node) => (Number.isNaN(value) ? second[size][node] : value)),
  );
  return { width, height, down };
}

/**
 * How far a size spreads, m. A table alone is the modeller's own choice of stations, and without a default
 * size there is nothing else to use, so neither has a limit unless the model sets one.
 */
function chooseReach(spec: NetworkSpec, hasOwnSizes: boolean, { soundness }: Context): number {
  if (!soundness.isSound("network", "size_reach") || spec.size_reach === "unlimited") return Infinity;
  return spec.size_reach ?? (hasOwnSizes && hasDefaultSection(spec.defaults ?? {}) ? USUAL_REACH : Infinity);
}

function noteFarFills(
  surveyed: RawNetwork,
  measured: StationSizes,
  filled: StationSizes,
  problems: Problems,
): void {
  const near = fillAlongPassages(surveyed, measured.width, USUAL_REACH);
  const far = surveyed.nodeIds.filter((_, node) => filled.width[node] > 0 && !(near[node] > 0));
  const remedy = "to use a default size there, set network.size_reach";
  problems.noteAll("node", far, `Sized from a side passage, or from over ${USUAL_REACH} m away (${remedy})`);
}

function readMeasurements(table: Table, rawNetwork: RawNetwork, problems: Problems): Measurement[] {
  const index = new NodeIndex(rawNetwork.nodeIds, rawNetwork);
  const measurements: Measurement[] = [];
  const seen = new Set<string>();
  const repeated = new Set<string>();
  for (let row = 0; row < table.rowCount; row++) {
    const id = table.id(row, "id", true);
    if (id === undefined) continue;
    const node = index.find(id);
    if (node === undefined && rawNetwork.nodeCount > 0 && !index.whyLeftOut(id)) {
      table.problem(row, index.describeMissing(id, problems));
    }
    const owner = `node ${show(id)}`;
    if (seen.size === seen.add(id).size) repeated.add(id);
    const [width, height, diameter, radius, left, right, up, down] = SIZES.map((size) =>
      readSize(table, row, size, owner),
    );
    const round = diameter || 2 * radius;
    if (node !== undefined) {
      measurements.push({
        node,
        width: width || left + right || round,
        height: height || up + down || round,
        down,
      });
    }
  }
  problems.noteAll(
    "node",
    [...repeated],
    "Listed more than once in network.node_sections, and given the mean",
  );
  return measurements;
}

/** NaN for an empty cell. */
function readSize(table: Table, row: number, column: string, owner: string): number {
  const value = table.number(row, column, owner) ?? Number.NaN;
  const fault = faultOfSize(value);
  if (fault) table.problem(row, `${column} of ${owner} ${fault}`);
  return fault ? Number.NaN : value;
}
