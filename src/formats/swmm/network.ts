import { FOOT } from "../../base/units.js";
import type { Profile } from "../../physics/sections/profile.js";
import { FormatError } from "../files.js";
import { type CrossSection, CrossSections } from "./cross-sections.js";
import { type Inp, type InpRow, keyword, quote, tidy } from "./inp.js";
import { readOrifice, readWeir } from "./structures.js";

export interface SwmmNode {
  readonly id: string;
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** The section that defines it, and its row there. */
  readonly kind: string;
  readonly row: InpRow;
}

/** A conduit, orifice or weir, with its properties named as the columns of a conduit table. */
export interface SwmmConduit extends CrossSection {
  readonly id: string;
  /** Places in the list of nodes; −1 after a fault. */
  readonly from: number;
  readonly to: number;
  readonly length: number;
  readonly type?: "weir" | "orifice";
  readonly coefficient?: number;
  readonly loss?: number;
  readonly from_offset?: number;
  readonly to_offset?: number;
  readonly one_way?: true;
  /** At the start, m³/s. */
  readonly discharge?: number;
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
/** An opening holds no water, so its length is only that of its line, m. */
const OPENING_LENGTH = 1;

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
  const kinds = new Map(
    ["CONDUITS", "ORIFICES", "WEIRS"].flatMap((kind) => inp.rows(kind).map((row) => [row, kind])),
  );
  const conduits = uniqueRows(inp, [...kinds.keys()]).flatMap((row) => {
    const [id] = row.words;
    const sectionRow = inp.byName("XSECTIONS").get(keyword(row, 0))?.at(-1);
    if (!sectionRow) inp.fault(row, `link ${quote(id)} has no cross-section. Add it under [XSECTIONS].`);
    const [from, to] = [findNode(row, 1), findNode(row, 2)];
    const link = { row, sectionRow, floors: [from, to].map((node) => nodes[node]?.z ?? 0) };
    const kind = kinds.get(row);
    const parts =
      kind === "CONDUITS"
        ? readConduit(inp, link, crossSections)
        : readOpening(inp, link, kind === "WEIRS", crossSections);
    if (isGated(nodes[from]))
      inp.lose("The flap gate of an outfall at which a link starts is left open", nodes[from].id);
    const gate = isGated(nodes[to]) ? { one_way: true as const } : {};
    return parts.map((part, k) => ({ ...part, ...gate, id: k === 0 ? id : `${id}~${k + 1}`, from, to, row }));
  });
  for (const row of inp.rows("LOSSES")) {
    if (!inp.byName("CONDUITS").has(keyword(row, 0)) && !inp.byName("XSECTIONS").has(keyword(row, 0)))
      inp.fault(row, `there is no conduit ${quote(row.words[0])}. Add it under [CONDUITS].`);
  }
  for (const { words } of inp.rows("PUMPS")) inp.lose("[PUMPS] are left out", words[0]);
  return { nodes, conduits, profiles: crossSections.profiles, findNode };
}

interface Link {
  readonly row: InpRow;
  readonly sectionRow: InpRow | undefined;
  /** Of its two nodes, m. */
  readonly floors: readonly number[];
}

type LinkPart = Omit<SwmmConduit, "id" | "from" | "to" | "row">;

/** One part for each barrel. */
function readConduit(inp: Inp, { row, sectionRow, floors }: Link, crossSections: CrossSections): LinkPart[] {
  const [id] = row.words;
  const section = sectionRow ? crossSections.read(sectionRow) : {};
  const { sediment = 0, meander = 1, roughness } = section;
  const barrels = sectionRow ? countBarrels(inp, sectionRow) : 1;
  const [from_offset, to_offset] = floors.map(
    (floor, end) => tidy(readOffset(inp, row, 5 + end, floor) + sediment) || undefined,
  );
  if (inp.number(row, 8, "greatest flow", 1, 0) > 0)
    inp.lose("A conduit's limit on its flow is left out", id);
  if (Number(sectionRow?.words[7]) > 0) inp.lose("A culvert's inlet control is left out", id);
  const conduit = {
    ...section,
    length: tidy(inp.number(row, 3, "length", inp.length) / meander),
    manning: section.manning ?? (roughness === undefined ? inp.number(row, 4, "roughness") : undefined),
    from_offset,
    to_offset,
    discharge: inp.number(row, 7, "initial flow", inp.flow / barrels, 0),
    ...readLosses(inp, inp.byName("LOSSES").get(keyword(row, 0))?.at(-1)),
  };
  return Array.from({ length: barrels }, () => conduit);
}

/** The losses at the entry, at the exit and along the way are all in the conduit's own velocity head. */
function readLosses(inp: Inp, row: InpRow | undefined): Pick<SwmmConduit, "loss" | "one_way"> {
  if (!row) return {};
  if (inp.number(row, 5, "seepage", 1, 0) > 0) inp.lose("Seepage is left out", row.words[0]);
  const loss = [1, 2, 3].reduce((sum, position) => sum + inp.number(row, position, "loss"), 0);
  return { loss: tidy(loss) || undefined, one_way: keyword(row, 4) === "YES" || undefined };
}

function readOpening(
  inp: Inp,
  { row, sectionRow, floors }: Link,
  isWeir: boolean,
  crossSections: CrossSections,
): LinkPart[] {
  // SWMM raises a sill to the floor on the far side.
  const sill = Math.max(floors[0] + readOffset(inp, row, 4, floors[0]), floors[1]);
  const [from_offset, to_offset] = floors.map((floor) => roundHeight(sill - floor) || undefined);
  const one_way = keyword(row, 6) === "YES" || undefined;
  const parts = sectionRow ? (isWeir ? readWeir : readOrifice)(inp, row, sectionRow, crossSections) : [];
  return parts.map((part) => ({ ...part, length: OPENING_LENGTH, from_offset, to_offset, one_way }));
}

/** Only an outfall with a stage has water to send back. */
function isGated(node: SwmmNode | undefined): boolean {
  return (
    node?.kind === "OUTFALLS" &&
    !/^(FREE|NORMAL)$/.test(keyword(node.row, 2)) &&
    keyword(node.row, 4) === "YES"
  );
}

/** Where a node's row has its greatest depth, which the initial depth follows. */
export function depthsPosition(kind: string, row: InpRow): number {
  return kind === "DIVIDERS" ? ({ CUTOFF: 5, TABULAR: 5, WEIR: 7 }[keyword(row, 3)] ?? 4) : 2;
}

/** A difference of two elevations has noise far above its own last digit. */
function roundHeight(height: number): number {
  return Math.round(height * 1e9) / 1e9;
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
  return Math.max(0, roundHeight(inp.number(row, position, "offset", inp.length, datum) - datum));
}

function countBarrels(inp: Inp, row: InpRow): number {
  const barrels = keyword(row, 1) === "IRREGULAR" ? 1 : inp.number(row, 6, "number of barrels", 1, 1);
  if (barrels > 1)
    inp.note("Each barrel is made a conduit, from the second on as ID~2 and so on", row.words[0]);
  if (Number.isInteger(barrels) && barrels >= 1 && barrels <= MOST_BARRELS) return barrels;
  if (!Number.isNaN(barrels))
    inp.fault(row, `${quote(row.words[0])} has ${barrels} barrels; it must have from 1 to ${MOST_BARRELS}.`);
  return 1;
}
