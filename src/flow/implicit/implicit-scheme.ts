import type { SolverSettings } from "../../model/model.js";
import type { Domain } from "../domain.js";
import type { Effort, MeanFlows, Scheme, Step } from "../scheme.js";
import type { Pattern } from "../sparse/pattern.js";
import { createHistory, type History } from "./history.js";
import type { Kernel } from "./kernel.js";
import { loadNetwork, RELAXED_TERMS } from "./load-kernel.js";
import { Newton } from "./newton.js";
import { StepControl } from "./step-control.js";
import { StepError } from "./step-error.js";

/** The default scheme: BDF2 in time, Newton's method on the depths, steps set by their error. */
export class ImplicitScheme implements Scheme {
  readonly meanFlows: MeanFlows;
  limitingNode = -1;
  private readonly domain: Domain;
  private readonly kernel: Kernel;
  private readonly effort: Effort;
  private readonly history: History;
  private readonly newton: Newton;
  private readonly error: StepError;
  private readonly control: StepControl;
  private readonly openNodes: Int32Array;
  private readonly flowDepths: Float64Array;
  /** A state saved before steep conduits held wedges has 0 here. */
  private readonly storageLaw: { version: number };

  /** The domain's state and forcing must be in the kernel's memory. */
  constructor(domain: Domain, settings: SolverSettings, effort: Effort, kernel: Kernel, pattern: Pattern) {
    const { store, state, network } = domain;
    const { supply, demand, lateral, isHeld, heldDepth, heldHead, conductance, matrixHead } = domain.forcing;
    const history = createHistory(store);
    const { steps: _, ...past } = history;
    const outflow = kernel.doubles(network.nodeCount);
    this.domain = domain;
    this.kernel = kernel;
    this.effort = effort;
    this.history = history;
    this.openNodes = kernel.integers(network.nodeCount);
    this.flowDepths = kernel.doubles(network.from.length);
    kernel.share({ ...state, ...past, volume: domain.storage.volume, outflow, openNodes: this.openNodes });
    kernel.share({ supply, demand, lateral, isHeld, heldDepth, heldHead, conductance, matrixHead });
    kernel.share({
      flowDepths: this.flowDepths,
      relaxedTerms: kernel.doubles(RELAXED_TERMS * network.from.length),
    });
    this.newton = new Newton({
      domain,
      kernel,
      pattern,
      settings,
      transfer: loadNetwork(kernel, domain, pattern),
    });
    this.error = new StepError(kernel, history, this.newton, store);
    this.storageLaw = store.optionalRecord("implicit.storage", { version: 1 });
    this.control = new StepControl(store, settings);
    this.meanFlows = {
      discharge: past.meanDischarge,
      exchange: past.meanExchange,
      outlet: past.meanOutlet,
      outflow,
    };
  }

  chooseStep(span: number, endsOnRamp: boolean): number {
    const duration = this.control.stepWithin(span);
    // Backward Euler would report the flow of mid-step. A second step, of BDF2, catches up.
    const lags = duration === span && this.control.orderFor(duration, this.history.steps.last) === 1;
    return endsOnRamp && lags ? span / 2 : duration;
  }

  get troubledNode(): number {
    return Math.max(0, this.kernel.variables.worstNode.value);
  }

  attempt(step: Step): "taken" | "inaccurate" | "unconverged" {
    const { control, newton, error } = this;
    const { steps } = this.history;
    const weight = this.start(step.duration, control.orderFor(step.duration, steps.last));
    const { worstNode } = this.kernel.variables;
    // A solve in which no level moves names no node, and must not leave that of an earlier step.
    worstNode.value = -1;
    const converged = newton.solve(step.balanceScale);
    this.limitingNode = !converged || control.isSlow(newton.iterations) ? worstNode.value : -1;
    this.effort.iterations += newton.iterations;
    if (!converged) {
      control.afterDivergence(step.duration);
      return "unconverged";
    }
    const order = weight < 1 && steps.beforeLast > 0 ? 2 : 1;
    const estimate = Math.max(
      error.estimate(step, order, weight, control.harmlessError(step)),
      error.ofConvection(step, order, control.tolerance),
    );
    const isAccurate = control.judge(step, estimate, order, newton.iterations);
    if (control.hasShortened(step.duration)) this.limitingNode = error.worstNode;
    if (!isAccurate) return "inaccurate";
    error.accept();
    this.commit(step.duration);
    return "taken";
  }

  relax(duration: number, relaxation: number): boolean {
    const { storage, state } = this.domain;
    const { stored } = this.history;
    // No account is kept on the way, so a gap in the volumes need not be made good.
    const account = stored.slice();
    storage.measure(state.depth);
    stored.set(storage.volume);
    this.restart();
    this.kernel.run.wakeByState();
    this.start(duration, 1, relaxation);
    // One iteration a step can leave still water ringing for ever, just inside the tolerance.
    const converged = this.newton.solve(Infinity, 3);
    this.effort.iterations += this.newton.iterations;
    if (converged) {
      this.kernel.run.measureCrossing();
      this.commit(duration);
    }
    stored.set(account);
    return converged;
  }

  measureFlowDepths(depths: Float64Array): void {
    this.kernel.run.measureFlowDepths(depths.length);
    depths.set(this.flowDepths);
  }

  restart(): void {
    this.history.steps.last = 0;
    this.history.steps.beforeLast = 0;
  }

  adopt(addedVolume: Float64Array): void {
    const { stored, volumeRate, velocityRate, depthRate } = this.history;
    for (let node = 0; node < stored.length; node++) stored[node] += addedVolume[node];
    for (const rate of [volumeRate, velocityRate, depthRate]) rate.fill(0);
    this.restart();
    this.kernel.run.wakeByState();
  }

  resume(): Float64Array | undefined {
    const { meanExchange, meanOutlet, crossingRate, crossingCurvature } = this.history;
    for (const past of [meanExchange, meanOutlet, crossingRate, crossingCurvature])
      this.domain.forcing.open.addWhereSet(past);
    this.kernel.run.wakeByState();
    return this.storageLaw.version === 0 ? this.remeasure() : undefined;
  }

  /** Keeps the levels of an older state, and returns the volume that this adds at each node, if any. */
  private remeasure(): Float64Array | undefined {
    const { storage, state } = this.domain;
    const { stored } = this.history;
    this.storageLaw.version = 1;
    if (this.kernel.run.countSteep() === 0) return undefined;
    storage.measure(state.depth);
    const added = storage.volume.map((volume, node) => volume - stored[node]);
    this.adopt(added);
    return added;
  }

  /** Returns the weight of the step's end in its mean rates: 1 for backward Euler. */
  private start(duration: number, order: number, relaxation = 0): number {
    const { run, variables } = this.kernel;
    const { last, beforeLast } = this.history.steps;
    const open = this.domain.forcing.open.nodes;
    if (open.length !== variables.openCount.value) this.openNodes.set(open);
    variables.openCount.value = open.length;
    const ahead = beforeLast > 0 ? duration : 0;
    const bend = ahead * (duration + last);
    const weight = order === 2 ? (last + duration) / (last + 2 * duration) : 1;
    return run.startStep(duration, weight, ahead, bend, relaxation) ? weight : this.start(duration, 1);
  }

  private commit(duration: number): void {
    const { steps } = this.history;
    this.kernel.run.commit(1 / (duration + steps.last));
    steps.beforeLast = steps.last;
    steps.last = duration;
  }
}
