// In a search for the steady state, the terms that are fixed before each step can chase the flow round for
// ever. They then move only part of the way to their new values.
import { inertialDrive } from "../equations/momentum";
import { relaxedTerms } from "../shared";
import { awakeConduitCount, awakeConduits } from "./awake";

/** `share` is of the way, up to 1. The first call of a search must pass 1. */
export function relaxTerms(share: f64): void {
  for (let k = 0; k < awakeConduitCount; k++) {
    const conduit = awakeConduits[k];
    const at = conduit.index << 3;
    const inertial = inertialDrive(conduit);
    // What was kept for the other direction is of no use.
    const way = Math.sign(conduit.velocity);
    const pace = way === relaxedTerms[at] ? share : 1;
    relaxedTerms[at] = way;
    conduit.carriedDrive = inertial + relax(at + 1, conduit.carriedDrive - inertial, pace);
    conduit.localInertia = relax(at + 2, conduit.localInertia, pace);
    conduit.localDrag = relax(at + 3, conduit.localDrag, pace);
    conduit.approachHead = relax(at + 4, conduit.approachHead, pace);
    conduit.centring = relax(at + 5, conduit.centring, pace);
    conduit.cancelled = relax(at + 6, conduit.cancelled, pace);
    conduit.thinning = relax(at + 7, conduit.thinning, pace);
  }
}

function relax(at: i32, wanted: f64, share: f64): f64 {
  const last = relaxedTerms[at];
  relaxedTerms[at] = share < 1 && last + wanted < Infinity ? last + share * (wanted - last) : wanted;
  return relaxedTerms[at];
}
