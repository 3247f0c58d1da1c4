// Applies Newton's change to a node, adjusted where its storage or its outflow bends, so that the
// iteration cannot leap to and fro across a bend. Volumes come from the fluxes, so this makes no water.

import { FILM_FILL } from "../../../../physics/sections/section";
import { SPRING_ONSET, WITHDRAWAL_DEPTH } from "../../../../physics/thresholds";
import { brimOf } from "../equations/storage";
import { greater, lesser } from "../memory";
import { conduitOfEnd, ends } from "../network";
import { Node } from "../records";
import { outletThreshold } from "../shared";

/** Iterations before a node whose change keeps flipping sign is slowed down. */
export const FREE_ITERATIONS: i32 = 3;
/** A falling depth below this (m) becomes 0, rather than shrink for ever. */
const VANISHING_DEPTH: f64 = 1e-14;

/** The node's next depth, m. */
// @inline
export function limitedDepth(node: Node, change: f64, iteration: i32): f64 {
  const next = node.depth + change;
  // Most nodes stay full and move little.
  const isPlain = iteration < FREE_ITERATIONS && !node.hasOutlet && abs(change) <= 0.2 * node.crown;
  return isPlain && node.depth >= node.brim && next >= node.brim
    ? next
    : adjustedDepth(node, change, iteration);
}

function adjustedDepth(node: Node, change: f64, iteration: i32): f64 {
  const now = node.depth;
  const threshold = node.hasOutlet ? outletThreshold[node.index] : 0;
  let step = threshold > 0 ? stopAtSpring(now - threshold, change) : change;
  let isSlowed = false;
  if (iteration === FREE_ITERATIONS) {
    node.relaxation = 1;
    node.lastChange = <f32>Math.sign(step);
  } else if (iteration > FREE_ITERATIONS && step !== 0) {
    const hasFlipped = step * node.lastChange < 0;
    node.relaxation = <f32>(hasFlipped ? 0.5 * node.relaxation : lesser(1, 1.5 * node.relaxation));
    node.lastChange = <f32>Math.sign(step);
    step *= node.relaxation;
    isSlowed = node.relaxation < 0.2;
  }
  const top = node.crown;
  let next = now + step;
  if (step < 0) next = limitFall(node, iteration >= FREE_ITERATIONS ? stopUnderCrowns(node, next) : next);
  else if (now < top && top < Infinity) next = limitRise(node, next, isSlowed);
  return abs(next - now) > 0.2 * top ? stopAtLips(node, next) : next;
}

/** A spring's flow bends at its level as a conduit's does at the floor. */
function stopAtSpring(excess: f64, change: f64): f64 {
  if (excess > SPRING_ONSET) return greater(change, -0.9 * excess);
  return excess < 0 ? lesser(change, 2 * SPRING_ONSET - excess) : change;
}

/** A low conduit's surface appears at its own crown, which is a bend like that at the node's. */
function stopUnderCrowns(node: Node, wanted: f64): f64 {
  let next = wanted;
  for (let k = node.firstEnd; k < node.next.firstEnd; k++) {
    const conduit = conduitOfEnd(ends[k]);
    const height = conduit.section.height;
    const crown = conduit.offset(<bool>(ends[k] & 1)) + height;
    const brim = brimOf(conduit, <bool>(ends[k] & 1));
    if (node.depth >= crown) next = greater(next, (node.depth >= brim ? brim : crown) - 0.02 * height);
  }
  return next;
}

function lowestCrownAbove(node: Node): f64 {
  let lowest = node.crown;
  for (let k = node.firstEnd; k < node.next.firstEnd; k++) {
    const height = conduitOfEnd(ends[k]).section.height;
    if (height > node.depth) lowest = lesser(lowest, height);
  }
  return lowest;
}

function limitFall(node: Node, next: f64): f64 {
  const now = node.depth;
  const top = node.crown;
  if (node.brim > top && now >= node.brim && next < node.brim - 0.1 * top) return node.brim - 0.1 * top;
  if (now >= top && next < 0.98 * top && node.brim === top) return 0.98 * top;
  if (now > 0.6 * top && next < 0.4 * top) return 0.4 * top;
  const stop = greater(next, node.isPumped && now > WITHDRAWAL_DEPTH ? 0.5 * WITHDRAWAL_DEPTH : 0.1 * now);
  return stop < VANISHING_DEPTH ? 0 : stop;
}

/** Near the floor and near the crown the surface changes fast, so the node steps in volume. */
function limitRise(node: Node, next: f64, isSlowed: bool): f64 {
  const now = node.depth;
  const top = node.crown;
  const surface = node.surface + node.streamSurface;
  const added = node.surface * (next - now);
  if (now < 0.4 * top) {
    // The volume grows as the depth to the power 3/2.
    const base = greater(now, top * FILM_FILL);
    if (next <= 2 * now || next <= base) return lesser(next, 0.6 * top);
    const gain = (node.volume + surface * (next - now)) / (node.volume + surface * (base - now));
    return lesser(lesser(next, base * Math.cbrt(gain * gain)), 0.6 * top);
  }
  const room = node.capacity - node.poolVolume;
  if (now <= 0.6 * top || added <= 0.1 * room || node.planArea > 0 || node.brim > top || isSlowed)
    return lesser(next, 1.02 * top);
  if (lowestCrownAbove(node) < top) return lesser(next, 1.02 * top);
  // The room that is left shrinks as a power of the gap to the crown.
  const gap = top - now;
  const gapLeft = added < room ? gap * (1 - added / room) ** (room / (node.surface * gap)) : 0;
  return lesser(greater(next, top - gapLeft), 1.02 * top);
}

/** Flow over a higher floor starts at the lip and levels off one height above it. Stops in between. */
function stopAtLips(node: Node, wanted: f64): f64 {
  let next = wanted;
  for (let k = node.firstEnd; k < node.next.firstEnd; k++) {
    const conduit = conduitOfEnd(ends[k]);
    const lip = conduit.sill(<bool>(ends[k] & 1));
    const height = conduit.section.height;
    if (lip < 0.1 * node.crown) continue;
    const startsBelow = lesser(node.depth, next) < lip + 0.4 * height;
    if (startsBelow && greater(node.depth, next) > lip + 0.6 * height) next = lip + 0.5 * height;
  }
  return next;
}
