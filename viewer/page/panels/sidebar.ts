import { box, choice, element, labelled } from "../dom.js";
import type { Source } from "../source.js";
import type { State } from "../state.js";
import { factList } from "./facts.js";
import { selectionPanel } from "./selection.js";
import { TimeCharts } from "./time-charts.js";

const SELECTION = "Selection";
const ABOUT = "About";

/** One tab for each group of the run's charts, one for the selection, and one for the facts. */
export function sidebar(source: Source, state: State): HTMLElement {
  const { dataset } = source;
  const groups = [...new Set(dataset.charts.map(({ group }) => group))];
  const charts = new TimeCharts(dataset, state);
  const selection = selectionPanel(source, state);
  const title = element("input", { type: "text", value: state.now.title });
  title.oninput = () => state.set({ title: title.value });
  const notes = dataset.notes.map((note) => element("p", {}, note));
  const about = box("details", labelled("Title of the figure", title), factList(dataset.facts), ...notes);
  const body = box("tab");
  const open = (name: string): void => {
    tabs.show(name);
    charts.show(dataset.charts.filter(({ group }) => group === name));
    body.replaceChildren(name === SELECTION ? selection : name === ABOUT ? about : charts.root);
  };
  const tabs = choice([...groups, SELECTION, ABOUT], open);
  open(groups[0] ?? ABOUT);
  state.watch(["selection"], () => state.now.selection && open(SELECTION));
  const warning = element("p", { className: "warning", hidden: !dataset.warning }, dataset.warning ?? "");
  const root = element("aside", {}, tabs.root, warning, body);
  state.watch(["showsCharts"], () => {
    root.hidden = !state.now.showsCharts;
  });
  return root;
}
