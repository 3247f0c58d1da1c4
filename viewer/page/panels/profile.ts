import type { Dataset } from "../../dataset.js";
import { box, element, labelled } from "../dom.js";
import { Clock } from "../format.js";
import { oneAtATime } from "../problems.js";
import { profileLines } from "../profile-lines.js";
import { endsOf, type Path, shortestPath } from "../shortest-path.js";
import type { Source } from "../source.js";
import type { Choices, State } from "../state.js";
import { finder } from "./finder.js";
import { ProfilePlot } from "./profile-plot.js";

/** From the highest inlet to the lowest spring, or else from the highest node to the lowest. */
export function firstProfile({ network: { z }, sites }: Dataset): Pick<Choices, "profileFrom" | "profileTo"> {
  const byLevel = (kind: string): number[] => {
    const nodes = sites.filter((site) => site.kind === kind).flatMap((site) => site.nodes);
    return (nodes.length > 0 ? nodes : [...z.keys()]).sort((one, other) => z[other] - z[one]);
  };
  const profileTo = byLevel("outlet").at(-1);
  return { profileTo, profileFrom: byLevel("inlet").find((node) => node !== profileTo) };
}

/** The floor, ceiling and water along the shortest way between two nodes. */
export function profilePanel(source: Source, state: State): HTMLElement {
  const { network, times } = source.dataset;
  const clock = new Clock(source.dataset);
  const stored = source.field("depth") ?? source.field("head");
  const depthIn = (values: ArrayLike<number>) => (node: number) =>
    values[node] - (stored?.name === "head" ? Math.fround(network.z[node]) : 0);
  const ends = (["profileFrom", "profileTo"] as const).map((end, k) => {
    const label = k === 0 ? "Profile from node" : "Profile to node";
    const { root, input } = finder(network, { label, locations: ["node"] }, ({ row }) =>
      state.set({ [end]: row }),
    );
    state.watch([end], () => {
      input.value = network.nodeIds[state.now[end] ?? -1] ?? "";
    });
    return labelled("AB"[k], root);
  });
  const message = element("p");
  const root = element("section", { className: "profile" }, box("ends", ...ends, message));

  state.watch(["profileFrom", "profileTo", "showsProfile"], () => {
    const { profileFrom: from, profileTo: to, showsProfile } = state.now;
    const hasEnds = showsProfile && from !== undefined && to !== undefined && from !== to;
    const path = hasEnds ? shortestPath(network, from, to) : undefined;
    root.hidden = !showsProfile;
    if (path) message.textContent = "Drag along the profile to zoom in; double-click to see all of it.";
    else message.textContent = hasEnds ? "No conduits join these nodes." : "Choose two different nodes.";
    state.set({ path });
  });

  let shown: { path: Path; plot: ProfilePlot } | undefined;
  const draw = async (): Promise<void> => {
    const { path, frame } = state.now;
    if (shown && shown.path !== path) {
      shown.plot.plot.destroy();
      shown = undefined;
    }
    if (!path) return;
    const lines = profileLines(network, path, stored ? depthIn(await source.frame(stored, frame)) : () => 0);
    if (!shown) {
      const depths = (stored ? await source.sample(stored) : []).map(depthIn);
      const deepest = (node: number): number => Math.max(0, ...depths.map((depthAt) => depthAt(node)));
      shown = { path, plot: new ProfilePlot(profileLines(network, path, deepest)) };
      root.append(shown.plot.plot.root);
      // uPlot settles its scales after this task, and new data must not come before that.
      await Promise.resolve();
    }
    const [first, last] = endsOf(path).map((node) => network.nodeIds[node]);
    const when = stored ? `, at ${clock.format(times[frame])}` : "";
    shown.plot.show(`Profile from ${first} to ${last}${when}`, lines);
  };
  state.watch(["path", "frame"], oneAtATime(draw));
  return root;
}
