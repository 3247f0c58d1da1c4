import { Box3, Vector3 } from "three";
import type { Cave } from "../../dataset.js";
import type { View } from "../state.js";

export const EXAGGERATIONS = [1, 1.5, 2, 3, 5, 10, 20, 50, 100, 200, 500, 1000];

/** The cave around its own middle: map coordinates are too large for the graphics card's float32. */
export class Geometry {
  readonly cave: Cave;
  /** In map coordinates, m. */
  readonly middle: Vector3;
  /** Of the box around the cave, m. */
  readonly size: Vector3;
  /** x, y and z of each node, from the middle, m. */
  readonly points: Float32Array;
  /** The median length of the conduits, m. */
  readonly usualLength: number;

  constructor(cave: Cave) {
    const { x, y, z } = cave;
    const bounds = new Box3();
    const point = new Vector3();
    for (let node = 0; node < x.length; node++) bounds.expandByPoint(point.set(x[node], y[node], z[node]));
    this.cave = cave;
    this.usualLength = Float64Array.from(cave.length).sort()[cave.length.length >> 1] ?? 1;
    this.middle = bounds.getCenter(new Vector3());
    this.size = bounds.getSize(new Vector3());
    this.points = new Float32Array(3 * x.length);
    for (let node = 0; node < x.length; node++) {
      point
        .set(x[node], y[node], z[node])
        .sub(this.middle)
        .toArray(this.points, 3 * node);
    }
  }

  /** The longer side in plan, m; never 0. */
  get span(): number {
    return Math.max(this.size.x, this.size.y) || this.size.z || 1;
  }

  /** A single line is best seen from the side, and a flat maze from above. */
  firstView(): View {
    const { x, y, z } = this.size;
    if (Math.min(x, y) <= 1e-3 * this.span) return "Side";
    return z < 0.01 * this.span ? "Plan" : "3D";
  }

  /** The least that gives the cave a height that can be seen. */
  firstExaggeration(): number {
    return EXAGGERATIONS.find((times) => times * this.size.z >= 0.04 * this.span) ?? 1;
  }
}
