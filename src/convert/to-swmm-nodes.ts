import type { Word } from "../formats/swmm/writer.js";
import type { Boundary, PowerLaw, Rating } from "../model/model.js";
import { endsByNode } from "../network/topology.js";
import { type ChamberWalls, joinWalls } from "../physics/sections/chamber-walls.js";
import type { Draft } from "./to-swmm.js";
import { isConstant } from "./to-swmm-series.js";

/** Water may stand this far above a node before SWMM floods it, m: more than any cave is deep. */
const SEALED = 10_000;

/** Writes the nodes and their outlets. Returns SWMM's node at each conduit's end: `from` at 2k, `to` at 2k + 1. */
export function writeNodes(draft: Draft): string[] {
  const { model, inp, problems, losses, names, nodes } = draft;
  const { network, boundaries, initial } = model;
  const { x, y, z, from, to } = network;
  const { start, ends } = endsByNode(network);
  const endNames = Array.from(ends, (_, end) => nodes[(end % 2 === 0 ? from : to)[end >> 1]]);
  const outfalls = new Map<number, Boundary>();
  const chambers = new Map<number, ChamberWalls>();
  for (const boundary of boundaries) {
    for (const node of boundary.nodes) {
      if (isOutfall(boundary)) outfalls.set(node, boundary);
      if (boundary.action !== "store") continue;
      const walls = boundary.walls ?? { heights: [0], areas: [boundary.area] };
      const other = chambers.get(node);
      chambers.set(node, other ? joinWalls(other, walls) : walls);
    }
  }
  const addOutfall = (name: string, node: number, floor: number, stage: readonly Word[]): string => {
    inp.add("OUTFALLS", name, floor, ...stage, "NO");
    inp.add("COORDINATES", name, x[node], y[node]);
    return name;
  };

  for (const [node, name] of nodes.entries()) {
    const outfall = outfalls.get(node);
    if (outfall) {
      const stage = describeStage(draft, outfall, z[node]);
      addOutfall(name, node, z[node], stage);
      for (const end of ends.subarray(start[node] + 1, start[node + 1])) {
        endNames[end] = addOutfall(names.node.claim(name), node, z[node], stage);
      }
      continue;
    }
    const chamber = chambers.get(node);
    if (chamber)
      inp.add(
        "STORAGE",
        name,
        z[node],
        SEALED,
        initial.depth[node],
        ...describeChamber(draft, name, chamber),
      );
    else inp.add("JUNCTIONS", name, z[node], 0, initial.depth[node], SEALED, 0);
    inp.add("COORDINATES", name, x[node], y[node]);
  }

  const lost = new Set([...outfalls.keys()].filter((node) => chambers.has(node)));
  const raised: string[] = [];
  for (const boundary of boundaries) {
    if (boundary.action !== "outlet" || boundary.law.kind === "outfall") continue;
    const rule = describeSpring(draft, boundary.name, boundary.law);
    for (const node of boundary.nodes) {
      if (outfalls.has(node)) {
        lost.add(node);
        continue;
      }
      const offset = (boundary.law.level ?? z[node]) - z[node];
      if (offset < 0) raised.push(nodes[node]);
      const mouth = addOutfall(names.node.claim(`${nodes[node]}_mouth`), node, z[node] - 1, ["FREE"]);
      inp.add(
        "OUTLETS",
        names.link.claim(boundary.name),
        nodes[node],
        mouth,
        Math.max(0, offset),
        ...rule,
        "YES",
      );
    }
  }
  if (!inp.has("OUTFALLS")) {
    const name = addOutfall(names.node.claim("unused"), 0, z[0], ["FREE"]);
    problems.notes.push(`SWMM needs an outfall, so one is added that joins nothing: ${name}.`);
  }
  const shared = nodes.filter((_, node) => outfalls.has(node) && start[node + 1] - start[node] > 1);
  problems.noteAll(
    "node",
    shared,
    "An outfall of SWMM takes one conduit, so each other one gets its own, as ID~2 and so on",
  );
  losses.noteAll(
    "node",
    Array.from(lost, (node) => nodes[node]),
    "A spring or storage at an outfall has no counterpart, and is left out",
  );
  losses.noteAll("node", raised, "A spring's level below the floor has no counterpart, and is raised to it");
  return endNames;
}

/** SWMM has outfalls for given levels too. */
function isOutfall(boundary: Boundary): boolean {
  return boundary.action === "level" || (boundary.action === "outlet" && boundary.law.kind === "outfall");
}

function describeStage({ series }: Draft, boundary: Boundary, floor: number): Word[] {
  if (boundary.action !== "level") return ["FREE"];
  const { name, value, isDepth } = boundary;
  const datum = isDepth ? floor : 0;
  return isConstant(value)
    ? ["FIXED", datum + value.values[0]]
    : ["TIMESERIES", series.write(name, [[value, 1]], datum)];
}

function describeChamber({ inp, names }: Draft, name: string, { heights, areas }: ChamberWalls): Word[] {
  if (areas.every((area) => area === areas[0])) return ["FUNCTIONAL", 0, 0, areas[0]];
  // SWMM would carry on a curve's last slope.
  const points = [
    ...heights.map((height, k) => [height, areas[k]]),
    [heights[heights.length - 1] + SEALED, areas[areas.length - 1]],
  ];
  return ["TABULAR", inp.addCurve(names.curve.claim(name), "STORAGE", points)];
}

function describeSpring({ inp, names }: Draft, name: string, law: PowerLaw | Rating): Word[] {
  if (law.kind === "power") return ["FUNCTIONAL/DEPTH", law.coefficient, law.exponent];
  const points = Array.from(law.rises, (rise, k) => [rise, law.flows[k]]);
  // SWMM holds a curve's last flow, so its last slope is drawn out.
  const [[lowerRise, lowerFlow], [rise, flow]] = points.slice(-2);
  points.push([rise + SEALED, flow + (SEALED * (flow - lowerFlow)) / (rise - lowerRise)]);
  return ["TABULAR/DEPTH", inp.addCurve(names.curve.claim(name), "RATING", points)];
}
