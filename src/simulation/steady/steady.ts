import { EstavelleError } from "../../base/errors.js";
import { listIds } from "../../base/wording.js";
import type { Domain } from "../../flow/domain.js";
import type { Scheme } from "../../flow/scheme.js";
import { connectedParts } from "../../network/topology.js";
import { fillToSpill } from "./fill-to-spill.js";
import { Relaxation } from "./relaxation.js";

/** The steps (s) of the march, which are its own, so that the result does not depend on the model's. */
const STEP = { first: 10, growth: 4, cut: 8, longest: 1e10, shortest: 1e-7 };
const MOST_ATTEMPTS = 20_000;
/** Steady once a longest step moves no level by more than this, m. */
const STILL = 1e-9;
/**
 * After so many longest steps either of these will do: no level moves by more than `change` (m); or the
 * one that moves most stands for a flow under `trickle` (m³/s), as where a film tops up a pool, and no
 * velocity changes by more than `speed` (m/s).
 */
const NEARLY_STILL = { steps: 100, change: 1e-4, trickle: 1e-9, speed: 1e-5 };
const MOST_LONGEST_STEPS = 3000;

/**
 * Replaces the flow by the steady one under the current forcing: fills the sumps on the water's way,
 * then takes ever longer damped steps. The scheme's accounts are left as they were.
 */
export function findSteadyFlow({ domain, scheme }: { domain: Domain; scheme: Scheme }): void {
  if (!scheme.relax) {
    throw new EstavelleError(
      "not_applicable",
      "This scheme cannot find a steady state. Use solver.scheme: implicit.",
    );
  }
  refuseSealedInflow(domain);
  fillToSpill(domain);
  const { depth, velocity } = domain.state;
  const velocityBefore = velocity.slice();
  const before = depth.slice();
  let node = 0;
  let duration = STEP.first;
  let longestSteps = 0;
  const relaxation = new Relaxation(depth);
  for (let attempt = 0; attempt < MOST_ATTEMPTS && longestSteps < MOST_LONGEST_STEPS; attempt++) {
    if (!scheme.relax(duration, relaxation.share)) {
      node = scheme.troubledNode;
      duration /= STEP.cut;
      if (duration < STEP.shortest) break;
      continue;
    }
    node = mostChanged(before, depth);
    const change = Math.abs(depth[node] - before[node]);
    const conduit = mostChanged(velocityBefore, velocity);
    domain.storage.measureNode(node, depth);
    const isTrickling =
      change * domain.storage.nodeSurface < NEARLY_STILL.trickle * duration &&
      Math.abs(velocity[conduit] - velocityBefore[conduit]) < NEARLY_STILL.speed;
    if (duration === STEP.longest) {
      // Slowed terms move the levels less, so a drift must be smaller by as much. A wavering need not.
      const scale = Math.max(1, 0.01 * depth[node]) * (relaxation.isGoingRound ? 1 : relaxation.share);
      if (change <= STILL * scale) return;
      if (++longestSteps > NEARLY_STILL.steps && (change <= NEARLY_STILL.change * scale || isTrickling))
        return;
    }
    relaxation.follow(before, depth);
    before.set(depth);
    velocityBefore.set(velocity);
    duration = Math.min(STEP.longest, duration * STEP.growth);
  }
  throw new EstavelleError(
    "no_steady_state",
    `No steady state was found: the level at node "${domain.network.nodeIds[node]}" does not settle. ` +
      "Check that the outlets can carry the inflow, or run in time instead.",
  );
}

function mostChanged(before: Float64Array, after: Float64Array): number {
  let most = 0;
  for (let node = 1; node < after.length; node++) {
    if (Math.abs(after[node] - before[node]) > Math.abs(after[most] - before[most])) most = node;
  }
  return most;
}

function refuseSealedInflow({ network, forcing, outlets }: Domain): void {
  const { partOf } = connectedParts(network);
  const { supply, demand, isHeld, conductance } = forcing;
  const surplus = new Float64Array(network.nodeCount);
  for (let node = 0; node < partOf.length; node++) {
    const isWayOut = isHeld[node] || conductance[node] > 0;
    surplus[partOf[node]] += isWayOut ? -Infinity : (1 - 1e-12) * supply[node] - demand[node];
  }
  for (const [k, node] of outlets.nodes.entries()) surplus[partOf[node]] -= outlets.capacity[k];
  const inlets = network.nodeIds.filter((_, node) => supply[node] > 0 && surplus[partOf[node]] > 0);
  if (inlets.length === 0) return;
  const excess = surplus.reduce((sum, each) => sum + Math.max(0, each), 0);
  throw new EstavelleError(
    "no_steady_state",
    `There is no steady state: ${Number(excess.toPrecision(4))} m³/s of the inflow at ${listIds("node", inlets.sort())} ` +
      "has no way out. Give that part of the network a head, an outfall, a spring or an exchange.",
  );
}
