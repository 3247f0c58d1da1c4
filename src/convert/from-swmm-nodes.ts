import { type Inp, type InpRow, keyword, namedCurve, quote, tidy } from "../formats/swmm/inp.js";
import { depthsPosition, type SwmmConduit, type SwmmNetwork } from "../formats/swmm/network.js";
import { readAreas, surchargePosition } from "../formats/swmm/storage.js";
import type { BoundarySpec } from "../model/model-file.js";
import type { Sections } from "../physics/sections/sections.js";
import { uniformFlow } from "./from-swmm-initial.js";
import type { SwmmSeries } from "./from-swmm-series.js";

/** A boundary without its nodes. */
export type Law = BoundarySpec extends infer Spec
  ? Spec extends unknown
    ? Omit<Spec, "nodes">
    : never
  : never;

/** What the laws of one node depend on. */
export interface NodeScope {
  readonly inp: Inp;
  readonly network: SwmmNetwork;
  readonly series: SwmmSeries;
  /** Of the network's conduits; undefined if they have problems. */
  readonly sections: Sections | undefined;
  /** The place of the node, and those of the conduits that meet it. */
  readonly node: number;
  readonly links: readonly number[];
}

/** A flooding node loses this much for each metre over its rim, m²/s: 1 m³/s raises it by 1 cm. */
const SPILL = 100;
/** No water stands this deep, so a node with such a rim is sealed, m. */
const SEALED = 1000;
/** A pond spreads over its whole area within this height, m. */
const POND_EDGE = 0.001;
const RATING_ROWS = 24;

/** The chamber of a storage node, and the pond or the overflow at the rim of any node but an outfall. */
export function readInnerNode({ inp, network, node, links }: NodeScope): Law[] {
  const { id, z, kind, row } = network.nodes[node];
  const isStorage = kind === "STORAGE";
  const first = depthsPosition(kind, row);
  const surcharge = inp.number(
    row,
    isStorage ? surchargePosition(row) : first + 2,
    "surcharge depth",
    inp.length,
    0,
  );
  // SWMM raises a rim to the crown of each conduit, and of a side opening that leaves the node.
  const crowns = links.map((link) => {
    const { from, from_offset = 0, to_offset = 0, top = 0, type } = network.conduits[link];
    return from === node ? from_offset + top : type ? 0 : to_offset + top;
  });
  const own = inp.number(row, first, "greatest depth", inp.length, 0);
  const depth =
    isStorage && surcharge === 0 ? own : crowns.reduce((most, crown) => Math.max(most, crown), own);
  const mayPond = !isStorage && keyword(inp.option("ALLOW_PONDING"), 1) === "YES";
  const pond = mayPond ? inp.number(row, first + 3, "ponded area", inp.length ** 2, 0) : 0;
  if (pond > 0 && depth > 0) {
    inp.note("A junction that ponds is given a chamber above its rim", id);
    return [
      { type: "storage", area: { heights: [0, tidy(depth), tidy(depth + POND_EDGE)], areas: [0, 0, pond] } },
    ];
  }
  const rim = depth + surcharge;
  const overflow: Law = {
    name: `flooding_${id}`,
    type: "spring",
    level: tidy(z + rim),
    coefficient: SPILL,
    exponent: 1,
  };
  return [...(isStorage ? readStorage(inp, row) : []), ...(rim < SEALED ? [overflow] : [])];
}

function readStorage(inp: Inp, row: InpRow): Law[] {
  const seepage = row.words.slice(surchargePosition(row) + 2);
  // One number is the conductivity; of three it is the second.
  if (Number(seepage[seepage.length > 1 ? 1 : 0]) > 0) inp.lose("Seepage is left out", row.words[0]);
  const area = readAreas(inp, row);
  if (!area?.areas.some((each) => each > 0)) return [];
  return [
    { type: "storage", area: area.areas.every((each) => each === area.areas[0]) ? area.areas[0] : area },
  ];
}

export function readOutfall(scope: NodeScope): Law | undefined {
  const { inp, network, series, node, links } = scope;
  const { id, row } = network.nodes[node];
  const kind = keyword(row, 2);
  if (kind === "FIXED") return { type: "head", value: inp.number(row, 3, "stage", inp.length) };
  if (kind === "TIMESERIES" || kind === "TIDAL") {
    const value =
      kind === "TIDAL"
        ? series.repeatDaily(row, namedCurve(inp, row, 3), inp.length)
        : series.read(row, 3, inp.length);
    return value && { type: "head", value };
  }
  if (kind !== "FREE" && kind !== "NORMAL")
    inp.fault(row, `the type of outfall ${quote(id)} must be FREE, NORMAL, FIXED, TIDAL or TIMESERIES.`);
  const conduits = links.map((link) => network.conduits[link]);
  // Water that drops into an outfall, from an opening or a raised pipe, leaves it dry.
  const dropsIn = ({ type, to, from_offset, to_offset }: SwmmConduit): boolean =>
    Boolean(type || (to === node ? to_offset : from_offset));
  if (conduits.some(dropsIn)) return { type: "depth", value: 0 };
  return kind === "NORMAL" && links.length > 0 ? normalOutfall(scope) : { type: "outfall" };
}

/** Manning's law on the slope of the conduit, as a rating. Past the flow that fills it, the level stays at its crown. */
function normalOutfall({ inp, network, sections, node, links }: NodeScope): Law {
  const { id, z } = network.nodes[node];
  const { top } = network.conduits[links[0]];
  const flowAt = uniformFlow(network, sections, links[0]);
  if (!flowAt || !top) {
    inp.lose("A NORMAL outfall of a conduit without Manning's n is made a free one", id);
    return { type: "outfall" };
  }
  const heads = Array.from({ length: RATING_ROWS + 1 }, (_, k) => tidy(top * (k / RATING_ROWS) ** 1.5));
  let most = 0;
  const flows = heads.map((head) => {
    most = Math.max(most, links.length * flowAt(head));
    return Number(most.toPrecision(6));
  });
  inp.note("A NORMAL outfall is made a spring with the rating of uniform flow", id);
  return {
    type: "spring",
    level: z,
    rating: { heads: [...heads, tidy(top + 1)], flows: [...flows, tidy(flows[RATING_ROWS] + SPILL)] },
  };
}
