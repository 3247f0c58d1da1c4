import type { Dataset } from "../../dataset.js";
import type { Colouring } from "../colour/colouring.js";
import { sizeCanvas } from "../dom.js";
import { Clock } from "../format.js";
import type { Choices } from "../state.js";
import { drawBearings } from "./bearings.js";
import { drawBoxAxes } from "./box-axes.js";
import { drawFlatAxes } from "./flat-axes.js";
import { drawFlowArrows } from "./flow-arrows.js";
import type { Geometry } from "./geometry.js";
import { drawLegend, LEGEND_WIDTH } from "./legend.js";
import { drawHighlights, drawMarks } from "./marks.js";
import { MUTED, Pen } from "./pen.js";
import type { Tubes } from "./tubes.js";
import type { Viewpoint } from "./viewpoint.js";

/** Around the cave's part of the picture, px. */
export const MARGIN = { left: 84, top: 44, right: LEGEND_WIDTH + 24, bottom: 50 };
/** Kept for the scale bar and the north arrow, below the legend, px. */
const BEARINGS_HEIGHT = 112;

interface Subject {
  readonly dataset: Dataset;
  readonly geometry: Geometry;
  readonly viewpoint: Viewpoint;
  readonly tubes: Tubes;
  readonly colouring: Colouring;
  readonly choices: Choices;
  /** Coarser, and without the shadow. */
  readonly isDraft: boolean;
}

/** Draws the whole figure on one canvas, so that what is saved is what was seen. */
export function drawPicture(canvas: HTMLCanvasElement, subject: Subject, density: number): void {
  const { dataset, geometry, viewpoint, tubes, colouring, choices, isDraft } = subject;
  const { width, height } = viewpoint;
  const whole = { width: width + MARGIN.left + MARGIN.right, height: height + MARGIN.top + MARGIN.bottom };
  const context = sizeCanvas(canvas, whole, density);
  const pen = new Pen(context);
  const within = (left: number, top: number, right: number, bottom: number, draw: () => void): void => {
    context.save();
    context.beginPath();
    context.rect(left, top, right - left, bottom - top);
    context.clip();
    draw();
    context.restore();
  };

  viewpoint.project();
  context.translate(MARGIN.left, MARGIN.top);
  if (viewpoint.view === "3D")
    within(-MARGIN.left, 0, width, height, () => drawBoxAxes(pen, viewpoint, geometry));
  else drawFlatAxes(pen, viewpoint, geometry);
  within(0, 0, width, height, () => {
    drawHighlights(pen, viewpoint, dataset, choices);
    // Drawn finer than the screen and then reduced, which smooths the edges.
    const fineness = isDraft ? 1 : Math.max(2, density);
    context.drawImage(
      tubes.render(viewpoint, fineness, viewpoint.view === "3D" && !isDraft),
      0,
      0,
      width,
      height,
    );
    drawFlowArrows(pen, viewpoint, geometry, colouring);
    drawMarks(pen, viewpoint, geometry, dataset, choices);
  });

  pen.text(choices.title, { x: 0, y: -20 }, { size: 17, isBold: true, room: width - 200 });
  if (colouring.time !== undefined) {
    const clock = new Clock(dataset);
    const time = `${clock.hasDates ? "" : "t = "}${clock.format(colouring.time)}`;
    pen.text(time, { x: width, y: -20 }, { size: 15, align: "right", colour: MUTED });
  }
  context.translate(width + MARGIN.right - LEGEND_WIDTH, 0);
  drawLegend(pen, colouring, dataset.sites, height - BEARINGS_HEIGHT + 24);
  context.translate(3, height + 24);
  drawBearings(pen, viewpoint);
}
