import type { Colouring } from "../colour/colouring.js";
import type { Geometry } from "./geometry.js";
import { INK, type Pen } from "./pen.js";
import type { Viewpoint } from "./viewpoint.js";

/** px: the shortest conduit that gets an arrow, and the side of the squares that hold one each. */
const SHORTEST = 22;
const SPACING = 44;

/** The colours give the strength of a flow; from near enough, arrows give its way. */
export function drawFlowArrows(
  pen: Pen,
  viewpoint: Viewpoint,
  geometry: Geometry,
  colouring: Colouring,
): void {
  const { screen, width, height } = viewpoint;
  const { field, values, shares } = colouring;
  const { from, to } = geometry.cave;
  if (!field.isDirected || geometry.usualLength * viewpoint.camera.zoom < SHORTEST / 2) return;
  const used = new Set<number>();
  for (let conduit = 0; conduit < from.length; conduit++) {
    const right = screen[3 * to[conduit]] - screen[3 * from[conduit]];
    const down = screen[3 * to[conduit] + 1] - screen[3 * from[conduit] + 1];
    const length = Math.sqrt(right * right + down * down);
    // At the foot of the scale there is too little flow for its way to mean anything.
    if (length < SHORTEST || shares[2 * conduit] <= 1e-3) continue;
    const x = screen[3 * from[conduit]] + right / 2;
    const y = screen[3 * from[conduit] + 1] + down / 2;
    const square = Math.floor(y / SPACING) * Math.ceil(width / SPACING) + Math.floor(x / SPACING);
    if (x < 0 || x > width || y < 0 || y > height || used.has(square)) continue;
    used.add(square);
    const perPixel = Math.sign(values[conduit]) / length;
    const way = { x: right * perPixel, y: down * perPixel };
    pen.arrowhead({ x: x + 5 * way.x, y: y + 5 * way.y }, way, 11, "#fff", INK);
  }
}
