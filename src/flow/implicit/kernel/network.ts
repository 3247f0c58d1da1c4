// The records of the network, and how the caller fills them.

import { measured, Section } from "./equations/section";
import { List } from "./memory";
import { Conduit, Detail, Node, Pair } from "./records";
import { settings } from "./settings";

export let nodeCount: i32 = 0;
export let pairCount: i32 = 0;
export let nodes = changetype<Node>(0);
export let conduits = changetype<Conduit>(0);
export let sections = changetype<Section>(0);
export let pairs = changetype<Pair>(0);
/** The later node of each pair. */
export let laterNodes = changetype<List<Node>>(0);
/** For each two pairs of a node in turn, the pair that its elimination adds to. */
export let joinedPairs = changetype<List<Pair>>(0);
/** The conduit ends at each node: a conduit's address, plus 1 for its `to` end. */
export let ends = changetype<List<usize>>(0);
/** Room for a list of all nodes. */
export let waiting = changetype<List<Node>>(0);

/** A node with more pairs than this has no entries in `joinedPairs`, which would grow as their square. */
export const mostListedPairs: i32 = 32;
export const nodeBytes: usize = offsetof<Node>();
export const conduitBytes: usize = offsetof<Conduit>();
export const detailBytes: usize = offsetof<Detail>();
export const sectionBytes: usize = offsetof<Section>();
export const firstFreeByte: usize = __heap_base;

// @inline
export function nodeAt(index: i32): Node {
  return changetype<Node>(changetype<usize>(nodes) + <usize>index * nodeBytes);
}

// @inline
export function pairAt(index: i32): Pair {
  return changetype<Pair>(changetype<usize>(pairs) + index * offsetof<Pair>());
}

export function conduitAt(index: i32): Conduit {
  return changetype<Conduit>(changetype<usize>(conduits) + <usize>index * conduitBytes);
}

// @inline
export function conduitOfEnd(end: usize): Conduit {
  return changetype<Conduit>(end & ~1);
}

function sectionAt(index: i32): Section {
  return changetype<Section>(changetype<usize>(sections) + <usize>index * sectionBytes);
}

export function setPhysics(
  gravity: f64,
  viscosity: f64,
  isChurchillAtEveryDepth: bool,
  isSolvedOutside: bool,
): void {
  settings.gravity = gravity;
  settings.viscosity = viscosity;
  settings.isChurchillAtEveryDepth = isChurchillAtEveryDepth;
  settings.isSolvedOutside = isSolvedOutside;
}

export function setFullSection(index: i32, height: f64, area: f64, conveyance: f64, slotWidth: f64): void {
  const section = sectionAt(index);
  section.height = height;
  section.fullArea = area;
  section.fullConveyance = conveyance;
  section.slotWidth = slotWidth;
}

export function setTable(index: i32, table: i32, top: f64, areaScale: f64, conveyanceScale: f64): void {
  const section = sectionAt(index);
  section.table = table;
  section.perTop = 1 / top;
  section.areaScale = areaScale;
  section.conveyanceScale = conveyanceScale;
}

export function setWalls(index: i32, walls: i32, basePerimeter: f64): void {
  sectionAt(index).walls = walls;
  sectionAt(index).basePerimeter = basePerimeter;
}

export function setFriction(index: i32, manning: f64, roughness: f64, place: f64, fullRadius: f64): void {
  const section = sectionAt(index);
  section.manning = manning;
  section.roughness = roughness;
  section.place = place;
  section.fullDrag = (manning * manning) / (fullRadius * Math.cbrt(fullRadius));
  section.reynoldsPerSpeed = (4 * fullRadius) / settings.viscosity;
  // Churchill's loss bends most in the transition, where the factor climbs to about 0.05.
  section.fullCurvature =
    place < 0 ? section.fullDrag : 4 * max(section.fullDrag, 0.05 / (8 * settings.gravity * fullRadius));
  const roughFactor = 8 * settings.gravity * fullRadius * section.fullDrag;
  section.speedPerTableValue = 1 / (roughFactor * section.reynoldsPerSpeed);
}

/** The node after the last one is set too, to end the last one's lists. */
export function setLists(index: i32, firstConduit: i32, firstPair: i32, firstEnd: i32): void {
  const node = nodeAt(index);
  node.index = index;
  node.firstConduit = conduitAt(firstConduit);
  node.firstPair = firstPair;
  node.firstEnd = firstEnd;
}

export function setConduit(index: i32, from: i32, to: i32, pair: i32, section: i32, length: f64): void {
  const conduit = conduitAt(index);
  conduit.index = index;
  conduit.from = nodeAt(from);
  conduit.to = nodeAt(to);
  conduit.pair = pairAt(pair);
  conduit.section = sectionAt(section);
  conduit.length = length;
  conduit.rise = conduit.to.floor - conduit.from.floor;
}

export function setNode(index: i32, floor: f64, crown: f64, planArea: f64): void {
  const node = nodeAt(index);
  node.floor = node.head = floor;
  node.crown = crown;
  node.planArea = planArea;
}

/** Call last, with the lists holding indices as the caller has them. Leaves every node dry. */
export function link(): void {
  for (let k = 0; k < pairCount; k++) laterNodes[k] = nodeAt(changetype<i32>(laterNodes[k]));
  for (let k = 0; k < nodeAt(nodeCount).firstEnd; k++) {
    ends[k] = changetype<usize>(conduitAt(<i32>(ends[k] >> 1))) + (ends[k] & 1);
  }
  for (let index = 0; index < nodeCount; index++) {
    const node = nodeAt(index);
    node.depth = node.crown < Infinity ? node.crown : 0;
    measureNode(node);
    node.capacity = node.volume;
    node.depth = 0;
    measureNode(node);
  }
  if (!settings.isSolvedOutside) listJoinedPairs();
}

function listJoinedPairs(): void {
  for (let index = 0, count = 0; index < nodeCount; index++) {
    const node = nodeAt(index);
    node.firstJoined = count;
    if (node.next.firstPair - node.firstPair > mostListedPairs) continue;
    for (let k = node.firstPair; k < node.next.firstPair; k++) {
      // The neighbour's own list holds all of this node's later ones, in the same order.
      let at = laterNodes[k].firstPair;
      for (let other = k + 1; other < node.next.firstPair; other++) {
        while (laterNodes[at] !== laterNodes[other]) at++;
        joinedPairs[count++] = pairAt(at);
      }
    }
  }
}

/** Notes the section last measured as one end of a conduit. */
// @inline
export function keepEnd(detail: Detail, isTo: bool): void {
  if (isTo) {
    detail.toArea = measured.area;
    detail.toWidth = measured.width;
  } else {
    detail.fromArea = measured.area;
    detail.fromWidth = measured.width;
  }
}

/** Works out the volume, the surface and the ends of resolved conduits from the node's depth. */
export function measureNode(node: Node): void {
  const depth = node.depth;
  let intercept: f64 = 0;
  let linear = node.planArea;
  let free: f64 = 0;
  for (let k = node.firstEnd, last = node.next.firstEnd; k < last; k++) {
    const conduit = conduitOfEnd(ends[k]);
    const section = conduit.section;
    const half = 0.5 * conduit.length;
    section.measureArea(depth);
    if (conduit.resolved > 0) keepEnd(conduit.detail, <bool>(ends[k] & 1));
    intercept += half * measured.area;
    free += half * measured.width;
    if (depth < section.height) continue;
    intercept -= half * section.slotWidth * section.height;
    linear += half * section.slotWidth;
  }
  node.fullIntercept = intercept;
  node.surface = linear + free;
  node.volume = intercept + linear * depth;
}
