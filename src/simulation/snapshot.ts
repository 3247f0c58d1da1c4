import { EstavelleError } from "../base/errors.js";
import { findChambers } from "../flow/chambers.js";
import type { StateStore } from "../flow/state-store.js";
import { FormatError } from "../formats/files.js";
import { decodeState, encodeState, type SavedState } from "../formats/state-file.js";
import type { Model } from "../model/model.js";
import { geometryFingerprint, networkFingerprint } from "../network/fingerprint.js";
import { fromGivenRows, type Numbering, toGivenRows } from "../network/renumber.js";
import { BOUNDARY_RECORD } from "./boundaries/boundaries.js";
import type { Inputs } from "./inputs.js";

/** Saves and loads all of a simulation's state, in the rows of the user's tables. */
export class Snapshots {
  private readonly model: Model;
  private readonly store: StateStore;
  private readonly numbering: Numbering;
  private readonly inputs: Inputs;
  private readonly afterRestoring: () => void;
  private knownFingerprints: Pick<SavedState, "network" | "geometry"> | undefined;

  constructor(
    model: Model,
    store: StateStore,
    numbering: Numbering,
    inputs: Inputs,
    afterRestoring = (): void => {},
  ) {
    this.model = model;
    this.store = store;
    this.numbering = numbering;
    this.inputs = inputs;
    this.afterRestoring = afterRestoring;
  }

  save(): Uint8Array {
    const arrays = new Map(this.store.lists);
    for (const [name, values] of Object.entries(this.inputs.asked)) arrays.set(`input.${name}`, values);
    for (const [name, stored] of this.store.arrays) {
      arrays.set(name, toGivenRows(this.numbering, stored, new Float64Array(stored.values.length)));
    }
    return encodeState({ ...this.fingerprints(), numbers: Object.fromEntries(this.store.records), arrays });
  }

  /** Throws `invalid_state`, having changed nothing, unless the bytes are a whole state of this model. */
  load(bytes: Uint8Array): void {
    try {
      const saved = decodeState(bytes);
      this.checkFingerprints(saved);
      const asked = Object.entries(this.inputs.asked).map(([name, values]) => {
        const { whenAbsent } = this.store.arrays.get(`applied.${name}`) ?? {};
        return [values, savedArray(saved, `input.${name}`, values.length, whenAbsent)];
      });
      this.store.transact(() => this.restore(saved));
      for (const [values, loaded] of asked) values.set(loaded);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      throw new EstavelleError("invalid_state", `The state cannot be loaded: ${error.message}`);
    }
  }

  private restore(saved: SavedState): void {
    for (const [name, stored] of this.store.arrays) {
      fromGivenRows(this.numbering, savedArray(saved, name, stored.values.length, stored.whenAbsent), stored);
    }
    for (const [name, list] of this.store.lists) {
      const values = saved.arrays.get(name);
      if (values?.length === list.length) list.set(values);
      else list.fill(0);
    }
    for (const [name, record] of this.store.records) {
      // A boundary that the saved model did not have has carried nothing yet.
      const absent = name.startsWith(BOUNDARY_RECORD) || this.store.optionalRecords.has(name) ? 0 : undefined;
      for (const key of Object.keys(record)) {
        const value = saved.numbers[name]?.[key] ?? absent;
        if (typeof value !== "number") throw new FormatError(`it lacks ${name}.${key}. Save it again.`);
        record[key] = value;
      }
    }
    this.store.rewinds++;
    this.afterRestoring();
  }

  private checkFingerprints(saved: SavedState): void {
    const { network, geometry } = this.fingerprints();
    if (saved.network !== network) {
      throw new FormatError("it was saved from a network with other ids or connections. Use the same model.");
    }
    if ("picard.steps" in saved.numbers !== (this.model.solver.scheme === "picard")) {
      throw new FormatError(
        "it was saved by the other scheme. To start from its depths and flows, name it as initial.state in the model.",
      );
    }
    if (saved.geometry !== geometry) {
      throw new FormatError(
        "it was saved with other floors, lengths, sections, chambers or physics, so its depths would hold other " +
          "volumes. To start from its depths and flows, name it as initial.state in the model.",
      );
    }
  }

  private fingerprints(): Pick<SavedState, "network" | "geometry"> {
    const { network, physics, boundaries } = this.model;
    this.knownFingerprints ??= {
      network: networkFingerprint(network),
      geometry: geometryFingerprint(network, physics, findChambers(boundaries, network.nodeCount)),
    };
    return this.knownFingerprints;
  }
}

function savedArray(saved: SavedState, name: string, length: number, whenAbsent?: number): Float64Array {
  const values = saved.arrays.get(name);
  if (!values && whenAbsent !== undefined) return new Float64Array(length).fill(whenAbsent);
  if (values?.length !== length) throw new FormatError(`it lacks ${name}. Save it again.`);
  return values;
}
