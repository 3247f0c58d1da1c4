import type { ConduitDefaults } from "../../model/model-file.js";
import type { ConduitSizes } from "../../network/station-sizes.js";
import type { Profile } from "../../physics/sections/profile.js";
import { type SectionSizes, SHAPES } from "../../physics/sections/shapes.js";
import type { Context } from "../common/context.js";
import type { RawNetwork } from "../common/raw-network.js";
import { notOneOf } from "../common/schema.js";
import { BUILT_IN_SHAPES } from "./profiles.js";

type Shape = Exclude<keyof typeof SHAPES, "table">;
type Size = "diameter" | "width" | "height";
type Sizes = Partial<Record<Size, number>>;

const SIZES: readonly Size[] = ["diameter", "width", "height"];
/** The sizes that each shape takes: the one across it, which it needs, then the one up to its crown. */
const SIZES_OF: Record<Shape, readonly [across: Size, up?: Size]> = {
  circle: ["diameter", "diameter"],
  ellipse: ["width", "height"],
  rectangle: ["width", "height"],
  wide: ["width"],
};

/** Whether the defaults alone give a conduit its section. */
export function hasDefaultSection(defaults: ConduitDefaults): boolean {
  const shape = String(defaults.shape ?? "circle").toLowerCase();
  if (!Object.hasOwn(SIZES_OF, shape)) return true;
  const [across] = SIZES_OF[shape as Shape];
  return defaults[across] !== undefined && (shape !== "ellipse" || defaults.height !== undefined);
}

export interface SectionSources {
  readonly defaults: ConduitDefaults;
  readonly profiles: readonly Profile[];
  /** From the sizes at the stations. */
  readonly measuredSizes?: ConduitSizes;
}

/** Hears, for one conduit, of what it lacks and of what should be noted. */
export interface Findings {
  lack(what: string): void;
  remark(what: string): void;
}

/** Gives each conduit its section: from its own row, else from the sizes at its ends, else from the defaults. */
export class ConduitSections {
  readonly sizes: SectionSizes;
  private readonly rawNetwork: RawNetwork;
  private readonly sources: SectionSources;
  /** A built-in shape, or the index of a profile, by name as written and in lower case. */
  private readonly shapes = new Map<string, Shape | number>();
  private readonly names: string[];
  private readonly defaultShape: Shape | number | undefined;

  constructor(rawNetwork: RawNetwork, sources: SectionSources, { problems, soundness }: Context) {
    const { profiles, defaults } = sources;
    const count = rawNetwork.from.length;
    this.rawNetwork = rawNetwork;
    this.sources = sources;
    this.sizes = {
      shape: new Uint8Array(count),
      width: new Float64Array(count),
      height: new Float64Array(count),
      ...(profiles.length > 0 && { profile: new Int32Array(count), profiles }),
    };
    this.names = [...BUILT_IN_SHAPES, ...profiles.map(({ name }) => name)];
    for (const [index, { name }] of profiles.entries()) this.shapes.set(name.toLowerCase(), index);
    for (const [index, { name }] of profiles.entries()) this.shapes.set(name, index);
    for (const shape of BUILT_IN_SHAPES) this.shapes.set(shape, shape as Shape);
    const path = ["network", "defaults", "shape"];
    if (!soundness.isSound(...path)) return;
    this.defaultShape = this.findShape(defaults.shape ?? "circle");
    if (this.defaultShape === undefined) problems.add(path, notOneOf(defaults.shape, this.names));
  }

  /** True if its size is the mean of those at its ends, so that the passage changes gradually. */
  resolve(row: number, own: Sizes, findings: Findings): boolean {
    const { defaults, profiles } = this.sources;
    const surveyed = this.surveyedSizes(row);
    const shape = this.chooseShape(row, own, surveyed);
    if (shape === undefined) return false;
    const taken: readonly unknown[] = typeof shape === "number" ? [] : SIZES_OF[shape];
    if (typeof shape === "number") {
      this.setProfile(row, shape);
    } else {
      const [across, up] = SIZES_OF[shape];
      const [width, height] = [across, up].map(
        (size) => size && (own[size] ?? surveyed?.[size] ?? defaults[size]),
      );
      const mayLackShape = shape === "circle" && own.width !== undefined;
      if (width === undefined)
        findings.lack(mayLackShape ? "diameter, or shape that takes a width," : across);
      if (height === undefined && shape === "ellipse") findings.lack("height");
      this.sizes.shape[row] = SHAPES[shape];
      this.sizes.width[row] = width ?? Number.NaN;
      this.sizes.height[row] = height ?? Infinity;
    }
    for (const size of SIZES) {
      if (own[size] === undefined || taken.includes(size)) continue;
      const name = typeof shape === "number" ? profiles[shape].name : shape;
      findings.remark(`The ${size} is not used, because the shape is ${name}`);
    }
    return surveyed !== undefined && taken.some((size) => own[size as Size] === undefined);
  }

  private setProfile(row: number, index: number): void {
    const { heights, widths, isOpen } = this.sources.profiles[index];
    this.sizes.shape[row] = SHAPES.table;
    this.sizes.width[row] = Math.max(...widths);
    this.sizes.height[row] = isOpen ? Infinity : heights[heights.length - 1];
    if (this.sizes.profile) this.sizes.profile[row] = index;
  }

  /** Where only one of the sizes is known, the defaults give the other. */
  private surveyedSizes(row: number): Sizes | undefined {
    const { measuredSizes, defaults } = this.sources;
    if (!measuredSizes) return undefined;
    const [across, up] = [measuredSizes.width[row], measuredSizes.height[row]];
    if (!across && !up) return undefined;
    const width = across || (defaults.width ?? defaults.diameter);
    const height = up || (defaults.height ?? defaults.diameter);
    // The circle with the area of the ellipse.
    return { width, height, diameter: width && height && Math.sqrt(width * height) };
  }

  private chooseShape(row: number, own: Sizes, surveyed: Sizes | undefined): Shape | number | undefined {
    const { conduitTable } = this.rawNetwork;
    const cell = conduitTable.cell(row, "shape");
    if (cell !== undefined) {
      const shape =
        typeof cell === "string" || typeof cell === "number" ? this.findShape(String(cell)) : undefined;
      if (shape === undefined) conduitTable.problem(row, `in "shape", ${notOneOf(cell, this.names)}`);
      return shape;
    }
    const isShapeChosen = this.sources.defaults.shape !== undefined && typeof this.defaultShape !== "number";
    if (!surveyed || isShapeChosen) return this.defaultShape;
    const isRound = surveyed.width === surveyed.height && (own.width ?? own.height) === undefined;
    return isRound || own.diameter !== undefined ? "circle" : "ellipse";
  }

  private findShape(name: string): Shape | number | undefined {
    return this.shapes.get(name) ?? this.shapes.get(name.toLowerCase());
  }
}
