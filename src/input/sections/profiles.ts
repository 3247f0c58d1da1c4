import { show } from "../../base/wording.js";
import type { Path } from "../../formats/document.js";
import type { NetworkSpec, SectionSpec } from "../../model/model-file.js";
import type { Profile } from "../../physics/sections/profile.js";
import { SHAPES } from "../../physics/sections/shapes.js";
import type { Context } from "../common/context.js";
import type { Problems } from "../common/problems.js";

const PATH = ["network", "sections"];

export const BUILT_IN_SHAPES = Object.keys(SHAPES).filter((shape) => shape !== "table");

/** Checks the tables under `network.sections`. A faulty one is returned too, so that its name is known. */
export function readProfiles(specs: NetworkSpec["sections"], { problems, soundness }: Context): Profile[] {
  if (!soundness.isReadable(...PATH)) return [];
  return Object.entries(specs ?? {}).map(([name, spec]) => {
    if (BUILT_IN_SHAPES.includes(name.toLowerCase())) {
      problems.add([...PATH, name], `${show(name)} is a shape already. Choose another name.`);
    }
    if (!soundness.isSound(...PATH)) return { name, heights: [], widths: [], isOpen: false };
    checkProfile(spec, [...PATH, name], problems);
    return { name, heights: spec.heights, widths: spec.widths, isOpen: spec.open ?? false };
  });
}

export function checkHeights(heights: readonly number[], path: Path, problems: Problems): void {
  heights.forEach((height, k) => {
    if (k === 0 ? height === 0 : height > heights[k - 1]) return;
    const fact = k === 0 ? `it is ${height}` : `${height} m follows ${heights[k - 1]} m`;
    problems.add([...path, "heights", k], `${fact}; heights are above the floor, and must increase from 0.`);
  });
}

function checkProfile({ heights, widths, open }: SectionSpec, path: Path, problems: Problems): void {
  if (heights.length !== widths.length) {
    problems.add(
      path,
      `it has ${heights.length} heights and ${widths.length} widths. Give a width for each.`,
    );
  }
  checkHeights(heights, path, problems);
  widths.forEach((width, k) => {
    const mayClose = k === widths.length - 1 && !open && widths[k - 1] > 0;
    if (width > 0 || k === 0 || mayClose) return;
    const rule = "only the floor, and the crown of a closed section with a width below it, may have none";
    problems.add([...path, "widths", k], `it is 0; ${rule}. Give a width above 0 m.`);
  });
}
