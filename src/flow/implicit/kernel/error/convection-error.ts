// Convection is fixed before a step is solved. That goes wrong in two ways, both in fast flow with little friction.
import { awakeConduitCount, awakeConduits } from "../iteration/awake";
import { greater, lesser } from "../memory";
import { settings } from "../settings";
import * as shared from "../shared";
import { FRONT_COURANT, FRONT_FROUDE_SQUARED, HARMLESS_LAG, HOLDING_FROUDE_SQUARED } from "../tuning";

/** So that a few very short conduits cannot set the step. */
const GREATEST_COURANT: f64 = 4;

/**
 * A bore that crosses a whole conduit in one step loses momentum, and runs too slowly. This is the mean
 * Courant number of the fast flow that is changing, over the one that is wanted.
 */
export let frontCourant: f64 = 0;
/** Supercritical flow passes a change on by only a conduit or two in each step. This much is still due, m⁴/s. */
export let laggingMomentum: f64 = 0;

/** What friction forgets within `horizon` (s) does not count, nor a change of momentum under `negligible` (m⁴/s). */
export function measureConvectionError(horizon: f64, negligible: f64): void {
  let changed = negligible + 1e-300;
  let travelled: f64 = 0;
  let lagging: f64 = 0;
  for (let k = 0, count = settings.hasConvection ? awakeConduitCount : 0; k < count; k++) {
    const conduit = awakeConduits[k];
    const length = conduit.length;
    const change = abs(conduit.discharge - shared.discharge[conduit.index]);
    changed += change * length;
    if (conduit.slopeExcess >= 0 || conduit.area * length === 0) continue;
    const section = conduit.section;
    const speed = abs(conduit.velocity);
    section.measure(0.5 * (conduit.depthAt(false) + conduit.depthAt(true)));
    const froudeSquared = (speed * speed * section.width) / (settings.gravity * section.area);
    const fastness = lesser(1, froudeSquared / FRONT_FROUDE_SQUARED - 1);
    if (!(fastness > 0)) continue;

    const resistance = (section.manning * section.area) / section.conveyance;
    const frictionPerLength = 2 * resistance * resistance * speed; // s/m
    const remembered = greater(0, 1 - settings.gravity * frictionPerLength * horizon);
    travelled +=
      change * fastness * remembered * lesser(speed * settings.duration, GREATEST_COURANT * length);

    const heldInertia = ((1 - HOLDING_FROUDE_SQUARED / froudeSquared) * speed) / settings.gravity;
    const stepsDue = heldInertia / (length * (settings.inertiaPerLength + frictionPerLength)) - HARMLESS_LAG;
    if (stepsDue > 0)
      lagging += stepsDue * length * conduit.area * abs(conduit.velocity - shared.velocity[conduit.index]);
  }
  frontCourant = travelled / (changed * FRONT_COURANT);
  laggingMomentum = lagging;
}
