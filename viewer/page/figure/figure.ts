import { type Dataset, REGIME, REGIMES } from "../../dataset.js";
import type { Colouring } from "../colour/colouring.js";
import { box, element, SAVED_DENSITY, savePng } from "../dom.js";
import { formatQuantity } from "../format.js";
import { nameOf, nodesOf } from "../places.js";
import { showProblem } from "../problems.js";
import type { Place, State } from "../state.js";
import type { Geometry } from "./geometry.js";
import { Pacer } from "./pacer.js";
import { pick } from "./pick.js";
import { drawPicture, MARGIN } from "./picture.js";
import { Tubes } from "./tubes.js";
import { Viewpoint } from "./viewpoint.js";

/** A pointer that moves further than this while pressed is dragging, px. */
const CLICK_SLACK = 4;

/** The picture of the cave, and the pointer on it. It is drawn only when something has changed. */
export class Figure {
  private readonly canvas = element("canvas", { role: "img", ariaBusy: "true" });
  private readonly surface = element("div", { className: "surface", tabIndex: 0 });
  private readonly tooltip = element("div", { className: "tooltip", hidden: true });
  readonly root = box("figure", this.canvas, this.surface, this.tooltip);
  private readonly dataset: Dataset;
  private readonly geometry: Geometry;
  private readonly state: State;
  private readonly viewpoint: Viewpoint;
  private readonly tubes?: Tubes;
  private colouring?: Colouring;
  private readonly pacer = new Pacer((isDraft) => this.draw(this.canvas, devicePixelRatio, isDraft));

  constructor(dataset: Dataset, geometry: Geometry, state: State) {
    this.dataset = dataset;
    this.geometry = geometry;
    this.state = state;
    this.viewpoint = new Viewpoint(geometry, this.surface, () => this.redraw());
    try {
      this.tubes = new Tubes(geometry);
    } catch {
      showProblem("This browser has no WebGL 2, so it can show the charts but not the cave.");
    }
    this.surface.style.inset = `${MARGIN.top}px ${MARGIN.right}px ${MARGIN.bottom}px ${MARGIN.left}px`;
    new ResizeObserver(() => {
      this.viewpoint.resize(Math.max(50, this.surface.clientWidth), Math.max(50, this.surface.clientHeight));
      this.redraw();
    }).observe(this.surface);
    state.watch(["exaggeration"], () => this.viewpoint.setExaggeration(state.now.exaggeration));
    state.watch(["view"], () => this.resetView());
    state.watch(["title", "exaggeration", "selection", "path", "showsLabels"], () => this.redraw());
    this.followPointer();
  }

  setColouring(colouring: Colouring): void {
    this.colouring = colouring;
    this.tubes?.setColouring(colouring);
    this.redraw();
  }

  resetView(): void {
    this.viewpoint.setView(this.state.now.view);
    this.redraw();
  }

  visit(place: Place): void {
    this.viewpoint.visit(nodesOf(this.dataset.network, place)[0]);
    this.redraw();
  }

  save(): void {
    const canvas = element("canvas");
    this.draw(canvas, SAVED_DENSITY, false);
    savePng(canvas, `${this.state.now.title} ${this.state.now.field.label}`);
  }

  private redraw(): void {
    this.canvas.ariaBusy = "true";
    this.pacer.request();
  }

  private draw(canvas: HTMLCanvasElement, density: number, isDraft: boolean): void {
    const { dataset, geometry, viewpoint, tubes, colouring } = this;
    if (!tubes || !colouring) return;
    drawPicture(
      canvas,
      { dataset, geometry, viewpoint, tubes, colouring, choices: this.state.now, isDraft },
      density,
    );
    const when = colouring.time === undefined ? "" : ` at ${colouring.time} s`;
    canvas.ariaLabel = `${viewpoint.view} view of the cave: ${colouring.field.label}${when}`;
    canvas.ariaBusy = `${isDraft}`;
  }

  private followPointer(): void {
    const { surface, tooltip } = this;
    const under = ({ offsetX: x, offsetY: y }: MouseEvent) =>
      pick(this.dataset, this.viewpoint.screen, { x, y });
    let pressed = { x: 0, y: 0 };
    surface.onpointerdown = ({ x, y }) => {
      pressed = { x, y };
    };
    surface.onclick = (event) => {
      const isDrag = Math.hypot(event.x - pressed.x, event.y - pressed.y) > CLICK_SLACK;
      if (!isDrag) this.state.set({ selection: under(event) });
    };
    surface.onpointermove = (event) => {
      const place = event.buttons ? undefined : under(event);
      tooltip.hidden = !place;
      surface.style.cursor = place ? "pointer" : "";
      if (!place) return;
      tooltip.textContent = this.describe(place);
      tooltip.style.translate = `${event.offsetX + MARGIN.left + 14}px ${event.offsetY + MARGIN.top + 14}px`;
    };
    surface.onpointerleave = () => {
      tooltip.hidden = true;
    };
  }

  private describe(place: Place): string {
    const name = nameOf(this.dataset.network, place);
    if (this.colouring?.field.location !== place.location) return name;
    const { field, values } = this.colouring;
    const value = values[place.row];
    return `${name}: ${field.name === REGIME ? REGIMES[value] : formatQuantity(value, field.units)}`;
  }
}
