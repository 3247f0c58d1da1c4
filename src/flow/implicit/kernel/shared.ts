// The arrays that the kernel shares with its caller, which sets their addresses. Each is described
// where the caller makes it, and is indexed by node or by conduit.
import { Doubles, List } from "./memory";

// The flow state.
export let depth = changetype<Doubles>(0);
export let head = changetype<Doubles>(0);
export let discharge = changetype<Doubles>(0);
export let velocity = changetype<Doubles>(0);
export let volume = changetype<Doubles>(0);
export let exchange = changetype<Doubles>(0);
export let outlet = changetype<Doubles>(0);
export let withdrawalShare = changetype<Doubles>(0);

// The scheme's history.
export let stored = changetype<Doubles>(0);
export let meanDischarge = changetype<Doubles>(0);
export let meanExchange = changetype<Doubles>(0);
export let meanOutlet = changetype<Doubles>(0);
export let volumeRate = changetype<Doubles>(0);
export let volumeCurvature = changetype<Doubles>(0);
export let velocityRate = changetype<Doubles>(0);
export let velocityCurvature = changetype<Doubles>(0);
export let depthRate = changetype<Doubles>(0);
export let depthCurvature = changetype<Doubles>(0);
export let crossingRate = changetype<Doubles>(0);
export let crossingCurvature = changetype<Doubles>(0);
export let contraction = changetype<Doubles>(0);
export let thinning = changetype<Doubles>(0);

// The forcing.
export let supply = changetype<Doubles>(0);
export let demand = changetype<Doubles>(0);
export let lateral = changetype<Doubles>(0);
export let heldDepth = changetype<Doubles>(0);
export let heldHead = changetype<Doubles>(0);
export let conductance = changetype<Doubles>(0);
export let matrixHead = changetype<Doubles>(0);

// The outlets: their flow and its slope at `trialDepth`, their number, and the depth and volume at which they start.
export let trialDepth = changetype<Doubles>(0);
export let outletFlow = changetype<Doubles>(0);
export let outletSlope = changetype<Doubles>(0);
export let outletCount = changetype<Doubles>(0);
export let outletThreshold = changetype<Doubles>(0);
export let outletPool = changetype<Doubles>(0);

// At open nodes: the step's weight, its boundary flows so far, and its mean outflow.
export let exchangeWeight = changetype<Doubles>(0);
export let trialExchange = changetype<Doubles>(0);
export let trialOutlet = changetype<Doubles>(0);
export let trialShare = changetype<Doubles>(0);
export let crossing = changetype<Doubles>(0);
export let outflow = changetype<Doubles>(0);

// The rows of a linear system that the caller solves, the depths that it asks for, and the tables of sections and friction.
export let rowRetention = changetype<Doubles>(0);
export let rowValue = changetype<Doubles>(0);
export let flowDepths = changetype<Doubles>(0);
export let relaxedTerms = changetype<Doubles>(0);
export let sectionTables = changetype<Doubles>(0);
export let churchillLines = changetype<Doubles>(0);

export let isHeld = changetype<List<u8>>(0);
/** The nodes at which water may cross the boundary, in ascending order. */
export let openNodes = changetype<List<i32>>(0);
export let openCount: i32 = 0;
