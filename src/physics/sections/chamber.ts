import type { Doubles, Int } from "../portable.js";

/** A row holds a height (m), the plan area there (m²) and the volume below it (m³). */
export const ROW_SIZE: Int = 3;

/** A chamber whose plan area changes in straight lines from row to row, and stays the same above the last. */
// @unmanaged
export class Chamber {
  rows!: Doubles;
  /** Where its last row starts in `rows`. */
  last!: Int;
  /** At the depth last measured, m² and m³. */
  area!: number;
  volume!: number;

  measure(depth: number): void {
    const rows = this.rows;
    let at: Int = 0;
    while (at < this.last && rows[at + ROW_SIZE] <= depth) at += ROW_SIZE;
    const rise = depth - rows[at];
    this.area = rows[at + 1];
    if (at < this.last)
      this.area += (rise * (rows[at + ROW_SIZE + 1] - rows[at + 1])) / (rows[at + ROW_SIZE] - rows[at]);
    this.volume = rows[at + 2] + 0.5 * rise * (rows[at + 1] + this.area);
  }
}
