// The momentum equation of a conduit, as heads (m), with v its velocity at the end of the step:
//
//     (L/g)·dv/dt  +  convection  +  loss·v|v|/2g  +  L·Sf  =  head[from] − head[to]
//      inertia        see convection.ts    local       friction      pressure and gravity
//
// Whatever comes from other conduits is fixed before the step is solved. That leaves
//
//     inertia·v + drag·v|v| = drive
//
// which gives the flow in closed form, with its derivatives by the two levels. Over a lip it is then held
// to critical flow, in critical-flow.ts. full-flow.ts solves the same equation faster for drowned conduits.

import { curveOf } from "../../../../physics/friction/churchill-layout";
import { PASSAGE } from "../../../../physics/structures";
import { greater, lesser } from "../memory";
import { ALL_DRY, Conduit, UNDROWNED } from "../records";
import { settings } from "../settings";
import * as shared from "../shared";
import { PRESSURE_BLEND } from "../tuning";
import { limitToCritical } from "./critical-flow";
import { faceDepth } from "./face";
import { balanceSpeed, churchill } from "./friction";
import { linearizeStructure } from "./structure-flow";

/** The part of (L/g)·dv/dt that the past gives, as a drive, m. */
// @inline
export function inertialDrive(conduit: Conduit): f64 {
  const carriedTime = (1 - settings.weight) * settings.duration;
  const carriedSpeed = shared.velocity[conduit.index] + carriedTime * shared.velocityRate[conduit.index];
  return conduit.length * settings.inertiaPerLength * carriedSpeed;
}

/** Sets the terms that are the conduit's own. convection.ts then adds to them. */
// @inline
export function startMomentum(conduit: Conduit): void {
  conduit.carriedDrive = inertialDrive(conduit);
  conduit.localInertia = 0;
  conduit.localDrag = conduit.fitting.loss * settings.headPerSpeedSquared;
  conduit.approachHead = Infinity;
}

/** s */
// @inline
export function inertiaOf(conduit: Conduit): f64 {
  return conduit.length * settings.inertiaPerLength + conduit.localInertia;
}

/** With water over its floor at both ends, m. */
// @inline
export function driveOf(conduit: Conduit): f64 {
  return conduit.from.head - conduit.to.head + conduit.carriedDrive;
}

/** Sets a conduit's flow and its derivatives, at the present levels. */
// @inline
export function linearize(conduit: Conduit): void {
  // Water that lies below a hanging end pushes back no more than the air does.
  const fromGap = greater(0, conduit.offset(false) - conduit.from.depth);
  const toGap = greater(0, conduit.offset(true) - conduit.to.depth);
  const drive =
    driveOf(conduit) + fromGap - toGap - conduit.cancelled * (conduit.from.depth - conduit.to.depth);
  // Measured over the sill, so a dry node gives nothing and a fall ignores the pool below.
  const fromDepth = conduit.from.depth - conduit.fromSill;
  const isForward = drive > 0 || (drive === 0 && fromDepth > 0);
  const donorDepth = isForward ? fromDepth : conduit.to.depth - conduit.toSill;
  conduit.slopeExcess = conduit.from.depth + conduit.to.depth > 0 ? UNDROWNED : ALL_DRY;
  conduit.contraction = 0;
  if (donorDepth <= 0 || conduit.to === conduit.from || conduit.fitting.onlyWay === (isForward ? -1 : 1)) {
    conduit.discharge = conduit.velocity = conduit.area = 0;
    conduit.mobility = conduit.byFrom = conduit.byTo = 0;
    return;
  }
  if (conduit.fitting.law === PASSAGE) linearizePassage(conduit, abs(drive), isForward, donorDepth);
  else linearizeStructure(conduit, isForward, donorDepth);
}

function linearizePassage(conduit: Conduit, drive: f64, isForward: bool, donorDepth: f64): void {
  const section = conduit.section;
  section.measure(faceDepth(conduit, donorDepth));
  const area = section.area;
  const areaPerConveyance = area / section.conveyance;
  const resistance = section.manning * areaPerConveyance;

  const inertia = inertiaOf(conduit); // s
  // Manning's L·n²/R^(4/3). A thinner stream has a smaller radius.
  const friction = (conduit.length * resistance * resistance) / (1 - conduit.thinning); // s²/m
  const drag = friction + conduit.localDrag; // s²/m

  const lastSpeed = abs(conduit.velocity);
  const isDarcy = section.curve >= 0 && settings.isChurchillAtEveryDepth;
  let speed: f64;
  let lossSlope: f64;
  if (isDarcy || (section.curve >= 0 && donorDepth > (1 - PRESSURE_BLEND) * section.height)) {
    const share = isDarcy ? 1 : lesser(1, (donorDepth / section.height - 1) / PRESSURE_BLEND + 1);
    let curve = section.curve;
    let reynoldsPerSpeed = section.reynoldsPerSpeed;
    let scale = friction * share * section.speedPerTableValue;
    if (isDarcy) {
      const radius = (1 - conduit.thinning) / (areaPerConveyance * sqrt(areaPerConveyance));
      curve = curveOf(section.roughness / (4 * radius));
      reynoldsPerSpeed = (4 * radius) / settings.viscosity;
      scale = conduit.length / (8 * settings.gravity * radius * reynoldsPerSpeed);
    }
    const otherDrag = friction * (1 - share) + conduit.localDrag;
    speed = churchill.solve(inertia, otherDrag, scale, drive, curve, reynoldsPerSpeed, lastSpeed);
    lossSlope = churchill.lossSlope;
  } else {
    speed = balanceSpeed(inertia, drag, drive);
    lossSlope = inertia + 2 * drag * speed;
  }
  // The chord to the last linear solve's speed: the tangent overshoots near zero flow.
  const chordDrag = isDarcy ? conduit.localDrag : drag;
  const mobility = 1 / greater(lossSlope + chordDrag * (lastSpeed - speed), 0.5 * lossSlope);

  // A deeper face has more area and less friction, which falls as R^(4/3) in rough flow and as R² in laminar.
  const localHead = conduit.localDrag * speed * speed;
  const savedHead = isDarcy
    ? greater(0, 4 * drive - (lossSlope + 3 * inertia) * speed - 2 * localHead)
    : 2 * friction * speed * speed;
  const radiusGrowth = areaPerConveyance * section.conveyanceSlope - section.width;
  const speedByDepth = (savedHead * radiusGrowth) / (lossSlope * area);
  const flowByDepth = greater(0, speed * section.width + area * speedByDepth);
  const speedByHead = mobility * (1 - conduit.cancelled);
  const receiver = isForward ? conduit.to : conduit.from;
  const isHanging = receiver.depth < conduit.offset(isForward);
  const receiverShare = 0.5 * conduit.centring;
  const speedByDonor = speedByHead + (1 - receiverShare) * speedByDepth;
  const speedByReceiver = isHanging ? 0 : speedByHead - receiverShare * speedByDepth;
  const byDonor = area * speedByHead + (1 - receiverShare) * flowByDepth;
  const byReceiver = isHanging ? 0 : greater(0, area * speedByHead - receiverShare * flowByDepth);

  conduit.velocity = isForward ? speed : -speed;
  conduit.area = area;
  conduit.discharge = area * conduit.velocity;
  conduit.mobility = mobility;
  conduit.byFrom = isForward ? byDonor : byReceiver;
  conduit.byTo = isForward ? byReceiver : byDonor;
  conduit.speedByFrom = isForward ? speedByDonor : speedByReceiver;
  conduit.speedByTo = isForward ? speedByReceiver : speedByDonor;
  if (conduit.approachHead < Infinity) limitToCritical(conduit, drive, isForward, donorDepth);
}
