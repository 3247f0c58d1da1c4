import { allRows, LARGEST_NETWORK, type Network } from "../network/network.js";
import { pieceCount, type SplitNetwork, splitLongConduits } from "../network/split.js";
import { resolveProperties } from "./conduit-properties.js";
import type { Context } from "./context.js";
import { generateLayout } from "./generated-layout.js";
import type { NetworkSpec } from "./model-file.js";
import { schema } from "./schema.js";
import { readTables } from "./table-layout.js";

const MIN_LENGTH = schema.properties.network.properties.min_length.default;

/** After a problem the network is fit only for looking up ids, to check the rest of the model. */
export function resolveNetwork(spec: NetworkSpec, context: Context): SplitNetwork | undefined {
  const { report, soundness } = context;
  if (!soundness.isReadable("network")) return undefined;
  const problemsBefore = report.problemCount;
  if (spec.generate !== undefined && (spec.nodes !== undefined || spec.conduits !== undefined)) {
    report.problem(["network"], 'it has both "generate" and tables. Keep one of them.');
  }
  const layout =
    spec.generate === undefined ? readTables(spec, context) : generateLayout(spec.generate, context);
  if (!layout) return undefined;
  const defaults = (soundness.isReadable("network", "defaults") && spec.defaults) || {};
  const properties = resolveProperties(layout, defaults, spec.min_length ?? MIN_LENGTH, context);
  const { nodeCount, nodeIds, x, y, z, from, to, conduitIds } = layout;
  const network: Network = { nodeCount, nodeIds, x, y, z, from, to, conduitIds, properties };
  const whole = { network, parent: allRows(from.length) };

  const longest = spec.max_segment_length;
  if (longest === undefined || report.problemCount > problemsBefore || !soundness.isSound("network"))
    return whole;
  const pieces = properties.length.reduce((sum, length) => sum + pieceCount(length, longest), 0);
  if (!(pieces <= LARGEST_NETWORK)) {
    const fact = `${longest} m would make ${pieces} conduits; the limit is ${LARGEST_NETWORK}.`;
    report.problem(["network", "max_segment_length"], `${fact} Use a greater length.`);
    return whole;
  }
  const split = conduitIds.filter((_, row) => pieceCount(properties.length[row], longest) > 1);
  report.noteAll("conduit", split, `Split into pieces of at most ${longest} m`);
  return splitLongConduits(network, longest);
}
