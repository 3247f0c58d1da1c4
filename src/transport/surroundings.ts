import type { Domain } from "../flow/domain.js";
import type { Numbering } from "../network/renumber.js";
import type { Carrier } from "./carrier.js";
import type { Cells } from "./load-kernel.js";
import type { AdvectionDispersion } from "./solutes/advection-dispersion.js";
import type { Pace } from "./solutes/pace.js";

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
