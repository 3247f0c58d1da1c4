import { EstavelleError } from "../../base/errors.js";
import type { Path } from "../../formats/document.js";
import type { OutputSettings } from "../../model/model.js";
import type { ModelFile, OutputSpec } from "../../model/model-file.js";
import { findVariable, type Variable } from "../../model/variables.js";
import type { SplitNetwork } from "../../network/split.js";
import type { Context } from "../common/context.js";
import { Selector } from "../selection/selector.js";

interface Scope extends Context {
  readonly split: SplitNetwork | undefined;
  readonly variables: readonly Variable[];
  /** The model's `time.step`, s. */
  readonly step: number;
}

const USUALLY_OBSERVED = /^(depth|head|discharge|velocity|.*_concentration)$/;
const REGIMES = /^(reynolds|froude|pressurized)$/;

export function readOutput(file: ModelFile, scope: Scope): OutputSettings {
  const { soundness, problems, variables } = scope;
  const spec = (soundness.isReadable("output") && file.output) || {};
  const path = ["output", "observe"];
  const given = soundness.isReadable(...path) ? spec.observe : undefined;
  const selector = new Selector(scope.split, scope);
  const interval = spec.interval ?? scope.step;
  const observe = {
    interval: given?.interval ?? interval,
    variables: chooseVariables(given?.variables, [USUALLY_OBSERVED], [...path, "variables"], scope),
    nodes: given?.nodes ? selector.nodes(given.nodes, [...path, "nodes"]) : new Int32Array(),
    conduits: given?.conduits ? selector.conduits(given.conduits, [...path, "conduits"]) : new Int32Array(),
  };
  if (given && soundness.isSound(...path)) {
    const locations = observe.variables.map((name) => findVariable(name, variables).location);
    if (!given.nodes && !given.conduits) problems.add(path, 'add "nodes" or "conduits" to observe.');
    for (const [key, location] of Object.entries({ nodes: "node", conduits: "edge" } as const)) {
      if (!(key in given) || locations.includes(location)) continue;
      problems.add([...path, key], `none of the observed variables is on ${key}. Add one that is.`);
    }
  }
  return {
    interval,
    variables: chooseVariables(spec.variables, [USUALLY_OBSERVED, REGIMES], ["output", "variables"], scope),
    precision: spec.precision ?? "double",
    percentile: spec.percentile,
    stated: { interval: spec.interval, observeInterval: given?.interval },
    observe,
  };
}

function chooseVariables(
  names: OutputSpec["variables"],
  usual: readonly RegExp[],
  path: Path,
  { variables, soundness, problems }: Scope,
): string[] {
  const outputs = variables.filter(({ role }) => role !== "input").map(({ short }) => short);
  if (names === undefined) return outputs.filter((name) => usual.some((pattern) => pattern.test(name)));
  if (names === "all" || !soundness.isSound(...path)) return outputs;
  const chosen = names.flatMap((name, position) => {
    try {
      return findVariable(name, variables).short;
    } catch (error) {
      if (!(error instanceof EstavelleError)) throw error;
      problems.add([...path, position], error.message.replace("There", "there"));
      return [];
    }
  });
  return [...new Set(chosen)];
}
