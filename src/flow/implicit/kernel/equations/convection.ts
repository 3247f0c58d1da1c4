// The convective head of each conduit: what it takes to bring the water from the speed at which it arrives
// to the speed at which it leaves (Stelling and Duinmeijer, 2003).
//
// - Speeding up keeps energy: (after² − before²)/2g.
// - Slowing down keeps momentum: Q·(after − before)/(g·A). This gives the hydraulic jump, the bore, and
//   Borda and Carnot's loss at an expansion.
// - A contraction loses ½·(1 − A₂/A₁)·v²/2g.
//
// The head is worked out from known speeds, and handed to momentum.ts as a drag, an inertia and a drive.

import { DRY_DEPTH } from "../../../../physics/thresholds";
import { greater, lesser } from "../memory";
import { conduitOfEnd, ends } from "../network";
import { Conduit, Node } from "../records";
import { settings } from "../settings";
import * as shared from "../shared";
import {
  BORE_ALLOWANCE,
  CLINGING_FROUDE_SQUARED,
  CRITICAL_SLACK,
  HOLDING_FROUDE_SQUARED,
  POOL_SHARE,
  STILL_SPEED,
} from "../tuning";
import { arrival, measureArrival, outwardFlow } from "./arrival";
import { isDeepAtBothEnds } from "./full-flow";

/** Adds convection to the conduits that take water from a node. Every conduit's face must be measured. */
export function convectFrom(node: Node): void {
  if (isFloodedPassage(node)) return;
  measureArrival(node);
  for (let k = node.firstEnd, last = node.next.firstEnd; k < last; k++) {
    const conduit = conduitOfEnd(ends[k]);
    const isTo = <bool>(ends[k] & 1);
    if (conduit.length === 0 || node.depth <= conduit.sill(isTo)) continue;
    const speed = isTo ? -conduit.velocity : conduit.velocity;
    if (speed > -STILL_SPEED) convect(conduit, isTo, node, speed > STILL_SPEED ? speed : 0);
    else if (outwardFlow(ends[k]) + arrival.excess > 0) oppose(conduit, isTo, outwardFlow(ends[k]));
  }
}

/** Most nodes of a flooded cave only pass the water on in the same section, or end a passage. */
// @inline
function isFloodedPassage(node: Node): bool {
  const count = node.next.firstEnd - node.firstEnd;
  if (<u32>(count - 1) > 1 || node.planArea > 0 || node.brim === Infinity || hasBoundaryFlow(node))
    return false;
  const first = conduitOfEnd(ends[node.firstEnd]);
  const last = conduitOfEnd(ends[node.firstEnd + count - 1]);
  const isAlike = first.section.fullArea === last.section.fullArea && first.isPlain && last.isPlain;
  return isAlike && isDeepAtBothEnds(first) && isDeepAtBothEnds(last);
}

// @inline
function hasBoundaryFlow(node: Node): bool {
  if (!node.isOpen) return false;
  const index = node.index;
  return (
    node.isHeld ||
    shared.supply[index] + shared.demand[index] + shared.outlet[index] + abs(shared.exchange[index]) > 0
  );
}

function convect(conduit: Conduit, isTo: bool, node: Node, speed: f64): void {
  const section = conduit.section;
  const perGravity = 2 * settings.headPerSpeedSquared;
  const flow = speed > 0 ? abs(conduit.discharge) : 0;
  const isDrowned = isDeepAtBothEnds(conduit);
  const meanArea = isDrowned ? section.fullArea : meanAreaOf(conduit);
  section.measureArea(node.depth);
  const entryArea = section.area;
  const waveSpeedSquared = (settings.gravity * entryArea) / section.width;
  const nodeArea = greater(entryArea, arrival.chamberSection);
  const faceShare = conduit.area / nodeArea;

  // The water arrives at one speed (m/s), and before a sill or in a chamber slows to that of the pool.
  const isPool = conduit.sill(isTo) > 2 * DRY_DEPTH || nodeArea > entryArea;
  const nodeSpeed = isPool ? flow / nodeArea : speed * faceShare;
  const fedShare = 1 - arrival.boundaryShare;
  const arriving = fedShare * arrival.speedInto(conduit, isTo) + arrival.movingShare * nodeSpeed;
  const shielded = greater(0, 1 - faceShare);
  const poolSpeed = greater(arriving, speed) * (1 - shielded * lesser(1, shielded / POOL_SHARE));
  const approach = lesser(arriving, poolSpeed);

  // Q/(g·A) at the node, s. Only a bore that stores water may gain more head by it than energy would give.
  const nodeFlow = greater(0, flow + arrival.excess);
  const byEnergy = 0.5 * (arriving + speed) + (BORE_ALLOWANCE * greater(0, arrival.excess)) / meanArea;
  const carrying = lesser(nodeFlow / meanArea, byEnergy) * perGravity;
  const poolCarrying = lesser(carrying, (nodeFlow * perGravity) / greater(meanArea, arrival.chamberSection));

  let head = headToChange(arriving, approach, poolCarrying) + headToChange(approach, speed, carrying);
  if (speed > 0) {
    head += headToChange(speed, conduit.exitSpeed, (flow * perGravity) / meanArea);
    head += sectionChangeHead(conduit, flow / entryArea, entryArea, speed, arriving, waveSpeedSquared);
  }

  // Holding the arriving speed over a long step would act as inertia. So as far as that speed follows
  // this conduit's, their ratio is held instead. In supercritical flow it does not follow.
  const byOthers = 1 - flow / (arrival.throughFlow + 1e-300);
  const bySpeed = 1 - HOLDING_FROUDE_SQUARED / ((speed * speed) / waveSpeedSquared + 1e-300);
  const held = fedShare * greater(byOthers, (1 - conduit.cancelled) * bySpeed);
  addHead(conduit, isTo, head, held, approach, speed, carrying);
  if (bySpeed > 0 && settings.weight < 1 && !settings.isFine)
    anticipate(conduit, node, held * speed * perGravity);

  const drop = node.head - (isTo ? conduit.from : conduit.to).head;
  if (isDrowned || (speed === 0 && drop < 0)) return;
  const undiluted = approach / (fedShare + arrival.movingShare);
  const recovered = ((arriving - approach) * nodeFlow * perGravity) / nodeArea;
  // Near Froude 1 the equation itself finds the critical point, and the limit must not get in its way.
  const slack =
    CRITICAL_SLACK * greater(0, lesser(node.depth - conduit.sill(isTo), section.height) - abs(drop));
  conduit.approachHead = undiluted * undiluted * settings.headPerSpeedSquared + recovered + slack;
}

/** As terms that come to `head` (m) at the present speed, and keep the `held` share of the approach speed. */
// @inline
function addHead(
  conduit: Conduit,
  isTo: bool,
  head: f64,
  held: f64,
  approach: f64,
  speed: f64,
  carrying: f64,
): void {
  let drive = greater(0, -head);
  let dragHead = greater(0, head);
  if (approach > speed) {
    conduit.localInertia += held * carrying;
    drive += held * carrying * speed;
  } else {
    const heldHead = held * approach * approach * settings.headPerSpeedSquared;
    drive += heldHead;
    dragHead += heldHead;
  }
  if (speed > 0) conduit.localDrag += dragHead / (speed * speed);
  conduit.carriedDrive += isTo ? -drive : drive;
}

/** A held speed acts as this `inertia` (s). Where friction is much stronger, the last step's trend makes up for it. */
function anticipate(conduit: Conduit, node: Node, inertia: f64): void {
  const section = conduit.section;
  section.measure(node.depth);
  const resistance = (section.manning * section.area) / section.conveyance;
  const friction = 2 * conduit.length * resistance * resistance * abs(conduit.velocity);
  // Beyond a third of the whole, the trend would feed itself.
  const trust = greater(0, 1 - (3 * inertia) / (inertia + friction));
  conduit.carriedDrive += trust * inertia * settings.duration * shared.velocityRate[conduit.index];
}

/** m. `carrying` is Q/(g·A), s. */
// @inline
function headToChange(before: f64, after: f64, carrying: f64): f64 {
  return (after - before) * (after > before ? (after + before) * settings.headPerSpeedSquared : carrying);
}

// @inline
function meanAreaOf(conduit: Conduit): f64 {
  const section = conduit.section;
  section.measureArea(conduit.depthAt(false));
  const fromArea = section.area;
  section.measureArea(conduit.depthAt(true));
  return 0.5 * (fromArea + section.area);
}

/**
 * The loss at a contraction, or what a gradual expansion loses less than an abrupt one, m. The factors for
 * a cone of half-angle α are those of Crane's Technical Paper 410.
 */
function sectionChangeHead(
  conduit: Conduit,
  entrySpeed: f64,
  entryArea: f64,
  speed: f64,
  arriving: f64,
  waveSpeedSquared: f64,
): f64 {
  const areaRatio = entrySpeed > 0 ? arrival.sectionSpeed / entrySpeed : 1;
  if (arrival.sectionSpeed === 0 || abs(areaRatio - 1) < 1e-12) return 0;
  const taper = arrival.taper + <f64>conduit.taper;
  const step = sqrt(entryArea / Math.PI) * abs(1 - 1 / sqrt(areaRatio));
  const sine = taper > 0 ? step / sqrt(step * step + taper * taper) : 1;
  const share = (arrival.isSetByChamber ? 1 : 1 - arrival.boundaryShare) * settings.headPerSpeedSquared;
  if (areaRatio < 1)
    return share * lesser(1.6 * sine, sqrt(sine)) * 0.5 * (1 - areaRatio) * entrySpeed * entrySpeed;
  const slowing = greater(0, lesser(arriving - speed, arriving * (1 - 1 / areaRatio)));
  // Fast flow under a free surface leaves the walls however gently they part.
  return (
    -share *
    greater(0, 1 - (arriving * arriving) / (CLINGING_FROUDE_SQUARED * waveSpeedSquared)) *
    greater(0, 1 - 2.6 * sine) *
    slowing *
    slowing
  );
}

/** Water that piles up at a node pushes back a weaker flow towards it. `flow` is negative, m³/s. */
function oppose(conduit: Conduit, isTo: bool, flow: f64): void {
  const others = arrival.flow + flow;
  if (others <= 0) return;
  const carrying = (flow + arrival.excess) / (settings.gravity * meanAreaOf(conduit));
  const drive = carrying * greater(0, arrival.momentum / arrival.flow);
  conduit.localInertia += carrying;
  conduit.carriedDrive += isTo ? -drive : drive;
}
