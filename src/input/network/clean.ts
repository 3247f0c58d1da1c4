import { LEG_FLAGS, type LegFlag } from "../../formats/surveys/survey.js";
import { findLinks } from "../../network/branches.js";
import type { Vector } from "../../network/close-loops.js";
import { allRows } from "../../network/network.js";
import { PositionIndex } from "../../network/position-index.js";
import { sizesFromSplays } from "../../network/splay-sizes.js";
import type { Measurement } from "../../network/station-sizes.js";
import { connectedParts, repeatFinder } from "../../network/topology.js";
import type { Problems } from "../common/problems.js";
import type { RawNetwork } from "../common/raw-network.js";
import { hasFitting } from "../sections/fittings.js";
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

interface Keeping {
  /** Of splays only the links are kept, as the others end at a wall. */
  readonly keptFlags: readonly LegFlag[];
  /** Whether duplicates are kept where they link parts of the cave. */
  readonly linksParts: boolean;
}

/** Merges stations at one spot, and leaves out what is no passage, with a note of each kind of change. */
export function cleanNetwork(
  rawNetwork: RawNetwork,
  { keptFlags, linksParts }: Keeping,
  problems: Problems,
): RawNetwork {
  const { nodeCount, nodeIds, x, y, z } = rawNetwork;
  const spots = new PositionIndex(SAME_SPOT);
  const nodes = allRows(nodeCount);
  const target = nodes.map((node) => spots.claim(x[node], y[node], z[node], node));
  // A weir may join two nodes at one spot, or lie beside another conduit, and is no slip of the survey.
  const isFitted = Array.from(rawNetwork.from, (_, row) => hasFitting(rawNetwork, row));
  isFitted.forEach((fitted, row) => {
    const ends = [rawNetwork.from[row], rawNetwork.to[row]];
    if (fitted && target[ends[0]] === target[ends[1]]) for (const node of ends) target[node] = node;
  });
  const [from, to] = [rawNetwork.from, rawNetwork.to].map((ends) => ends.map((node) => target[node]));
  const isRepeat = repeatFinder(nodeCount);
  const droppedFlags = LEG_FLAGS.filter((flag) => flag === "splay" || !keptFlags.includes(flag));
  const fates = Array.from(from, (start, row): Fate => {
    const flag = flagOf(rawNetwork, row, droppedFlags);
    return (
      flag ?? (start === to[row] ? "loop" : !isFitted[row] && isRepeat(start, to[row]) ? "repeat" : "kept")
    );
  });
  const rowsOf = (...wanted: Fate[]): Int32Array =>
    allRows(from.length).filter((row) => wanted.includes(fates[row]));
  const linkFlags = LEG_FLAGS.filter((flag) =>
    flag === "splay" ? keptFlags.includes(flag) : flag === "duplicate" && linksParts,
  );
  // Duplicates come first, since they are known to be passages.
  const linksAmong = (flags: readonly LegFlag[]): Int32Array =>
    findLinks(
      { nodeCount, from, to },
      rowsOf("kept"),
      Int32Array.from(flags.toReversed().flatMap((flag) => [...rowsOf(flag)])),
    );
  const links = linkFlags.length > 0 ? [...linksAmong(linkFlags)] : [];
  for (const row of links) fates[row] = "kept";
  problems.noteAll(
    "shot",
    links.map((row) => shotName(rawNetwork, row)),
    "Flagged, but kept as the only link between parts of the cave",
  );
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
  const kept = rowsOf("kept");
  const hasFlagged = fates.some((fate) => fate === "splay" || fate === "duplicate");
  const cut = new Set(Array.from(hasFlagged ? linksAmong(["splay", "duplicate"]) : [], (row) => fates[row]));
  noteCutLinks(
    LEG_FLAGS.filter((flag) => cut.has(flag)),
    keptFlags,
    problems,
  );
  const measurements = rawNetwork.isSurvey
    ? [
        ...(rawNetwork.measurements ?? []),
        ...measureSplays({ ...rawNetwork, from, to }, kept, rowsOf("splay")),
      ]
    : undefined;
  return pickNetworkRows({ ...rawNetwork, measurements }, { rows: kept, target, whyLeftOut }, problems);
}

function noteCutLinks(flags: readonly LegFlag[], keptFlags: readonly LegFlag[], problems: Problems): void {
  if (flags.length === 0) return;
  const keys = LEG_FLAGS.filter((flag) => flags.includes(flag) || keptFlags.includes(flag)).join(", ");
  const fact = `Some ${flags.join(" and ")} legs were the only link between parts of the cave.`;
  const fewer = flags.includes("duplicate")
    ? ' "link_parts: true" keeps just the duplicates that do so.'
    : "";
  problems.notes.push(`${fact} To join those parts, add "keep_legs: [${keys}]" under network.${fewer}`);
}

/** A splay shows a wall if just one of its ends is on a passage. */
function measureSplays(network: RawNetwork, passageRows: Int32Array, splayRows: Int32Array): Measurement[] {
  if (splayRows.length === 0) return [];
  const { nodeCount, x, y, z } = network;
  const [from, to] = [network.from, network.to].map((ends) => passageRows.map((row) => ends[row]));
  const isOnPassage = new Uint8Array(nodeCount);
  for (const ends of [from, to]) for (const node of ends) isOnPassage[node] = 1;
  const splays = new Map<number, Vector[]>();
  for (const row of splayRows) {
    const ends = [network.from[row], network.to[row]];
    if (isOnPassage[ends[0]] === isOnPassage[ends[1]]) continue;
    const [station, wall] = isOnPassage[ends[0]] ? ends : ends.reverse();
    const splay: Vector = [x[wall] - x[station], y[wall] - y[station], z[wall] - z[station]];
    if (!splays.get(station)?.push(splay)) splays.set(station, [splay]);
  }
  return sizesFromSplays({ ...network, from, to }, splays);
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
