// The working data of a step. Fields that every iteration needs come first, to share cache lines.
import { Chamber } from "../../../physics/sections/chamber";
import { Section } from "../../../physics/sections/section";

/** Two entries of the matrix: from a node to a later one, and back. */
@unmanaged
export class Pair {
  forward: f64;
  back: f64;

  @inline
  get next(): Pair {
    return changetype<Pair>(changetype<usize>(this) + offsetof<Pair>());
  }
}

@unmanaged
export class Node {
  /** What earlier nodes have added to this one's row: m²/s and m³/s. Zero between solves. */
  retention: f64;
  residual: f64;
  /** The unknown of the linear system, m. */
  change: f64;
  /** The iterate, m. */
  depth: f64;
  head: f64;
  /** The water under its level, m³, and the derivative of that by depth, m². */
  poolVolume: f64;
  surface: f64;
  /** The same of the streams that run from it down steep conduits. */
  streamVolume: f64;
  streamSurface: f64;
  /** Stored volume, plus the supply, plus what the last step's rates carry, m³. */
  startVolume: f64;
  /** m */
  floor: f64;
  /** Depth at which all its conduits are full, m; Infinity if any is open. */
  crown: f64;
  /** Depth from which it is full: its crown, or the top of a steep conduit or a chamber's table, m. */
  brim: f64;
  /** Once full, it holds this (m³) plus its surface times its depth. */
  fullIntercept: f64;
  /** Its conduits to later nodes, its pairs and its conduit ends run up to the next node's first. */
  firstConduit: Conduit;
  firstPair: i32;
  firstEnd: i32;
  index: i32;
  isHeld: bool;
  /** It has held water, so its neighbours are awake. */
  isWet: bool;
  isPumped: bool;
  hasOutlet: bool;
  isOpen: bool;
  /** Where its entries in `joinedPairs` start. */
  firstJoined: i32;
  /** By the sum of its fluxes, m³. At a held node, before any outflow. */
  volumeByFlux: f64;
  /** Volume at the brim, m³. */
  capacity: f64;
  /** That of its chambers with upright walls, m². */
  planArea: f64;
  /** Below 1 once its change has begun to flip sign. */
  relaxation: f32;
  /** Only its sign counts. */
  lastChange: f32;
  /** Its other chambers, or 0. */
  chamber: Chamber;

  @inline
  get volume(): f64 {
    return this.poolVolume + this.streamVolume;
  }

  @inline
  get next(): Node {
    return changetype<Node>(changetype<usize>(this) + offsetof<Node>());
  }
}

/** A cross-section with its friction. Conduits that are alike share one. */
@unmanaged
export class Passage extends Section {
  /** n²/R^(4/3) of the full section, s²/m². */
  fullDrag: f64;
  /** Reynolds number of the full section at 1 m/s. */
  reynoldsPerSpeed: f64;
  /** Turns f·Re into (f / rough-limit f)·v, in m/s. */
  speedPerTableValue: f64;
  /** Its place among Churchill's curves, or −1 if it follows Manning at every depth. */
  curve: f64;
  /** At least half the second derivative of its loss by speed when full, per metre, s²/m². */
  fullCurvature: f64;
  manning: f64;
  roughness: f64;
  /** m */
  slotWidth: f64;
  /** Of a steep conduit, each node holds the piece that lies within this height of it, m. */
  endRise: f64;
}

/** What a conduit has besides its section; see src/network/fittings.ts. Plain ones share a record of zeros. */
@unmanaged
export class Fitting {
  loss: f64;
  fromOffset: f64;
  toOffset: f64;
  coefficient: f64;
  law: i32;
  onlyWay: i32;
}

/** In place of a slope excess: the conduit is not drowned at both ends, or is dry at both. */
export const UNDROWNED: f32 = -1;
export const ALL_DRY: f32 = -2;

/** It runs from its earlier node to its later one. */
@unmanaged
export class Conduit {
  from: Node;
  to: Node;
  pair: Pair;
  section: Passage;
  /** m; 0 for a weir or an orifice. */
  length: f64;
  /** The depth at each node above which its water reaches over the higher of the conduit's floors, m. */
  fromSill: f64;
  toSill: f64;
  /** The terms of its momentum that are known before the step is solved, in m, s and s²/m; see momentum.ts. */
  carriedDrive: f64;
  localInertia: f64;
  localDrag: f64;
  /** The velocity head of the water that reaches it, m; Infinity where critical flow cannot limit it. */
  approachHead: f64;
  /** The share of its discharge at the end of the step in the mean over the step. */
  weight: f64;
  /** m/s and m³/s, by the last linear solve. */
  velocity: f64;
  discharge: f64;
  /** Flow area, m². */
  area: f64;
  /** Derivative of the velocity by the driving head, 1/s. */
  mobility: f64;
  /** Rise of the discharge with the `from` level, and its fall with the `to` level, m²/s. */
  byFrom: f64;
  byTo: f64;
  /** The same of the velocity, 1/s. */
  speedByFrom: f64;
  speedByTo: f64;
  index: i32;
  /** How far the slope of its chord is off that of its tangent, s. Negative unless it is drowned. */
  slopeExcess: f32;
  /** The step's raw error as a head, m, and what a metre of it counts for, m³/s. */
  driveError: f32;
  errorCost: f32;
  /** Of the floor, from `from` to `to`, m. */
  rise: f64;
  /** At which its water reaches the receiver, m/s. */
  exitSpeed: f64;
  /** How far the face depth moves from the donor's to the mean of both ends, 0 to 1. */
  centring: f64;
  /** The share of a change in its end depths that convection cancels. */
  cancelled: f64;
  /** The share of the face's area that a jet over a lip leaves empty. */
  contraction: f64;
  /** The same along a steep conduit, which follows as fast as the water runs down. */
  thinning: f64;
  /** The fall of its stream's volume as the lower level rises, m². */
  covering: f64;
  fitting: Fitting;
  /** Over this distance (m) from each end its section changes to the next. */
  taper: f32;
  /** Of the slope of its floor. */
  sine: f32;
  cosine: f32;
  /** It joins two nodes, flows both ways and is no structure. */
  isPlain: bool;
  isSteep: bool;

  @inline
  sill(isTo: bool): f64 {
    return isTo ? this.toSill : this.fromSill;
  }

  @inline
  offset(isTo: bool): f64 {
    return isTo ? this.fitting.toOffset : this.fitting.fromOffset;
  }

  /** Of the water over its own floor at one end, m. */
  @inline
  depthAt(isTo: bool): f64 {
    const depth = (isTo ? this.to : this.from).depth - this.offset(isTo);
    return depth > 0 ? depth : 0;
  }

  @inline
  get next(): Conduit {
    return changetype<Conduit>(changetype<usize>(this) + offsetof<Conduit>());
  }
}
