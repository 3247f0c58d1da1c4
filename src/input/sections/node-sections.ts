import { show } from "../../base/wording.js";
import type { NetworkSpec } from "../../model/model-file.js";
import {
  faultOfSize,
  fillAlongPassages,
  type Measurement,
  meanSizes,
  type StationSizes,
} from "../../network/station-sizes.js";
import type { Context } from "../common/context.js";
import type { Problems } from "../common/problems.js";
import type { RawNetwork } from "../common/raw-network.js";
import type { Table } from "../common/table.js";
import { NodeIndex } from "../selection/node-index.js";
import { SECTION_COLUMNS } from "../sources/network-columns.js";
import { openTable } from "../sources/tables.js";

const PATH = ["network", "node_sections"];
const SIZES = Object.keys(SECTION_COLUMNS.known).filter((column) => column !== "id");

/**
 * The size of the passage at each node: from `network.node_sections`, else from the survey file, else
 * from the nearest measurements along the passages. Undefined if nothing was measured.
 */
export function readStationSizes(
  rawNetwork: RawNetwork,
  spec: NetworkSpec,
  context: Context,
): StationSizes | undefined {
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
  if (!table && !rawNetwork.measurements?.length) return undefined;
  const surveyed = meanSizes(rawNetwork.nodeCount, rawNetwork.measurements ?? []);
  const listed = meanSizes(rawNetwork.nodeCount, table ? readMeasurements(table, rawNetwork, problems) : []);
  const [width, height, down] = (["width", "height", "down"] as const).map((size) =>
    listed[size].map((value, node) => (Number.isNaN(value) ? surveyed[size][node] : value)),
  );
  const sizes = {
    width: fillAlongPassages(rawNetwork, width),
    height: fillAlongPassages(rawNetwork, height),
    down,
  };
  const isKnown = (values: StationSizes, node: number): boolean =>
    values.width[node] + values.height[node] > 0;
  if (!width.some(Boolean) && !height.some(Boolean)) {
    if (table)
      problems.notes.push("No width or height is given in network.node_sections, so the defaults apply.");
    return undefined;
  }
  const measured = { width, height, down };
  const filled = rawNetwork.nodeIds.filter((_, node) => !isKnown(measured, node) && isKnown(sizes, node));
  problems.noteAll("node", filled, "Width or height not measured, and filled in along the passages");
  const unknown = rawNetwork.nodeIds.filter((_, node) => !isKnown(sizes, node));
  problems.noteAll("node", unknown, "Width or height measured nowhere in their part, so the defaults apply");
  return sizes;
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
