// A pool spills at most the critical flow of its specific energy E over the sill: the greatest A·√(2g·(E − y))
// at any depth y. Where momentum would pass more, the water keeps its speed and runs as a thinner jet.

import { greater, lesser } from "../memory";
import { Conduit, Passage } from "../records";
import { settings } from "../settings";
import * as shared from "../shared";
import { GREATEST_GROWTH, LEAST_GROWTH, RECEIVER_PULL } from "../tuning";

/** m³/s, at a specific energy in m. The section is left measured at critical depth. */
// @inline
export function criticalFlow(section: Passage, energy: f64): f64 {
  const depth = section.criticalDepth(energy);
  section.measureArea(depth);
  return section.area * sqrt(2 * settings.gravity * (energy - depth));
}

/** Call once momentum has set the conduit's flow. `drive` and `donorDepth` are in m. */
// @inline
export function limitToCritical(conduit: Conduit, drive: f64, isForward: bool, donorDepth: f64): void {
  const section = conduit.section;
  const donor = isForward ? conduit.from : conduit.to;
  const receiver = isForward ? conduit.to : conduit.from;
  // A rising stream keeps about its Froude number, so its velocity head grows with its depth.
  const lastDepth = LEAST_GROWTH * (shared.depth[donor.index] - conduit.sill(!isForward));
  const isRising = donorDepth > lastDepth && donorDepth < GREATEST_GROWTH * lastDepth;
  const growth = isRising ? donorDepth / lastDepth : donorDepth > lastDepth ? GREATEST_GROWTH : 1;
  const atLip = criticalFlow(section, donorDepth + growth * conduit.approachHead);
  const most = atLip + 0.5 * conduit.length * greater(0, shared.lateral[conduit.index]);
  if (most >= abs(conduit.discharge)) return;

  const share = most / abs(conduit.discharge);
  // The flow now ignores the receiver. But until that settles it keeps some pull, or a full one would shoot up.
  const wasSpilling = shared.contraction[conduit.index] > 0 && receiver.depth < receiver.crown;
  let unsettled = lesser(1, (RECEIVER_PULL * abs(receiver.change)) / drive);
  if (settings.isFirstIteration) unsettled = wasSpilling ? 0 : 1;
  const byReceiver = share * unsettled * (isForward ? conduit.byTo : conduit.byFrom);
  const byEnergy = (settings.gravity * section.area * section.area) / atLip;
  const byDonor = greater(byReceiver, (isRising ? 1 + conduit.approachHead / lastDepth : 1) * byEnergy);
  conduit.contraction = 1 - share;
  conduit.area *= share;
  conduit.discharge *= share;
  conduit.byFrom = isForward ? byDonor : byReceiver;
  conduit.byTo = isForward ? byReceiver : byDonor;
}
