import { extent, median } from "../../network/statistics.js";
import { FormatError } from "../files.js";
import type { Point } from "./survey.js";
import { isOnEarth, UtmZone } from "./utm.js";

const WEB_MERCATOR = /\b(3857|900913|102100)$/;
/** The sphere of Web Mercator, m. */
const SPHERE = 6378137;
const DEGREES = 180 / Math.PI;

/**
 * How a file's positions become metres. GeoJSON is in degrees by its standard, but GIS programs also write map
 * coordinates, with or without a `crs`. Web Mercator's metres are too long, by half in the Alps.
 */
export function toMetres(crs: unknown, lines: readonly Point[][], notes: string[]): (point: Point) => Point {
  const given = (crs as { properties?: { name?: unknown } } | null | undefined)?.properties?.name;
  const name = typeof given === "string" ? given.slice(0, 100) : "";
  const isMercator = WEB_MERCATOR.test(name);
  const first = lines.find((points) => points.length > 0)?.[0];
  if (!first || !(isMercator || areDegrees(lines, /(CRS84|\b4326|\b4979)$/.test(name)))) {
    notes.push(`The coordinates${name && ` (${name})`} are taken as metres.`);
    return (point) => point;
  }
  const toDegrees = ([x, y]: Point): [number, number] =>
    isMercator ? [(x / SPHERE) * DEGREES, Math.atan(Math.sinh(y / SPHERE)) * DEGREES] : [x, y];
  const zone = new UtmZone(...toDegrees(first));
  notes.push(zone.note);
  return (point) => {
    const place = toDegrees(point);
    if (isOnEarth(...place) && zone.covers(...place)) return [...zone.project(...place), point[2]];
    const fact = `a position (${point[0]}, ${point[1]}) is too far from the first to be in the same cave.`;
    throw new FormatError(`${fact} Remove it, or project the file to metres.`);
  };
}

/** In metres, no cave is under 2 m across, or has shots of 1 cm. */
function areDegrees(lines: readonly Point[][], isDeclared: boolean): boolean {
  const points = lines.flat();
  if (!points.every(([x, y]) => isOnEarth(x, y))) return false;
  const spans = [0, 1].map((axis) => {
    const [least, greatest] = extent(Float64Array.from(points, (point) => point[axis]));
    return greatest - least;
  });
  const runs = lines.flatMap((line) =>
    line.slice(1).map(([x, y], k) => Math.hypot(x - line[k][0], y - line[k][1])),
  );
  const run = median(Float64Array.from(runs).filter((each) => each > 0));
  // GIS programs declare degrees for whatever has no system of its own.
  return Math.max(...spans) < 2 || run < (isDeclared ? 0.1 : 0.01);
}
