import type { StorageSpec } from "../../../model/model-file.js";
import { type BoundaryType, NO_VALUE, readNodes } from "../boundary-type.js";

/** A chamber or a lake, whose water stays in the network. */
export const storage: BoundaryType<StorageSpec, "store"> = {
  action: "store",
  sign: 0,
  mark: "storage",
  swmmNote: undefined,
  read: (spec, scope) => ({ nodes: readNodes(spec, scope), value: NO_VALUE, area: spec.area }),
};
