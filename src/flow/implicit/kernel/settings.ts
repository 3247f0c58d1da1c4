/** What holds for a whole run, or for the step in hand. */
@unmanaged
class Settings {
  /** m/s² */
  gravity: f64;
  /** m²/s */
  viscosity: f64;
  /** s */
  duration: f64;
  /** The w of the time scheme; see start.ts. */
  weight: f64;
  /** 1/(g·w·Δt): a conduit's inertia per metre, s/m. */
  inertiaPerLength: f64;
  /** Under 1, the weights of resolved flow follow it that much more slowly. */
  agility: f64;
  isChurchillAtEveryDepth: bool;
  /** The caller solves the linear system, between the two sweeps. */
  isSolvedOutside: bool;
}
export const settings = changetype<Settings>(memory.data(56));

/** Below this depth (m) a withdrawal fades, in proportion, to nothing. */
export const WITHDRAWAL_DEPTH: f64 = 1e-3;
