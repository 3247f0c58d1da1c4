import type { LocatedArray, Location } from "../network/renumber.js";
import { Backup } from "./backup.js";

export interface StoredArray extends LocatedArray {
  /** The value that a saved state without this array stands for. Undefined if it must have it. */
  readonly whenAbsent?: number;
}

/** Where arrays of zeros come from. A scheme may need its own kind of memory. */
export interface Memory {
  doubles(length: number): Float64Array;
  bytes(length: number): Uint8Array;
}

export const PLAIN_MEMORY: Memory = {
  doubles: (length) => new Float64Array(length),
  bytes: (length) => new Uint8Array(length),
};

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
  /** Rises whenever the arrays were put back, or loaded from a saved state. */
  rewinds = 0;
  private readonly sizes: Record<Location, number>;
  private readonly memory: Memory;
  private readonly backups: Backup[] = [];
  private hasKeptArrays = false;
  private readonly recordCopies: [live: object, copy: object][] = [];

  constructor(nodeCount: number, conduitCount: number, memory = PLAIN_MEMORY) {
    this.memory = memory;
    this.sizes = { node: nodeCount, conduit: conduitCount, directed: conduitCount };
  }

  array(name: string, location: Location, whenAbsent?: number): Float64Array {
    return this.add(name, { location, values: new Float64Array(this.sizes[location]), whenAbsent });
  }

  /** An array in the scheme's own memory. */
  flowArray(name: string, location: Location, whenAbsent?: number): Float64Array {
    return this.add(name, { location, values: this.memory.doubles(this.sizes[location]), whenAbsent });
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
    this.backups.push(new Backup(values));
    return values;
  }

  /** Runs `change`, and puts everything back if it throws. */
  transact(change: () => void): void {
    this.transactLazily(() => {
      this.keepArrays();
      change();
    });
  }

  /** The same, for a `change` that calls `keepArrays` before it alters an array and may still throw. */
  transactLazily(change: () => void): void {
    this.hasKeptArrays = false;
    for (const [live, copy] of this.recordCopies) Object.assign(copy, live);
    try {
      change();
    } catch (error) {
      if (this.hasKeptArrays) for (const backup of this.backups) backup.restore();
      for (const [live, copy] of this.recordCopies) Object.assign(live, copy);
      this.rewinds++;
      throw error;
    } finally {
      this.revision++;
    }
  }

  keepArrays(): void {
    if (!this.hasKeptArrays) for (const backup of this.backups) backup.update();
    this.hasKeptArrays = true;
  }

  private add(name: string, stored: StoredArray): Float64Array {
    this.arrays.set(name, stored);
    this.backups.push(new Backup(stored.values));
    return stored.values;
  }
}
