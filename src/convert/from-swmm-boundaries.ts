import { type Inp, type InpRow, keyword, namedCurve, tidy } from "../formats/swmm/inp.js";
import { readOffset, type SwmmNetwork, type SwmmNode } from "../formats/swmm/network.js";
import type { BoundarySpec } from "../model/model-file.js";
import type { Sections } from "../physics/sections/sections.js";
import { type Law, readInnerNode, readOutfall } from "./from-swmm-nodes.js";
import type { SwmmSeries } from "./from-swmm-series.js";

/**
 * The boundaries of a SWMM file; nodes under the same law share one. `spentNodes` are the outfalls that only
 * took the water of an outlet, which is a spring here.
 */
export function readBoundaries(
  inp: Inp,
  network: SwmmNetwork,
  series: SwmmSeries,
  sections: Sections | undefined,
): { boundaries: BoundarySpec[]; spentNodes: Set<number> } {
  const { nodes, conduits, findNode } = network;
  const groups = new Map<string, { law: Law; ids: Set<string> }>();
  const add = (node: SwmmNode | undefined, law: Law | undefined): void => {
    if (!node || !law) return;
    let key = JSON.stringify(law);
    while (groups.get(key)?.ids.has(node.id)) key += "+";
    groups.set(key, { law, ids: (groups.get(key)?.ids ?? new Set<string>()).add(node.id) });
  };

  const fed = new Set<number>();
  for (const section of ["INFLOWS", "DWF"]) {
    for (const rows of inp.byName(section).values()) {
      const node = findNode(rows[0], 0);
      fed.add(node);
      if (rows.some((row) => keyword(row, 1) !== "FLOW"))
        inp.note("Inflows of pollutants are left out", rows[0].words[0]);
      // A later row replaces an earlier one.
      const row = rows.findLast((each) => keyword(each, 1) === "FLOW");
      for (const law of row ? readInflows(inp, section, row, series) : []) add(nodes[node], law);
    }
  }
  const links = nodes.map((): number[] => []);
  for (const [link, { from, to }] of conduits.entries())
    for (const node of [from, to]) links[node]?.push(link);
  const spentNodes = new Set(
    [...nodes.keys()].filter(
      (node) => isFreeOutfall(nodes[node]) && links[node].length === 0 && !fed.has(node),
    ),
  );
  for (const row of inp.rows("OUTLETS")) {
    const [from, to] = [findNode(row, 1), findNode(row, 2)];
    if (from >= 0 && spentNodes.has(to) && !spentNodes.has(from))
      add(nodes[from], readSpring(inp, row, nodes[from].z, nodes[to].z));
    else inp.lose("[OUTLETS] other than to a free outfall are left out", row.words[0]);
  }
  const scopes = nodes.map((_, node) => ({ inp, network, series, sections, node, links: links[node] }));
  const isOutfall = (node: number): boolean => nodes[node].kind === "OUTFALLS";
  for (const scope of scopes) {
    if (isOutfall(scope.node) && !spentNodes.has(scope.node)) add(nodes[scope.node], readOutfall(scope));
  }
  for (const scope of scopes) {
    if (!isOutfall(scope.node)) for (const law of readInnerNode(scope)) add(nodes[scope.node], law);
  }
  const boundaries = Array.from(groups.values(), ({ law: { name, type, ...law }, ids }) => ({
    ...(name && { name }),
    type,
    nodes: [...ids],
    ...law,
  }));
  return { boundaries: boundaries as BoundarySpec[], spentNodes };
}

function isFreeOutfall({ kind, row }: SwmmNode): boolean {
  return kind === "OUTFALLS" && ["FREE", "NORMAL"].includes(keyword(row, 2));
}

function readInflows(inp: Inp, section: string, row: InpRow, series: SwmmSeries): Law[] {
  const [position, patternCount] = section === "DWF" ? [2, 4] : [6, 1];
  const baseline = series.readBaseline(
    row,
    position + 1,
    patternCount,
    inp.number(row, position, "baseline", inp.flow, 0),
  );
  const hasSeries = section === "INFLOWS" && keyword(row, 2) !== "";
  const varying = hasSeries && series.readInflow(row, 2, inp.flow * inp.number(row, 5, "scale factor", 1, 1));
  return [varying, baseline].flatMap((value) => (value ? [{ type: "inflow", value }] : []));
}

function readSpring(inp: Inp, row: InpRow, floor: number, farFloor: number): Law {
  const level = tidy(Math.max(floor + readOffset(inp, row, 3, floor), farFloor));
  if (keyword(row, 4).startsWith("FUNCTIONAL")) {
    const exponent = inp.number(row, 6, "exponent");
    return {
      type: "spring",
      level,
      coefficient: inp.number(row, 5, "coefficient", inp.flow / inp.length ** exponent),
      exponent,
    };
  }
  const points = namedCurve(inp, row, 5);
  const [heads, flows] = [inp.length, inp.flow].map((unit, axis) =>
    points.map((point) => tidy(point[axis] * unit)),
  );
  // SWMM holds the last flow, where a rating here would carry on its slope.
  const last = points.length - 1;
  return {
    type: "spring",
    level,
    rating: { heads: [...heads, heads[last] + 1], flows: [...flows, flows[last]] },
  };
}
