import type { Cave } from "../../dataset.js";
import type { Pen, Point, TextStyle } from "./pen.js";
import type { Viewpoint } from "./viewpoint.js";

/** The picture is divided into squares of this side, px. */
const CELL = 4;
const HALF_HEIGHT = 8;
/** What it costs to cover a square with the cave in it. One with a mark or a label cannot be covered. */
const CAVE = 1;
const TAKEN = 255;
/** Where a label is tried, as directions from its point, the best first. */
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0.75, -0.75],
  [-0.75, -0.75],
  [0, 1],
  [0.75, 0.75],
  [-0.75, 0.75],
];

/** Puts each label where it hides the least of the cave, and drops one that has no room. */
export class Labels {
  private readonly pen: Pen;
  private readonly columns: number;
  private readonly rows: number;
  private readonly cells: Uint8Array;

  constructor(pen: Pen, viewpoint: Viewpoint, { from, to }: Cave) {
    const { screen } = viewpoint;
    this.pen = pen;
    this.columns = Math.ceil(viewpoint.width / CELL);
    this.rows = Math.ceil(viewpoint.height / CELL);
    this.cells = new Uint8Array(this.columns * this.rows);
    for (let conduit = 0; conduit < from.length; conduit++) {
      if (!viewpoint.isInView(from[conduit]) && !viewpoint.isInView(to[conduit])) continue;
      const x = screen[3 * from[conduit]] / CELL;
      const y = screen[3 * from[conduit] + 1] / CELL;
      const right = screen[3 * to[conduit]] / CELL - x;
      const down = screen[3 * to[conduit] + 1] / CELL - y;
      const steps = Math.min(Math.ceil(Math.max(Math.abs(right), Math.abs(down), 1)), this.columns);
      for (let k = 0; k <= steps; k++)
        this.cells[this.cellAt(x + (right * k) / steps, y + (down * k) / steps)] = CAVE;
    }
  }

  /** Keeps labels off a mark. */
  reserve({ x, y }: Point, radius: number): void {
    for (const cell of this.cellsUnder(x - radius, y - radius, x + radius, y + radius))
      this.cells[cell] = TAKEN;
  }

  /** Labels the mark of this radius at `point`. A label that is needed covers other marks if it must. */
  add(text: string, point: Point, radius: number, style: TextStyle, isNeeded: boolean): void {
    const fitted: TextStyle = { ...style, room: 180, align: "center" };
    const half = this.pen.measure(text, fitted) / 2;
    const gap = radius + CELL + 1;
    let best: { at: Point; cells: number[]; cost: number } | undefined;
    for (const [rank, [right, down]] of SIDES.entries()) {
      const x = point.x + right * gap + Math.sign(right) * half;
      const y = point.y + down * gap + Math.sign(down) * HALF_HEIGHT;
      const cells = this.cellsUnder(x - half, y - HALF_HEIGHT, x + half, y + HALF_HEIGHT);
      if (cells.some((cell) => cell < 0 || (!isNeeded && this.cells[cell] === TAKEN))) continue;
      const cost = cells.reduce((sum, cell) => sum + this.cells[cell], rank / 4);
      if (!best || cost < best.cost) best = { at: { x, y }, cells, cost };
    }
    if (!best) return;
    for (const cell of best.cells) this.cells[cell] = TAKEN;
    this.pen.text(text, best.at, fitted);
  }

  /** −1 outside the picture, where an array ignores what is written. */
  private cellAt(column: number, row: number): number {
    const isInside = column >= 0 && column < this.columns && row >= 0 && row < this.rows;
    return isInside ? Math.floor(row) * this.columns + Math.floor(column) : -1;
  }

  private cellsUnder(left: number, top: number, right: number, bottom: number): number[] {
    const cells: number[] = [];
    for (let row = Math.floor(top / CELL); row <= bottom / CELL; row++) {
      for (let column = Math.floor(left / CELL); column <= right / CELL; column++)
        cells.push(this.cellAt(column, row));
    }
    return cells;
  }
}
