import type { Model } from "./model.js";
import type { ModelFile } from "./model-file.js";
import { schema } from "./schema.js";

const PHYSICS = schema.properties.physics.properties;
const SOLVER = schema.properties.solver.properties;

/** Fills in the defaults of a model that has passed the schema. */
export function resolveSettings(
  file: ModelFile,
  time: Model["time"],
): Pick<Model, "physics" | "time" | "solver" | "output"> {
  const { physics, solver, output } = file;
  const viscosity = physics?.viscosity ?? PHYSICS.viscosity.default;
  return {
    physics: {
      gravity: physics?.gravity ?? PHYSICS.gravity.default,
      kinematicViscosity: viscosity / (physics?.density ?? PHYSICS.density.default),
      waveSpeed: physics?.wave_speed ?? PHYSICS.wave_speed.default,
      friction: physics?.friction,
    },
    time,
    solver: {
      scheme: solver?.scheme ?? "implicit",
      maxStep: solver?.max_step ?? Infinity,
      timeTolerance: solver?.time_tolerance ?? SOLVER.time_tolerance.default,
      headTolerance: solver?.head_tolerance ?? SOLVER.head_tolerance.default,
      maxIterations: solver?.max_iterations ?? SOLVER.max_iterations.default,
    },
    output: { interval: output?.interval ?? time.step },
  };
}
