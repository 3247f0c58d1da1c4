import type { Domain } from "../flow/domain.js";
import { sillFrom } from "../network/fittings.js";
import { DRY_DEPTH, WITHDRAWAL_DEPTH } from "../physics/thresholds.js";

/** Flow area (m²) that a discharge of this sign would pass through; 0 if its donor has nothing to give. */
function donorArea({ network, sections, state }: Domain, conduit: number, discharge: number): number {
  const { from, to, z } = network;
  const sill = sillFrom(network, discharge > 0 ? 2 * conduit : 2 * conduit + 1);
  const donor = discharge > 0 ? from[conduit] : to[conduit];
  const depth = state.depth[donor] - (DRY_DEPTH + (sill - z[donor]));
  if (depth <= 0 || from[conduit] === to[conduit]) return 0;
  sections.measureArea(conduit, depth);
  return sections.area;
}

/** Sets a discharge with the velocity that carries it. A conduit with no water to give stops. */
export function setDischarge(domain: Domain, conduit: number, discharge: number): void {
  const area = donorArea(domain, conduit, discharge);
  domain.state.discharge[conduit] = area > 0 ? discharge : 0;
  domain.state.velocity[conduit] = area > 0 ? discharge / area : 0;
}

/** Sets a discharge at the present levels. False, with nothing set, if there is no water to carry it. */
export function adjustDischarge(domain: Domain, conduit: number, discharge: number): boolean {
  const { state } = domain;
  if (discharge === 0 || donorArea(domain, conduit, discharge) > 0) {
    setDischarge(domain, conduit, discharge);
    return true;
  }
  // The last trickle of a conduit that has just run dry may be scaled like any other flow.
  const factor = discharge / state.discharge[conduit];
  if (!(factor > 0 && factor < 10)) return false;
  state.discharge[conduit] = discharge;
  state.velocity[conduit] *= factor;
  return true;
}

/** Sets a level with the boundary rates that follow from it under the current forcing. */
export function setLevel({ state, forcing }: Domain, node: number, depth: number, head: number): void {
  state.depth[node] = depth;
  state.head[node] = head;
  const exchange = forcing.conductance[node] * (forcing.matrixHead[node] - head) || 0;
  // Memory that is never written costs nothing.
  if (exchange !== state.exchange[node]) state.exchange[node] = exchange;
  state.withdrawalShare[node] = Math.min(1, depth / WITHDRAWAL_DEPTH);
}

/** Sets the flows of the outfalls and springs from the levels. */
export function setOutlets({ state, forcing, outlets }: Domain): void {
  outlets.measure(state.depth, forcing.isHeld);
  for (const node of forcing.open.nodes) state.outlet[node] = outlets.flow[node];
}
