import { EstavelleError } from "../base/errors.js";
import { Backup } from "../flow/backup.js";
import type { StateStore } from "../flow/state-store.js";
import type { Model } from "../model/model.js";
import { soluteNames } from "../model/solute-variables.js";
import { GREATEST_CONCENTRATION } from "../model/solutes.js";
import type { ConcentrationName, FlowInputName, InputName } from "../model/variables.js";
import { FARTHEST, type Network } from "../network/network.js";
import type { Numbering } from "../network/renumber.js";

interface InputRule {
  readonly on: "node" | "conduit";
  /** NaN means that the input is not set, and leaves the node to the model file. */
  readonly mayBeUnset?: true;
  readonly least?: number;
  readonly most?: number;
  /** What a state stands for that was saved before this input existed. */
  readonly whenAbsent?: number;
}

const RULES = {
  recharge: { on: "node" },
  diffuse_recharge: { on: "conduit" },
  matrix_head: { on: "node", mayBeUnset: true },
  conductance: { on: "node", least: 0 },
  fixed_head: { on: "node", mayBeUnset: true, least: -FARTHEST, most: FARTHEST },
  matrix_head_rate: { on: "node", least: -FARTHEST, most: FARTHEST, whenAbsent: 0 },
} as const satisfies Record<FlowInputName, InputRule>;

const CONCENTRATION = { on: "node", least: 0, most: GREATEST_CONCENTRATION } as const;

/** The arrays through which a caller drives the model. */
export class Inputs {
  /** As the caller has left them, in the rows of the user's tables. They may be written at any time. */
  readonly asked: Readonly<Record<InputName, Float64Array>>;
  /** As the last step used them, in the solver's numbering. */
  readonly applied: Readonly<Record<InputName, Float64Array>>;
  private readonly rules: ReadonlyMap<InputName, InputRule>;
  /** Each input as it was last applied, so that one that is left alone costs only a comparison. */
  private readonly seen: ReadonlyMap<InputName, Backup>;
  private readonly store: StateStore;
  /** Some applied `matrix_head_rate` is not 0. */
  matrixHeadsMove = false;
  private rewindsSeen = -1;
  private readonly network: Network;
  private readonly numbering: Numbering;

  constructor(model: Model, numbering: Numbering, store: StateStore) {
    const rules = new Map(Object.entries(RULES) as [InputName, InputRule][]);
    for (const solute of model.solutes) {
      const { recharge, matrix } = soluteNames(solute.name);
      rules.set(recharge, CONCENTRATION).set(matrix, { ...CONCENTRATION, mayBeUnset: true });
    }
    const forEachInput = (make: (name: InputName, rule: InputRule) => Float64Array) =>
      Object.fromEntries([...rules].map(([name, rule]) => [name, make(name, rule)])) as Inputs["asked"];
    const firstValue = ({ mayBeUnset }: InputRule): number => (mayBeUnset ? Number.NaN : 0);
    this.rules = rules;
    this.network = model.network;
    this.numbering = numbering;
    this.applied = forEachInput((name, rule) =>
      store.array(`applied.${name}`, rule.on, name in RULES ? rule.whenAbsent : firstValue(rule)),
    );
    this.asked = forEachInput((name, { mayBeUnset }) => {
      const values = new Float64Array(this.applied[name].length);
      return mayBeUnset ? values.fill(Number.NaN) : values;
    });
    this.store = store;
    this.seen = new Map([...rules.keys()].map((name) => [name, new Backup(this.asked[name])]));
    for (const boundary of model.boundaries) {
      if (boundary.action !== "exchange") continue;
      for (const [k, node] of boundary.nodes.entries())
        this.asked.conductance[node] = boundary.conductance[k];
    }
    this.apply();
  }

  /** Throws `invalid_value` unless every one of `values` suits the input, or the solute's concentration. */
  check(name: InputName | ConcentrationName, values: Float64Array): void {
    const rule: InputRule = this.rules.get(name as InputName) ?? CONCENTRATION;
    const { on, mayBeUnset, least = -Number.MAX_VALUE, most = Number.MAX_VALUE } = rule;
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if ((value >= least && value <= most) || (mayBeUnset && Number.isNaN(value))) continue;
      throw refuseValue(name, value, { network: this.network, on, row }, `it must be ${describe(rule)}.`);
    }
  }

  checkAsked(): void {
    for (const [name, seen] of this.seen) if (this.mayHaveChanged(seen)) this.check(name, this.asked[name]);
  }

  /** Makes the asked values the applied ones. Returns the inputs that changed and act on the flow. */
  apply(): FlowInputName[] {
    const changed: FlowInputName[] = [];
    for (const [name, seen] of this.seen) {
      if (!this.mayHaveChanged(seen)) continue;
      // Before the first step there is nothing to go back to.
      if (this.rewindsSeen >= 0) this.store.keepArrays();
      seen.update();
      const { on } = this.rules.get(name) as InputRule;
      if (name === "matrix_head_rate") this.matrixHeadsMove = this.asked[name].some((rate) => rate !== 0);
      if (copyChanges(this.asked[name], this.applied[name], this.numbering[on]) && name in RULES)
        changed.push(name as FlowInputName);
    }
    this.rewindsSeen = this.store.rewinds;
    return changed;
  }

  /** Moves `matrix_head` on at its rate for `duration` (s). That is no change to apply. */
  moveMatrixHeads(duration: number): void {
    if (!this.matrixHeadsMove) return;
    const { matrix_head: heads, matrix_head_rate: rates } = this.applied;
    const { node: nodeOfRow } = this.numbering;
    for (let row = 0; row < nodeOfRow.length; row++) {
      const node = nodeOfRow[row];
      heads[node] += rates[node] * duration;
      this.asked.matrix_head[row] = heads[node];
    }
    this.seen.get("matrix_head")?.update();
  }

  private mayHaveChanged(seen: Backup): boolean {
    return this.rewindsSeen !== this.store.rewinds || !seen.isCurrent;
  }
}

/** True if there were any. */
function copyChanges(asked: Float64Array, applied: Float64Array, index: Int32Array): boolean {
  let changed = false;
  for (let row = 0; row < asked.length; row++) {
    const value = asked[row];
    const before = applied[index[row]];
    if (value === before || (Number.isNaN(value) && Number.isNaN(before))) continue;
    applied[index[row]] = value;
    changed = true;
  }
  return changed;
}

function describe({ mayBeUnset, least, most }: InputRule): string {
  const limit = most?.toExponential();
  const range =
    least === 0 ? (limit ? ` from 0 to ${limit}` : ", at least 0") : limit ? ` within ±${limit}` : "";
  return `a finite number${range}${mayBeUnset ? ", or NaN to unset it" : ""}`;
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
