import type { NetworkSpec } from "../../model/model-file.js";
import type { Network } from "../../network/network.js";
import type { Context } from "../common/context.js";
import { schema } from "../common/schema.js";
import { resolveProperties } from "../sections/conduit-properties.js";
import { resolveStationSizes } from "../sections/node-sections.js";
import { resolveProfiles } from "../sections/profiles.js";
import type { SelectableNetwork } from "../selection/selector.js";
import { resolveLayout } from "./choose-source.js";
import { floorsBelow } from "./floors-below-centre.js";
import { splitAsAsked } from "./splitting.js";

const MIN_LENGTH = schema.properties.network.properties.min_length.default;

/** After a problem the network is fit only for looking up ids, to check the rest of the model. */
export function resolveNetwork(spec: NetworkSpec, context: Context): SelectableNetwork | undefined {
  const { report, soundness } = context;
  if (!soundness.isReadable("network")) return undefined;
  const problemsBefore = report.problemCount;
  const profiles = resolveProfiles(spec.sections, context);
  const layout = resolveLayout(spec, context);
  if (!layout) return undefined;
  const stationSizes = resolveStationSizes(layout, spec, context);
  const defaults = (soundness.isReadable("network", "defaults") && spec.defaults) || {};
  const sources = { defaults, profiles: [...(layout.profiles ?? []), ...profiles], stationSizes };
  const properties = resolveProperties(layout, sources, spec.min_length ?? MIN_LENGTH, context);
  const isFaulty = report.problemCount > problemsBefore || !soundness.isSound("network");

  if (layout.isSurvey && spec.z === undefined) {
    report.notes.push(
      `The survey's z is taken as the floor. If it is the centre line, add "z: centre" under network.`,
    );
  }
  const z =
    (spec.z ?? "floor") === "floor" ? layout.z : floorsBelow(layout, properties, stationSizes, report);
  const { nodeCount, nodeIds, x, y, from, to, conduitIds, isSurvey, aliases, leftOut, entrances } = layout;
  const network: Network = { nodeCount, nodeIds, x, y, z, from, to, conduitIds, properties };
  const stations = { isSurvey, aliases, leftOut, entrances };
  return { ...splitAsAsked(network, isFaulty ? {} : spec, report), stations, isFaulty };
}
