/** Cells are this many tolerances wide, so that few points lie near enough a wall to need a second look. */
const CELL_WIDTH = 16;

/** Finds what stands at a position, to within a tolerance along each axis, in constant time. */
export class PositionIndex {
  private readonly tolerance: number;
  private readonly cells = new Map<number, Spot>();

  /** `tolerance` is in m. */
  constructor(tolerance: number) {
    this.tolerance = tolerance;
  }

  /** The node that was put at this spot first. If there is none, `node` takes the spot. */
  claim(x: number, y: number, z: number, node: number): number {
    if (!Number.isFinite(x + y + z)) return node;
    const { tolerance } = this;
    for (let i = this.cell(x - tolerance); i <= this.cell(x + tolerance); i++) {
      for (let j = this.cell(y - tolerance); j <= this.cell(y + tolerance); j++) {
        for (let k = this.cell(z - tolerance); k <= this.cell(z + tolerance); k++) {
          for (let spot = this.cells.get(hash(i, j, k)); spot; spot = spot.next) {
            const gap = Math.max(Math.abs(spot.x - x), Math.abs(spot.y - y), Math.abs(spot.z - z));
            if (gap <= tolerance) return spot.node;
          }
        }
      }
    }
    const key = hash(this.cell(x), this.cell(y), this.cell(z));
    this.cells.set(key, { x, y, z, node, next: this.cells.get(key) });
    return node;
  }

  /** Clamped to where doubles still count in ones. */
  private cell(coordinate: number): number {
    return Math.max(-(2 ** 52), Math.min(2 ** 52, Math.round(coordinate / (CELL_WIDTH * this.tolerance))));
  }
}

interface Spot {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly node: number;
  readonly next: Spot | undefined;
}

function hash(i: number, j: number, k: number): number {
  return stir(stir(stir(0, i), j), k) >> 2;
}

function stir(state: number, value: number): number {
  const mixed = Math.imul(state ^ value, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
}
