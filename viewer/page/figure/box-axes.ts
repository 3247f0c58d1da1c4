import { formatTick, roundStep, ticksBetween } from "../format.js";
import type { Geometry } from "./geometry.js";
import { GRID, MUTED, type Pen, type Point } from "./pen.js";
import type { Viewpoint } from "./viewpoint.js";

const EDGE = "#b9c1ca";

/** The floor and the two far walls of the box around the cave, with its elevations. */
export function drawBoxAxes(pen: Pen, viewpoint: Viewpoint, { size, middle, span }: Geometry): void {
  const [east, north, top] = [size.x / 2, size.y / 2, size.z / 2];
  const corners = [
    [-east, -north],
    [east, -north],
    [east, north],
    [-east, north],
  ];
  const at = (corner: number, z: number) =>
    viewpoint.place(corners[corner % 4][0], corners[corner % 4][1], z);
  const floor = corners.map((_, corner) => at(corner, -top));
  const farthest = floor.reduce((best, { z }, corner) => (z > floor[best].z ? corner : best), 0);
  const walls = [farthest + 3, farthest, farthest + 1];

  pen.polygon(floor, "#f7f8fa");
  const lines = (centre: number, half: number): number[] =>
    half > 0 ? ticksBetween(centre - half, centre + half, (2 * half) / roundStep(span / 12)) : [];
  for (const x of lines(middle.x, east)) {
    pen.line(
      [-north, north].map((y) => viewpoint.place(x - middle.x, y, -top)),
      GRID,
    );
  }
  for (const y of lines(middle.y, north)) {
    pen.line(
      [-east, east].map((x) => viewpoint.place(x, y - middle.y, -top)),
      GRID,
    );
  }
  pen.polygon(floor, "#0000", EDGE);

  const left = at(walls[0], 0).x < at(walls[2], 0).x ? walls[0] : walls[2];
  const rise = Math.abs(at(left, top).y - at(left, -top).y);
  if (rise < 24) return;
  let widest = 0;
  for (const level of ticksBetween(middle.z - top, middle.z + top, Math.min(Math.max(2, rise / 34), 16))) {
    const { x, y } = at(left, level - middle.z);
    pen.line(
      walls.map((corner) => at(corner, level - middle.z)),
      GRID,
    );
    pen.line(
      [
        { x: x - 4, y },
        { x, y },
      ],
      EDGE,
    );
    pen.text(formatTick(level), { x: x - 7, y }, { align: "right", colour: MUTED });
    widest = Math.max(widest, pen.measure(formatTick(level)));
  }
  for (const corner of walls) pen.line([at(corner, -top), at(corner, top)], corner === left ? EDGE : GRID);
  const { x, y }: Point = at(left, 0);
  pen.text("Elevation (m)", { x: x - widest - 22, y }, { align: "center", size: 14, isUpright: true });
}
