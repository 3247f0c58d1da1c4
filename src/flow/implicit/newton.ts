import type { SolverSettings } from "../../model/model.js";
import type { Domain } from "../domain.js";
import { IterativeSolver } from "../sparse/iterative-solver.js";
import type { Pattern } from "../sparse/pattern.js";
import type { Kernel } from "./kernel.js";

/** A change of level (m) this large has no digit left for a tenth of a metre, so the solve has failed. */
const GREATEST_CHANGE = 1e15;
/** How far an iterative solve cuts the residual. Newton's own tests decide whether a step has converged. */
const LINEAR_TOLERANCE = 1e-4;

interface Parts {
  readonly domain: Domain;
  readonly kernel: Kernel;
  readonly pattern: Pattern;
  readonly transfer: Float64Array;
  readonly settings: SolverSettings;
}

/** Newton's method on the node depths at the end of a step. It works on the kernel's copy of the state. */
export class Newton {
  /** Taken by the last solve. */
  iterations = 0;
  private readonly parts: Pick<Parts, "domain" | "kernel" | "settings">;
  /** The iterate at open nodes, m. */
  private readonly trialDepth: Float64Array;
  private readonly outside: { solver: IterativeSolver; rowValue: Float64Array } | undefined;

  constructor(parts: Parts) {
    const { domain, kernel, pattern } = parts;
    const { network, outlets, storage } = domain;
    const byNode = (): Float64Array => kernel.doubles(network.nodeCount);
    const [outletCount, outletThreshold, outletPool] = [byNode(), byNode(), byNode()];
    const [rowRetention, rowValue] = [byNode(), byNode()];
    for (const [k, node] of outlets.nodes.entries()) {
      outletCount[node] = outlets.countAt.get(node) ?? 0;
      outletThreshold[node] = outlets.threshold[k];
      storage.measureNode(node, outletThreshold);
      outletPool[node] = storage.nodeVolume;
    }
    this.parts = { domain, kernel, settings: parts.settings };
    this.trialDepth = byNode();
    if (!pattern.isComplete)
      this.outside = { solver: new IterativeSolver(pattern, rowRetention, parts.transfer), rowValue };
    kernel.share({
      outletCount,
      outletThreshold,
      outletPool,
      rowRetention,
      rowValue,
      trialDepth: this.trialDepth,
    });
    kernel.share({ outletFlow: outlets.flow, outletSlope: outlets.slope });
    for (const name of ["exchangeWeight", "trialExchange", "trialOutlet", "trialShare", "crossing"])
      kernel.share({ [name]: byNode() });
  }

  /** Iterates from the kernel's first guess. True once levels, flows and volumes all settle. */
  solve(balanceScale: number, leastIterations = 1): boolean {
    const { domain, kernel, settings } = this.parts;
    const { run, variables } = kernel;
    for (let iteration = 1; iteration <= settings.maxIterations; iteration++) {
      this.iterations = iteration;
      domain.outlets.measure(this.trialDepth, domain.forcing.isHeld);
      run.assemble(iteration);
      const worstChange = this.finishSolve() ? run.correct(iteration, settings.headTolerance) : Infinity;
      if (!(worstChange < GREATEST_CHANGE)) {
        run.clearMatrix();
        return false;
      }
      if (iteration < Math.min(leastIterations, settings.maxIterations)) continue;
      if (variables.hasSettled.value && run.volumesAgree(balanceScale)) return true;
    }
    return false;
  }

  /** Solves the system just assembled, if it fills in too much for the kernel. False if that fails. */
  finishSolve(): boolean {
    return this.outside?.solver.solve(this.outside.rowValue, LINEAR_TOLERANCE) ?? true;
  }
}
