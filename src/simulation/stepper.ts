import { EstavelleError } from "../base/errors.js";
import type { Domain } from "../flow/domain.js";
import type { Effort, Scheme } from "../flow/scheme.js";
import type { Transport } from "../transport/transport.js";
import type { Boundaries } from "./boundaries/boundaries.js";
import type { BusyNodes } from "./busy-nodes.js";
import type { Inputs } from "./inputs.js";
import type { Ledger } from "./ledger.js";
import type { Schedule } from "./schedule.js";

/** Steps this short (s) are taken only to get past trouble, and at most this many in a row. */
const CRAWL = { step: 1e-3, attempts: 5000 };

/** A span (s) too short to solve. It is not lost: the next step takes it in. */
export function sliverAt(time: number): number {
  return 1e-8 + 1e-14 * time;
}

export interface StepperParts {
  readonly domain: Domain;
  readonly scheme: Scheme;
  readonly inputs: Inputs;
  readonly boundaries: Boundaries;
  readonly schedule: Schedule;
  readonly ledger: Ledger;
  readonly effort: Effort;
  readonly busyNodes: BusyNodes;
  transport?: Transport;
  /** `solved` trails `time` by at most a sliver, s. */
  readonly clock: { time: number; solved: number };
  /** The model's `time.step`, s. */
  readonly usualStep: number;
}

/** Takes the scheme's steps up to `target`, landing on every breakpoint. Throws `no_convergence`. */
export function stepUntil(target: number, parts: StepperParts): void {
  const { scheme, inputs, boundaries, schedule, ledger, effort, clock } = parts;
  const step = { duration: 0, horizon: 0, balanceScale: 0, isWholeUpdate: false, levelsMove: false };
  const first = clock.solved;
  let crawling = 0;
  while (target - clock.solved > sliverAt(target)) {
    const start = clock.solved;
    const sliver = sliverAt(start);
    const stop = Math.min(target, schedule.nextBreakpoint(start + sliver));
    const chosen = scheme.chooseStep(stop - start, stop === target && schedule.sourcesMove(stop));
    const end = chosen < stop - start ? start + chosen : stop;
    step.duration = end - start;
    step.horizon = Math.max(step.duration, Math.min(target - start, parts.usualStep));
    step.balanceScale = ledger.scale;
    step.isWholeUpdate = start === first && end === target;
    step.levelsMove = schedule.levelsMove(end) || inputs.matrixHeadsMove;
    // A step that fails changes no array, so an update of one step needs no copy to go back to.
    if (target - end > sliverAt(target) || parts.transport) parts.domain.store.keepArrays();
    boundaries.force(start, end, end - first);
    const outcome = scheme.attempt(step);
    if (outcome === "taken") {
      ledger.bookStep(step.duration, scheme.meanFlows);
      boundaries.bookStep(step.duration, scheme.meanFlows);
      parts.transport?.advance(start, end, scheme.meanFlows);
      if (schedule.hasUpset(start + sliver, end + sliver)) scheme.restart();
      clock.solved = end;
      effort.steps++;
    } else {
      effort.rejectedSteps++;
      parts.domain.store.keepArrays();
    }
    if (scheme.limitingNode >= 0) parts.busyNodes.count(scheme.limitingNode);
    if (step.duration >= CRAWL.step) crawling = 0;
    if (outcome === "unconverged" && (step.duration < 10 * sliver || ++crawling > CRAWL.attempts)) {
      throw noConvergence(step.duration, parts);
    }
  }
  inputs.moveMatrixHeads(clock.solved - first);
}

function noConvergence(duration: number, { domain, scheme, clock }: StepperParts): EstavelleError {
  const node = scheme.troubledNode;
  const { nodeIds, x, y, z } = domain.network;
  return new EstavelleError(
    "no_convergence",
    `No convergence at node "${nodeIds[node]}" (x ${x[node]}, y ${y[node]}, z ${z[node]}) at time ` +
      `${clock.solved} s, even in a step of ${duration.toPrecision(2)} s. The model is still at ${clock.time} s. ` +
      "Check the inflows and the conduit sizes near that node, and the solver settings.",
  );
}
