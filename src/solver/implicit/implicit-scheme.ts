import type { SolverSettings } from "../../model/model.js";
import type { Domain } from "../domain.js";
import type { Effort, MeanFlows, Scheme, Step } from "../scheme.js";
import { FlowMatrix } from "../sparse/flow-matrix.js";
import { ConduitFlows } from "./conduit-flows.js";
import { createHistory, type History } from "./history.js";
import { MomentumError } from "./momentum-error.js";
import { MomentumTerms } from "./momentum-terms.js";
import { Newton } from "./newton.js";
import { Resolution } from "./resolution.js";
import { StepControl } from "./step-control.js";
import { StepStart } from "./step-start.js";
import { VolumeError } from "./volume-error.js";

/** The default scheme: BDF2 in time, Newton's method on the depths, steps set by their error. */
export class ImplicitScheme implements Scheme {
  readonly meanFlows: MeanFlows;
  private readonly domain: Domain;
  private readonly effort: Effort;
  private readonly history: History;
  private readonly start: StepStart;
  private readonly terms: MomentumTerms;
  private readonly flows: ConduitFlows;
  private readonly newton: Newton;
  private readonly volumeError: VolumeError;
  private readonly momentumError: MomentumError;
  private readonly control: StepControl;
  private account: Float64Array | undefined;

  constructor(domain: Domain, settings: SolverSettings, effort: Effort) {
    const history = createHistory(domain.store);
    const start = new StepStart(domain, history);
    const terms = new MomentumTerms(domain, history, start, new Resolution(domain));
    const flows = new ConduitFlows(domain, terms);
    const matrix = new FlowMatrix(domain.network);
    const newton = new Newton({ domain, start, flows, matrix, settings });
    this.domain = domain;
    this.effort = effort;
    this.history = history;
    this.start = start;
    this.terms = terms;
    this.flows = flows;
    this.newton = newton;
    this.volumeError = new VolumeError(domain, history, start, newton);
    this.momentumError = new MomentumError({ domain, history, start, terms, flows, newton, matrix });
    this.control = new StepControl(domain.store, settings);
    this.meanFlows = {
      discharge: history.meanDischarge,
      exchange: history.meanExchange,
      outlet: history.meanOutlet,
      outflow: new Float64Array(domain.network.nodeCount),
    };
  }

  chooseStep(span: number, endsOnRamp: boolean): number {
    const duration = this.control.stepWithin(span);
    // Backward Euler would report the flow of mid-step. A second step, of BDF2, catches up.
    const lags = duration === span && this.control.orderFor(duration, this.history.steps.last) === 1;
    return endsOnRamp && lags ? span / 2 : duration;
  }

  get troubledNode(): number {
    return this.newton.worstNode;
  }

  attempt(step: Step): "taken" | "inaccurate" | "unconverged" {
    const { control, newton } = this;
    const { steps } = this.history;
    this.start.prepare(step.duration, control.orderFor(step.duration, steps.last));
    this.terms.freeze();
    this.guess();
    const converged = newton.solve(step.balanceScale);
    this.effort.iterations += newton.iterations;
    if (!converged) {
      control.afterDivergence(step.duration);
      return "unconverged";
    }
    const estimatedOrder = this.start.weight < 1 && steps.beforeLast > 0 ? 2 : 1;
    const inVolume = this.volumeError.estimate(step, estimatedOrder);
    const harmless = Math.max(inVolume, control.harmlessError(step));
    const error = Math.max(inVolume, this.momentumError.estimate(step, estimatedOrder, harmless));
    if (!control.judge(step, error, estimatedOrder, newton.iterations)) return "inaccurate";
    this.commit();
    return "taken";
  }

  relax(duration: number): boolean {
    const { storage, state } = this.domain;
    const { stored } = this.history;
    // No account is kept on the way, so a gap in the volumes need not be made good.
    this.account ??= stored.slice();
    this.account.set(stored);
    storage.measure(state.depth);
    stored.set(storage.volume);
    this.restart();
    this.start.prepare(duration, 1);
    this.terms.freeze();
    this.guess();
    const converged = this.newton.solve(Infinity);
    this.effort.iterations += this.newton.iterations;
    if (converged) this.commit();
    stored.set(this.account);
    return converged;
  }

  measureFlowDepths(depths: Float64Array): void {
    const { network, state, sill } = this.domain;
    const { centring } = this.terms.resolution.last;
    for (let conduit = 0; conduit < depths.length; conduit++) {
      const atFrom = state.depth[network.from[conduit]];
      const atTo = state.depth[network.to[conduit]];
      const donorDepth = Math.max(0, atFrom - sill[2 * conduit], atTo - sill[2 * conduit + 1]);
      const middleDepth = Math.min(0.5 * (atFrom + atTo), 2 * donorDepth);
      depths[conduit] = donorDepth + centring[conduit] * (middleDepth - donorDepth);
    }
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
  }

  /** Newton's first guess: the held levels, and elsewhere the last step's trend where it is mild. */
  private guess(): void {
    const { network, state, forcing, storage } = this.domain;
    const { depthRate, velocityRate, steps } = this.history;
    const { depth, head } = this.newton;
    const ahead = steps.beforeLast > 0 ? this.start.duration : 0;
    for (let node = 0; node < depth.length; node++) {
      if (forcing.isHeld[node]) {
        depth[node] = forcing.heldDepth[node];
        head[node] = forcing.heldHead[node];
        continue;
      }
      const now = state.depth[node];
      const trend = ahead * depthRate[node];
      const crown = storage.crown[node];
      const mild = trend !== 0 && Math.abs(trend) < 0.3 * now && now < crown === now + trend < crown;
      depth[node] = mild ? now + trend : now;
      head[node] = mild ? network.z[node] + depth[node] : state.head[node];
    }
    const { velocity } = this.flows;
    for (let conduit = 0; conduit < velocity.length; conduit++) {
      velocity[conduit] = state.velocity[conduit] + ahead * velocityRate[conduit];
    }
  }

  private commit(): void {
    const { state } = this.domain;
    const { steps } = this.history;
    const { newton, flows } = this;
    this.recordNodes();
    this.recordOutlets();
    this.recordConduits();
    this.terms.resolution.accept();
    this.volumeError.accept();
    this.momentumError.accept();
    steps.beforeLast = steps.last;
    steps.last = this.start.duration;
    state.depth.set(newton.depth);
    state.head.set(newton.head);
    state.exchange.set(newton.exchange);
    state.withdrawalShare.set(newton.withdrawalShare);
    state.discharge.set(flows.discharge);
    state.velocity.set(flows.velocity);
  }

  private recordNodes(): void {
    const { state, forcing, storage } = this.domain;
    const { stored, meanExchange, volumeRate, volumeCurvature, depthRate, steps } = this.history;
    const { depth, exchange, volumeByFlux } = this.newton;
    const { duration, exchangeWeight } = this.start;
    const { outflow } = this.meanFlows;
    const perTime = 1 / duration;
    const perSpan = 1 / (duration + steps.last);
    for (let node = 0; node < stored.length; node++) {
      const kept = forcing.isHeld[node] ? storage.volume[node] : volumeByFlux[node];
      const rate = (kept - stored[node]) * perTime;
      outflow[node] = (volumeByFlux[node] - kept) * perTime;
      stored[node] = kept;
      volumeCurvature[node] = (rate - volumeRate[node]) * perSpan;
      volumeRate[node] = rate;
      depthRate[node] = (depth[node] - state.depth[node]) * perTime;
      meanExchange[node] =
        exchangeWeight[node] * exchange[node] + (1 - exchangeWeight[node]) * meanExchange[node];
    }
  }

  private recordOutlets(): void {
    const { outlets, state } = this.domain;
    const { outflow, outlet: mean } = this.meanFlows;
    for (let k = 0; k < outlets.nodes.length; k++) {
      const node = outlets.nodes[k];
      state.outlet[node] = this.newton.outlet[node];
      mean[node] += this.start.exchangeWeight[node] * (state.outlet[node] - mean[node]);
      outflow[node] += mean[node];
    }
  }

  private recordConduits(): void {
    const { state } = this.domain;
    const { meanDischarge, velocityRate, velocityCurvature, steps } = this.history;
    const { discharge, velocity } = this.flows;
    const { duration, conduitWeight } = this.start;
    const perTime = 1 / duration;
    const perSpan = 1 / (duration + steps.last);
    for (let conduit = 0; conduit < discharge.length; conduit++) {
      const weight = conduitWeight[conduit];
      const rate = (velocity[conduit] - state.velocity[conduit]) * perTime;
      meanDischarge[conduit] = weight * discharge[conduit] + (1 - weight) * meanDischarge[conduit];
      velocityCurvature[conduit] = (rate - velocityRate[conduit]) * perSpan;
      velocityRate[conduit] = rate;
    }
  }
}
