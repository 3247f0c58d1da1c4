/** What holds for a whole run, or for the step in hand. */
@unmanaged
class Settings {
  /** m/s² */
  gravity: f64;
  /** 1/2g, s²/m. */
  headPerSpeedSquared: f64;
  /** m²/s */
  viscosity: f64;
  /** s */
  duration: f64;
  /** The w of the time scheme; see start.ts. */
  weight: f64;
  /** 1/(g·w·Δt): a conduit's inertia per metre, s/m. */
  inertiaPerLength: f64;
  /** The flow crosses less than a conduit in this step, on the whole. */
  isFine: bool;
  isFirstIteration: bool;
  hasConvection: bool;
  isChurchillAtEveryDepth: bool;
  /** The caller solves the linear system, between the two sweeps. */
  isSolvedOutside: bool;
}
export const settings = changetype<Settings>(memory.data(56));
