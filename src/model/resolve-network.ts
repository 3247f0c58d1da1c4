import type { Network } from "../network/network.js";
import type { SplitNetwork } from "../network/split.js";
import { resolveProperties } from "./conduit-properties.js";
import type { Context } from "./context.js";
import { generateLayout } from "./generated-layout.js";
import type { NetworkSpec } from "./model-file.js";
import { resolveProfiles } from "./resolve-profiles.js";
import { splitAsAsked } from "./resolve-splitting.js";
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
  const profiles = resolveProfiles(spec.sections, context);
  const properties = resolveProperties(
    layout,
    { defaults, profiles },
    spec.min_length ?? MIN_LENGTH,
    context,
  );
  const { nodeCount, nodeIds, x, y, z, from, to, conduitIds } = layout;
  const network: Network = { nodeCount, nodeIds, x, y, z, from, to, conduitIds, properties };
  const isWhole = report.problemCount === problemsBefore && soundness.isSound("network");
  return splitAsAsked(network, isWhole ? spec : {}, report);
}
