import type { Boundary } from "../../../model/model.js";
import type { BoundarySpec } from "../../../model/model-file.js";
import type { BoundaryType } from "../boundary-type.js";
import { exchange } from "./exchange.js";
import { depth, head } from "./levels.js";
import { outfall, spring } from "./outlets.js";
import { diffuse, inflow, rain } from "./sources.js";
import { storage } from "./storage.js";

/** Every type of boundary that moves water. A type of the schema that is missing here does not compile. */
export const BOUNDARY_TYPES: {
  readonly [Type in Boundary["type"]]: BoundaryType<
    Extract<BoundarySpec, { type: Type }>,
    Boundary["action"]
  >;
} = { inflow, head, depth, exchange, diffuse, rain, outfall, spring, storage };
