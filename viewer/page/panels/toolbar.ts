import type { Dataset, Field } from "../../dataset.js";
import { type Colouring, NETWORK_FIELDS } from "../colour/colouring.js";
import { box, button, choice, element, labelled, menu } from "../dom.js";
import type { Figure } from "../figure/figure.js";
import { EXAGGERATIONS } from "../figure/geometry.js";
import { type State, VIEWS } from "../state.js";
import { finder } from "./finder.js";

/** The controls of the figure. `showScale` keeps those of the colours in step with what is drawn. */
export function toolbar(
  dataset: Dataset,
  state: State,
  figure: Figure,
): { root: HTMLElement; showScale: (colouring: Colouring) => void } {
  const views = choice(VIEWS, (view) => (view === state.now.view ? figure.resetView() : state.set({ view })));
  views.root.title = "Press again to see the whole cave";
  const exaggeration = menu(
    EXAGGERATIONS.map((times) => [`×${times}`, times]),
    state.now.exaggeration,
    (times) => state.set({ exaggeration: times }),
  );
  state.watch(["view"], () => {
    views.show(state.now.view);
    exaggeration.disabled = state.now.view === "Plan";
  });

  const fields = menu<Field>(
    [...dataset.fields, ...NETWORK_FIELDS].map((field) => [field.label, field]),
    state.now.field,
    (field) => state.set({ field, isLog: undefined, low: undefined, high: undefined }),
  );
  const log: HTMLInputElement = element("input", {
    type: "checkbox",
    onchange: () => state.set({ isLog: log.checked }),
  });
  const limits = (["low", "high"] as const).map((end) => {
    const input = element("input", { type: "number", step: "any", ariaLabel: `${end} end of the colours` });
    input.onchange = () => state.set({ [end]: input.value === "" ? undefined : input.valueAsNumber });
    return { end, input };
  });
  state.watch(["field"], () => {
    for (const { input } of limits) input.value = "";
  });
  const showScale = ({ scale }: Colouring): void => {
    Object.assign(log, { checked: !!scale?.isLog, disabled: !scale?.canBeLog });
    for (const { end, input } of limits) {
      const shown = scale && Number(scale[end].toPrecision(10));
      Object.assign(input, { disabled: !scale, placeholder: `${shown ?? ""}` });
      const isRefused = input.value !== "" && state.now[end] !== scale?.[end];
      input.setCustomValidity(isRefused ? "The range must rise, and start above 0 on a log scale." : "");
    }
  };

  const find = finder(dataset.network, { label: "Find an id", locations: ["node", "edge"] }, (selection) => {
    state.set({ selection });
    figure.visit(selection);
  });
  const toggle = (text: string, key: "showsLabels" | "showsProfile" | "showsCharts"): HTMLElement => {
    const made = button(text, () => state.set({ [key]: !state.now[key] }));
    state.watch([key], () => {
      made.ariaPressed = `${state.now[key]}`;
    });
    return made;
  };
  const root = element(
    "nav",
    {},
    box("group", views.root, labelled("Vertical", exaggeration)),
    box("group", labelled("Colour by", fields), limits[0].input, "to", limits[1].input, labelled("Log", log)),
    box(
      "choice",
      toggle("Labels", "showsLabels"),
      toggle("Profile", "showsProfile"),
      toggle("Charts", "showsCharts"),
    ),
    box(
      "group last",
      find.root,
      button("Save PNG", () => figure.save()),
    ),
  );
  return { root, showScale };
}
