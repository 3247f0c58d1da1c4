import type { Pattern } from "../../flow/sparse/pattern.js";
import type { Solute } from "../../model/solutes.js";
import { sharedDoubles, type TransportKernel } from "../load-kernel.js";

/** The flowing water at each node. */
export interface Parcels {
  /** m³ */
  readonly volume: Float64Array;
  /** kg/m³ */
  readonly concentration: Float64Array;
}

/**
 * One step of advection and dispersion, by finite volumes. A node first gives the water that it holds,
 * at a third-order face value (QUICKEST) under the universal limiter. Whatever more passes through it
 * leaves at its new concentration. That part and dispersion share one linear system without a negative
 * coefficient, so a step of any length makes no new extremes.
 */
export class AdvectionDispersion {
  /** What enters at each node in the next step, kg/s. */
  readonly load: Float64Array;
  /** The result of the last step. */
  readonly after: Parcels;
  /** The share of each node's outflow that left at its new concentration. */
  readonly lateShare: Float64Array;
  private readonly kernel: TransportKernel;
  private readonly before: Parcels;
  /**
   * Four sums for each node, of flow × the rise in concentration along it, kg/s: over the conduits that
   * feed it and those that it feeds, each in whole and for the part that lies within the node.
   */
  private readonly rises: Float64Array;
  /** Entry 2s goes from a node to the later node of pair s, and entry 2s + 1 comes back, m³. */
  private readonly transfer: Float64Array;
  private readonly isDirect: boolean;

  constructor(kernel: TransportKernel, pattern: Pattern) {
    const nodeCount = pattern.start.length - 1;
    const byNode = (name: string): Float64Array => sharedDoubles(kernel, name, nodeCount);
    this.kernel = kernel;
    this.load = byNode("massLoad");
    this.before = { volume: byNode("volume"), concentration: byNode("concentration") };
    this.after = { volume: byNode("newVolume"), concentration: byNode("newConcentration") };
    this.lateShare = byNode("lateShare");
    this.rises = sharedDoubles(kernel, "rises", 4 * nodeCount);
    this.transfer = sharedDoubles(kernel, "transfer", 2 * pattern.later.length + 2);
    // The concentration at which each node gives its own water to its conduits.
    byNode("face");
    // The water that takes each node's new concentration, and stays or leaves the network.
    byNode("retention");
    this.isDirect = pattern.isComplete;
    if (!this.isDirect) for (const scratch of ["rightSide", "fed"]) byNode(scratch);
  }

  /** False if the step is too long for the iterative solver of a large lattice. */
  step(solute: Solute, before: Parcels, duration: number): boolean {
    const { run } = this.kernel;
    this.before.volume.set(before.volume);
    this.before.concentration.set(before.concentration);
    this.rises.fill(0);
    this.transfer.fill(0);
    run.assemble(duration, solute.dispersivity);
    if (solute.diffusion > 0) run.diffuse(solute.diffusion * duration);
    if (!this.isDirect) return run.solveIteratively() === 1;
    run.solveDirectly();
    return true;
  }
}
