// The arrays that the kernel shares with its caller, which sets their addresses. Each is described
// where the caller makes it, and is indexed by node or by conduit.
import { Doubles, List } from "./memory";

// The flow state.
export const depth = changetype<Doubles>(0);
export const head = changetype<Doubles>(0);
export const discharge = changetype<Doubles>(0);
export const velocity = changetype<Doubles>(0);
export const exchange = changetype<Doubles>(0);
export const outlet = changetype<Doubles>(0);
export const withdrawalShare = changetype<Doubles>(0);

// The scheme's history.
export const stored = changetype<Doubles>(0);
export const meanDischarge = changetype<Doubles>(0);
export const meanExchange = changetype<Doubles>(0);
export const meanOutlet = changetype<Doubles>(0);
export const volumeRate = changetype<Doubles>(0);
export const volumeCurvature = changetype<Doubles>(0);
export const velocityRate = changetype<Doubles>(0);
export const velocityCurvature = changetype<Doubles>(0);
export const depthRate = changetype<Doubles>(0);
export const depthCurvature = changetype<Doubles>(0);
export const crossingRate = changetype<Doubles>(0);
export const crossingCurvature = changetype<Doubles>(0);
export const lastResolved = changetype<Doubles>(0);
export const lastPull = changetype<Doubles>(0);
export const lastCentring = changetype<Doubles>(0);

// The forcing.
export const supply = changetype<Doubles>(0);
export const demand = changetype<Doubles>(0);
export const lateral = changetype<Doubles>(0);
export const heldDepth = changetype<Doubles>(0);
export const heldHead = changetype<Doubles>(0);
export const conductance = changetype<Doubles>(0);
export const matrixHead = changetype<Doubles>(0);

// The outlets: their flow and its slope at `trialDepth`, and the depth and volume at which they start.
export const trialDepth = changetype<Doubles>(0);
export const outletFlow = changetype<Doubles>(0);
export const outletSlope = changetype<Doubles>(0);
export const outletThreshold = changetype<Doubles>(0);
export const outletPool = changetype<Doubles>(0);

// At open nodes: the step's weight, its boundary flows so far, and its mean outflow.
export const exchangeWeight = changetype<Doubles>(0);
export const trialExchange = changetype<Doubles>(0);
export const trialOutlet = changetype<Doubles>(0);
export const trialShare = changetype<Doubles>(0);
export const crossing = changetype<Doubles>(0);
export const outflow = changetype<Doubles>(0);

// The rows of a linear system that the caller solves, and the tables of sections and friction.
export const rowRetention = changetype<Doubles>(0);
export const rowValue = changetype<Doubles>(0);
export const sectionTables = changetype<Doubles>(0);
export const churchillLines = changetype<Doubles>(0);

export const isHeld = changetype<List<u8>>(0);
/** The nodes at which water may cross the boundary, in ascending order. */
export const openNodes = changetype<List<i32>>(0);
export const openCount: i32 = 0;
