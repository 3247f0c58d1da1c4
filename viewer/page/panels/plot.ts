import uPlot from "uplot";
import { box, button, element, SAVED_DENSITY, savePng, sizeCanvas } from "../dom.js";
import { FONT, GRID, INK, MUTED, Pen } from "../figure/pen.js";
import { formatTick } from "../format.js";

/** Okabe and Ito's colours, which can be told apart with any colour vision, less their faint yellow. */
export const LINE_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333"];
const TICK_FONT = `12px ${FONT}`;
const KEY_ROW = 19;

/** An axis as all the charts have it. The vertical one takes the room that its numbers need. */
export function axis(label: string, isVertical: boolean): uPlot.Axis {
  return {
    label,
    labelSize: 18,
    labelFont: `13px ${FONT}`,
    font: TICK_FONT,
    stroke: INK,
    gap: 3,
    grid: { stroke: GRID, width: 1 },
    ticks: { stroke: MUTED, width: 1, size: 4 },
    space: isVertical ? 26 : 56,
    size: (_, values) =>
      isVertical ? 14 + 7 * Math.max(3, ...(values ?? []).map(({ length }) => length)) : 24,
    values: (_, ticks) => ticks.map(formatTick),
  };
}

/** A uPlot chart under a title, as wide as its place, which can be saved as a picture. */
export class Plot {
  readonly root: HTMLElement;
  readonly chart: uPlot;
  readonly heading: HTMLElement;
  private readonly resizer: ResizeObserver;

  constructor(title: string, options: Omit<uPlot.Options, "width">, data: uPlot.AlignedData) {
    const save = button("PNG", () => this.save(), "quiet");
    save.title = "Save this chart";
    this.heading = element("h3", {}, title);
    this.root = box("plot", element("header", {}, this.heading, save));
    this.chart = new uPlot(
      { width: 360, pxAlign: false, padding: [8, 18, 0, 0], ...options },
      data,
      this.root,
    );
    this.resizer = new ResizeObserver(() => {
      const width = this.root.clientWidth;
      if (width > 0 && width !== this.chart.width) this.chart.setSize({ width, height: options.height });
    });
    this.resizer.observe(this.root);
  }

  destroy(): void {
    this.resizer.disconnect();
    this.chart.destroy();
    this.root.remove();
  }

  /** uPlot's key is not on its canvas, so it is drawn again below it. */
  private save(): void {
    const { chart } = this;
    const title = this.heading.textContent;
    const lines = [...chart.series.entries()].filter(([k, { show }]) => k > 0 && show);
    const canvas = element("canvas");
    const size = { width: chart.width + 16, height: chart.height + 44 + KEY_ROW * lines.length };
    const pen = new Pen(sizeCanvas(canvas, size, SAVED_DENSITY));
    pen.text(title, { x: 12, y: 17 }, { size: 14, isBold: true, room: chart.width });
    this.drawFinely((picture) => pen.context.drawImage(picture, 8, 30, chart.width, chart.height));
    for (const [row, [k, { stroke, label, dash }]] of lines.entries()) {
      const y = chart.height + 44 + KEY_ROW * row;
      pen.context.setLineDash(dash ?? []);
      pen.line(
        [
          { x: 14, y },
          { x: 32, y },
        ],
        `${typeof stroke === "function" ? stroke(chart, k) : stroke}`,
        2.5,
      );
      pen.context.setLineDash([]);
      pen.text(`${label}`, { x: 40, y }, { room: chart.width - 40 });
    }
    savePng(canvas, title);
  }

  /** uPlot draws only at the screen's density, so its canvas is enlarged under it for one drawing. */
  private drawFinely(use: (picture: HTMLCanvasElement) => void): void {
    const { chart } = this;
    const { ctx, hooks, width, height } = chart;
    const redraw = (): void => chart.batch(() => chart.setSize({ width, height }));
    const enlarge = (): void => {
      sizeCanvas(ctx.canvas, { width, height }, SAVED_DENSITY).scale(1 / uPlot.pxRatio, 1 / uPlot.pxRatio);
    };
    hooks.drawClear = [enlarge];
    redraw();
    use(ctx.canvas);
    hooks.drawClear = [];
    redraw();
  }
}
