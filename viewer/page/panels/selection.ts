import { type Dataset, type Fact, REGIME } from "../../dataset.js";
import { box, button, element } from "../dom.js";
import { nameOf } from "../places.js";
import { oneAtATime } from "../problems.js";
import type { Source } from "../source.js";
import type { Place, State } from "../state.js";
import { factList } from "./facts.js";
import { TimeCharts } from "./time-charts.js";

const HINT = "Click a node or a conduit, or find one by its id.";
/** Shown for every selection; any other field is shown while the cave is coloured by it. */
const USUAL_FIELDS = ["depth", "head", "discharge", "velocity"];

/** What is known of the selected node or conduit, and its time series. */
export function selectionPanel(source: Source, state: State): HTMLElement {
  const { dataset } = source;
  const details = box("details");
  const charts = new TimeCharts(dataset, state);
  const plot = oneAtATime(async () => {
    const { selection, field: coloured } = state.now;
    if (!selection) return charts.show([]);
    const here = dataset.fields.filter(
      ({ location, name }) => location === selection.location && name !== REGIME,
    );
    const usual = here.filter((field) => USUAL_FIELDS.includes(field.name) && field !== coloured);
    const fields = [...here.filter((field) => field === coloured), ...usual];
    const loading = (fields.length > 0 ? fields : here).map(async (field) => ({
      title: `${field.label} at ${nameOf(dataset.network, selection).replace(/^./, (first) => first.toLowerCase())}`,
      quantity: field.label,
      units: field.units,
      times: dataset.times,
      lines: [
        { label: field.label, values: Array.from(await source.series(field, selection.row), finiteOrNull) },
      ],
    }));
    charts.show(await Promise.all(loading));
  });
  state.watch(["selection"], () => {
    const { selection } = state.now;
    details.replaceChildren(...(selection ? describe(dataset, selection, state) : [element("p", {}, HINT)]));
  });
  state.watch(["selection", "field"], plot);
  return box("selection", details, charts.root);
}

function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

function describe({ network, sites }: Dataset, place: Place, state: State): HTMLElement[] {
  const { row } = place;
  const { nodeIds, conduitIds, from, to } = network;
  const heading = element("h2", {}, nameOf(network, place));
  const link = (text: string, selection: Place) => button(text, () => state.set({ selection }), "link");
  if (place.location === "edge") {
    const facts = factList([
      ["From", [link(nodeIds[from[row]], { location: "node", row: from[row] })]],
      ["To", [link(nodeIds[to[row]], { location: "node", row: to[row] })]],
      ["Length", network.length[row], "m"],
      ["Width", network.width[row], "m"],
      ["Height", network.height[row] ?? "open", "m"],
    ]);
    return [heading, facts, element("p", {}, "Flow is positive from the first node to the second.")];
  }
  const conduits = [...from.keys()].filter((conduit) => from[conduit] === row || to[conduit] === row);
  const roles = sites.filter(({ nodes }) => nodes.includes(row)).map(({ name }) => name);
  const facts = factList([
    ["Easting", network.x[row], "m"],
    ["Northing", network.y[row], "m"],
    ["Floor", network.z[row], "m"],
    ...(roles.length > 0 ? [["Part of", roles.join(", ")] satisfies Fact] : []),
    ["Conduits", conduits.map((conduit) => link(conduitIds[conduit], { location: "edge", row: conduit }))],
  ]);
  const profile = box(
    "actions",
    button("Profile from here", () => state.set({ profileFrom: row, showsProfile: true })),
    button("Profile to here", () => state.set({ profileTo: row, showsProfile: true })),
  );
  return [heading, facts, profile];
}
