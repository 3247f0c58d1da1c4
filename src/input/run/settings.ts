import type { Model } from "../../model/model.js";
import type { ModelFile } from "../../model/model-file.js";
import { schema } from "../common/schema.js";
import { readSolver } from "./solver.js";

const PHYSICS = schema.properties.physics.properties;

/** Fills in the defaults of a model that has passed the schema. */
export function readSettings(
  file: ModelFile,
  time: Model["time"],
): Pick<Model, "physics" | "time" | "solver"> {
  const { physics, solver } = file;
  const viscosity = physics?.viscosity ?? PHYSICS.viscosity.default;
  return {
    physics: {
      gravity: physics?.gravity ?? PHYSICS.gravity.default,
      kinematicViscosity: viscosity / (physics?.density ?? PHYSICS.density.default),
      waveSpeed: physics?.wave_speed ?? PHYSICS.wave_speed.default,
      friction: physics?.friction,
      convection: physics?.convection,
    },
    time,
    solver: readSolver(solver),
  };
}
