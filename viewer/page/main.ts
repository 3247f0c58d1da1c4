import "uplot/dist/uPlot.min.css";
import "./styles/controls.css";
import "./styles/layout.css";
import "./styles/charts.css";
import { Colourist, NETWORK_FIELDS } from "./colour/colouring.js";
import { element } from "./dom.js";
import { Figure } from "./figure/figure.js";
import { Geometry } from "./figure/geometry.js";
import { firstProfile, profilePanel } from "./panels/profile.js";
import { sidebar } from "./panels/sidebar.js";
import { timeline } from "./panels/timeline.js";
import { toolbar } from "./panels/toolbar.js";
import { oneAtATime, showProblem } from "./problems.js";
import { Source } from "./source.js";
import { State } from "./state.js";

function build(source: Source): void {
  const { dataset } = source;
  const geometry = new Geometry(dataset.network);
  const state = new State({
    title: dataset.title,
    view: geometry.firstView(),
    exaggeration: geometry.firstExaggeration(),
    showsLabels: true,
    field: source.field("discharge") ?? dataset.fields[0] ?? NETWORK_FIELDS[0],
    frame: dataset.firstFrame,
    showsCharts: true,
    showsProfile: false,
    ...firstProfile(dataset),
  });
  document.title = `${dataset.title} – estavelle`;
  if (dataset.network.x.length > 0) showCave(source, geometry, state);
  document.body.append(sidebar(source, state));
}

function showCave(source: Source, geometry: Geometry, state: State): void {
  const { dataset } = source;
  const figure = new Figure(dataset, geometry, state);
  const controls = toolbar(dataset, state, figure);
  const colourist = new Colourist(source);
  const recolour = async (): Promise<void> => {
    const colouring = await colourist.colour(state.now);
    figure.setColouring(colouring);
    controls.showScale(colouring);
  };
  state.watch(["field", "frame", "isLog", "low", "high"], oneAtATime(recolour));

  const main = element("main", {}, figure.root, profilePanel(source, state));
  if (dataset.times.length > 1) main.append(timeline(dataset, state));
  document.body.append(controls.root, main);
}

Source.open().then(build).catch(showProblem);
