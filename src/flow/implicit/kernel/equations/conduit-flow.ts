// Each conduit's flow as a function of the levels at its ends, in closed form and linearized. It solves
//
//     inertia·v + drag·v|v| = head[from] − head[to] + carriedDrive + Σ headPerArea[end]·area[end]

import { greater, lesser } from "../memory";
import { ALL_DRY, Conduit, UNDROWNED } from "../records";
import { settings } from "../settings";
import { balanceSpeed, churchill, placeOnLadder } from "./friction";
import { measured } from "./section";

/** Churchill's factor replaces its rough limit over this top share of a conduit's height. */
const PRESSURE_BLEND: f64 = 0.1;

/** The driving head of an unresolved conduit, m. */
// @inline
export function plainDrive(conduit: Conduit): f64 {
  return conduit.from.head - conduit.to.head + conduit.carriedDrive;
}

/** Linearizes a conduit that is dry or part full. True, with nothing done, if it flows full. */
// @inline
export function linearizeUnlessFull(conduit: Conduit): bool {
  // Measured over the higher floor, so a dry node gives nothing and a fall ignores the pool below.
  const fromDepth = conduit.from.depth - conduit.sill(false);
  const toDepth = conduit.to.depth - conduit.sill(true);
  const isResolved = conduit.resolved > 0;
  let drive = plainDrive(conduit);
  if (isResolved) {
    const detail = conduit.detail;
    drive += detail.headPerFromArea * detail.fromArea + detail.headPerToArea * detail.toArea;
  }
  const isForward = drive > 0 || (drive === 0 && fromDepth > 0);
  const donorDepth = isForward ? fromDepth : toDepth;
  conduit.slopeExcess = conduit.from.depth + conduit.to.depth > 0 ? UNDROWNED : ALL_DRY;
  if (donorDepth <= 0 || conduit.to === conduit.from) {
    conduit.discharge = conduit.velocity = conduit.area = 0;
    conduit.mobility = conduit.byFrom = conduit.byTo = 0;
    return false;
  }
  if (donorDepth >= conduit.section.height && !isResolved) return true;
  linearizePartFull(conduit, abs(drive), isForward, donorDepth);
  return false;
}

function linearizePartFull(conduit: Conduit, push: f64, isForward: bool, donorDepth: f64): void {
  const section = conduit.section;
  const middleDepth = lesser(0.5 * (conduit.from.depth + conduit.to.depth), 2 * donorDepth);
  section.measure(
    conduit.resolved > 0 ? donorDepth + conduit.detail.centring * (middleDepth - donorDepth) : donorDepth,
  );
  const area = measured.area;
  const areaPerConveyance = area / measured.conveyance;
  const inertia = conduit.length * settings.inertiaPerLength;
  const lastSpeed = abs(conduit.velocity);
  const resistance = section.manning * areaPerConveyance;
  const drag = conduit.length * resistance * resistance;
  const isDarcy = section.place >= 0 && settings.isChurchillAtEveryDepth;
  let speed: f64;
  let lossSlope: f64;
  if (isDarcy || (section.place >= 0 && donorDepth > (1 - PRESSURE_BLEND) * section.height)) {
    const share = isDarcy ? 1 : lesser(1, (donorDepth / section.height - 1) / PRESSURE_BLEND + 1);
    let place = section.place;
    let reynoldsPerSpeed = section.reynoldsPerSpeed;
    let scale = drag * share * section.speedPerTableValue;
    if (isDarcy) {
      const radius = 1 / (areaPerConveyance * sqrt(areaPerConveyance));
      place = placeOnLadder(section.roughness / (4 * radius));
      reynoldsPerSpeed = (4 * radius) / settings.viscosity;
      scale = conduit.length / (8 * settings.gravity * radius * reynoldsPerSpeed);
    }
    speed = churchill.solve(inertia, drag * (1 - share), scale, push, place, reynoldsPerSpeed, lastSpeed);
    lossSlope = churchill.lossSlope;
  } else {
    speed = balanceSpeed(inertia, drag, push);
    lossSlope = inertia + 2 * drag * speed;
  }
  // The chord to the last linear solve's speed: the tangent overshoots near zero flow.
  const mobility = 1 / greater(isDarcy ? lossSlope : lossSlope + drag * (lastSpeed - speed), 0.5 * lossSlope);

  // A deeper face has more area and less loss, which falls as R^(4/3) in rough flow and as R² in laminar.
  const loss = push - inertia * speed;
  const yielding = isDarcy ? greater(0, 4 * loss - (lossSlope - inertia) * speed) : 2 * drag * speed * speed;
  const relief = areaPerConveyance * measured.conveyanceSlope - measured.width;
  const byDepth = greater(0, speed * measured.width + (yielding * relief) / lossSlope);
  let pressureFrom = area * mobility;
  let pressureTo = pressureFrom;
  let byReceiver: f64 = 0;
  if (conduit.resolved > 0) {
    pressureFrom *= 1 + conduit.detail.headPerFromArea * conduit.detail.fromWidth;
    pressureTo *= 1 - conduit.detail.headPerToArea * conduit.detail.toWidth;
    byReceiver = 0.5 * conduit.detail.centring * byDepth;
  }
  const byDonor = byDepth - byReceiver;
  conduit.velocity = isForward ? speed : -speed;
  conduit.discharge = area * conduit.velocity;
  conduit.area = area;
  conduit.mobility = mobility;
  conduit.byFrom = greater(0, isForward ? pressureFrom + byDonor : pressureFrom - byReceiver);
  conduit.byTo = greater(0, isForward ? pressureTo - byReceiver : pressureTo + byDonor);
}
