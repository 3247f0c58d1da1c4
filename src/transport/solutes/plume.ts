import { EstavelleError } from "../../base/errors.js";
import type { Solute } from "../../model/solutes.js";
import type { Surroundings } from "../surroundings.js";
import { Accounts } from "./accounts.js";
import type { Parcels } from "./advection-dispersion.js";
import { Reactions } from "./reactions.js";
import { createSoluteState, type SoluteState } from "./solute-state.js";
import { Sources } from "./sources.js";

/** A step is taken again if it was this many times as long as suits it. */
const TOO_LONG = 1.4;
/** Once all but this share of a solute has gone, the rest is followed less closely. */
const FAINT_SHARE = 1e-6;
/** Of a step of the flow. If the iterative solver fails at this too, shorter steps will not help. */
const SHORTEST_SHARE = 1e-9;

/** One solute in the network. It takes its own steps within those of the flow. */
export class Plume {
  readonly solute: Solute;
  readonly state: SoluteState;
  readonly sources: Sources;
  readonly accounts: Accounts;
  private readonly around: Surroundings;
  private readonly reactions: Reactions | undefined;

  constructor(solute: Solute, around: Surroundings) {
    this.solute = solute;
    this.around = around;
    this.state = createSoluteState(around.domain.store, solute, around.carrier.boundaries);
    this.sources = new Sources(solute, this.state, around);
    this.accounts = new Accounts(this.state, around.carrier);
    const reacts = solute.decay > 0 || solute.immobileFraction > 0;
    this.reactions = reacts ? new Reactions(solute, around.carrier) : undefined;
  }

  /** Starts at the initial concentration, unless a loaded state has brought the solute with it. */
  resume(): void {
    const { volume, concentration, immobile, status, totals } = this.state;
    const { storage, state } = this.around.domain;
    const fraction = this.solute.immobileFraction;
    if (!status.started) {
      storage.measure(state.depth);
      volume.set(storage.volume);
      concentration.fill(this.solute.initial);
      immobile.fill(this.solute.initial);
      Object.assign(status, { started: 1, step: Number.MAX_VALUE, immobileFraction: fraction });
      totals.initial = this.accounts.stored();
    } else if (status.immobileFraction !== fraction) {
      // Mixing the zones keeps the mass, whatever share each now has.
      for (let node = 0; node < volume.length; node++) concentration[node] = this.accounts.meanAt(node);
      immobile.set(concentration);
      status.immobileFraction = fraction;
    }
  }

  /** Follows the carrier through a step of the flow. */
  advance(start: number, end: number): void {
    const { state, solute, sources, reactions } = this;
    const { scheme, pace } = this.around;
    const { status, totals } = state;
    const span = end - start;
    sources.open(start, end);
    const faint = FAINT_SHARE * (totals.initial + totals.inflow);
    for (let remaining = span; remaining > 0; ) {
      const duration = remaining / Math.max(1, Math.ceil(remaining / status.step));
      const from = end - remaining;
      reactions?.begin(state, duration);
      const before = reactions?.flowing ?? state;
      sources.fillLoad(scheme.load, from, from + duration);
      const isSolved = scheme.step(solute, before, duration);
      if (!isSolved && duration < SHORTEST_SHARE * span) throw unsolved(solute, from);
      status.step = isSolved ? pace.judge(solute, duration, faint) : duration / 4;
      if (duration > TOO_LONG * status.step) continue;
      this.accept(before, duration);
      remaining -= duration;
    }
    this.accounts.bookExits();
  }

  private accept(before: Parcels, duration: number): void {
    const { state, reactions } = this;
    const { after, lateShare } = this.around.scheme;
    this.accounts.noteExits(before, after, lateShare, duration);
    if (reactions) {
      state.totals.decayed += reactions.finish(after, state);
    } else {
      state.volume.set(after.volume);
      state.concentration.set(after.concentration);
    }
  }
}

function unsolved({ name }: Solute, time: number): EstavelleError {
  const remedy = "Check its dispersivity and diffusion, or use a smaller lattice.";
  return new EstavelleError(
    "no_convergence",
    `No convergence for the solute "${name}" at ${time} s. ${remedy}`,
  );
}
