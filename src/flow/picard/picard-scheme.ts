import { EstavelleError } from "../../base/errors.js";
import type { PicardSettings } from "../../model/model.js";
import type { Domain } from "../domain.js";
import type { Effort, MeanFlows, Scheme, Step } from "../scheme.js";
import { PicardDepths } from "./picard-depths.js";
import { PicardFlows } from "./picard-flows.js";

/** A level that moves this far (m) in a step has blown up. */
const GREATEST_CHANGE = 1e6;
/** So has a flow whose Courant step is this short, s. */
const SHORTEST_STEP = 1e-7;
/** A step that takes more than this share of the allowed iterations was held back. */
const EASY_SHARE = 0.4;

/**
 * Under this tolerance (m) a converged step hardly depends on the path of its iteration. That then starts
 * from the last step's trend, and leaves alone the nodes that have settled.
 */
const TIGHT_TOLERANCE = 1e-7;

/**
 * The scheme of Kordilla, Dentz and Hidalgo: relaxed iteration between backward-Euler momentum and
 * Crank–Nicolson continuity. As published, it keeps a step that has not converged, and counts it.
 */
export class PicardScheme implements Scheme {
  readonly meanFlows: MeanFlows;
  limitingNode = -1;
  private readonly domain: Domain;
  private readonly settings: PicardSettings;
  private readonly effort: Effort;
  private readonly flows: PicardFlows;
  private readonly depths: PicardDepths;
  /** `rise` is the fastest change of a depth in the last step, in conduit heights per second. */
  private readonly last: { rise: number; unconverged: number };

  constructor(domain: Domain, settings: PicardSettings, effort: Effort) {
    const { network, state, store } = domain;
    this.domain = domain;
    this.settings = settings;
    this.effort = effort;
    this.flows = new PicardFlows(domain, settings);
    this.depths = new PicardDepths(
      domain,
      this.flows,
      settings.headTolerance <= TIGHT_TOLERANCE ? settings.headTolerance : 0,
    );
    this.last = store.record("picard.steps", { rise: 0, unconverged: 0 });
    this.meanFlows = {
      discharge: new Float64Array(network.from.length),
      exchange: state.exchange,
      outlet: state.outlet,
      outflow: this.depths.outflow,
    };
  }

  get troubledNode(): number {
    return this.depths.worstNode;
  }

  get unconvergedSteps(): number {
    return this.last.unconverged;
  }

  chooseStep(span: number): number {
    const { fixedStep, maxStep, courant } = this.settings;
    const longest = fixedStep ?? Math.min(maxStep, courant * this.flows.crossingTime(), 1 / this.last.rise);
    if (!(longest > SHORTEST_STEP)) throw this.blowUp(longest);
    return span / Math.max(1, Math.ceil(span / longest - 1e-6));
  }

  attempt({ duration }: Step): "taken" {
    const { flows, depths, settings } = this;
    flows.duration = duration;
    depths.begin();
    let iterations = 0;
    do {
      flows.update(depths.depth);
      depths.update(settings.relaxation);
      if (!(depths.worstChange < GREATEST_CHANGE)) throw this.blowUp(duration);
    } while (++iterations < settings.maxIterations && depths.worstChange >= settings.headTolerance);
    this.effort.iterations += iterations;
    if (depths.worstChange >= settings.headTolerance) this.last.unconverged++;
    const isSlow = iterations > EASY_SHARE * settings.maxIterations && depths.worstChange > 0;
    this.limitingNode = isSlow ? depths.worstNode : -1;
    depths.finish(depths.worstChange < settings.headTolerance);
    this.last.rise = depths.commit();
    this.commitFlows();
    return "taken";
  }

  measureFlowDepths(depths: Float64Array): void {
    const { network, state } = this.domain;
    for (let conduit = 0; conduit < depths.length; conduit++) {
      depths[conduit] = 0.5 * (state.depth[network.from[conduit]] + state.depth[network.to[conduit]]);
    }
  }

  restart(): void {
    this.flows.rate.fill(0);
    this.depths.rate.fill(0);
  }

  adopt(): void {
    this.last.rise = 0;
    this.restart();
  }

  private commitFlows(): void {
    const { state, network } = this.domain;
    const { discharge, velocity, rate, duration, isMoving } = this.flows;
    state.velocity.set(velocity);
    for (let conduit = 0; conduit < discharge.length; conduit++) {
      this.meanFlows.discharge[conduit] = 0.5 * (state.discharge[conduit] + discharge[conduit]);
      const isSettled = !(isMoving[network.from[conduit]] | isMoving[network.to[conduit]]);
      rate[conduit] = isSettled ? (discharge[conduit] - state.discharge[conduit]) / duration : 0;
      state.discharge[conduit] = discharge[conduit];
    }
  }

  private blowUp(duration: number): EstavelleError {
    return new EstavelleError(
      "no_convergence",
      `The picard scheme blew up at node "${this.domain.network.nodeIds[this.troubledNode]}", with steps of ` +
        `${duration.toPrecision(2)} s. Shorten its step, lower solver.relaxation, or use the implicit scheme.`,
    );
  }
}
