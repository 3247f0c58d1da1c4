import type { Dataset, Site } from "../../dataset.js";
import { nameOf, nodesOf } from "../places.js";
import { endsOf } from "../shortest-path.js";
import type { Choices } from "../state.js";
import type { Geometry } from "./geometry.js";
import { Labels } from "./labels.js";
import { ACCENT, INK, MUTED, type Pen, type Point } from "./pen.js";
import type { Viewpoint } from "./viewpoint.js";

/** With more of a boundary's nodes in view than this, they share its name for a label. */
const MOST_LABELLED = 12;
/** With more than this, their marks are small. */
const MOST_LARGE = 30;
/** More than this would hide the cave, as when every node has an inflow. */
const MOST_MARKED = 600;
/** With no more nodes in view than this, each is shown with its id. */
const MOST_NUMBERED = 90;
/** But not while the usual conduit is shorter than this, px. */
const NUMBERED_SPACING = 22;
const LABEL_COLOURS = { inlet: "#9c3a00", outlet: "#0a4a94", storage: "#0b6a68", observed: INK };

export function drawSymbol(pen: Pen, kind: Site["kind"], { x, y }: Point, radius: number): void {
  const corners = (...offsets: number[][]): Point[] =>
    offsets.map(([right, down]) => ({ x: x + radius * right, y: y + radius * down }));
  if (kind === "inlet") pen.polygon(corners([-1, -0.85], [1, -0.85], [0, 0.95]), "#ff8a2b", "#5e2400");
  else if (kind === "storage") pen.polygon(corners([-1, 0], [0, -1], [1, 0], [0, 1]), "#5fd6cf", "#07403f");
  else if (kind === "observed")
    pen.rectangle(corners([-0.7, -0.7])[0], 1.4 * radius, 1.4 * radius, "#fff", INK);
  else {
    pen.circle({ x, y }, radius, "#fff", "#0a4a94", 1.5);
    pen.circle({ x, y }, 0.62 * radius, "#1479e0");
  }
}

function pointOf({ screen }: Viewpoint, node: number): Point {
  return { x: screen[3 * node], y: screen[3 * node + 1] };
}

/** Behind the cave: the way that the profile takes, and the selected conduit. */
export function drawHighlights(pen: Pen, viewpoint: Viewpoint, { network }: Dataset, choices: Choices): void {
  const { path, selection } = choices;
  const along = (nodes: readonly number[]): Point[] => nodes.map((node) => pointOf(viewpoint, node));
  if (path) pen.line(along(path.nodes), "#f9c4e4", 11);
  if (selection?.location !== "edge") return;
  const width = Math.min(network.width[selection.row], network.length[selection.row]) * viewpoint.camera.zoom;
  pen.line(along(nodesOf(network, selection)), ACCENT, Math.max(6, width) + 6);
}

interface Label {
  readonly node: number;
  readonly text: string;
  /** Of the mark, px. */
  readonly radius: number;
  readonly colour: string;
  readonly isBold?: boolean;
}

/** In front of the cave: the inlets and springs, the selection, and as many names as have room. */
export function drawMarks(
  pen: Pen,
  viewpoint: Viewpoint,
  geometry: Geometry,
  { network, sites }: Dataset,
  choices: Choices,
): void {
  const { path, selection, showsLabels } = choices;
  const isRoomy = geometry.usualLength * viewpoint.camera.zoom >= NUMBERED_SPACING;
  const plain = isRoomy ? fewInView(viewpoint, network.x.length) : [];
  for (const node of plain) pen.circle(pointOf(viewpoint, node), 2.5, "#fff", INK);
  const ofSites = drawSites(pen, viewpoint, sites, network.nodeIds);
  if (selection?.location === "node")
    pen.circle(pointOf(viewpoint, selection.row), 9.5, "#0000", ACCENT, 2.5);

  const chosen = (node: number, text: string): Label => ({
    node,
    text,
    radius: 9,
    colour: ACCENT,
    isBold: true,
  });
  const ends = path ? endsOf(path) : [];
  const numbers = plain.map((node) => ({ node, text: network.nodeIds[node], radius: 3, colour: MUTED }));
  // The first label of a node wins, and the earlier ones get the better places.
  const wanted: Label[] = [
    ...ends.map((node, end) => chosen(node, `${"AB"[end]}: ${network.nodeIds[node]}`)),
    ...(selection ? [chosen(nodesOf(network, selection)[0], nameOf(network, selection))] : []),
    ...(showsLabels ? [...ofSites.reverse(), ...numbers] : []),
  ];
  const labels = new Labels(pen, viewpoint, network);
  const done = new Set<number>();
  for (const { node, radius } of wanted) labels.reserve(pointOf(viewpoint, node), radius);
  for (const { node, text, radius, colour, isBold } of wanted) {
    if (!text || done.has(node)) continue;
    done.add(node);
    labels.add(
      text,
      pointOf(viewpoint, node),
      radius,
      { colour, isBold, size: isBold ? 14 : 12 },
      colour === ACCENT,
    );
  }
}

/** Draws the small groups last, on top. Returns a label for each mark, which may be empty. */
function drawSites(pen: Pen, viewpoint: Viewpoint, sites: readonly Site[], ids: readonly string[]): Label[] {
  return sites
    .toSorted((one, other) => other.nodes.length - one.nodes.length)
    .flatMap(({ name, kind, nodes }) => {
      const seen = nodes.filter((node) => viewpoint.isInView(node));
      if (seen.length > MOST_MARKED) return [];
      const points = seen.map((node) => pointOf(viewpoint, node));
      const isFew = seen.length <= MOST_LABELLED;
      const radius = Math.max(seen.length, sites.length) <= MOST_LARGE ? (kind === "outlet" ? 7 : 6) : 4;
      const isNamed = kind !== "observed" && (nodes.length === 1 || !isFew || isCrowded(points));
      const highest = points.reduce((best, { y }, k) => (y < points[best].y ? k : best), 0);
      return seen.map((node, k) => {
        drawSymbol(pen, kind, points[k], radius);
        const text = isNamed ? (k === highest ? name : "") : isFew ? ids[node] : "";
        return { node, text, radius, colour: LABEL_COLOURS[kind], isBold: isNamed };
      });
    });
}

/** So many marks touch that ids beside them would be guesswork; the group then gets its name instead. */
function isCrowded(points: readonly Point[]): boolean {
  const touches = (one: Point): boolean =>
    points.some((other) => other !== one && Math.hypot(one.x - other.x, one.y - other.y) < 14);
  return points.filter(touches).length > points.length / 2;
}

/** The nodes in view, or none if they are too many to show one by one. */
function fewInView(viewpoint: Viewpoint, nodeCount: number): number[] {
  const seen: number[] = [];
  for (let node = 0; node < nodeCount; node++) {
    if (viewpoint.isInView(node) && seen.push(node) > MOST_NUMBERED) return [];
  }
  return seen;
}
