import { listIds, show } from "../../base/wording.js";
import type { ConduitProperties } from "../../network/network.js";
import { straightDistance } from "../../network/topology.js";
import { PASSAGE } from "../../physics/structures.js";
import type { Context } from "../common/context.js";
import type { RawNetwork } from "../common/raw-network.js";
import { schema } from "../common/schema.js";
import { ConduitSections, type SectionSources } from "./conduit-sections.js";
import { readFittings } from "./fittings.js";

type Quantity = "diameter" | "width" | "height" | "length" | "roughness" | "manning";

const DEFAULTS_PATH = ["network", "defaults"];
/** A channel may be wider than these, so only the very numbers are refused. */
const NO_DATA_CODES = [9999, 99999, 999999];
/** A weir or an orifice has no friction, but every conduit is given some. */
const UNUSED_FRICTION = { manning: 0.03, roughness: undefined };
const GRAVITY = schema.properties.physics.properties.gravity.default;
const BOTH_LAWS = "it has both roughness and manning. Keep one of them.";

/** Gives each conduit its own properties where it has them, and the defaults elsewhere. */
export function readProperties(
  rawNetwork: RawNetwork,
  sources: SectionSources,
  minLength: number,
  context: Context,
): ConduitProperties {
  const { problems, soundness } = context;
  const { conduitIds, conduitTable } = rawNetwork;
  const count = conduitIds.length;
  const { defaults } = sources;
  const fittings = readFittings(rawNetwork, context.gravity ?? GRAVITY, problems);
  const [length, manning, roughness, taper] = [0, 1, 2, 3].map(() => new Float64Array(count));
  const sections = new ConduitSections(rawNetwork, sources, context);
  const lacking = new IdGroups();
  const remarks = new IdGroups();
  if (defaults.roughness !== undefined && defaults.manning !== undefined)
    problems.add(DEFAULTS_PATH, BOTH_LAWS);

  conduitIds.forEach((id, row) => {
    const own = (quantity: Quantity): number | undefined => readQuantity(rawNetwork, row, quantity);
    const sizes = { diameter: own("diameter"), width: own("width"), height: own("height") };
    const isStructure = (fittings?.law[row] ?? PASSAGE) !== PASSAGE;
    const isSurveyed = sections.resolve(row, sizes, {
      lack: (what) => lacking.add(what, id),
      remark: (what) => remarks.add(what, id),
    });

    const ownLaw = { roughness: own("roughness"), manning: own("manning") };
    const law =
      (ownLaw.roughness ?? ownLaw.manning) !== undefined ? ownLaw : isStructure ? UNUSED_FRICTION : defaults;
    if (ownLaw.roughness !== undefined && ownLaw.manning !== undefined) conduitTable.problem(row, BOTH_LAWS);
    if ((law.roughness ?? law.manning) === undefined)
      lacking.add("roughness (such as 0.03 m) or manning", id);
    roughness[row] = law.roughness ?? Number.NaN;
    manning[row] = law.manning ?? Number.NaN;

    const ownLength = own("length");
    const given = ownLength ?? defaults.length;
    const straight = straightDistance(rawNetwork, row);
    length[row] = given ?? Math.max(straight, minLength);
    if (isStructure) return;
    if (isSurveyed) taper[row] = length[row] / 2;
    if (ownLength !== undefined && ownLength < straight / 2) {
      remarks.add("The length is under half the distance between the nodes (is it in metres?)", id);
    }
    if (given === undefined && straight < minLength * (1 - 1e-9)) {
      remarks.add(`Length raised to network.min_length, ${minLength} m`, id);
    }
  });

  if (soundness.isReadable(...DEFAULTS_PATH)) {
    for (const [what, ids] of lacking) {
      problems.add(
        DEFAULTS_PATH,
        `no ${what} is given for ${listIds("conduit", ids)}. Add it here, or to each row.`,
      );
    }
  }
  for (const [remark, ids] of remarks) problems.noteAll("conduit", ids, remark);
  const isTapered = taper.some((distance) => distance > 0);
  return {
    length,
    ...sections.sizes,
    manning,
    roughness,
    ...(isTapered && { taper }),
    ...(fittings && { fittings }),
  };
}

function readQuantity(
  { conduitTable, conduitIds }: RawNetwork,
  row: number,
  quantity: Quantity,
): number | undefined {
  if (conduitTable.cell(row, quantity) === undefined) return undefined;
  const owner = `conduit ${show(conduitIds[row])}`;
  const value = conduitTable.number(row, quantity, owner);
  if (value !== undefined && (quantity === "roughness" ? value < 0 : value <= 0)) {
    const rule = { roughness: "at least 0 m", manning: "above 0" }[quantity as string] ?? "above 0 m";
    const fact = `${quantity} is ${value} in ${owner}; it must be ${rule}.`;
    conduitTable.problem(row, `${fact} Leave it empty to use the default.`);
  } else if (
    value !== undefined &&
    quantity !== "length" &&
    (NO_DATA_CODES.includes(value) || value > 1e30)
  ) {
    const fact = `${quantity} is ${value} in ${owner}, which marks missing data.`;
    conduitTable.problem(row, `${fact} Leave it empty to use the default.`);
  }
  return value;
}

class IdGroups extends Map<string, string[]> {
  add(group: string, id: string): void {
    if (!this.get(group)?.push(id)) this.set(group, [id]);
  }
}
