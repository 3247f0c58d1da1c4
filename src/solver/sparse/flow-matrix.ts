import { EstavelleError } from "../../errors.js";
import type { Graph } from "../../network/network.js";
import { IterativeSolver } from "./iterative-solver.js";
import { findPattern } from "./pattern.js";

/** How far an iterative solve cuts the residual. */
const TOLERANCE = 1e-13;

/**
 * The linear system of a network in which whatever leaves one node enters another:
 *
 *     retention[i]·x[i] + Σ transfer(i→j)·x[i] − Σ transfer(j→i)·x[j] = b[i]
 *
 * With no negative coefficient it is diagonally dominant by columns, so LU needs no pivoting. Each
 * pivot is built as a sum, never a difference (Grassmann, Taksar and Heyman), so the tiny storage of
 * a flooded cave is not lost beside the huge conductance of a 1 cm shot.
 *
 * Nodes are eliminated in the order of their indices. Where that would fill in too much, the solve is iterative.
 */
export class FlowMatrix {
  readonly retention: Float64Array;
  /** Entry 2s goes from a node to the later node `later[s]`, and entry 2s + 1 comes back. */
  readonly transfer: Float64Array;
  /** For each conduit, its from→to entry of `transfer`; to→from is that index ^ 1. */
  readonly entry: Int32Array;
  private readonly start: Int32Array;
  private readonly later: Int32Array;
  private readonly inversePivot: Float64Array;
  private readonly iterative: IterativeSolver | undefined;

  constructor(graph: Graph) {
    const pattern = findPattern(graph);
    const { start, later, pairOf } = pattern;
    this.start = start;
    this.later = later;
    this.retention = new Float64Array(graph.nodeCount);
    this.inversePivot = new Float64Array(graph.nodeCount);
    // The spare pair takes the entries of conduits from a node to itself.
    this.transfer = new Float64Array(2 * later.length + 2);
    this.entry = pairOf.map((pair, conduit) => 2 * pair + (graph.from[conduit] > graph.to[conduit] ? 1 : 0));
    if (!pattern.isComplete) this.iterative = new IterativeSolver(pattern, this.retention, this.transfer);
  }

  /** Node pairs in the factors: the conduits' own, and the fill. */
  get pairCount(): number {
    return this.later.length;
  }

  /** Overwrites the right-hand side `x` with the solution, and the coefficients with their factors. */
  solve(x: Float64Array): void {
    if (this.iterative) {
      if (this.iterative.solve(x, TOLERANCE)) return;
      const message = "The iterative solver did not converge on this lattice. Set a shorter solver.max_step.";
      throw new EstavelleError("no_convergence", message);
    }
    this.eliminate(x);
    this.substitute(x);
  }

  private substitute(x: Float64Array): void {
    const { start, later, transfer, inversePivot } = this;
    for (let node = x.length - 1; node >= 0; node--) {
      let sum = x[node];
      for (let s = start[node]; s < start[node + 1]; s++) sum += transfer[2 * s + 1] * x[later[s]];
      x[node] = sum * inversePivot[node];
    }
  }

  private eliminate(x: Float64Array): void {
    const { start, later, transfer, retention, inversePivot } = this;
    for (let node = 0; node < x.length; node++) {
      const first = start[node];
      const end = start[node + 1];
      let pivot = retention[node];
      for (let s = first; s < end; s++) pivot += transfer[2 * s];
      const inverse = 1 / pivot;
      inversePivot[node] = inverse;
      for (let s = first; s < end; s++) {
        const neighbour = later[s];
        const passedOn = transfer[2 * s] * inverse;
        const received = transfer[2 * s + 1] * inverse;
        x[neighbour] += passedOn * x[node];
        retention[neighbour] += received * retention[node];
        // The neighbour's own list holds all of this node's later ones, in the same order.
        let pair = start[neighbour];
        for (let t = s + 1; t < end; t++) {
          while (later[pair] !== later[t]) pair++;
          transfer[2 * pair] += received * transfer[2 * t];
          transfer[2 * pair + 1] += passedOn * transfer[2 * t + 1];
        }
      }
    }
  }
}
