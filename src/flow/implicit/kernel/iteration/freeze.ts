// Fixes the terms that one conduit takes from the others, at the levels and velocities in the records.

import { convectFrom } from "../equations/convection";
import { measureFace } from "../equations/face";
import { addFreeExit } from "../equations/free-exit";
import { isDeepAtBothEnds } from "../equations/full-flow";
import { startMomentum } from "../equations/momentum";
import { addStream } from "../equations/storage";
import { Conduit } from "../records";
import { settings } from "../settings";
import { FOLLOWING_COURANT } from "../tuning";
import { awake, awakeConduitCount, awakeConduits, awakeCount, steep, steepCount } from "./awake";

export function freezeMomentum(): void {
  for (let k = 0, count = awakeConduitCount; k < count; k++) freezeFace(awakeConduits[k]);
  if (!settings.hasConvection) return;
  for (let k = 0, count = awakeCount; k < count; k++) if (awake[k].depth > 0) convectFrom(awake[k]);
}

// @inline
function freezeFace(conduit: Conduit): void {
  startMomentum(conduit);
  if (conduit.length === 0) {
    // The jet of a weir or an orifice is lost.
    conduit.exitSpeed = 0;
  } else if (isDeepAtBothEnds(conduit)) {
    conduit.centring = conduit.cancelled = conduit.contraction = 0;
    conduit.area = conduit.section.fullArea;
    conduit.discharge = conduit.area * conduit.velocity;
    conduit.exitSpeed = abs(conduit.velocity);
  } else {
    const depth = measureFace(conduit);
    if (conduit.cancelled > 0) followDepths(conduit);
    if (conduit.discharge !== 0 && conduit.offset(conduit.velocity > 0) > 0) addFreeExit(conduit, depth);
  }
}

/** In a long step, smooth convection follows the end depths: it cancels Fr² of the pressure of their change. */
function followDepths(conduit: Conduit): void {
  const courant = (abs(conduit.velocity) * settings.duration) / conduit.length;
  conduit.cancelled *=
    settings.hasConvection && courant > FOLLOWING_COURANT ? 1 - FOLLOWING_COURANT / courant : 0;
  conduit.carriedDrive += conduit.cancelled * (conduit.from.depth - conduit.to.depth);
}

/** Call when the levels have changed. */
export function measureStreams(): void {
  for (let k = 0; k < steepCount; k++) {
    const upper = steep[k].rise > 0 ? steep[k].to : steep[k].from;
    upper.streamVolume = upper.streamSurface = 0;
  }
  for (let k = 0; k < steepCount; k++) addStream(steep[k]);
}
