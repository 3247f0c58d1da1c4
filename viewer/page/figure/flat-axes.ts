import { Vector3 } from "three";
import { formatTick, ticksBetween } from "../format.js";
import type { Geometry } from "./geometry.js";
import { GRID, MUTED, type Pen } from "./pen.js";
import type { Viewpoint } from "./viewpoint.js";

const FRAME = "#9aa4af";

/** The grid, frame and labels of the plan and the side view, in map coordinates. */
export function drawFlatAxes(pen: Pen, viewpoint: Viewpoint, { middle }: Geometry): void {
  const { width, height, view } = viewpoint;
  const toCave = viewpoint.toScreen.clone().invert();
  const topLeft = new Vector3(0, 0, 0).applyMatrix4(toCave).add(middle);
  const bottomRight = new Vector3(width, height, 0).applyMatrix4(toCave).add(middle);
  const rightwards = new Vector3().setFromMatrixColumn(viewpoint.camera.matrixWorld, 0);
  const across = horizontalAxis(rightwards, middle);
  const up = view === "Plan" ? "y" : "z";

  const [left, right] = [across.of(topLeft), across.of(bottomRight)];
  for (const tick of ticksBetween(Math.min(left, right), Math.max(left, right), width / 85)) {
    const x = (width * (tick - left)) / (right - left);
    pen.line(
      [
        { x, y: 0 },
        { x, y: height + 4 },
      ],
      GRID,
    );
    pen.text(formatTick(tick), { x, y: height + 15 }, { align: "center", colour: MUTED });
  }
  for (const tick of ticksBetween(bottomRight[up], topLeft[up], height / 55)) {
    const y = (height * (topLeft[up] - tick)) / (topLeft[up] - bottomRight[up]);
    pen.line(
      [
        { x: -4, y },
        { x: width, y },
      ],
      GRID,
    );
    pen.text(formatTick(tick), { x: -7, y }, { align: "right", colour: MUTED });
  }
  pen.rectangle({ x: 0, y: 0 }, width, height, "#0000", FRAME);
  pen.text(across.label, { x: width / 2, y: height + 35 }, { align: "center", size: 14 });
  const label = view === "Plan" ? "Northing (m)" : "Elevation (m)";
  pen.text(label, { x: -70, y: height / 2 }, { align: "center", size: 14, isUpright: true });
}

/** A side view can be turned to any bearing, and then has no map coordinate along it. */
function horizontalAxis(
  rightwards: Vector3,
  middle: Vector3,
): { label: string; of: (point: Vector3) => number } {
  if (Math.abs(rightwards.y) < 1e-4) return { label: "Easting (m)", of: ({ x }) => x };
  if (Math.abs(rightwards.x) < 1e-4) return { label: "Northing (m)", of: ({ y }) => y };
  const bearing = Math.round((Math.atan2(rightwards.x, rightwards.y) * 180) / Math.PI + 360) % 360;
  return {
    label: `Distance towards ${`${bearing}`.padStart(3, "0")}° (m)`,
    of: (point) => point.clone().sub(middle).dot(rightwards),
  };
}
