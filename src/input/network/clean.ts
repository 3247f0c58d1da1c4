import { LEG_FLAGS, type LegFlag } from "../../formats/surveys/survey.js";
import { allRows } from "../../network/network.js";
import { PositionIndex } from "../../network/position-index.js";
import { connectedParts, repeatFinder } from "../../network/topology.js";
import type { Problems } from "../common/problems.js";
import type { RawNetwork } from "../common/raw-network.js";
import { pickNetworkRows } from "./pick-rows.js";

/** Only round-off, because real shots can be as short as a millimetre, m. */
const SAME_SPOT = 1e-6;
const FLAG_WORDS: Record<LegFlag, RegExp> = {
  splay: /\b(splay|spl)\b/i,
  surface: /\b(surface|srf)\b/i,
  duplicate: /\b(duplicate|dpl)\b/i,
};
const LEFT_OUT = {
  splay: "Splays left out",
  surface: "Surface legs left out",
  duplicate: "Legs flagged as duplicates left out",
  loop: "Left out, as both ends are at one spot",
  repeat: "Left out, as an earlier shot joins the same stations",
};
type Fate = keyof typeof LEFT_OUT | "kept";

/** Merges stations at one spot, and leaves out what is no passage, with a note of each kind of change. */
export function cleanNetwork(
  rawNetwork: RawNetwork,
  keptFlags: readonly LegFlag[],
  problems: Problems,
): RawNetwork {
  const { nodeCount, nodeIds, x, y, z } = rawNetwork;
  const spots = new PositionIndex(SAME_SPOT);
  const nodes = allRows(nodeCount);
  const target = nodes.map((node) => spots.claim(x[node], y[node], z[node], node));
  const [from, to] = [rawNetwork.from, rawNetwork.to].map((ends) => ends.map((node) => target[node]));
  const isRepeat = repeatFinder(nodeCount);
  const droppedFlags = LEG_FLAGS.filter((flag) => !keptFlags.includes(flag));
  const fates = Array.from(from, (start, row): Fate => {
    const flag = flagOf(rawNetwork, row, droppedFlags);
    return flag ?? (start === to[row] ? "loop" : isRepeat(start, to[row]) ? "repeat" : "kept");
  });
  const rowsOf = (...wanted: Fate[]): Int32Array =>
    allRows(from.length).filter((row) => wanted.includes(fates[row]));
  // What became of each station: kept if any of its legs is, and undefined if it has none.
  const stationFates = new Array<Fate | undefined>(nodeCount).fill(undefined);
  fates.forEach((fate, row) => {
    for (const node of [from[row], to[row]]) if (stationFates[node] !== "kept") stationFates[node] = fate;
  });
  const isLone = (node: number): boolean => (stationFates[node] ?? "loop") === "loop";

  const merged = nodes.filter((node) => target[node] !== node && stationFates[target[node]] === "kept");
  const mergers = Array.from(merged, (node) => `${nodeIds[node]} into ${nodeIds[target[node]]}`);
  problems.noteAll(
    "station",
    mergers,
    "Merged with another at the same spot, and still known by either name",
  );
  for (const [fate, what] of Object.entries(LEFT_OUT)) {
    problems.noteAll(
      "shot",
      Array.from(rowsOf(fate as Fate), (row) => shotName(rawNetwork, row)),
      what,
    );
  }
  const lone = nodeIds.filter((_, node) => isLone(target[node]));
  problems.noteAll("station", lone, "Left out, as no shot leads there");

  const whyLeftOut = (node: number): string =>
    isLone(node) ? "no shot leads there" : `it is only on ${stationFates[node]} legs`;
  const cleaned = pickNetworkRows(rawNetwork, { rows: rowsOf("kept"), target, whyLeftOut }, problems);
  if (fates.includes("duplicate")) {
    const rows = rowsOf("kept", "duplicate");
    const { partOf } = connectedParts({
      nodeCount,
      from: rows.map((row) => from[row]),
      to: rows.map((row) => to[row]),
    });
    const joinedCount = new Set(partOf.filter((_, node) => stationFates[node] === "kept")).size;
    if (joinedCount < connectedParts(cleaned).count) {
      const fact = "Some duplicate legs were the only link between parts of the cave.";
      problems.notes.push(`${fact} To join those parts, add "keep_legs: [duplicate]" under network.`);
    }
  }
  return cleaned;
}

/** Keeps the connected part with the most nodes, or the first of those that tie. */
export function keepLargestPart(rawNetwork: RawNetwork, problems: Problems): RawNetwork {
  const { count, partOf } = connectedParts(rawNetwork);
  if (count === 1) return rawNetwork;
  const sizes = new Int32Array(rawNetwork.nodeCount);
  for (const part of partOf) sizes[part]++;
  const parts = rawNetwork.from.map((node) => partOf[node]);
  const largest = parts.reduce((best, part) => (sizes[part] > sizes[best] ? part : best));
  const dropped = rawNetwork.nodeIds.filter((_, node) => partOf[node] !== largest);
  const others = count === 2 ? "the other part" : `the ${count - 1} other parts`;
  problems.noteAll("node", dropped, `Left out with ${others}, as network.keep is largest`);
  const rows = allRows(parts.length).filter((row) => parts[row] === largest);
  const whyLeftOut = (): string => "network.keep is largest, and it is in another part";
  return pickNetworkRows(rawNetwork, { rows, target: allRows(rawNetwork.nodeCount), whyLeftOut }, problems);
}

/** The first of `flags` that a conduit has. */
export function flagOf(
  rawNetwork: RawNetwork,
  row: number,
  flags: readonly LegFlag[] = LEG_FLAGS,
): LegFlag | undefined {
  const cell = rawNetwork.conduitTable.cell(row, "flags");
  return typeof cell === "string" ? flags.find((flag) => FLAG_WORDS[flag].test(cell)) : undefined;
}

function shotName({ isSurvey, nodeIds, conduitIds, from, to }: RawNetwork, row: number): string {
  return isSurvey ? `${nodeIds[from[row]]} to ${nodeIds[to[row]]}` : conduitIds[row];
}
