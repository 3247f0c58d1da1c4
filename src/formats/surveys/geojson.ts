import { FARTHEST, LARGEST_NETWORK } from "../../network/network.js";
import { PositionIndex } from "../../network/position-index.js";
import { FormatError } from "../files.js";
import { toMetres } from "./geojson-coordinates.js";
import { Line } from "./lines.js";
import { LEG_FLAGS, noteIfDrawing, type Point, quote, Survey } from "./survey.js";

/** Vertices nearer than this are one station, m. */
const JOIN_TOLERANCE = 0.005;
/** Characters. Parsing takes some ten times this in memory. */
const LARGEST_TEXT = 100 * 2 ** 20;
const DEEPEST = 10;
const POINT_SIZES = ["width", "height", "diameter", "left", "right", "up", "down"];
const YES = /^(1|true|yes|y)$/i;

/** Keys are in lower case, without the underscore that Therion puts first. */
type Properties = ReadonlyMap<string, unknown>;

/** A line, or a point. */
interface Shape {
  readonly feature: number;
  readonly isLine: boolean;
  readonly points: Point[];
  readonly properties: Properties;
}

/** Hears of each fault in a file, with its feature from 1. */
type Complain = (feature: number, message: string) => void;

export function isGeoJson(start: string): boolean {
  return (
    /^\s*\{/.test(start) &&
    /"type"\s*:\s*"(Feature(Collection)?|(Multi)?LineString|GeometryCollection)"/.test(start)
  );
}

/**
 * Reads lines as passages, joined where they share a vertex. A point at a vertex names it, and may give its size
 * or mark it as an entrance. `cellsOf` picks the properties of a line that are those of its conduits.
 */
export function readGeoJson(
  text: string,
  complain: Complain,
  cellsOf: (properties: Properties) => Record<string, unknown>,
): Survey {
  const root = parse(text);
  const survey = new Survey();
  const shapes = new ShapeFinder(complain).find(root, survey.notes);
  const lines = shapes.filter(({ isLine }) => isLine);
  const project = toMetres(
    root.crs,
    lines.map(({ points }) => points),
    survey.notes,
  );
  const spots = new PositionIndex(JOIN_TOLERANCE);
  const stationAt = (given: Point, name: unknown): number => {
    const point = project(given);
    const station = spots.claim(...point, survey.names.length);
    const own = typeof name === "string" || typeof name === "number" ? String(name) : "";
    const isNew = own !== "" && survey.find(own) === undefined;
    if (station === survey.names.length)
      survey.addStation(isNew ? own : survey.freeName(`${station + 1}`), point);
    else if (isNew) survey.aliases.set(own, station);
    return station;
  };
  for (const { feature, isLine, points, properties } of shapes) {
    for (const point of isLine ? [] : points) {
      const station = stationAt(
        point,
        properties.get("name") ?? properties.get("station") ?? properties.get("id"),
      );
      if (isYes(properties.get("entrance"))) survey.entrances.push(station);
      addSize(survey, station, properties, (message) => complain(feature, message));
    }
  }
  for (const { points, properties } of lines) {
    const flag = LEG_FLAGS.find((each) => isYes(properties.get(each)));
    const cells = cellsOf(properties);
    const stations = points.map((point) => stationAt(point, undefined));
    for (let k = 1; k < stations.length; k++) {
      survey.legCells.set(survey.from.length, cells);
      survey.addLeg(stations[k - 1], stations[k], flag);
    }
  }
  return noteIfDrawing(survey);
}

function addSize(
  survey: Survey,
  station: number,
  properties: Properties,
  complain: (message: string) => void,
): void {
  const [width, height, diameter, left, right, up, down] = POINT_SIZES.map((name) => {
    const value = properties.get(name) ?? "";
    if (value === "") return Number.NaN;
    const word = typeof value === "object" ? "a list or a map" : String(value);
    return new Line(0, [word], (_, message) => complain(message)).size(0, name);
  });
  survey.addSize(station, width || left + right || diameter, height || up + down || diameter, down);
}

function parse(text: string): Record<string, unknown> {
  if (text.length > LARGEST_TEXT) {
    throw new FormatError(
      `it is larger than the limit of ${LARGEST_TEXT / 2 ** 20} MB. Export the lines alone.`,
    );
  }
  try {
    // Python writes NaN for an empty property.
    return asMap(JSON.parse(text.replace(/(":\s*)NaN(?=\s*[,}])/g, "$1null")));
  } catch (error) {
    throw new FormatError(
      `its JSON is damaged (${(error as Error).message.replace(/\s+/g, " ")}). Export it again.`,
    );
  }
}

class ShapeFinder {
  private readonly complain: Complain;
  private readonly shapes: Shape[] = [];
  private vertexCount = 0;
  private polygonCount = 0;

  constructor(complain: Complain) {
    this.complain = complain;
  }

  find(root: Record<string, unknown>, notes: string[]): Shape[] {
    const features = root.type === "FeatureCollection" ? asList(root.features) : [root];
    features.map(asMap).forEach((feature, index) => {
      const given = Object.entries(asMap(feature.properties));
      const properties = new Map(given.map(([key, value]) => [key.toLowerCase().replace(/^_/, ""), value]));
      const geometry = feature.type === "Feature" ? feature.geometry : feature;
      if (geometry !== null) this.visit(asMap(geometry), { feature: index + 1, properties }, 0);
    });
    if (this.polygonCount > 0) {
      if (!this.shapes.some(({ isLine }) => isLine)) {
        throw new FormatError("it has polygons and no lines. Export the centre line, not the outline.");
      }
      notes.push(`Polygons are no passages, and are left out: ${this.polygonCount}.`);
    }
    return this.shapes;
  }

  private visit(
    geometry: Record<string, unknown>,
    owner: Pick<Shape, "feature" | "properties">,
    depth: number,
  ): void {
    const { type, coordinates } = geometry;
    if (type === "LineString") this.add(coordinates, owner, true);
    else if (type === "MultiLineString" && Array.isArray(coordinates))
      for (const line of coordinates) this.add(line, owner, true);
    else if (type === "Point") this.add([coordinates], owner, false);
    else if (type === "MultiPoint") this.add(coordinates, owner, false);
    else if (type === "Polygon" || type === "MultiPolygon") this.polygonCount++;
    else if (type === "GeometryCollection" && depth < DEEPEST) {
      for (const each of asList(geometry.geometries)) this.visit(asMap(each), owner, depth + 1);
    } else {
      const name = typeof type === "string" ? ` (${quote(type)})` : "";
      this.complain(owner.feature, `its geometry${name} cannot be read. Export it again, as lines.`);
    }
  }

  private add(coordinates: unknown, owner: Pick<Shape, "feature" | "properties">, isLine: boolean): void {
    const positions = asList(coordinates).map((position) => asList(position).slice(0, 3));
    this.vertexCount += positions.length;
    if (this.vertexCount > LARGEST_NETWORK) {
      throw new FormatError(
        `it has more than the limit of ${LARGEST_NETWORK} vertices. Export a part of it.`,
      );
    }
    const isSound = (position: unknown[]): boolean =>
      position.length >= 2 &&
      position.every((value) => typeof value === "number" && Math.abs(value) <= FARTHEST);
    if (
      !Array.isArray(coordinates) ||
      !positions.every(isSound) ||
      positions.some(([, , z]) => z === -9999)
    ) {
      this.complain(owner.feature, "a position is missing, or is not numbers. Give x, y and z for each.");
    } else if (positions.every((position) => position.length === 3)) {
      this.shapes.push({ ...owner, isLine, points: positions as unknown as Point[] });
    } else if (isLine) {
      const fact = `feature ${owner.feature} has no heights, which water needs to flow.`;
      throw new FormatError(`${fact} Export the lines with z, as a third coordinate.`);
    }
  }
}

function asMap(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>) : {};
}

function asList(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function isYes(value: unknown): boolean {
  return typeof value !== "object" && YES.test(String(value));
}
