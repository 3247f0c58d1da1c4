import type { GeneratedNetwork } from "./generated-network.js";

export interface LatticeOptions {
  /** Nodes along x, y and z. A line is [n, 1, 1]. */
  readonly shape: readonly number[];
  /** Along x, y and z, m. */
  readonly spacing: readonly number[];
  /** Fall per metre of x. */
  readonly slope: number;
}

export function latticeConduitCount([nx, ny, nz]: readonly number[]): number {
  return (nx - 1) * ny * nz + nx * (ny - 1) * nz + nx * ny * (nz - 1);
}

/** Nodes count along x, then y, then z. Conduits point along +x, +y and +z, in that order of rows. */
export function generateLattice({ shape, spacing, slope }: LatticeOptions): GeneratedNetwork {
  const [nx, ny, nz] = shape;
  const nodeCount = nx * ny * nz;
  const strides = [1, nx, nx * ny];
  const indexAlong = (axis: number, node: number): number => Math.floor(node / strides[axis]) % shape[axis];
  const along = (axis: number): Float64Array =>
    new Float64Array(nodeCount).map((_, node) => indexAlong(axis, node) * spacing[axis]);

  const from = new Int32Array(latticeConduitCount(shape));
  const to = new Int32Array(from.length);
  let conduit = 0;
  strides.forEach((stride, axis) => {
    for (let node = 0; node < nodeCount; node++) {
      if (indexAlong(axis, node) === shape[axis] - 1) continue;
      from[conduit] = node;
      to[conduit++] = node + stride;
    }
  });
  const x = along(0);
  const z = along(2).map((level, node) => level + slope * (x[nx - 1] - x[node]));
  const nodeIds = Array.from(x, (_, node) => String(node));
  return { nodeCount, nodeIds, x, y: along(1), z, from, to };
}
