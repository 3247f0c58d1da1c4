import { greatestAreas } from "../flow/chambers.js";
import type { Solute } from "../model/solutes.js";
import type { Numbering } from "../network/renumber.js";
import type { SoluteBoundary } from "../transport/carrier.js";
import { Transport } from "../transport/transport.js";
import type { BoundaryEntry } from "./boundaries/boundaries.js";
import type { Inputs } from "./inputs.js";
import type { StepperParts } from "./stepper.js";

/** Joins the solutes to the flow. Undefined if there are none. */
export function createTransport(
  solutes: readonly Solute[],
  { domain, boundaries, clock }: StepperParts,
  { numbering, inputs }: { numbering: Numbering; inputs: Inputs },
): Transport | undefined {
  if (solutes.length === 0) return undefined;
  return new Transport(solutes, {
    domain,
    numbering,
    inputs: inputs.applied,
    storageArea: greatestAreas(domain.chambers),
    boundaries: boundaries.entries.flatMap(asSoluteBoundaries),
    measureFlows() {
      boundaries.measureRates(clock.solved);
      return clock.solved;
    },
  });
}

/** Storage is left out, because its water stays in the network. */
function asSoluteBoundaries({
  boundary: { name, type, action, nodes },
  byNode,
}: BoundaryEntry): SoluteBoundary[] {
  if (action === "store") return [];
  return [{ name, type, nodes, byNode, kind: action === "level" ? "outlet" : action }];
}
