import { type Inp, type InpRow, keyword, quote, readCurve, tidy } from "../formats/swmm/inp.js";
import { readOffset, type SwmmNetwork, type SwmmNode } from "../formats/swmm/network.js";
import type { SwmmTime } from "../formats/swmm/times.js";
import type { Context } from "../input/common/context.js";
import type { BoundarySpec } from "../model/model-file.js";
import { SwmmSeries } from "./from-swmm-series.js";

/** A boundary without its name and nodes. */
type Law = BoundarySpec extends infer Spec
  ? Spec extends unknown
    ? Omit<Spec, "name" | "nodes">
    : never
  : never;

/**
 * The boundaries of a SWMM file; nodes under the same law share one. `spentNodes` are the outfalls that only
 * took the water of an outlet, which is a spring here.
 */
export function readBoundaries(
  inp: Inp,
  network: SwmmNetwork,
  time: SwmmTime,
  file: string,
  context: Context,
): { boundaries: BoundarySpec[]; spentNodes: Set<number> } {
  const { nodes, conduits, findNode } = network;
  const series = new SwmmSeries(inp, time, file, context);
  const curves = inp.byName("CURVES");
  const groups = new Map<string, { law: Law; ids: Set<string> }>();
  const add = (node: SwmmNode | undefined, law: Law | undefined): void => {
    if (!node || !law) return;
    let key = JSON.stringify(law);
    while (groups.get(key)?.ids.has(node.id)) key += "+";
    groups.set(key, { law, ids: (groups.get(key)?.ids ?? new Set<string>()).add(node.id) });
  };

  const fed = new Set<number>();
  for (const section of ["INFLOWS", "DWF"]) {
    for (const row of inp.rows(section)) {
      const node = findNode(row, 0);
      fed.add(node);
      for (const law of readInflows(inp, section, row, series)) add(nodes[node], law);
    }
  }
  const joined = new Set(conduits.flatMap(({ from, to }) => [from, to]));
  const spentNodes = new Set(
    [...nodes.keys()].filter((node) => isFreeOutfall(nodes[node]) && !joined.has(node) && !fed.has(node)),
  );
  for (const row of inp.rows("OUTLETS")) {
    const [from, to] = [findNode(row, 1), findNode(row, 2)];
    const isSpring =
      from >= 0 && spentNodes.has(to) && !spentNodes.has(from) && !keyword(row, 4).endsWith("HEAD");
    if (isSpring) add(nodes[from], readSpring(inp, row, nodes[from].z, curves));
    else
      inp.note(
        "[OUTLETS] other than by depth to a free outfall have no counterpart, and are left out",
        row.words[0],
      );
  }
  for (const [place, node] of nodes.entries()) {
    if (node.kind === "STORAGE") add(node, readStorage(inp, node.row, curves));
    if (node.kind === "OUTFALLS" && !spentNodes.has(place)) add(node, readOutfall(inp, node.row, series));
  }
  const boundaries = Array.from(groups.values(), ({ law: { type, ...law }, ids }) => ({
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
  const [id] = row.words;
  if (keyword(row, 1) !== "FLOW") {
    inp.note("Inflows of pollutants are left out", id);
    return [];
  }
  const position = section === "DWF" ? 2 : 6;
  if (row.words.slice(position + 1).some(Boolean))
    inp.note("Time patterns have no counterpart, so the baseline is constant", id);
  const baseline = inp.number(row, position, "baseline", inp.flow, 0);
  const hasSeries = section === "INFLOWS" && keyword(row, 2) !== "";
  const varying = hasSeries && series.readInflow(row, 2, inp.flow * inp.number(row, 5, "scale factor", 1, 1));
  return [varying, baseline].flatMap((value) => (value ? [{ type: "inflow", value }] : []));
}

function readOutfall(inp: Inp, row: InpRow, series: SwmmSeries): Law | undefined {
  const [id] = row.words;
  const kind = keyword(row, 2);
  const isHeld = kind === "FIXED" || kind === "TIMESERIES";
  if (isHeld && keyword(row, 4) === "YES")
    inp.note("A flap gate has no counterpart, so water may come in", id);
  if (kind === "FIXED") return { type: "head", value: inp.number(row, 3, "stage", inp.length) };
  if (kind === "TIMESERIES") {
    const value = series.read(row, 3, inp.length);
    return value && { type: "head", value };
  }
  if (kind === "NORMAL" || kind === "TIDAL") inp.note(`A ${kind} outfall is made a free one`, id);
  else if (kind !== "FREE")
    inp.fault(row, `the type of outfall ${quote(id)} must be FREE, NORMAL, FIXED, TIDAL or TIMESERIES.`);
  return { type: "outfall" };
}

function readSpring(inp: Inp, row: InpRow, floor: number, curves: Map<string, InpRow[]>): Law {
  const level = tidy(floor + readOffset(inp, row, 3, floor));
  if (keyword(row, 4).startsWith("FUNCTIONAL")) {
    const exponent = inp.number(row, 6, "exponent");
    return {
      type: "spring",
      level,
      coefficient: inp.number(row, 5, "coefficient", inp.flow / inp.length ** exponent),
      exponent,
    };
  }
  const points = namedCurve(inp, row, curves);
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

function readStorage(inp: Inp, row: InpRow, curves: Map<string, InpRow[]>): Law | undefined {
  const shape = keyword(row, 4);
  let areas: number[] = [];
  if (shape === "TABULAR") {
    const points = namedCurve(inp, row, curves);
    const depth = points[points.length - 1]?.[0] - points[0]?.[0];
    const volume = points
      .slice(1)
      .reduce((sum, [y, area], k) => sum + ((y - points[k][0]) * (area + points[k][1])) / 2, 0);
    areas = [points[0]?.[1], volume / depth || points[0]?.[1]];
  } else if (shape === "FUNCTIONAL") {
    const [depth, factor, exponent, constant] = [2, 5, 6, 7].map((position) =>
      inp.number(row, position, "size"),
    );
    areas = [constant + factor * 0 ** exponent, constant + (factor * depth ** exponent) / (exponent + 1)];
  } else if (shape === "CYLINDRICAL") {
    areas = [(Math.PI / 4) * inp.number(row, 5, "length") * inp.number(row, 6, "width")];
  } else {
    inp.note(
      `Storage of the shape ${quote(shape)} has no counterpart, and is a plain junction`,
      row.words[0],
    );
  }
  const mean = areas[areas.length - 1];
  if (Math.abs(mean - areas[0]) > 1e-9 * mean)
    inp.note("Storage whose area varies takes its mean area", row.words[0]);
  return mean > 0 ? { type: "storage", area: tidy(mean * inp.length ** 2) } : undefined;
}

function namedCurve(inp: Inp, row: InpRow, curves: Map<string, InpRow[]>): number[][] {
  const points = readCurve(inp, curves.get(keyword(row, 5)) ?? []);
  if (points.length === 0) inp.fault(row, `there is no curve ${quote(row.words[5])}. Add it under [CURVES].`);
  return points;
}
