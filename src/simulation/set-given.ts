import type { Domain } from "../flow/domain.js";
import { sillFrom } from "../network/fittings.js";
import type { Network } from "../network/network.js";
import type { Numbering } from "../network/renumber.js";
import { refuseValue } from "./inputs.js";
import { adjustDischarge, setDischarge, setLevel, setOutlets } from "./set-flow.js";

/** A head this little (m) below the floor is the floor, after round-off. */
const FLOOR_ROUND_OFF = 1e-9;

/** What it takes to put a caller's rows into the flow state. */
export interface Setting {
  readonly domain: Domain;
  readonly numbering: Numbering;
  readonly given: Network;
}

/** The volume (m³) that a change of the depths adds at each node. */
export function addedBy({ storage, state }: Domain, change: () => void): Float64Array {
  storage.measure(state.depth);
  const before = storage.volume.slice();
  change();
  storage.measure(state.depth);
  return storage.volume.map((volume, node) => volume - before[node]);
}

/** Returns the volume added at each node, or nothing if all is as it was. Throws `invalid_value`. */
export function setGivenLevels(
  { domain, numbering, given }: Setting,
  name: "depth" | "head",
  rows: Float64Array,
): Float64Array | undefined {
  const { network, state } = domain;
  const changed = new Uint8Array(network.nodeCount);
  const added = addedBy(domain, () =>
    rows.forEach((value, row) => {
      const node = numbering.node[row];
      const floor = network.z[node];
      if (value === state[name][node]) return;
      if (!(value < Infinity && value >= (name === "depth" ? 0 : floor - FLOOR_ROUND_OFF))) {
        const least = name === "depth" ? "0 m" : `the floor, ${floor} m, which is the head of a dry node`;
        throw refuseValue(
          name,
          value,
          { network: given, on: "node", row },
          `it must be a finite number, at least ${least}.`,
        );
      }
      if (name === "depth") setLevel(domain, node, value, floor + value);
      else setLevel(domain, node, Math.max(0, value - floor), Math.max(value, floor));
      changed[node] = 1;
    }),
  );
  if (!changed.includes(1)) return undefined;
  state.discharge.forEach((discharge, conduit) => {
    if (changed[network.from[conduit]] || changed[network.to[conduit]])
      setDischarge(domain, conduit, discharge);
  });
  setOutlets(domain);
  return added;
}

/** The same for discharges, which add no volume. */
export function setGivenDischarges(
  { domain, numbering, given }: Setting,
  rows: Float64Array,
): Float64Array | undefined {
  let changed = false;
  rows.forEach((value, row) => {
    const conduit = numbering.conduit[row];
    const discharge = numbering.direction[row] * value;
    if (discharge === domain.state.discharge[conduit]) return;
    const place = { network: given, on: "conduit", row } as const;
    if (!Number.isFinite(value)) throw refuseValue("discharge", value, place, "it must be a finite number.");
    if (discharge !== 0 && sillFrom(given, value > 0 ? 2 * row : 2 * row + 1) === Infinity)
      throw refuseValue("discharge", value, place, "the conduit is one_way, so it must be at least 0.");
    if (!adjustDischarge(domain, conduit, discharge))
      throw refuseValue("discharge", value, place, "no water can enter it that way. Set the depths first.");
    changed = true;
  });
  return changed ? new Float64Array(domain.network.nodeCount) : undefined;
}
