import { listIds } from "../base/wording.js";
import { Problems } from "../input/common/problems.js";
import type { RawNetwork } from "../input/common/raw-network.js";
import { flagOf, keepLargestPart } from "../input/network/clean.js";
import { describeSizeShare } from "../input/sections/size-share.js";
import { meanSizes } from "../network/station-sizes.js";
import { connectedParts, straightDistance } from "../network/topology.js";
import { chooseRoute } from "./storm-route.js";

/** The keys under `network` that name files, with paths as the model should have them. */
export type NetworkFiles = Partial<Record<"file" | "nodes" | "conduits" | "node_sections", string>>;

/** s */
const [STORM, SHORTEST_RUN, LONGEST_RUN] = [7200, 14_400, 172_800];
/** A flood wave is seldom slower than this, m/s. */
const SLOW_WAVE = 0.2;

export interface StarterModel {
  /** YAML, with comments on what to change. */
  readonly text: string;
  /** Where the storm goes, in a line or two. */
  readonly summary: string;
}

/** A model that sends a storm through a network. */
export function starterModel(rawNetwork: RawNetwork, files: NetworkFiles): StarterModel {
  const parts = connectedParts(rawNetwork).count;
  const hasSizes =
    files.node_sections !== undefined ||
    Boolean(rawNetwork.measurements?.some(({ width, height }) => width > 0 || height > 0));
  const hasLinks = rawNetwork.isSurvey && rawNetwork.conduitIds.some((_, row) => flagOf(rawNetwork, row));
  const network = [
    ...Object.entries(files).map(([key, path]) => `${key}: ${JSON.stringify(path)}`),
    ...(hasSizes ? [] : ["# node_sections: sections.csv # id, width and height at some stations, m"]),
    "z: floor # or centre, if the stations are on the passages' centre line",
    ...(rawNetwork.isSurvey
      ? []
      : ["# clean: true # merges nodes at one spot, and drops repeats and lone nodes"]),
    ...(hasLinks ? ["link_parts: true # keeps the duplicate legs that alone tie parts together"] : []),
    ...(parts > 1 ? [`keep: largest # of ${parts} unconnected parts; with "all", give each an outlet`] : []),
    ...(hasSizes ? ["size_reach: 50 # how far along a passage a measured size is used, m"] : []),
    "defaults: # for the conduits that have no value of their own",
    `  diameter: 1 # m${hasSizes ? "; the measured sizes come first" : ""}`,
    "  roughness: 0.03 # of the walls, m",
    "# max_segment_rise: 1 # splits shafts, so that a level climbs them at the right speed, m",
  ];
  const cave = keepLargestPart(rawNetwork, new Problems());
  const route = chooseRoute(cave, cave.entrances ?? []);
  const [sinks, spring] = [route.sinks, [route.spring]].map((nodes) =>
    nodes.map((node) => cave.nodeIds[node]),
  );
  const marked = (nodes: readonly number[]): number =>
    nodes.filter((node) => cave.entrances?.includes(node)).length;
  const kinds = [
    marked(route.sinks) > 0 && "marked entrances",
    marked(route.sinks) < sinks.length && "far ends of the cave",
  ];
  const springKind = marked([route.spring]) ? "the lowest marked entrance" : "the low end of the cave";
  const hours = Math.ceil((STORM + route.longest / SLOW_WAVE) / 3600);
  const end = Math.min(LONGEST_RUN, Math.max(SHORTEST_RUN, 3600 * hours));
  const total = cave.from.reduce((sum, _, row) => sum + straightDistance(cave, row), 0);
  // A survey's model says this in its own notes.
  const share = rawNetwork.isSurvey || hasSizes ? [] : describeSizeShare(cave, meanSizes(cave.nodeCount, []));
  const way =
    `The storm enters at ${listIds("node", sinks)} and leaves at ${listIds("node", spring)}. ` +
    `Its way is ${Math.round(route.length)} m of the cave's ${Math.round(total)} m.`;
  const text = `# A two-hour storm runs through a cave whose sumps the base flow has filled.
# The flows, the places and the default size are guesses to start from. Units are SI.
format: 1

network:
${network.map((line) => `  ${line}`).join("\n")}

initial:
  steady: true # from the base flow; or "depth: 0" for a dry cave, whose sumps then take the storm first

# "nodes" takes station names, such as [${quoted(cave.nodeIds[0])}], or a choice:
#   { nearest: [x, y] }   { box: { z: [low, high] } }   { name: "A*" }   { entrances: true }   { lowest: 1 }
boundaries:
  - name: sinks
    type: inflow
    nodes: [${sinks.map(quoted).join(", ")}] # ${kinds.filter(Boolean).join(", and ")}
    split: true # the value is shared among the nodes
    value: { times: [0, ${STORM / 2}, ${STORM}], values: [0.01, 0.5, 0.01] } # s and m³/s
  - name: spring
    type: outfall # free outflow; for a drowned spring use "head", with the level as "value"
    nodes: [${quoted(spring[0])}] # ${springKind}; network.add can join on the way to the real spring

time:
  end: ${end} # s
  step: 60 # between rows of results, s
`;
  return { text, summary: [...share, way].join("\n") };
}

/** An id as YAML, with the characters escaped that could end a line or not be seen. */
function quoted(id: string): string {
  return JSON.stringify(id).replace(
    /[\p{Cc}\p{Zl}\p{Zp}\uFEFF\uFFFE\uFFFF]/gu,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
