import { EstavelleError } from "../errors.js";
import type { Model } from "../model/model.js";
import type { InputName } from "../model/variables.js";
import { FARTHEST, type Network } from "../network/network.js";
import type { Numbering } from "../network/renumber.js";
import type { StateStore } from "../solver/state-store.js";

interface InputRule {
  readonly on: "node" | "conduit";
  /** NaN means that the input is not set, and leaves the node to the model file. */
  readonly mayBeUnset?: true;
  readonly least?: number;
  readonly most?: number;
}

const RULES = {
  recharge: { on: "node" },
  diffuse_recharge: { on: "conduit" },
  matrix_head: { on: "node", mayBeUnset: true },
  conductance: { on: "node", least: 0 },
  fixed_head: { on: "node", mayBeUnset: true, least: -FARTHEST, most: FARTHEST },
} as const satisfies Record<InputName, InputRule>;

const NAMES = Object.keys(RULES) as InputName[];

/** The arrays through which a caller drives the model. */
export class Inputs {
  /** As the caller has left them, in the rows of the user's tables. They may be written at any time. */
  readonly asked: Readonly<Record<InputName, Float64Array>>;
  /** As the last step used them, in the solver's numbering. */
  readonly applied: Readonly<Record<InputName, Float64Array>>;
  private readonly network: Network;
  private readonly numbering: Numbering;

  constructor(model: Model, numbering: Numbering, store: StateStore) {
    const forEachInput = (make: (name: InputName, rule: InputRule) => Float64Array) =>
      Object.fromEntries(NAMES.map((name) => [name, make(name, RULES[name])])) as Record<
        InputName,
        Float64Array
      >;
    this.network = model.network;
    this.numbering = numbering;
    this.applied = forEachInput((name, { on }) => store.array(`applied.${name}`, on));
    this.asked = forEachInput((name, { mayBeUnset }) =>
      this.applied[name].map(() => (mayBeUnset ? Number.NaN : 0)),
    );
    for (const boundary of model.boundaries) {
      if (boundary.action !== "exchange") continue;
      for (const [k, node] of boundary.nodes.entries())
        this.asked.conductance[node] = boundary.conductance[k];
    }
    this.apply();
  }

  /** Throws `invalid_value` unless every one of `values` suits the input. */
  check(name: InputName, values: Float64Array): void {
    const { on, mayBeUnset, least = -Number.MAX_VALUE, most = Number.MAX_VALUE }: InputRule = RULES[name];
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if ((value >= least && value <= most) || (mayBeUnset && Number.isNaN(value))) continue;
      const range =
        least === 0 ? ", at least 0" : most === FARTHEST ? ` within ±${most.toExponential()}` : "";
      const rule = `a finite number${range}${mayBeUnset ? ", or NaN to unset it" : ""}`;
      throw refuseValue(name, value, { network: this.network, on, row }, `it must be ${rule}.`);
    }
  }

  checkAsked(): void {
    for (const name of NAMES) this.check(name, this.asked[name]);
  }

  /** Makes the asked values the applied ones. True if any changed. */
  apply(): boolean {
    let changed = false;
    for (const name of NAMES) {
      const asked = this.asked[name];
      const applied = this.applied[name];
      const index = this.numbering[RULES[name].on];
      for (let row = 0; row < asked.length; row++) {
        const value = asked[row];
        const before = applied[index[row]];
        if (value === before || (Number.isNaN(value) && Number.isNaN(before))) continue;
        applied[index[row]] = value;
        changed = true;
      }
    }
    return changed;
  }
}

/** The error for a value that a caller gave for one row of the user's network. */
export function refuseValue(
  name: string,
  value: number,
  { network, on, row }: { network: Network; on: "node" | "conduit"; row: number },
  reason: string,
): EstavelleError {
  const id = (on === "node" ? network.nodeIds : network.conduitIds)[row];
  return new EstavelleError(
    "invalid_value",
    `${name} at ${on} "${id}" (index ${row}) is ${value}; ${reason}`,
  );
}
