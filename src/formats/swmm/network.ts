import { FOOT } from "../../base/units.js";
import type { Profile } from "../../physics/sections/profile.js";
import { FormatError } from "../files.js";
import { type CrossSection, CrossSections } from "./cross-sections.js";
import { type Inp, type InpRow, keyword, quote } from "./inp.js";

export interface SwmmNode {
  readonly id: string;
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** The section that defines it, and its row there. */
  readonly kind: string;
  readonly row: InpRow;
}

export interface SwmmConduit extends CrossSection {
  readonly id: string;
  /** Places in the list of nodes; −1 after a fault. */
  readonly from: number;
  readonly to: number;
  readonly length: number;
  readonly manning?: number;
  readonly barrels: number;
  readonly row: InpRow;
}

/** In metres. */
export interface SwmmNetwork {
  readonly nodes: readonly SwmmNode[];
  readonly conduits: readonly SwmmConduit[];
  readonly profiles: readonly Profile[];
  /** The place of the node that a row names at `position`; −1 after a fault. */
  findNode(row: InpRow, position: number): number;
}

export const NODE_SECTIONS = ["JUNCTIONS", "OUTFALLS", "DIVIDERS", "STORAGE"];
const MOST_BARRELS = 100;

export function readSwmmNetwork(inp: Inp): SwmmNetwork {
  if (inp.rows("PIPES").length > 0) throw new FormatError("it is an EPANET file. Only SWMM's .inp is read.");
  const nodes = readNodes(inp);
  const places = new Map(nodes.map(({ id }, place) => [id.toUpperCase(), place]));
  const findNode = (row: InpRow, position: number): number => {
    const place = places.get(keyword(row, position));
    if (place === undefined)
      inp.fault(row, `there is no node ${quote(row.words[position])}. Add it under [JUNCTIONS].`);
    return place ?? -1;
  };
  const crossSections = new CrossSections(inp);
  const sectionRows = inp.byName("XSECTIONS");
  const conduits = uniqueRows(inp, inp.rows("CONDUITS")).flatMap((row) => {
    const [id] = row.words;
    const sectionRow = sectionRows.get(keyword(row, 0))?.at(-1);
    if (!sectionRow) inp.fault(row, `conduit ${quote(id)} has no cross-section. Add it under [XSECTIONS].`);
    const section = sectionRow && crossSections.read(sectionRow);
    const [from, to] = [findNode(row, 1), findNode(row, 2)];
    const length = inp.number(row, 3, "length", inp.length);
    const manning = section?.roughness === undefined ? inp.number(row, 4, "roughness") : undefined;
    if (hasOffset(inp, row, 5, nodes[from]) || hasOffset(inp, row, 6, nodes[to])) {
      inp.note("Offsets have no counterpart, so the conduit joins its nodes at their floors", id);
    }
    if (inp.number(row, 8, "greatest flow", 1, 0) > 0) inp.note("A limit on the flow has no counterpart", id);
    const barrels = sectionRow ? countBarrels(inp, sectionRow) : 1;
    const conduit = { ...section, from, to, length, manning, barrels, row };
    return Array.from({ length: barrels }, (_, k) => ({ ...conduit, id: k === 0 ? id : `${id}~${k + 1}` }));
  });
  for (const kind of ["PUMPS", "ORIFICES", "WEIRS"]) {
    for (const { words } of inp.rows(kind))
      inp.note(`[${kind}] have no counterpart, and are left out`, words[0]);
  }
  return { nodes, conduits, profiles: crossSections.profiles, findNode };
}

function readNodes(inp: Inp): SwmmNode[] {
  const kinds = new Map(NODE_SECTIONS.flatMap((kind) => inp.rows(kind).map((row) => [row, kind])));
  const places = inp.byName("COORDINATES");
  const mapUnit = { FEET: FOOT, METERS: 1, DEGREES: 1 }[keyword(inp.option("UNITS", "MAP"), 1)] ?? inp.length;
  const rows = [...kinds.keys()].sort((one, other) => one.line - other.line);
  return uniqueRows(inp, rows).map((row) => {
    const [id] = row.words;
    const place = places.get(keyword(row, 0))?.at(-1);
    if (!place) inp.note("Without coordinates, and drawn at 0, 0", id);
    const [x, y] = [1, 2].map((position) => (place ? inp.number(place, position, "coordinate", mapUnit) : 0));
    return { id, x, y, z: inp.number(row, 1, "elevation", inp.length), kind: String(kinds.get(row)), row };
  });
}

function uniqueRows(inp: Inp, rows: readonly InpRow[]): InpRow[] {
  const lines = new Map<string, number>();
  return rows.filter((row) => {
    const earlier = lines.get(keyword(row, 0));
    if (earlier)
      inp.fault(row, `the id ${quote(row.words[0])} is also that of row ${earlier}. Rename or remove one.`);
    else lines.set(keyword(row, 0), row.line);
    return !earlier;
  });
}

/** The height of a link's end above its node's floor, m. */
export function readOffset(inp: Inp, row: InpRow, position: number, floor: number): number {
  const datum = keyword(inp.option("LINK_OFFSETS"), 1) === "ELEVATION" ? floor : 0;
  return Math.max(0, inp.number(row, position, "offset", inp.length, datum) - datum);
}

function hasOffset(inp: Inp, row: InpRow, position: number, node: SwmmNode | undefined): boolean {
  return node !== undefined && readOffset(inp, row, position, node.z) > 0;
}

function countBarrels(inp: Inp, row: InpRow): number {
  const barrels = inp.number(row, 6, "number of barrels", 1, 1);
  if (barrels > 1)
    inp.note("Each barrel is made a conduit, from the second on as ID~2 and so on", row.words[0]);
  if (Number.isInteger(barrels) && barrels >= 1 && barrels <= MOST_BARRELS) return barrels;
  if (!Number.isNaN(barrels))
    inp.fault(row, `${quote(row.words[0])} has ${barrels} barrels; it must have from 1 to ${MOST_BARRELS}.`);
  return 1;
}
