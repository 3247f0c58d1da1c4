// The numbers in the equations that are ours and not nature's. Each names the test that fails without it.

/**
 * A conduit that rises more than twice this share of its height is steep: a level climbs it as a wedge.
 * Each node keeps the piece up to that rise. "a shaft fills at the right speed"
 */
export let END_RISE: f64 = 0.25;

/** Flow is smooth while its depth changes along a conduit by less than 1/this. "a dam break" */
export let ROUGHNESS_OF_DEPTH: f64 = 1;
/** The same near critical flow, per Fr²/(1 − Fr²). "a drawdown to a free fall settles" */
export let ROUGHNESS_NEAR_CRITICAL: f64 = 1;
/** Centring is at most this many depths per metre of fall, or profiles zigzag. "the wavy channel" */
export let CENTRING_PER_FALL: f64 = 2;

/** From this Fr² on, ever more of the arriving speed is held over a step. "the supercritical channel" */
export let HOLDING_FROUDE_SQUARED: f64 = 0.4;
/** How far a bore may pass the head that energy alone gives, per flow that it stores. "a dam break" */
export let BORE_ALLOWANCE: f64 = 3;
/** Up to this mean Courant number, convection follows the iterate. "halving the step quarters the time error" */
export let FINE_COURANT: f64 = 1;
export let FOLLOWED_ITERATIONS: f64 = 2;
export let CRITICAL_SLACK: f64 = 0.025;
export let PECLET_FROUDE: f64 = 1;
export let PULL_COURANT: f64 = 10;
export let FRONT_COURANT: f64 = 0.25;
export let SHORT_ROUGHNESS: f64 = 10;
export let SHORT_IN_DEPTHS: f64 = 5;
export let CLINGING_FROUDE_SQUARED: f64 = 0.5;
export let POOL_SHARE: f64 = 0.5;
export let SHARP_TURN: f64 = 0.5;
export let HARMLESS_LAG: f64 = 2;
export let FRONT_FROUDE_SQUARED: f64 = 0.08;
export let APPROACH_GROWTH: f64 = 3;
export let RECEIVER_PULL: f64 = 3;

/** Churchill's factor replaces its rough limit over this top share of the height. "full pipes" */
export const PRESSURE_BLEND: f64 = 0.1;
/** With both ends this many heights over the sill, a conduit stays full through a small change. "the coastal storm" */
export const DROWNED: f64 = 1.1;
/** Under about this head (m) the flow of a weir or an orifice is a straight line. "still water" */
export const STRUCTURE_ONSET: f64 = 1e-8;
/** Slower flow (m/s) has no direction. "a lake stays at rest" */
export const STILL_SPEED: f64 = 1e-12;
