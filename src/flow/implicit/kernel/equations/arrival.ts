// What reaches a node, summed over its conduits and boundaries.

import { greater, lesser } from "../memory";
import { conduitOfEnd, ends } from "../network";
import { Conduit, Node } from "../records";
import { settings } from "../settings";
import * as shared from "../shared";
import { POOL_SHARE, SHARP_TURN } from "../tuning";

@unmanaged
class Arrival {
  /** By conduits, m³/s; and that times its speed, m⁴/s², in all, on the level and upwards. */
  flow: f64;
  momentum: f64;
  levelMomentum: f64;
  upwardMomentum: f64;
  /** The greater of all that comes and all that leaves by conduits, m³/s. */
  throughFlow: f64;
  /** Of all that comes, the share from boundaries. */
  boundaryShare: f64;
  /** The part of that which moves at the node's own speed: seepage does, and a stream unless it joins a greater one. */
  movingShare: f64;
  /** How much more passes the node itself than the middle of a conduit that leaves it, m³/s. */
  excess: f64;
  /** The speed that the leaving water would have in the sections that it came by, m/s; 0 without any. */
  sectionSpeed: f64;
  /** The mean taper of those, m. */
  taper: f64;
  /** The cross-section that its chamber gives the flow, m². */
  chamberSection: f64;
  /** 1 under a free surface, and 0 once the pressure would hold any jet in its bend. */
  openness: f64;
  isSetByChamber: bool;

  /** Under a free surface, water that turns upwards keeps only its speed along the new slope, m/s. */
  @inline
  speedInto(conduit: Conduit, isTo: bool): f64 {
    if (this.flow === 0) return 0;
    const sine = <f64>(isTo ? -conduit.sine : conduit.sine);
    const turn = sine * this.levelMomentum - <f64>conduit.cosine * this.upwardMomentum;
    if (this.openness === 0 || turn <= 0) return this.momentum / this.flow;
    const along = greater(0, <f64>conduit.cosine * this.levelMomentum + sine * this.upwardMomentum);
    const sharpness = along > 0 ? lesser(1, turn / (SHARP_TURN * this.momentum)) : 1;
    return (this.momentum - this.openness * sharpness * greater(0, this.momentum - along)) / this.flow;
  }
}
export const arrival = changetype<Arrival>(memory.data(112));

/** From a node into a conduit's end, m³/s. */
// @inline
export function outwardFlow(end: usize): f64 {
  const discharge = conduitOfEnd(end).discharge;
  return end & 1 ? -discharge : discharge;
}

// @inline
export function measureArrival(node: Node): void {
  let arriving: f64 = 0;
  let leaving: f64 = 0;
  let momentum: f64 = 0;
  let level: f64 = 0;
  let upward: f64 = 0;
  let sectionMomentum: f64 = 0;
  let taper: f64 = 0;
  let wetEnds: f64 = 0;
  for (let k = node.firstEnd, last = node.next.firstEnd; k < last; k++) {
    const conduit = conduitOfEnd(ends[k]);
    const isTo = <bool>(ends[k] & 1);
    const flow = -outwardFlow(ends[k]);
    if (node.depth > conduit.offset(isTo)) wetEnds++;
    if (flow <= 0) {
      leaving -= flow;
      continue;
    }
    const carried = flow * keptSpeed(conduit, isTo, flow);
    conduit.section.measureArea(node.depth);
    arriving += flow;
    momentum += carried;
    level += carried * <f64>conduit.cosine;
    upward += carried * <f64>(isTo ? conduit.sine : -conduit.sine);
    sectionMomentum += (flow * flow) / conduit.section.area;
    taper += flow * <f64>conduit.taper;
  }

  let entering: f64 = 0;
  let poured: f64 = 0;
  let gain = arriving - leaving;
  if (node.isOpen) {
    const index = node.index;
    poured = shared.supply[index];
    entering = poured + greater(0, shared.exchange[index]);
    gain +=
      shared.supply[index] +
      shared.exchange[index] -
      shared.outlet[index] -
      shared.withdrawalShare[index] * shared.demand[index];
    if (node.isHeld) entering += greater(1e-300, -gain);
  }
  const planArea = node.planArea + (changetype<usize>(node.chamber) ? node.chamber.area : 0);
  const breadth = planArea > 0 ? sqrt(planArea) : 0;
  const chamberSection = breadth * lesser(breadth, node.depth);
  const perArriving = arriving > 1e-100 ? 1 / arriving : 0;
  const sectionSpeed = sectionMomentum * perArriving * perArriving * leaving;
  const isSetByChamber =
    chamberSection > 0 && (sectionSpeed === 0 || leaving < sectionSpeed * chamberSection);

  arrival.flow = arriving;
  // What a node gives from its own store starts from rest. In a smooth wave that share is small, and left out.
  const drawn = node.isHeld || gain >= 0 ? 0 : lesser(1, -gain / (leaving + 1e-300));
  const kept = 1 - drawn * lesser(1, drawn / POOL_SHARE);
  arrival.momentum = kept * momentum;
  arrival.levelMomentum = kept * level;
  arrival.upwardMomentum = kept * upward;
  arrival.throughFlow = greater(leaving, arriving + entering);
  arrival.boundaryShare = entering > 0 ? entering / (entering + arriving) : 0;
  arrival.movingShare =
    entering > 0 ? (entering - poured * (1 - arrival.boundaryShare)) / (entering + arriving) : 0;
  arrival.excess = node.isHeld || planArea > 0 || wetEnds === 0 ? 0 : gain / wetEnds;
  arrival.sectionSpeed = isSetByChamber ? leaving / chamberSection : sectionSpeed;
  arrival.taper = isSetByChamber ? 0 : taper * perArriving;
  arrival.chamberSection = chamberSection;
  arrival.isSetByChamber = isSetByChamber;
  const speed = momentum * perArriving;
  const surcharge = node.depth - node.crown;
  arrival.openness =
    surcharge > 0 ? greater(0, 1 - surcharge / (node.crown + (speed * speed) / settings.gravity)) : 1;
}

/** The exit speed, less what a jet loses as it falls from a hanging end or plunges into a pool, m/s. */
// @inline
function keptSpeed(conduit: Conduit, isTo: bool, flow: f64): f64 {
  const isPlain =
    conduit.offset(isTo) === 0 && !(isFall(conduit, isTo) && conduit.area < conduit.section.fullArea);
  if (isPlain && conduit.contraction === 0) return conduit.exitSpeed;
  return plungeSpeed(conduit, isTo, flow);
}

/** It drops to this end by more than its water is deep. */
// @inline
function isFall(conduit: Conduit, isTo: bool): bool {
  return (isTo ? -conduit.rise : conduit.rise) > lesser(conduit.depthAt(!isTo), conduit.section.height);
}

function plungeSpeed(conduit: Conduit, isTo: bool, flow: f64): f64 {
  const section = conduit.section;
  const speed = conduit.exitSpeed;
  const poolForce = section.momentAt(conduit.depthAt(isTo));
  const poolArea = section.area;
  if (poolArea * speed <= flow) return conduit.offset(isTo) > 0 ? (speed * speed * poolArea) / flow : speed;
  if (!isFall(conduit, isTo)) return speed;
  // The jump moves up into the conduit once the pool pushes harder than the jet.
  const poolSpeed = flow / poolArea;
  const share = 1 - conduit.contraction;
  const jetForce = share * share * section.momentAt(greater(0, conduit.depthAt(!isTo)));
  const force =
    (poolForce + (flow * poolSpeed) / settings.gravity) / (jetForce + (flow * speed) / settings.gravity);
  return speed + greater(0, lesser(1, force - 1)) * (poolSpeed - speed);
}
