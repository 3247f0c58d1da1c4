import { listIds } from "../../base/wording.js";
import type { PicardSettings, SolverSettings } from "../../model/model.js";
import type { ModelFile, SolverSpec } from "../../model/model-file.js";
import { hasFitting } from "../../network/fittings.js";
import type { Network } from "../../network/network.js";
import type { Context } from "../common/context.js";
import { schema } from "../common/schema.js";

const SOLVER = schema.properties.solver.properties;
/** The published settings, and a longest step (s) for a network that has no waves yet. */
const PICARD = { headTolerance: 1e-8, maxIterations: 20, maxStep: 1 };
const ONLY_FOR = {
  implicit: ["time_tolerance"],
  picard: ["fixed_step", "courant", "relaxation", "slot_carries_flow"],
} as const;

/** Reports what the chosen scheme would otherwise have to ignore. */
export function checkSolver(
  file: ModelFile,
  network: Network | undefined,
  { problems, soundness }: Context,
): void {
  const { solver, initial, physics, boundaries } = file;
  if (!solver || !soundness.isSound("solver")) return;
  const other = solver.scheme === "picard" ? "implicit" : "picard";
  for (const key of ONLY_FOR[other]) {
    if (solver[key] === undefined) continue;
    problems.add(
      ["solver", key],
      `only the ${other} scheme has this setting. Remove it, or set scheme: ${other}.`,
    );
  }
  if (solver.scheme !== "picard") return;
  for (const key of ["max_step", "courant"] as const) {
    if (solver.fixed_step !== undefined && solver[key] !== undefined)
      problems.add(["solver"], `it has fixed_step and ${key}. Keep one of them.`);
  }
  const useImplicit = "Remove that, or set solver.scheme: implicit.";
  const fitted = network?.conduitIds.filter((_, row) => hasFitting(network, row)) ?? [];
  if (fitted.length > 0) {
    const fact = `the picard scheme has no losses, offsets, weirs, orifices or one-way conduits, as in ${listIds("conduit", fitted)}.`;
    problems.add(["solver", "scheme"], `${fact} ${useImplicit}`);
  }
  if (physics?.convection === false)
    problems.add(["physics", "convection"], `the picard scheme cannot leave it out. ${useImplicit}`);
  for (const [index, boundary] of (soundness.isSound("boundaries") ? (boundaries ?? []) : []).entries()) {
    if (boundary.type === "storage" && typeof boundary.area === "object")
      problems.add(
        ["boundaries", index, "area"],
        `the picard scheme has no area that changes with height. ${useImplicit}`,
      );
  }
  if (initial?.steady === true) {
    const remedy = "Run it in time until it settles, or start from a state that the implicit scheme saved.";
    problems.add(["initial", "steady"], `the picard scheme cannot find a steady state. ${remedy}`);
  }
}

export function readSolver(spec: SolverSpec = {}): SolverSettings | PicardSettings {
  if (spec.scheme === "picard") {
    return {
      scheme: "picard",
      maxStep: spec.max_step ?? PICARD.maxStep,
      fixedStep: spec.fixed_step,
      courant: spec.courant ?? SOLVER.courant.default,
      relaxation: spec.relaxation ?? SOLVER.relaxation.default,
      headTolerance: spec.head_tolerance ?? PICARD.headTolerance,
      maxIterations: spec.max_iterations ?? PICARD.maxIterations,
      slotCarriesFlow: spec.slot_carries_flow ?? false,
    };
  }
  return {
    scheme: "implicit",
    maxStep: spec.max_step ?? Infinity,
    timeTolerance: spec.time_tolerance ?? SOLVER.time_tolerance.default,
    headTolerance: spec.head_tolerance ?? SOLVER.head_tolerance.default,
    maxIterations: spec.max_iterations ?? SOLVER.max_iterations.default,
  };
}
