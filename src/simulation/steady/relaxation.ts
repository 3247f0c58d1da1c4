/** Levels are judged over this many steps. */
const WINDOW = 12;
/** They are going round if they end less than this share of their way from where they began. */
const HEADWAY = 0.4;
const LEAST_SHARE = 1e-6;

/** Slows the terms that follow the flow while the levels go round, and frees them while they make headway. */
export class Relaxation {
  /** Of the way that those terms move in a step. */
  share = 1;
  isGoingRound = false;
  private readonly start: Float64Array;
  private way = 0;
  private steps = 0;

  constructor(depth: Float64Array) {
    this.start = depth.slice();
  }

  /** Call after each step, with the depths before and after it. */
  follow(before: Float64Array, after: Float64Array): void {
    this.way += distance(before, after);
    if (++this.steps % WINDOW > 0) return;
    this.isGoingRound = distance(this.start, after) < HEADWAY * this.way;
    this.share = this.isGoingRound ? Math.max(LEAST_SHARE, 0.5 * this.share) : Math.min(1, 1.2 * this.share);
    this.start.set(after);
    this.way = 0;
  }
}

function distance(from: Float64Array, to: Float64Array): number {
  return to.reduce((sum, depth, node) => sum + Math.abs(depth - from[node]), 0);
}
