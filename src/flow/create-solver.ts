import type { Boundary, Model } from "../model/model.js";
import type { Network } from "../network/network.js";
import { createDomain, createHydraulics, type Domain } from "./domain.js";
import { ImplicitScheme } from "./implicit/implicit-scheme.js";
import { createKernel } from "./implicit/load-kernel.js";
import { PicardScheme } from "./picard/picard-scheme.js";
import { SjobergStorage } from "./picard/sjoberg-slot.js";
import type { Effort, Scheme } from "./scheme.js";
import { findPattern } from "./sparse/pattern.js";

/** The model's scheme with what it works on. The network and the boundaries are in the solver's numbering. */
export function createSolver(
  { physics, solver }: Model,
  network: Network,
  boundaries: readonly Boundary[],
): { domain: Domain; scheme: Scheme; effort: Effort } {
  const hydraulics = createHydraulics(network, physics);
  const countsIn = ({ store }: Domain): Effort =>
    store.record("effort", { steps: 0, iterations: 0, rejectedSteps: 0 });
  if (solver.scheme === "picard") {
    const domain = createDomain(hydraulics, boundaries, { StorageKind: SjobergStorage });
    const effort = countsIn(domain);
    return { domain, effort, scheme: new PicardScheme(domain, solver, effort) };
  }
  const pattern = findPattern(network);
  const kernel = createKernel(hydraulics, pattern);
  const domain = createDomain(hydraulics, boundaries, { memory: kernel });
  const effort = countsIn(domain);
  return { domain, effort, scheme: new ImplicitScheme(domain, solver, effort, kernel, pattern) };
}
