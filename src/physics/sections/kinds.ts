import type { FrictionInputs } from "../friction/friction.js";
import type { SectionSizes } from "./shapes.js";

/** Conduits in a row that have the same section and friction are of one kind, and share what follows from it. */
export interface Kinds {
  /** By conduit. */
  readonly kindOf: Int32Array;
  /** The first conduit of each kind. */
  readonly first: Int32Array;
}

export function findKinds(conduits: SectionSizes & Partial<FrictionInputs>): Kinds {
  const { shape, width, height, profile, manning, roughness } = conduits;
  const startsKind = new Uint8Array(shape.length).fill(1, 0, 1);
  for (const values of [shape, width, height, profile, manning, roughness]) {
    for (let k = 1; values && k < shape.length; k++)
      if (!Object.is(values[k], values[k - 1])) startsKind[k] = 1;
  }
  const kindOf = new Int32Array(shape.length);
  for (let k = 1; k < shape.length; k++) kindOf[k] = kindOf[k - 1] + startsKind[k];
  const first = new Int32Array((kindOf.at(-1) ?? -1) + 1);
  for (let k = 0; k < shape.length; k++) if (startsKind[k]) first[kindOf[k]] = k;
  return { kindOf, first };
}
