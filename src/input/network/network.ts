import type { NetworkSpec } from "../../model/model-file.js";
import type { Network } from "../../network/network.js";
import type { Context } from "../common/context.js";
import { schema } from "../common/schema.js";
import { readProperties } from "../sections/conduit-properties.js";
import { readPassageSizes } from "../sections/node-sections.js";
import { readProfiles } from "../sections/profiles.js";
import type { SelectableNetwork } from "../selection/selector.js";
import { readRawNetwork } from "./choose-source.js";
import { floorsBelow } from "./floors-below-centre.js";
import { splitAsAsked } from "./splitting.js";

const MIN_LENGTH = schema.properties.network.properties.min_length.default;

/** After a problem the network is fit only for looking up ids, to check the rest of the model. */
export function readNetwork(spec: NetworkSpec, context: Context): SelectableNetwork | undefined {
  const { problems, soundness } = context;
  if (!soundness.isReadable("network")) return undefined;
  const problemsBefore = problems.count;
  const profiles = readProfiles(spec.sections, context);
  const rawNetwork = readRawNetwork(spec, context);
  if (!rawNetwork) return undefined;
  const sizes = readPassageSizes(rawNetwork, spec, context);
  const defaults = (soundness.isReadable("network", "defaults") && spec.defaults) || {};
  const sources = {
    defaults,
    profiles: [...(rawNetwork.profiles ?? []), ...profiles],
    measuredSizes: sizes?.conduits,
  };
  const properties = readProperties(rawNetwork, sources, spec.min_length ?? MIN_LENGTH, context);
  const isFaulty = problems.count > problemsBefore || !soundness.isSound("network");

  if (rawNetwork.isSurvey && spec.z === undefined) {
    problems.notes.push(
      `The survey's z is taken as the floor. If it is the centre line, add "z: centre" under network.`,
    );
  }
  const z =
    (spec.z ?? "floor") === "floor"
      ? rawNetwork.z
      : floorsBelow(rawNetwork, properties, sizes?.stations, problems);
  const { nodeCount, nodeIds, x, y, from, to, conduitIds, isSurvey, aliases, leftOut, entrances } =
    rawNetwork;
  const network: Network = {
    nodeCount,
    nodeIds,
    x,
    y,
    z,
    from,
    to,
    conduitIds,
    properties,
    ...(z !== rawNetwork.z && { centre: rawNetwork.z }),
  };
  const stations = { isSurvey, aliases, leftOut, entrances };
  return { ...splitAsAsked(network, isFaulty ? {} : spec, problems), stations, isFaulty };
}
