// How the caller fills the records.

import { Chamber } from "../../../physics/sections/chamber";
import { PASSAGE } from "../../../physics/structures";
import { DRY_DEPTH } from "../../../physics/thresholds";
import { measureBrim, measurePool } from "./equations/storage";
import { Doubles, greater, lesser } from "./memory";
import {
  conduitAt,
  ends,
  laterNodes,
  listJoinedPairs,
  nodeAt,
  nodeCount,
  pairAt,
  pairCount,
} from "./network";
import { Fitting, Node, Passage } from "./records";
import { settings } from "./settings";
import { sectionTables } from "./shared";
import { END_RISE } from "./tuning";

export let sections: usize = 0;
/** The first stays empty, for the plain conduits. */
export let fittings: usize = 0;
export const sectionBytes: usize = offsetof<Passage>();
export const fittingBytes: usize = offsetof<Fitting>();
export const chamberBytes: usize = offsetof<Chamber>();

function sectionAt(index: i32): Passage {
  return changetype<Passage>(sections + <usize>index * sectionBytes);
}

function fittingAt(index: i32): Fitting {
  return changetype<Fitting>(fittings + <usize>index * fittingBytes);
}

export function setPhysics(
  gravity: f64,
  viscosity: f64,
  hasConvection: bool,
  isChurchillAtEveryDepth: bool,
  isSolvedOutside: bool,
): void {
  settings.gravity = gravity;
  settings.headPerSpeedSquared = 0.5 / gravity;
  settings.viscosity = viscosity;
  settings.hasConvection = hasConvection;
  settings.isChurchillAtEveryDepth = isChurchillAtEveryDepth;
  settings.isSolvedOutside = isSolvedOutside;
}

export function setFullSection(
  index: i32,
  height: f64,
  width: f64,
  area: f64,
  conveyance: f64,
  slotWidth: f64,
): void {
  const section = sectionAt(index);
  section.height = height;
  section.endRise = END_RISE * (height < Infinity ? height : width);
  section.fullArea = area;
  section.fullConveyance = conveyance;
  section.slotWidth = slotWidth;
}

export function setTable(index: i32, table: i32, perTop: f64, areaScale: f64, conveyanceScale: f64): void {
  const section = sectionAt(index);
  section.tables = sectionTables;
  section.table = table;
  section.perTop = perTop;
  section.areaScale = areaScale;
  section.conveyanceScale = conveyanceScale;
}

export function setWalls(index: i32, walls: f64, basePerimeter: f64): void {
  sectionAt(index).walls = walls;
  sectionAt(index).basePerimeter = basePerimeter;
}

export function setFriction(index: i32, manning: f64, roughness: f64, curve: f64, fullRadius: f64): void {
  const section = sectionAt(index);
  section.manning = manning;
  section.roughness = roughness;
  section.curve = curve;
  section.fullDrag = (manning * manning) / (fullRadius * Math.cbrt(fullRadius));
  section.reynoldsPerSpeed = (4 * fullRadius) / settings.viscosity;
  // Churchill's loss bends most in the transition, where the factor climbs to about 0.05.
  section.fullCurvature =
    curve < 0 ? section.fullDrag : 4 * max(section.fullDrag, 0.05 / (8 * settings.gravity * fullRadius));
  const roughFactor = 8 * settings.gravity * fullRadius * section.fullDrag;
  section.speedPerTableValue = 1 / (roughFactor * section.reynoldsPerSpeed);
}

export function setFitting(
  index: i32,
  loss: f64,
  fromOffset: f64,
  toOffset: f64,
  law: i32,
  coefficient: f64,
  onlyWay: i32,
): void {
  const fitting = fittingAt(index);
  fitting.loss = loss;
  fitting.fromOffset = fromOffset;
  fitting.toOffset = toOffset;
  fitting.law = law;
  fitting.coefficient = coefficient;
  fitting.onlyWay = onlyWay;
}

/** The node after the last one is set too, to end the last one's lists. */
export function setLists(index: i32, firstConduit: i32, firstPair: i32, firstEnd: i32): void {
  const node = nodeAt(index);
  node.index = index;
  node.firstConduit = conduitAt(firstConduit);
  node.firstPair = firstPair;
  node.firstEnd = firstEnd;
}

export function setNode(index: i32, floor: f64, crown: f64, planArea: f64): void {
  const node = nodeAt(index);
  node.floor = node.head = floor;
  node.crown = crown;
  node.planArea = planArea;
}

export function setChamber(index: i32, chamber: Chamber, rows: Doubles, last: i32): void {
  chamber.rows = rows;
  chamber.last = last;
  nodeAt(index).chamber = chamber;
}

/** Its nodes, its section and its fitting must be set. */
export function setConduit(
  index: i32,
  from: i32,
  to: i32,
  pair: i32,
  section: i32,
  fitting: i32,
  length: f64,
  taper: f64,
): void {
  const conduit = conduitAt(index);
  conduit.index = index;
  conduit.from = nodeAt(from);
  conduit.to = nodeAt(to);
  conduit.pair = pairAt(pair);
  conduit.section = sectionAt(section);
  conduit.fitting = fittingAt(fitting);
  const isPassage = conduit.fitting.law === PASSAGE;
  const rise = conduit.to.floor + conduit.offset(true) - (conduit.from.floor + conduit.offset(false));
  const sine = greater(-1, lesser(1, rise / length));
  conduit.length = isPassage ? length : 0;
  conduit.taper = <f32>taper;
  conduit.rise = rise;
  conduit.sine = <f32>sine;
  conduit.cosine = <f32>sqrt(1 - sine * sine);
  conduit.fromSill = DRY_DEPTH + conduit.offset(false) + greater(0, rise);
  conduit.toSill = DRY_DEPTH + conduit.offset(true) + greater(0, -rise);
  conduit.isPlain = isPassage && from !== to && conduit.fitting.onlyWay === 0;
  conduit.isSteep = isPassage && from !== to && abs(rise) > 2 * conduit.section.endRise;
}

/** Call last, with the lists holding indices as the caller has them. Leaves every node dry. */
export function link(): void {
  for (let k = 0; k < pairCount; k++) laterNodes[k] = nodeAt(changetype<i32>(laterNodes[k]));
  for (let k = 0; k < nodeAt(nodeCount).firstEnd; k++) {
    ends[k] = changetype<usize>(conduitAt(<i32>(ends[k] >> 1))) + (ends[k] & 1);
  }
  for (let index = 0; index < nodeCount; index++) measureLimits(nodeAt(index));
  if (!settings.isSolvedOutside) listJoinedPairs();
}

function measureLimits(node: Node): void {
  measureBrim(node);
  node.depth = node.brim < Infinity ? node.brim : 0;
  measurePool(node);
  node.capacity = node.poolVolume;
  node.depth = 0;
  measurePool(node);
}
