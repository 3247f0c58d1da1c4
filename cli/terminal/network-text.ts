import type { NetworkDescription, PartDescription } from "../../src/network/describe.js";
import { STEEP_SLOPE } from "../../src/network/statistics.js";
import { count, formatNumber } from "./text.js";

const MOST_PARTS_SHOWN = 5;

/** The description of a network, as indented lines. */
export function formatNetwork(description: NetworkDescription): string[] {
  const { nodes, conduits, total_length, components, loops, dead_ends, lengths, lowest, highest } =
    description;
  const metres = (value: number): string => `${formatNumber(value)} m`;
  const [total, straight] = [total_length, description.straight_length].map(metres);
  const steep = Math.round(100 * description.steep_share);
  const lines = [
    `${count(nodes, "node")} and ${count(conduits, "conduit")}, ${total} in all${
      straight === total ? "" : ` (${straight} in straight lines)`
    }`,
    `${count(components, "connected part")} with ${count(loops, "loop")} and ${count(dead_ends, "dead end")}`,
    ...(components > 1 ? formatParts(description.parts, components) : []),
    `conduits from ${metres(lengths.shortest)} to ${metres(lengths.longest)} long, with a median of ${metres(lengths.median)}`,
    `floors from ${formatNumber(lowest.z)} to ${metres(highest.z)}, a relief of ${metres(description.relief)}`,
    `the lowest node is ${lowest.node}, and the highest ${highest.node}`,
    `${steep}% of the length is steeper than ${100 * STEEP_SLOPE}%${
      steep > 0 ? ", where depths and speeds are approximate" : ""
    }`,
  ];
  const sealed = description.parts_without_outlet;
  if (sealed.length > 0) {
    lines.push(
      `${count(sealed.length, "part")} with inflow and no outlet`,
      ...formatParts(sealed, sealed.length),
    );
  }
  return lines.map((line) => `  ${line}`);
}

function formatParts(parts: readonly PartDescription[], total: number): string[] {
  const lines = parts
    .slice(0, MOST_PARTS_SHOWN)
    .map(
      ({ nodes, length, lowest_node }) =>
        `  ${count(nodes, "node")} and ${formatNumber(length)} m, lowest at ${lowest_node}`,
    );
  return total > lines.length ? [...lines, `  and ${formatNumber(total - lines.length)} more`] : lines;
}
