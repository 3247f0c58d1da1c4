// The depth at which a conduit carries its flow, and the speed at which it hands that on. Where the depth
// changes fast they are the donor's depth and the conduit's own speed, which is first order and robust. In
// smooth, subcritical flow they move to the mean depth and the speed at the receiver, which is second order.

import { greater, lesser } from "../memory";
import { Conduit } from "../records";
import { settings } from "../settings";
import * as shared from "../shared";
import {
  CENTRING_PER_FALL,
  ROUGHNESS_NEAR_CRITICAL,
  ROUGHNESS_OF_DEPTH,
  SHORT_IN_DEPTHS,
  SHORT_ROUGHNESS,
} from "../tuning";

/** `donorDepth` is over the sill, m. */
// @inline
export function faceDepth(conduit: Conduit, donorDepth: f64): f64 {
  if (conduit.centring === 0) return donorDepth;
  const middle = lesser(0.5 * (conduit.depthAt(false) + conduit.depthAt(true)), 2 * donorDepth);
  return donorDepth + conduit.centring * (middle - donorDepth);
}

/**
 * Sets the centring, the face's area, the discharge and the exit speed of a conduit that is not drowned,
 * from its velocity and the levels. Returns the face depth, m.
 */
export function measureFace(conduit: Conduit): f64 {
  const section = conduit.section;
  const speed = abs(conduit.velocity);
  const fromDepth = conduit.from.depth - conduit.fromSill;
  const toDepth = conduit.to.depth - conduit.toSill;
  const isForward = speed > 0 ? conduit.velocity > 0 : fromDepth > toDepth;
  const donorDepth = isForward ? fromDepth : toDepth;
  conduit.centring = conduit.cancelled = conduit.area = conduit.discharge = conduit.exitSpeed = 0;
  if (donorDepth <= 0) return 0;

  const entryDepth = conduit.depthAt(!isForward);
  const exitDepth = conduit.depthAt(isForward);
  section.measureArea(entryDepth);
  const entryArea = section.area;
  const entryWidth = section.width;
  section.measureArea(exitDepth);
  const exitArea = section.area;
  const shallower = lesser(entryDepth, exitDepth);
  const froudeSquared =
    (speed * speed * (entryWidth + section.width)) / (settings.gravity * (entryArea + exitArea));
  let smoothness: f64 = 0;
  if (shallower > 0 && froudeSquared < 1) {
    const depthChange = abs(entryDepth - exitDepth) / shallower;
    const roughness =
      depthChange *
      (ROUGHNESS_OF_DEPTH +
        SHORT_ROUGHNESS / (1 + conduit.length / (SHORT_IN_DEPTHS * shallower)) +
        (ROUGHNESS_NEAR_CRITICAL * froudeSquared) / (1 - froudeSquared));
    const fall = greater(abs(conduit.rise), abs(fromDepth - toDepth)) / shallower;
    smoothness = 1 / (1 + roughness * roughness * (roughness * roughness));
    conduit.cancelled = smoothness * froudeSquared;
    conduit.centring = smoothness * lesser(1, (CENTRING_PER_FALL * (1 - froudeSquared)) / (fall + 1e-12));
  }

  const depth = faceDepth(conduit, donorDepth);
  section.measureArea(depth);
  conduit.area = section.area;
  const flow = (1 - conduit.contraction) * section.area * speed;
  conduit.discharge = isForward ? flow : -flow;
  conduit.exitSpeed = speed;
  if (smoothness === 0) return depth;
  const exitFlow = greater(0, flow + 0.5 * conduit.length * shared.lateral[conduit.index]);
  conduit.exitSpeed += smoothness * (lesser(exitFlow / exitArea, 2 * speed) - speed);
  return depth;
}
