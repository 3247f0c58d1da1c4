import type { PicardSettings, SolverSettings } from "../../model/model.js";
import type { ModelFile, SolverSpec } from "../../model/model-file.js";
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
export function checkSolver({ solver, initial }: ModelFile, { problems, soundness }: Context): void {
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
