import { Problems } from "../input/common/problems.js";
import type { RawNetwork } from "../input/common/raw-network.js";
import { keepLargestPart } from "../input/network/clean.js";
import { connectedParts } from "../network/topology.js";
import { highestSinks } from "./starter-sinks.js";

/** The keys under `network` that name files, with paths as the model should have them. */
export type NetworkFiles = Partial<Record<"file" | "nodes" | "conduits" | "node_sections", string>>;

/**
 * The YAML of a model that sends a storm through a network, with comments on what to change.
 * The storm enters at the top, unless `sinkIds` are given.
 */
export function starterModel(
  rawNetwork: RawNetwork,
  files: NetworkFiles,
  sinkIds?: readonly string[],
): string {
  const parts = connectedParts(rawNetwork).count;
  const hasSizes = files.node_sections !== undefined || Boolean(rawNetwork.measurements?.length);
  const network = [
    ...Object.entries(files).map(([key, path]) => `${key}: ${JSON.stringify(path)}`),
    ...(hasSizes ? [] : ["# node_sections: sections.csv # id, width and height at some stations, m"]),
    "z: floor # or centre, if the stations are on the passages' centre line",
    ...(rawNetwork.isSurvey
      ? []
      : ["# clean: true # merges nodes at one spot, and drops repeats and lone nodes"]),
    ...(parts > 1 ? [`keep: largest # of ${parts} unconnected parts; with "all", give each an outlet`] : []),
    "defaults: # for the conduits that have no value of their own",
    `  diameter: 1 # m${hasSizes ? "; the measured sizes come first" : ""}`,
    "  roughness: 0.03 # of the walls, m",
    "# max_segment_rise: 1 # splits shafts, so that a level climbs them at the right speed, m",
  ];
  const sinks = sinkIds
    ? `${JSON.stringify(sinkIds)} # from any higher, sumps would keep this storm from the spring`
    : highestSinks(keepLargestPart(rawNetwork, new Problems()));
  return `# A two-hour storm runs into a dry cave, and leaves at its lowest point.
# The flows, the places and the default size are guesses to start from. Units are SI.
format: 1

network:
${network.map((line) => `  ${line}`).join("\n")}

initial:
  depth: 0 # dry, so the sumps fill first; or "steady: true" to start from the base flow

# "nodes" takes station names, such as [${JSON.stringify(rawNetwork.nodeIds[0]).replace(/[^ -~\p{L}]/gu, "?")}], or a choice:
#   { nearest: [x, y] }   { box: { z: [low, high] } }   { name: "A*" }   { dead_ends: true }
boundaries:
  - name: sinks
    type: inflow
    nodes: ${sinks}
    split: true # the value is shared among the nodes
    value: { times: [0, 3600, 7200], values: [0.01, 0.5, 0.01] } # s and m³/s
  - name: spring
    type: outfall # free outflow; for a drowned spring use "head", with the level as "value"
    nodes: { lowest: 1 }

time:
  end: 14400 # s
  step: 60 # between rows of results, s
`;
}
