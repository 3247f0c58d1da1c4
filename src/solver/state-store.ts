import type { LocatedArray, Location } from "../network/renumber.js";

export interface StoredArray extends LocatedArray {
  /** The value that a saved state without this array stands for. Undefined if it must have it. */
  readonly whenAbsent?: number;
}

/**
 * Everything that changes as a model runs, by name. Each part of the solver takes its state from
 * here, so undoing a call and saving a state need no knowledge of the parts. The names are those of
 * the saved-state format.
 */
export class StateStore {
  readonly arrays = new Map<string, StoredArray>();
  /** Groups of single numbers. */
  readonly records = new Map<string, Record<string, number>>();
  /** Those records that a saved state may lack. All their numbers are then 0. */
  readonly optionalRecords = new Set<string>();
  /** Arrays that do not follow the network. A saved state that has none of the same length leaves zeros. */
  readonly lists = new Map<string, Float64Array>();
  /** Rises after each `transact`, so what is derived from the state can be kept until then. */
  revision = 0;
  private readonly sizes: Record<Location, number>;
  private readonly arrayCopies: [live: Float64Array, copy: Float64Array][] = [];
  private readonly recordCopies: [live: object, copy: object][] = [];

  constructor(nodeCount: number, conduitCount: number) {
    this.sizes = { node: nodeCount, conduit: conduitCount, directed: conduitCount };
  }

  array(name: string, location: Location, whenAbsent?: number): Float64Array {
    const values = new Float64Array(this.sizes[location]);
    this.arrays.set(name, { location, values, whenAbsent });
    this.arrayCopies.push([values, values.slice()]);
    return values;
  }

  record<Numbers extends Record<string, number>>(name: string, numbers: Numbers): Numbers {
    this.records.set(name, numbers);
    this.recordCopies.push([numbers, { ...numbers }]);
    return numbers;
  }

  optionalRecord<Numbers extends Record<string, number>>(name: string, numbers: Numbers): Numbers {
    this.optionalRecords.add(name);
    return this.record(name, numbers);
  }

  list(name: string, length: number): Float64Array {
    const values = new Float64Array(length);
    this.lists.set(name, values);
    this.arrayCopies.push([values, values.slice()]);
    return values;
  }

  /** Runs `change`, and puts everything back if it throws. */
  transact(change: () => void): void {
    for (const [live, copy] of this.arrayCopies) copy.set(live);
    for (const [live, copy] of this.recordCopies) Object.assign(copy, live);
    try {
      change();
    } catch (error) {
      for (const [live, copy] of this.arrayCopies) live.set(copy);
      for (const [live, copy] of this.recordCopies) Object.assign(live, copy);
      throw error;
    } finally {
      this.revision++;
    }
  }
}
