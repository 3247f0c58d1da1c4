// The numbers in the equations that are ours and not nature's, each with the case that needs it.

// Storage

/**
 * A conduit that rises more than twice this share of its height is steep: a level climbs it as a wedge.
 * Dry Sakany against a finely split run, whose pools at 0.25 are up to 0.9 m off.
 */
export const END_RISE: f64 = 0.1;

// The face. Flow is smooth while its relative change of depth, times the sum of these three, is under 1.

/** Any more, and the wavy channel at 200 m misses 3%. */
export const ROUGHNESS_OF_DEPTH: f64 = 1;
/** Times Fr²/(1 − Fr²), where the profile turns upright: a drawdown to a free fall. */
export const ROUGHNESS_NEAR_CRITICAL: f64 = 1;
/** For a conduit shorter than `SHORT_IN_DEPTHS` depths. Without it, the bore of Stoker's dam break rings. */
export const SHORT_ROUGHNESS: f64 = 10;
export const SHORT_IN_DEPTHS: f64 = 5;
/** Centring is at most this many depths per metre of fall, so that a cascade has none. The wavy channel at 200 m. */
export const CENTRING_PER_FALL: f64 = 2;

// Convection

/** From this Fr² on, ever more of the arriving speed is held over a step. At 0.6, near-critical outlets chatter. */
export const HOLDING_FROUDE_SQUARED: f64 = 0.4;
/** From this Courant number on, convection follows the depths within a step. The Gaussian channel at 1 m settles by it. */
export const FOLLOWING_COURANT: f64 = 10;
/** How far a bore may pass the head that energy alone gives, per flow that it stores. Stoker's dam break. */
export const BORE_ALLOWANCE: f64 = 3;
/** Water starts afresh from a pool once this share of the node is one. Less slows CADAM's wave up its sill. */
export const POOL_SHARE: f64 = 0.5;
/** The sine of an upward turn that costs all the speed across it. CADAM's wave follows the toe of its sill. */
export const SHARP_TURN: f64 = 0.5;
/** Up to this Fr², flow clings to walls that part gradually. Beyond, streams in surveyed caves would surge. */
export const CLINGING_FROUDE_SQUARED: f64 = 0.5;

// Critical flow

/** Where the level barely drops, this share of the depth is added to the energy. The Gaussian channel, at Fr 0.99. */
export const CRITICAL_SLACK: f64 = 0.025;
/** Between these rises in a step, the approach's head grows with the depth. Rain on a flume. */
export const LEAST_GROWTH: f64 = 1.05;
export const GREATEST_GROWTH: f64 = 3;
/** A receiver that moved by 1/this of the drive still pulls on the flow. Dry Sakany takes a third of the iterations. */
export const RECEIVER_PULL: f64 = 3;

// Time

/** Up to this mean Courant number, convection is fixed anew in so many iterations. That halves the dam breaks' error. */
export const FINE_COURANT: f64 = 1;
export const FOLLOWED_ITERATIONS: i32 = 2;
/** Only after an iteration that changed levels and flows by less than this share: a level that climbs a split shaft. */
export const MILD_CHANGE: f64 = 0.1;
/** The Courant number wanted of a front: at 0.5, Stoker's dam break misses 4%. */
export const FRONT_COURANT: f64 = 0.25;
/** Slower flow than this Fr² is no front, so that the pools of a cave keep its storm's long steps. */
export const FRONT_FROUDE_SQUARED: f64 = 0.08;
/** A change that is this many steps behind does no harm, as in any cascade. The transcritical channel lags more. */
export const HARMLESS_LAG: f64 = 2;

// Full conduits, structures and still water

/** Churchill's factor replaces its rough limit over this top share of the height: a pipe that fills. */
export const PRESSURE_BLEND: f64 = 0.1;
/** With both ends this many heights over the sill, a conduit stays full through a small change: the coastal maze. */
export const DROWNED: f64 = 1.1;
/** Under about this head (m) the flow of a weir or an orifice is a straight line: equal levels on both sides. */
export const STRUCTURE_ONSET: f64 = 1e-8;
/** Slower flow (m/s) has no direction: a lake at rest. */
export const STILL_SPEED: f64 = 1e-12;
