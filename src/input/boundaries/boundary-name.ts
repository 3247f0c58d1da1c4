import type { BoundarySpec } from "../../model/model-file.js";

/** Without a name of its own, a boundary goes by its type and its place in the list. */
export function boundaryName(spec: BoundarySpec, index: number): string {
  return spec.name ?? `${spec.type}_${index + 1}`;
}
