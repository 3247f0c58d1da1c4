import { SHAPES } from "../hydraulics/sections.js";
import type { ConduitProperties } from "../network/network.js";
import type { Context } from "./context.js";
import type { Layout } from "./layout.js";
import type { ConduitDefaults } from "./model-file.js";
import { listIds, show } from "./report.js";
import { notOneOf } from "./schema.js";

type Shape = keyof typeof SHAPES;
type Size = "diameter" | "width" | "height";
type Quantity = Size | "length" | "roughness" | "manning";

const SIZES: readonly Size[] = ["diameter", "width", "height"];
/** The sizes that each shape takes: the one across it, which it needs, then the one up to its crown. */
const SIZES_OF: Record<Shape, readonly [across: Size, up?: Size]> = {
  circle: ["diameter", "diameter"],
  rectangle: ["width", "height"],
  wide: ["width"],
};
const DEFAULTS_PATH = ["network", "defaults"];
const BOTH_LAWS = "it has both roughness and manning. Keep one of them.";

/** Gives each conduit its own properties where it has them, and the defaults elsewhere. */
export function resolveProperties(
  layout: Layout,
  defaults: ConduitDefaults,
  minLength: number,
  context: Context,
): ConduitProperties {
  const { report, soundness } = context;
  const { conduitIds, conduitTable } = layout;
  const count = conduitIds.length;
  const [length, width, height, manning, roughness] = [0, 1, 2, 3, 4].map(() => new Float64Array(count));
  const shapes = new Uint8Array(count);
  const lacking = new IdGroups();
  const remarks = new IdGroups();
  if (defaults.roughness !== undefined && defaults.manning !== undefined)
    report.problem(DEFAULTS_PATH, BOTH_LAWS);
  const isDefaultShapeSound = soundness.isSound(...DEFAULTS_PATH, "shape");

  conduitIds.forEach((id, row) => {
    const own = (quantity: Quantity): number | undefined => readQuantity(layout, row, quantity);
    const sizes = { diameter: own("diameter"), width: own("width"), height: own("height") };
    const shape = readShape(layout, row, isDefaultShapeSound ? (defaults.shape ?? "circle") : undefined);
    if (shape) {
      const [across, up] = SIZES_OF[shape];
      const size = sizes[across] ?? defaults[across];
      if (size === undefined) lacking.add(across, id);
      shapes[row] = SHAPES[shape];
      width[row] = size ?? Number.NaN;
      height[row] = (up && (sizes[up] ?? defaults[up])) ?? Infinity;
      for (const other of SIZES) {
        if (sizes[other] === undefined || other === across || other === up) continue;
        remarks.add(`The ${other} is not used, because the shape is ${shape}`, id);
      }
    }

    const ownLaw = { roughness: own("roughness"), manning: own("manning") };
    const law = (ownLaw.roughness ?? ownLaw.manning) === undefined ? defaults : ownLaw;
    if (ownLaw.roughness !== undefined && ownLaw.manning !== undefined) conduitTable.problem(row, BOTH_LAWS);
    if ((law.roughness ?? law.manning) === undefined)
      lacking.add("roughness (such as 0.03 m) or manning", id);
    roughness[row] = law.roughness ?? Number.NaN;
    manning[row] = law.manning ?? Number.NaN;

    const ownLength = own("length");
    const given = ownLength ?? defaults.length;
    const straight = straightDistance(layout, row);
    length[row] = given ?? Math.max(straight, minLength);
    if (ownLength !== undefined && ownLength < straight / 2) {
      remarks.add("The length is under half the distance between the nodes (is it in metres?)", id);
    }
    if (given === undefined && straight < minLength * (1 - 1e-9)) {
      remarks.add(`Length raised to network.min_length, ${minLength} m`, id);
    }
  });

  if (soundness.isReadable(...DEFAULTS_PATH)) {
    for (const [what, ids] of lacking) {
      report.problem(
        DEFAULTS_PATH,
        `no ${what} is given for ${listIds("conduit", ids)}. Add it here, or to each row.`,
      );
    }
  }
  for (const [remark, ids] of remarks) report.noteAll("conduit", ids, remark);
  return { length, shape: shapes, width, height, manning, roughness };
}

function readQuantity(
  { conduitTable, conduitIds }: Layout,
  row: number,
  quantity: Quantity,
): number | undefined {
  const value = conduitTable.number(row, quantity);
  if (value !== undefined && (quantity === "roughness" ? value < 0 : value <= 0)) {
    const rule = { roughness: "at least 0 m", manning: "above 0" }[quantity as string] ?? "above 0 m";
    const fact = `${quantity} is ${value} in conduit ${show(conduitIds[row])}; it must be ${rule}.`;
    conduitTable.problem(row, `${fact} Leave it empty to use the default.`);
  }
  return value;
}

function readShape({ conduitTable }: Layout, row: number, fallback: Shape | undefined): Shape | undefined {
  const cell = conduitTable.cell(row, "shape");
  if (cell === undefined) return fallback;
  const name = typeof cell === "string" ? cell.toLowerCase() : "";
  if (Object.hasOwn(SHAPES, name)) return name as Shape;
  conduitTable.problem(row, `in "shape", ${notOneOf(cell, Object.keys(SHAPES))}`);
  return undefined;
}

function straightDistance({ x, y, z, from, to }: Layout, row: number): number {
  const [east, north, up] = [x[to[row]] - x[from[row]], y[to[row]] - y[from[row]], z[to[row]] - z[from[row]]];
  // Not Math.hypot: a square root is the same to the bit everywhere, and saved states depend on it.
  return Math.sqrt(east * east + north * north + up * up);
}

class IdGroups extends Map<string, string[]> {
  add(group: string, id: string): void {
    if (!this.get(group)?.push(id)) this.set(group, [id]);
  }
}
