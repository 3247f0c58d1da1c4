import { REGIMES, type Site } from "../../dataset.js";
import type { Colouring } from "../colour/colouring.js";
import { colourAt, type RampName, REGIME_COLOURS, rampImage } from "../colour/ramps.js";
import type { Scale } from "../colour/scale.js";
import { formatTick, withUnits } from "../format.js";
import { drawSymbol } from "./marks.js";
import { MUTED, type Pen, type Point } from "./pen.js";

export const LEGEND_WIDTH = 176;
const BAR_WIDTH = 16;
const ROW = 21;
const KIND_NAMES = {
  inlet: "Inlets",
  outlet: "Springs, held levels",
  storage: "Lakes",
  observed: "Observed",
};

/** The colours and the symbols, in a column of this height whose top left is the pen's origin. */
export function drawLegend(pen: Pen, colouring: Colouring, sites: readonly Site[], height: number): void {
  const { field, scale, ramp, hasDry } = colouring;
  const room = LEGEND_WIDTH - 30;
  const title = withUnits(field.label, field.units);
  const isLong = pen.measure(title, { size: 14, isBold: true }) > LEGEND_WIDTH - 6;
  const lines = isLong && field.units ? [field.label, `(${field.units})`] : [title];
  let y = -8;
  for (const line of lines) {
    y += 17;
    pen.text(line, { x: 0, y }, { size: 14, isBold: true, room: LEGEND_WIDTH - 6 });
  }
  y += 26;
  if (scale) {
    const length = Math.min(Math.max(height - y - 4 * ROW, 80), 250);
    drawBar(pen, scale, ramp, y, length);
    y += length + 28;
  }
  const swatches = scale ? REGIMES.slice(0, hasDry ? 1 : 0) : REGIMES;
  for (const [regime, name] of [...swatches.entries()].reverse()) {
    pen.line(
      [
        { x: 2, y },
        { x: BAR_WIDTH - 2, y },
      ],
      REGIME_COLOURS[regime],
      regime === 0 ? 3 : 5,
    );
    pen.text(name, { x: BAR_WIDTH + 8, y });
    y += ROW;
  }
  for (const { name, kind, nodes } of keyOf(sites, (height - y) / ROW)) {
    drawSymbol(pen, kind, { x: BAR_WIDTH / 2, y }, 6);
    pen.text(nodes.length > 1 ? `${name} (${nodes.length})` : name, { x: BAR_WIDTH + 8, y }, { room });
    y += ROW;
  }
}

/** Boundaries that share a symbol share a row of the key. */
function keyOf(sites: readonly Site[], rows: number): Site[] {
  const kinds = [...new Set(sites.map(({ kind }) => kind))].slice(0, Math.max(0, rows + 1));
  return kinds.map((kind) => {
    const alike = sites.filter((site) => site.kind === kind);
    return alike.length === 1
      ? alike[0]
      : { name: KIND_NAMES[kind], kind, nodes: alike.flatMap((s) => s.nodes) };
  });
}

/** A pointed end says that there are values beyond it. */
function drawBar(pen: Pen, scale: Scale, ramp: RampName, top: number, length: number): void {
  const { context } = pen;
  const tip = (y: number, reach: number): Point[] => [
    { x: 0, y },
    { x: BAR_WIDTH / 2, y: y + reach },
    { x: BAR_WIDTH, y },
  ];
  if (scale.hasMoreAbove) pen.polygon(tip(top + 0.5, -10), colourAt(ramp, 1));
  if (scale.hasMoreBelow) pen.polygon(tip(top + length - 0.5, 10), colourAt(ramp, 0));
  context.save();
  context.translate(0, top + length);
  context.rotate(-Math.PI / 2);
  context.drawImage(rampImage(ramp), 0, 0, length, BAR_WIDTH);
  context.restore();
  for (const tick of scale.ticks()) {
    const y = top + length * (1 - scale.share(tick));
    pen.line(
      [
        { x: BAR_WIDTH, y },
        { x: BAR_WIDTH + 4, y },
      ],
      MUTED,
    );
    pen.text(formatTick(tick), { x: BAR_WIDTH + 8, y });
  }
}
