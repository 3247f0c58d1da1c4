import { formatTick, roundStep } from "../format.js";
import { INK, MUTED, type Pen } from "./pen.js";
import type { Viewpoint } from "./viewpoint.js";

const LONGEST_BAR = 150;
const COMPASS_RADIUS = 22;
const POINTS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];

/** The scale bar and the north arrow, in the legend's column, whose foot is the pen's origin. */
export function drawBearings(pen: Pen, viewpoint: Viewpoint): void {
  const { view, exaggeration, camera } = viewpoint;
  const step = roundStep(LONGEST_BAR / 2.5 / camera.zoom);
  const length = step * camera.zoom;
  const label = step >= 1000 ? `${formatTick(step / 1000)} km` : `${formatTick(step)} m`;
  pen.rectangle({ x: 0, y: -6 }, length, 5, "#fff", INK);
  pen.rectangle({ x: 0, y: -6 }, length / 2, 5, INK);
  pen.text("0", { x: 0, y: -17 }, { align: "center" });
  pen.text(label, { x: length, y: -17 }, { align: "center" });
  if (view !== "Plan") {
    const note = exaggeration === 1 ? "No vertical exaggeration" : `Vertical exaggeration ×${exaggeration}`;
    pen.text(note, { x: -3, y: 14 }, { colour: MUTED });
  }
  if (view === "Side") drawFacing(pen, viewpoint);
  else drawNorth(pen, viewpoint);
}

/** The arrow lies on the ground, so it tilts with the view. */
function drawNorth(pen: Pen, { toScreen, camera }: Viewpoint): void {
  const [eastX, eastY, , , northX, northY] = toScreen.elements.map((value) => value / camera.zoom);
  const at = (east: number, north: number) => ({
    x: 36 + COMPASS_RADIUS * (east * eastX + north * northX),
    y: -66 + COMPASS_RADIUS * (east * eastY + north * northY),
  });
  const ring = Array.from({ length: 48 }, (_, k) =>
    at(Math.cos((k * Math.PI) / 24), Math.sin((k * Math.PI) / 24)),
  );
  pen.polygon(ring, "#fff", "#9aa4af");
  pen.polygon([at(0, 1), at(0.42, -0.72), at(0, -0.36)], "#fff", INK);
  pen.polygon([at(0, 1), at(-0.42, -0.72), at(0, -0.36)], INK, INK);
  pen.text("N", at(0, 1 + 0.5 / (Math.hypot(northX, northY) || 1)), {
    align: "center",
    size: 14,
    isBold: true,
  });
}

function drawFacing(pen: Pen, { toScreen }: Viewpoint): void {
  const rightwards = Math.round(Math.atan2(toScreen.elements[0], toScreen.elements[4]) / (Math.PI / 4)) + 8;
  const y = -50;
  pen.line(
    [
      { x: 32, y },
      { x: 80, y },
    ],
    INK,
    1.5,
  );
  pen.arrowhead({ x: 26, y }, { x: -1, y: 0 }, 10, INK);
  pen.arrowhead({ x: 86, y }, { x: 1, y: 0 }, 10, INK);
  pen.text(POINTS[(rightwards + 4) % 8], { x: 21, y }, { align: "right", size: 14, isBold: true });
  pen.text(POINTS[rightwards % 8], { x: 91, y }, { size: 14, isBold: true });
}
