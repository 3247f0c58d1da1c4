import { GRAVITY } from "../formats/swmm/inp.js";
import { ENDLESS_WEIR } from "../formats/swmm/structures.js";
import type { Word } from "../formats/swmm/writer.js";
import { type Fittings, sillFrom } from "../network/fittings.js";
import { type Sections, SHAPES } from "../physics/sections/sections.js";
import { broadCrest, WEIR } from "../physics/structures.js";
import type { Draft } from "./to-swmm.js";

/** What a weir or an orifice became. */
export type Likeness = "same" | "drowns differently" | "other shape";

/** Writes one weir or orifice. A part-full orifice follows the law of SWMM's sharp-crested weir. */
export function writeStructure(
  { model, inp, conduits }: Draft,
  row: number,
  ends: readonly string[],
  fittings: Fittings,
  sections: Sections,
): Likeness {
  const { network } = model;
  const { shape, width, height, profile = [], profiles = [] } = network.properties;
  const name = conduits[row];
  const isWeir = fittings.law[row] === WEIR;
  const coefficient = fittings.coefficient[row];
  const start = [name, ...ends];
  const sill = sillFrom(network, 2 * row) - network.z[network.from[row]];
  const gate = fittings.onlyWay[row] ? "YES" : "NO";
  const addWeir = (kind: string, factor: number, ...section: Word[]): void => {
    inp.add("WEIRS", ...start, kind, sill, factor, gate, 0, 0, "YES");
    inp.add("XSECTIONS", name, ...section, 0, 0);
  };
  const addOrifice = (...section: Word[]): void => {
    inp.add("ORIFICES", ...start, "SIDE", sill, coefficient, gate, 0);
    inp.add("XSECTIONS", name, ...section, 0, 0);
  };

  const table = shape[row] === SHAPES.table ? profiles[profile[row]] : undefined;
  if (table?.heights.length === 2 && table.widths[0] === 0) {
    // Critical flow in a V stands at 4/5 of the head.
    const factor = isWeir
      ? (coefficient / broadCrest(GRAVITY)) * 0.8 ** 2 * Math.sqrt(0.4 * GRAVITY)
      : coefficient * Math.sqrt((2 * GRAVITY) / 3);
    addWeir("V-NOTCH", factor, "TRIANGULAR", table.heights[1], table.widths[1]);
    return "drowns differently";
  }
  const isRectangle = shape[row] === SHAPES.rectangle || shape[row] === SHAPES.wide;
  if (isRectangle && height[row] === Infinity) {
    addWeir(
      "TRANSVERSE",
      isWeir ? coefficient : coefficient * Math.sqrt(GRAVITY),
      "RECT_OPEN",
      ENDLESS_WEIR,
      width[row],
    );
    return "drowns differently";
  }
  if (!isWeir && shape[row] === SHAPES.circle) {
    addOrifice("CIRCULAR", width[row], 0);
    return "same";
  }
  const top = table?.heights.at(-1) ?? height[row];
  sections.measure(row, top);
  if (isWeir) addWeir("TRANSVERSE", coefficient, "RECT_OPEN", top, sections.area / top);
  else addOrifice("RECT_CLOSED", top, isRectangle ? width[row] : sections.area / top);
  return isRectangle && !isWeir ? "same" : "other shape";
}
