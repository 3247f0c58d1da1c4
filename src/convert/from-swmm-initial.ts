import { type Inp, keyword } from "../formats/swmm/inp.js";
import { depthsPosition, type SwmmNetwork } from "../formats/swmm/network.js";
import type { InitialSpec } from "../model/model-file.js";
import type { Sections } from "../physics/sections/sections.js";

/** SWMM gives a level conduit this much fall, m. */
const LEAST_FALL = 0.0003;
const BISECTIONS = 30;

/** The flow (m³/s) of Manning's law at a depth (m) in one conduit, if it has an n. */
export function uniformFlow(
  { nodes, conduits }: SwmmNetwork,
  sections: Sections | undefined,
  link: number,
): ((depth: number) => number) | undefined {
  const { from, to, from_offset = 0, to_offset = 0, length, manning } = conduits[link];
  if (!sections || !manning || !nodes[from] || !nodes[to]) return undefined;
  const fall = Math.max(LEAST_FALL, Math.abs(nodes[from].z + from_offset - nodes[to].z - to_offset));
  return (depth) => {
    sections.measure(link, depth);
    return (sections.conveyance * Math.sqrt(fall / length)) / manning;
  };
}

/** As in SWMM, a junction without a depth of its own starts at the mean of its conduits' normal depths. */
export function readInitial(
  inp: Inp,
  network: SwmmNetwork,
  sections: Sections | undefined,
): InitialSpec | undefined {
  const { nodes, conduits } = network;
  const [sums, counts] = [0, 1].map(() => new Float64Array(nodes.length));
  for (const [link, { from, to, from_offset = 0, to_offset = 0 }] of conduits.entries()) {
    const depth = normalDepth(network, sections, link);
    for (const [node, offset] of [
      [from, from_offset],
      [to, to_offset],
    ]) {
      sums[node] += depth > 0 ? depth + offset : 0;
      counts[node]++;
    }
  }
  const isDynamic = !/^(KINWAVE|STEADY|KW|NF|XKINWAVE|EKW)/.test(keyword(inp.option("FLOW_ROUTING"), 1));
  const depth = nodes.map(({ id, kind, row }, node) => {
    if (kind === "DIVIDERS" && isDynamic)
      inp.note("Dividers are plain junctions, as in SWMM's dynamic wave", id);
    else if (kind === "DIVIDERS") inp.lose("The rules of [DIVIDERS] are left out", id);
    const own =
      kind === "OUTFALLS"
        ? 0
        : inp.number(row, depthsPosition(kind, row) + 1, "initial depth", inp.length, 0);
    return (
      own || (kind === "STORAGE" || sums[node] === 0 ? 0 : Number((sums[node] / counts[node]).toPrecision(6)))
    );
  });
  const discharge = conduits.map((conduit) => conduit.discharge ?? 0);
  const initial = { ...(depth.some(Boolean) && { depth }), ...(discharge.some(Boolean) && { discharge }) };
  return Object.keys(initial).length > 0 ? initial : undefined;
}

/** Of a conduit's initial flow, m. */
function normalDepth(network: SwmmNetwork, sections: Sections | undefined, link: number): number {
  const { discharge = 0, top = 0 } = network.conduits[link];
  const flowAt = discharge === 0 ? undefined : uniformFlow(network, sections, link);
  if (!flowAt) return 0;
  let [low, high] = [0, top];
  for (let k = 0; k < BISECTIONS; k++) {
    const middle = (low + high) / 2;
    if (flowAt(middle) < Math.abs(discharge)) low = middle;
    else high = middle;
  }
  return high;
}
