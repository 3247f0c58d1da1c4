/** A fine picture that takes longer than this is too slow for motion, ms. */
const SLOW = 30;
/** Without a change for so long, the picture is at rest, ms. */
const REST = 200;

/** Draws at most once for each refresh of the screen. A slow machine gets drafts while things move. */
export class Pacer {
  private readonly draw: (isDraft: boolean) => void;
  private isDue = false;
  private isSlow = false;
  private drawnAt = -Infinity;
  private refinement: number | undefined;

  constructor(draw: (isDraft: boolean) => void) {
    this.draw = draw;
  }

  request(): void {
    if (this.isDue) return;
    this.isDue = true;
    clearTimeout(this.refinement);
    requestAnimationFrame(() => {
      this.isDue = false;
      const began = performance.now();
      const isDraft = this.isSlow && began - this.drawnAt < REST;
      this.draw(isDraft);
      this.drawnAt = performance.now();
      if (isDraft) this.refinement = setTimeout(() => this.request(), REST + 10);
      else this.isSlow = this.drawnAt - began > SLOW;
    });
  }
}
