import { ellipseCurve } from "../formats/swmm/cross-sections.js";
import type { Word } from "../formats/swmm/writer.js";
import { isStructure, offsetAt } from "../network/fittings.js";
import { Friction } from "../physics/friction/friction.js";
import type { Profile } from "../physics/sections/profile.js";
import { Sections, SHAPES } from "../physics/sections/sections.js";
import type { Draft } from "./to-swmm.js";
import { type Likeness, writeStructure } from "./to-swmm-structures.js";

/** SWMM's open channels need banks, m. */
const BANK_HEIGHT = 1000;
/** SWMM's tabulated sections are closed, and coarse if they are tall, so an open one gets this many times its height. */
const HEADROOM = 2;

export function writeConduits(draft: Draft, endNames: readonly string[]): void {
  const { model, inp, problems, losses, conduits } = draft;
  const { properties, from, to } = model.network;
  const { length, roughness, profile = [], profiles = [], fittings } = properties;
  const sections = new Sections(properties);
  const { manning } = new Friction(properties, sections, model.physics);
  const curves = new Map<string | Profile, string>();
  const structures = new Map<number, Likeness>();
  for (const [row, name] of conduits.entries()) {
    if (from[row] === to[row]) continue;
    const ends = [endNames[2 * row], endNames[2 * row + 1]];
    if (fittings && isStructure(model.network, row)) {
      structures.set(row, writeStructure(draft, row, ends, fittings, sections));
      continue;
    }
    const offsets = [2 * row, 2 * row + 1].map((end) => offsetAt(model.network, end));
    inp.add("CONDUITS", name, ...ends, length[row], manning[row], ...offsets, model.initial.discharge[row]);
    inp.add("XSECTIONS", name, ...[...describeSection(draft, row, curves), 0, 0, 0].slice(0, 5));
    if (fittings && (fittings.loss[row] > 0 || fittings.onlyWay[row]))
      inp.add("LOSSES", name, 0, 0, fittings.loss[row], fittings.onlyWay[row] ? "YES" : "NO");
  }
  const note = (applies: (row: number) => boolean, what: string, list = problems): void =>
    list.noteAll(
      "conduit",
      conduits.filter((_, row) => applies(row)),
      what,
    );
  note(
    (row) => structures.get(row) === "drowns differently",
    "Made a weir with the same free flow; drowned, or above the top of a V, SWMM's passes another",
  );
  note(
    (row) => structures.get(row) === "other shape",
    "SWMM has no weir or orifice of this shape, so it is made a rectangle of the same height and area",
    losses,
  );
  note((row) => from[row] === to[row], "From a node to itself, and left out");
  note(
    (row) => roughness[row] >= 0 && !structures.has(row),
    "Wall roughness has no counterpart, and is made the Manning's n of rough flow in the full conduit",
  );
  note(
    (row) => properties.shape[row] === SHAPES.table && profiles[profile[row]].isOpen && !structures.has(row),
    `An open tabulated section has no counterpart, and is closed at ${HEADROOM} times its last height`,
  );
}

function describeSection(
  { model, inp, names }: Draft,
  row: number,
  curves: Map<string | Profile, string>,
): Word[] {
  const { shape, width, height, profile = [], profiles = [] } = model.network.properties;
  const curve = (key: string | Profile, name: string, points: () => number[][]): string => {
    if (!curves.has(key)) curves.set(key, inp.addCurve(names.curve.claim(name), "SHAPE", points()));
    return String(curves.get(key));
  };
  switch (shape[row]) {
    case SHAPES.circle:
      return ["CIRCULAR", width[row]];
    case SHAPES.wide:
      // The last number is that of the walls whose friction is ignored.
      return ["RECT_OPEN", BANK_HEIGHT, width[row], 2];
    case SHAPES.rectangle:
      return height[row] === Infinity
        ? ["RECT_OPEN", BANK_HEIGHT, width[row]]
        : ["RECT_CLOSED", height[row], width[row]];
    case SHAPES.ellipse: {
      const ratio = (width[row] / height[row]).toPrecision(4);
      return ["CUSTOM", height[row], curve(ratio, `ellipse_${ratio}`, () => ellipseCurve(Number(ratio)))];
    }
    default: {
      const table = profiles[profile[row]];
      const { name, heights, widths, isOpen } = table;
      const last = heights.length - 1;
      const top = heights[last] * (isOpen ? HEADROOM : 1);
      const points = (): number[][] => [
        ...heights.map((level, k) => [level / top, widths[k] / top]),
        ...(isOpen ? [[1, widths[last] / top]] : []),
      ];
      return ["CUSTOM", top, curve(table, name, points)];
    }
  }
}
