import { element } from "../dom.js";

/** Lightness, chroma and hue in OKLCH, where equal steps look equal. */
type Stop = readonly [number, number, number];

/** Lightness runs evenly along each, or each half, so they also read in grey and with any colour vision. */
const STOPS = {
  water: [
    [0.89, 0.17, 108],
    [0.745, 0.16, 155],
    [0.6, 0.11, 205],
    [0.455, 0.13, 257],
    [0.31, 0.14, 305],
  ],
  heat: [
    [0.89, 0.16, 100],
    [0.745, 0.17, 58],
    [0.6, 0.19, 12],
    [0.455, 0.2, -38],
    [0.31, 0.18, -88],
  ],
  level: [
    [0.31, 0.14, 305],
    [0.455, 0.13, 257],
    [0.6, 0.11, 205],
    [0.745, 0.16, 155],
    [0.89, 0.17, 108],
  ],
  signed: [
    [0.42, 0.15, 30],
    [0.65, 0.15, 50],
    [0.88, 0.01, 70],
    [0.65, 0.12, 240],
    [0.42, 0.15, 262],
  ],
} satisfies Record<string, Stop[]>;

/** Blue for a free surface and red under pressure; the darker is turbulent. The first is for dry conduits. */
export const REGIME_COLOURS = ["#b0b6be", "#8fd0f0", "#1766b5", "#fbb95b", "#c9331f"];
export const RAMP_SIZE = 256;

export type RampName = keyof typeof STOPS | "regimes";

/** The CSS colour at `share` of the way along a ramp. */
export function colourAt(name: RampName, share: number): string {
  if (name === "regimes") return REGIME_COLOURS[Math.round(share * (REGIME_COLOURS.length - 1))];
  const stops = STOPS[name];
  const position = share * (stops.length - 1);
  const below = Math.min(Math.floor(position), stops.length - 2);
  const [one, other] = [stops[below], stops[below + 1]].map((stop) => `oklch(${stop.join(" ")})`);
  return `color-mix(in oklab, ${one}, ${other} ${(100 * (position - below)).toFixed(2)}%)`;
}

const painted = new Map<RampName, HTMLCanvasElement>();

/** The ramp as a row of pixels, from which both the conduits and the legend take their colours. */
export function rampImage(name: RampName): HTMLCanvasElement {
  let canvas = painted.get(name);
  if (canvas) return canvas;
  canvas = element("canvas", { width: RAMP_SIZE, height: 1 });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  for (let k = 0; k < RAMP_SIZE; k++) {
    context.fillStyle = colourAt(name, k / (RAMP_SIZE - 1));
    context.fillRect(k, 0, 1, 1);
  }
  painted.set(name, canvas);
  return canvas;
}
