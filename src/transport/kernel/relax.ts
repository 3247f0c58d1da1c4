// For a lattice whose LU would fill in too much. Each sweep of Gauss–Seidel only takes weighted means, so it
// keeps the bounds at nearly dry nodes too, whose residuals a Krylov method would overlook.
import {
  concentration,
  fed,
  firstPair,
  laterNode,
  newConcentration,
  nodeCount,
  retention,
  rightSide,
  transfer,
} from "./shared";

const MOST_SWEEPS = 500;
/** The mass that a last sweep may still move, as a share of all that passes through the nodes. */
const TOLERANCE: f64 = 1e-14;

/** Solves the system of `solveDirectly`, starting from the old concentrations. False if it does not converge. */
export function solveIteratively(): bool {
  for (let node = 0; node < nodeCount; node++) {
    rightSide[node] = newConcentration[node];
    newConcentration[node] = concentration[node];
    // `retention` becomes the whole diagonal.
    for (let pair = firstPair[node]; pair < firstPair[node + 1]; pair++) {
      retention[node] += transfer[2 * pair];
      retention[laterNode[pair]] += transfer[2 * pair + 1];
    }
  }
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    sweepUp();
    if (sweepDown()) return true;
  }
  return false;
}

/** Leaves in `fed` the mass that each node has from its own side and from earlier nodes. */
function sweepUp(): void {
  for (let node = 0; node < nodeCount; node++) fed[node] = rightSide[node];
  for (let node = 0; node < nodeCount; node++) {
    const value = massAt(node) / retention[node];
    newConcentration[node] = value;
    for (let pair = firstPair[node], end = firstPair[node + 1]; pair < end; pair++)
      fed[laterNode[pair]] += transfer[2 * pair] * value;
  }
}

/** True if it changed next to nothing. */
function sweepDown(): bool {
  let moved: f64 = 0;
  let total: f64 = 0;
  for (let node = nodeCount - 1; node >= 0; node--) {
    const mass = massAt(node);
    moved += abs(mass - retention[node] * newConcentration[node]);
    total += mass;
    newConcentration[node] = mass / retention[node];
  }
  return moved <= TOLERANCE * total;
}

// @inline
function massAt(node: i32): f64 {
  let mass = fed[node];
  for (let pair = firstPair[node], end = firstPair[node + 1]; pair < end; pair++)
    mass += transfer[2 * pair + 1] * newConcentration[laterNode[pair]];
  return mass;
}
