import type { Boundary, Model } from "../model/model.js";
import type { Network } from "../network/network.js";
import { findChambers } from "./chambers.js";
import { createDomain, createHydraulics, type Domain } from "./domain.js";
import { ImplicitScheme } from "./implicit/implicit-scheme.js";
import { KernelStorage } from "./implicit/kernel-storage.js";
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
  const chambers = findChambers(boundaries, network.nodeCount);
  const countsIn = ({ store }: Domain): Effort =>
    store.record("effort", { steps: 0, iterations: 0, rejectedSteps: 0 });
  if (solver.scheme === "picard") {
    const domain = createDomain(hydraulics, boundaries, {
      chambers,
      storage: new SjobergStorage(hydraulics, chambers),
    });
    const effort = countsIn(domain);
    return { domain, effort, scheme: new PicardScheme(domain, solver, effort) };
  }
  const pattern = findPattern(network);
  const kernel = createKernel(hydraulics, chambers, pattern);
  const storage = new KernelStorage(hydraulics, chambers, kernel);
  const domain = createDomain(hydraulics, boundaries, { chambers, storage }, kernel);
  const effort = countsIn(domain);
  return { domain, effort, scheme: new ImplicitScheme(domain, solver, effort, kernel, pattern) };
}
