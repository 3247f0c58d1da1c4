import type { Numbering } from "../network/renumber.js";
import type { Domain } from "../solver/domain.js";
import type { AdvectionDispersion } from "./advection-dispersion.js";
import type { Carrier } from "./carrier.js";
import type { Cells } from "./load-kernel.js";
import type { Pace } from "./pace.js";

/** What the solutes and particles of a model share. */
export interface Surroundings extends Cells {
  readonly domain: Domain;
  readonly numbering: Numbering;
  /** The caller's inputs as the step uses them, by short name. */
  readonly inputs: Readonly<Record<string, Float64Array>>;
  readonly carrier: Carrier;
  readonly scheme: AdvectionDispersion;
  readonly pace: Pace;
}
