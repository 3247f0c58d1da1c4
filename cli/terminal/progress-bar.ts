import type { WriteStream } from "node:tty";
import { formatNumber } from "./text.js";

const CELLS = 30;
const REDRAW_MILLISECONDS = 100;

/** Shows how far a run has got. It draws only on a terminal. */
export class ProgressBar {
  private readonly stream: WriteStream;
  private readonly endTime: number;
  private drawnAt = -Infinity;

  constructor(stream: WriteStream, endTime: number) {
    this.stream = stream;
    this.endTime = endTime;
    this.show(0);
  }

  show(time: number): void {
    if (!this.stream.isTTY || performance.now() - this.drawnAt < REDRAW_MILLISECONDS) return;
    this.drawnAt = performance.now();
    const share = time / this.endTime;
    const bar = "█".repeat(Math.floor(CELLS * share)).padEnd(CELLS, "░");
    const line = `${bar} ${Math.floor(100 * share)}%  ${formatNumber(time)} of ${formatNumber(this.endTime)} s`;
    // A line that wrapped could not be redrawn.
    this.stream.write(`\r${line.slice(0, (this.stream.columns || 80) - 1)}\x1b[K`);
  }

  clear(): void {
    if (this.stream.isTTY) this.stream.write("\r\x1b[K");
  }
}
