import type { StorageBoundary } from "../../../model/model.js";
import type { StorageSpec } from "../../../model/model-file.js";
import { checkHeights } from "../../sections/profiles.js";
import { type BoundaryType, NO_VALUE, readNodes, type Scope } from "../boundary-type.js";

/** A chamber or a lake, whose water stays in the network. */
export const storage: BoundaryType<StorageSpec, "store"> = {
  action: "store",
  sign: 0,
  mark: "storage",
  swmmNote: undefined,
  read: (spec, scope) => ({ nodes: readNodes(spec, scope), value: NO_VALUE, ...readArea(spec.area, scope) }),
};

function readArea(area: StorageSpec["area"], scope: Scope): Pick<StorageBoundary, "area" | "walls"> {
  const { problems, soundness } = scope;
  const path = [...scope.path, "area"];
  if (typeof area === "number") return { area };
  if (!soundness.isSound(...path)) return { area: Number.NaN };
  const { heights, areas } = area;
  checkHeights(heights, path, problems);
  if (heights.length !== areas.length)
    problems.add(path, `it has ${heights.length} heights and ${areas.length} areas. Give an area for each.`);
  if (areas.every((each) => each === 0))
    problems.add([...path, "areas"], "they are all 0. Give areas in m².");
  return { area: Math.max(...areas), walls: area };
}
