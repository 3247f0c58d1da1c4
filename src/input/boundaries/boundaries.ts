import { listIds, show } from "../../base/wording.js";
import type { Boundary } from "../../model/model.js";
import type { BoundarySpec } from "../../model/model-file.js";
import type { SplitNetwork } from "../../network/split.js";
import type { Context } from "../common/context.js";
import { Selector } from "../selection/selector.js";
import { boundaryName } from "./boundary-name.js";
import type { BoundaryType, Scope } from "./boundary-type.js";
import { BOUNDARY_TYPES } from "./types/index.js";

/** For each rule of exclusion, the name of the boundary that has each node. */
type Owners = Map<string, Map<number, string>>;

export function readBoundaries(
  specs: readonly BoundarySpec[],
  split: SplitNetwork | undefined,
  context: Context,
): Boundary[] {
  const { problems, soundness } = context;
  if (!soundness.isReadable("boundaries")) return [];
  const selector = new Selector(split, context);
  const names = new Set(["time"]);
  const owners: Owners = new Map();
  return specs.flatMap((spec, index) => {
    const path = ["boundaries", index];
    if (!soundness.isReadable(...path)) return [];
    const name = boundaryName(spec, index);
    if (names.has(name)) {
      problems.add(
        [...path, "name"],
        `${show(name)} already heads a column of the results. Choose another name.`,
      );
    }
    names.add(name);
    if (spec.type === "injection") return [];
    const scope = { ...context, network: split?.network, selector, path };
    const { action, sign, exclusive, read }: BoundaryType<typeof spec, Boundary["action"]> =
      BOUNDARY_TYPES[spec.type];
    const boundary = { name, type: spec.type, action, sign, ...read(spec, scope) } as Boundary;
    if (exclusive) claimNodes(boundary, exclusive, owners, scope);
    return [boundary];
  });
}

function claimNodes(boundary: Boundary, rule: string, all: Owners, { network, path, problems }: Scope): void {
  const owners = all.get(rule) ?? new Map<number, string>();
  all.set(rule, owners);
  const taken = [...boundary.nodes].filter((node) => owners.has(node));
  if (network && taken.length > 0) {
    const nodes = listIds(
      "node",
      taken.map((node) => network.nodeIds[node]),
    );
    const fact = `it shares ${nodes} with ${show(owners.get(taken[0]))}, and a node takes only ${rule}.`;
    problems.add([...path, "nodes"], `${fact} Remove it from one of them.`);
  }
  for (const node of boundary.nodes) owners.set(node, boundary.name);
}
