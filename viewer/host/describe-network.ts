import { EstavelleError } from "../../src/base/errors.js";
import { BOUNDARY_TYPES } from "../../src/input/boundaries/types/index.js";
import type { Dataset } from "../dataset.js";

/** More would not fit in the memory of a browser's tab. */
const LARGEST_SHOWN = 1_000_000;

/** Results of a later release may have a type that is not here, and it goes unmarked. */
const MARKS = new Map(Object.entries(BOUNDARY_TYPES).map(([type, { mark }]) => [type, mark]));

type Numbers = ArrayLike<number>;

interface ShownNetwork extends Record<"x" | "y" | "z" | "from" | "to", Numbers> {
  readonly nodeIds: readonly string[];
  readonly conduitIds: readonly string[];
  readonly properties: Record<"length" | "width" | "height", Numbers> & {
    readonly fittings?: Record<"fromOffset" | "toOffset", Numbers>;
  };
}

interface ShownBoundary {
  readonly name: string;
  readonly type: string;
  readonly nodes: Numbers;
}

export const NO_NETWORK: ShownNetwork = {
  nodeIds: [],
  x: [],
  y: [],
  z: [],
  conduitIds: [],
  from: [],
  to: [],
  properties: { length: [], width: [], height: [] },
};

/** The dataset of a network that has not been run. */
export function describeNetwork(
  title: string,
  network: ShownNetwork,
  boundaries: readonly ShownBoundary[],
): Dataset {
  const { nodeIds, conduitIds, properties } = network;
  const size = Math.max(nodeIds.length, conduitIds.length);
  if (size > LARGEST_SHOWN) {
    const limit = `the viewer shows at most ${LARGEST_SHOWN.toLocaleString("en-US")} nodes or conduits`;
    throw new EstavelleError(
      "invalid_value",
      `${title} is too large: ${limit}. Use estavelle export and ParaView.`,
    );
  }
  const list = (values: Numbers): number[] => Array.from(values);
  const length = list(properties.length);
  const { fittings } = properties;
  const z = list(network.z);
  return {
    title,
    network: {
      nodeIds,
      x: list(network.x),
      y: list(network.y),
      z,
      conduitIds,
      from: list(network.from),
      to: list(network.to),
      length,
      width: list(properties.width),
      height: list(properties.height).map((height) => (Number.isFinite(height) ? height : null)),
      ...(fittings && { offsets: { from: list(fittings.fromOffset), to: list(fittings.toOffset) } }),
    },
    sites: boundaries.flatMap(({ name, type, nodes }) => {
      const kind = MARKS.get(type);
      return kind ? [{ name, kind, nodes: list(nodes) }] : [];
    }),
    times: [],
    firstFrame: 0,
    fields: [],
    charts: [],
    facts: [
      ["Nodes", nodeIds.length],
      ["Conduits", conduitIds.length],
      ["Total length", Math.round(length.reduce((sum, each) => sum + each, 0)), "m"],
      ["Lowest floor", z.reduce((least, floor) => Math.min(least, floor), Infinity), "m"],
      ["Highest floor", z.reduce((most, floor) => Math.max(most, floor), -Infinity), "m"],
    ],
    notes: [],
  };
}
