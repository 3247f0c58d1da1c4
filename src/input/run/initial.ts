import { FormatError } from "../../formats/files.js";
import { decodeState } from "../../formats/state-file.js";
import type { InitialFlow } from "../../model/model.js";
import type { InitialSpec } from "../../model/model-file.js";
import { networkFingerprint } from "../../network/fingerprint.js";
import { sillFrom } from "../../network/fittings.js";
import { allRows, type Network } from "../../network/network.js";
import type { SplitNetwork } from "../../network/split.js";
import { type Context, onlyKey, readNamedFile } from "../common/context.js";
import type { Stations } from "../common/raw-network.js";
import { type GivenFlow, readInitialTables, spreadOverPieces } from "./initial-rows.js";

/** Without a network, only the model's own keys can be checked. */
export function readInitial(
  spec: InitialSpec,
  network: Network | undefined,
  context: Context,
  parent = allRows(network?.from.length ?? 0),
  stations: Stations = {},
): InitialFlow | undefined {
  if (!context.soundness.isReadable("initial")) return undefined;
  onlyKey(context, ["initial"], spec, ["depth", "head", "state"]);
  onlyKey(context, ["initial"], spec, ["discharge", "state"]);
  if (!network || !context.soundness.isSound("initial")) return undefined;
  const split = { network, parent };
  const given = readLists(spec, split, context);
  readInitialTables(spec, { ...network, ...stations }, given, context);
  spreadOverPieces(given, split);
  const flow =
    spec.state === undefined ? uniformFlow(spec, network) : readState(spec.state, network, context);
  if (!flow) return undefined;
  const { depth, head, discharge } = flow;
  network.z.forEach((floor, node) => {
    if (!Number.isNaN(given.depth[node]))
      [depth[node], head[node]] = [given.depth[node], floor + given.depth[node]];
    if (Number.isNaN(given.head[node])) return;
    head[node] = Math.max(floor, given.head[node]);
    depth[node] = head[node] - floor;
  });
  given.discharge.forEach((value, conduit) => {
    if (!Number.isNaN(value)) discharge[conduit] = value;
  });
  const entry = (row: number): number => (discharge[row] > 0 ? 2 * row : 2 * row + 1);
  const isBarred = (row: number): boolean => sillFrom(network, entry(row)) === Infinity;
  const isStranded = (row: number): boolean => {
    const donor = (discharge[row] > 0 ? network.from : network.to)[row];
    return !isBarred(row) && depth[donor] <= sillFrom(network, entry(row)) - network.z[donor];
  };
  const noteResting = (applies: (row: number) => boolean, reason: string): void => {
    const ids = network.conduitIds.filter((_, row) => discharge[row] !== 0 && applies(row));
    context.problems.noteAll("conduit", ids, `Starts at rest, because ${reason}`);
  };
  noteResting(isBarred, "its initial discharge is against one_way");
  if (spec.state === undefined) noteResting(isStranded, "there is no water for its initial discharge");
  return { ...flow, isSteady: spec.steady ?? false };
}

function uniformFlow(spec: InitialSpec, { z, properties }: Network): GivenFlow {
  const discharge = new Float64Array(properties.length.length);
  if (typeof spec.discharge === "number") discharge.fill(spec.discharge);
  const { head: level } = spec;
  if (typeof level === "number") {
    return {
      depth: z.map((floor) => Math.max(0, level - floor)),
      head: z.map((floor) => Math.max(level, floor)),
      discharge,
    };
  }
  const depth = typeof spec.depth === "number" ? spec.depth : 0;
  return { depth: z.map(() => depth), head: z.map((floor) => floor + depth), discharge };
}

function readState(file: string, network: Network, context: Context): GivenFlow | undefined {
  return readNamedFile(context, ["initial", "state"], file, (bytes) => {
    const saved = decodeState(bytes);
    const depth = saved.arrays.get("depth");
    const discharge = saved.arrays.get("discharge");
    if (saved.network === networkFingerprint(network) && depth && discharge)
      return { depth, head: network.z.map((floor, node) => floor + depth[node]), discharge };
    throw new FormatError("it was saved from a network with other ids or connections. Use the same tables.");
  });
}

/** A list covers the given rows, or those and the pieces that splitting added. */
function readLists(spec: InitialSpec, { network, parent }: SplitNetwork, { problems }: Context): GivenFlow {
  const added = parent.reduce((count, whole, row) => count + (whole === row ? 0 : 1), 0);
  const read = (key: keyof GivenFlow, noun: string, count: number): Float64Array => {
    const values = new Float64Array(count).fill(Number.NaN);
    const list = spec[key];
    if (!Array.isArray(list)) return values;
    if (list.length === count || list.length === count - added) values.set(list);
    else
      problems.add(
        ["initial", key],
        `it has ${list.length} values for ${count - added} ${noun}s. Give one for each.`,
      );
    return values;
  };
  return {
    depth: read("depth", "node", network.nodeCount),
    head: read("head", "node", network.nodeCount),
    discharge: read("discharge", "conduit", parent.length),
  };
}
