// The working data of a step. Fields that every iteration needs come first, to share cache lines.
import { Section } from "./equations/section";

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
  /** At that depth, m³, and its derivative by depth, m². */
  volume: f64;
  surface: f64;
  /** Stored volume, plus the supply, plus what the last step's rates carry, m³. */
  startVolume: f64;
  /** m */
  floor: f64;
  /** Depth at which all its conduits are full, m; Infinity if any is open. */
  crown: f64;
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
  /** Where its entries in `joinedPairs` start. */
  firstJoined: i32;
  /** By the sum of its fluxes, m³. At a held node, before any outflow. */
  volumeByFlux: f64;
  /** Volume at the crown, m³. */
  capacity: f64;
  /** That of its chamber, m². */
  planArea: f64;
  /** Below 1 once its change has begun to flip sign. */
  relaxation: f32;
  /** Only its sign counts. */
  lastChange: f32;

  @inline
  get next(): Node {
    return changetype<Node>(changetype<usize>(this) + offsetof<Node>());
  }
}

/** What only a resolved conduit needs. It is kept apart, so that it takes no memory elsewhere. */
@unmanaged
export class Detail {
  /** At each end: flow area (m²) and surface width (m) at the node's depth. */
  fromArea: f64;
  toArea: f64;
  fromWidth: f64;
  toWidth: f64;
  /** Driving head per unit of each end's area, from the convective terms, 1/m. */
  headPerFromArea: f64;
  headPerToArea: f64;
  /** The share of the pressure term that convection cancels. */
  pull: f64;
  /** How far the face depth moves from the donor's to the mean of both ends, 0 to 1. */
  centring: f64;
  /** The pull over the surface width, 1/m. */
  widening: f64;
}
export let details = changetype<Detail>(0);

/** Water this shallow (m) does not flow. */
const DRY_DEPTH: f64 = 1e-9;

/** In place of a slope excess: the conduit is not drowned at both ends, or is dry at both. */
export const UNDROWNED: f32 = -1;
export const ALL_DRY: f32 = -2;

/** It runs from its earlier node to its later one. */
@unmanaged
export class Conduit {
  from: Node;
  to: Node;
  pair: Pair;
  section: Section;
  /** m */
  length: f64;
  /** Of the floor, from `from` to `to`, m. */
  rise: f64;
  /** Head from the flow's own momentum, lateral inflow and the areas at the start of the step, m. */
  carriedDrive: f64;
  /** The share of its discharge at the end of the step in the mean over the step. */
  weight: f64;
  /** m/s and m³/s, by the last linear solve. */
  velocity: f64;
  discharge: f64;
  /** Flow area at the face, m². */
  area: f64;
  /** Derivative of the velocity by the driving head, 1/s. */
  mobility: f64;
  /** Rise of the discharge with the `from` level, and its fall with the `to` level, m²/s. */
  byFrom: f64;
  byTo: f64;
  /** How far it resolves its flow, 0 to 1. */
  resolved: f64;
  index: i32;
  /** How far the slope of its chord is off that of its tangent, s. Negative unless it is drowned. */
  slopeExcess: f32;
  /** The step's raw error as a head, m, and what a metre of it counts for, m³/s. */
  driveError: f32;
  errorCost: f32;

  /** Valid while it is resolved. */
  @inline
  get detail(): Detail {
    return changetype<Detail>(changetype<usize>(details) + this.index * offsetof<Detail>());
  }

  /** The depth (m) above which water at one end reaches over the higher floor. */
  @inline
  sill(isTo: bool): f64 {
    const climb = isTo ? -this.rise : this.rise;
    return climb > 0 ? DRY_DEPTH + climb : DRY_DEPTH;
  }

  @inline
  get next(): Conduit {
    return changetype<Conduit>(changetype<usize>(this) + offsetof<Conduit>());
  }
}
