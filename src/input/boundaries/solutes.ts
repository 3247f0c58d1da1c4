import { CONCENTRATION } from "../../base/quantities.js";
import { nearest, show } from "../../base/wording.js";
import type { Path } from "../../formats/document.js";
import type { InjectionSpec, ModelFile, SoluteSpec, ValueSpec } from "../../model/model-file.js";
import type { Series } from "../../model/series.js";
import { soluteNames, soluteVariables } from "../../model/solute-variables.js";
import { GREATEST_CONCENTRATION, type Injection, type Solute } from "../../model/solutes.js";
import type { SplitNetwork } from "../../network/split.js";
import type { Context } from "../common/context.js";
import { modelZone, readDates } from "../common/dates.js";
import { Selector } from "../selection/selector.js";
import { readSeries } from "../time/series.js";
import { NEEDS_START } from "../time/time.js";
import { boundaryName } from "./boundary-name.js";

/** A name becomes part of the names of variables, and so of files. */
const SAFE_NAME = /^[A-Za-z][A-Za-z0-9_]{0,39}$/;

type Draft = Solute & { concentrations: Map<string, Series>; injections: Injection[] };

interface Scope extends Context {
  readonly solutes: readonly Draft[];
  readonly selector: Selector;
  /** Of the boundary. */
  readonly path: Path;
  readonly name: string;
}

/** The solutes, each with its concentrations and injections from the list of boundaries. */
export function readSolutes(file: ModelFile, split: SplitNetwork | undefined, context: Context): Solute[] {
  const { problems, soundness } = context;
  const specs = file.solutes ?? [];
  if (!soundness.isReadable("solutes") || specs.some((_, k) => !soundness.isSound("solutes", k, "name")))
    return [];
  const solutes = specs.map(draftSolute);
  checkNames(solutes, context);
  if (solutes.length > 0 && file.solver?.scheme === "picard") {
    const reason = "the picard scheme does not conserve water, so it cannot carry solutes.";
    problems.add(["solver", "scheme"], `${reason} Use the implicit scheme, or remove the solutes.`);
  }
  if (!soundness.isReadable("boundaries")) return solutes;
  const selector = new Selector(split, context);
  file.boundaries?.forEach((spec, index) => {
    const path = ["boundaries", index];
    if (!soundness.isReadable(...path)) return;
    const scope = { ...context, solutes, selector, path, name: boundaryName(spec, index) };
    if (spec.type === "injection") addInjection(spec, scope);
    else if ("concentration" in spec) addConcentrations(spec.concentration ?? {}, scope);
  });
  return solutes;
}

function draftSolute(spec: SoluteSpec): Draft {
  return {
    name: spec.name,
    dispersivity: spec.dispersivity ?? 0,
    diffusion: spec.diffusion ?? 0,
    decay: spec.decay ?? 0,
    initial: spec.initial ?? 0,
    immobileFraction: spec.immobile?.fraction ?? 0,
    exchangeRate: spec.immobile?.exchange_rate ?? 0,
    concentrations: new Map(),
    injections: [],
  };
}

/** Case is ignored, as some file systems ignore it. */
function checkNames(solutes: readonly Solute[], { problems }: Context): void {
  const owners = new Map<string, string>();
  solutes.forEach(({ name }, index) => {
    const path = ["solutes", index, "name"];
    const longNames = soluteVariables({ name, immobileFraction: 1 }).map(({ long }) => long);
    const names = [...Object.values(soluteNames(name)), ...longNames];
    const taken = names.find((variable) => owners.has(variable.toLowerCase()));
    if (!SAFE_NAME.test(name)) {
      const rule = "it must start with a letter, and have at most 40 of a to z, A to Z, digits and _";
      problems.add(path, `it is ${show(name)}; ${rule}, because it names variables.`);
    } else if (taken) {
      const other = show(owners.get(taken.toLowerCase()));
      problems.add(path, `${show(name)} and ${other} would share the variable ${taken}. Rename one.`);
    }
    for (const variable of names) owners.set(variable.toLowerCase(), name);
  });
}

function addConcentrations(given: Record<string, ValueSpec | undefined>, scope: Scope): void {
  if (!scope.soundness.isReadable(...scope.path, "concentration")) return;
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    const path = [...scope.path, "concentration", name];
    const solute = findSolute(name, path, scope);
    const series =
      solute &&
      readSeries(value, path, scope, { quantity: CONCENTRATION, range: [0, GREATEST_CONCENTRATION] });
    if (series) solute.concentrations.set(scope.name, series);
  }
}

function addInjection(spec: InjectionSpec, scope: Scope): void {
  const { name, path, solutes, selector, soundness } = scope;
  const nodes = selector.nodes(spec.nodes, [...path, "nodes"]);
  if (!soundness.isSound(...path)) return;
  const isImplied = spec.solute === undefined && solutes.length === 1;
  const solute = isImplied ? solutes[0] : findSolute(spec.solute, [...path, "solute"], scope);
  const start = readStart(spec, scope);
  if (start >= (scope.time?.end ?? Infinity))
    scope.problems.notes.push(`The injection ${show(name)} starts at ${start} s, when the run has ended.`);
  solute?.injections.push({
    name,
    nodes,
    mass: spec.split ? spec.mass / nodes.length : spec.mass,
    start,
    end: start + (spec.duration ?? 0),
    particles: spec.particles ?? 0,
    seed: spec.seed ?? 0,
  });
}

function readStart({ time: given = 0 }: InjectionSpec, scope: Scope): number {
  const { path, problems, time } = scope;
  if (typeof given === "number") return given;
  const problem = (message: string): void => problems.add([...path, "time"], message);
  const [date] = readDates([String(given)], (_, message) => problem(message), {
    zoneOf: () => modelZone(scope),
  });
  const start = (date - (time?.start ?? Number.NaN)) / 1000;
  if (time?.start === undefined && !Number.isNaN(date)) problem(`it is a date. ${NEEDS_START}`);
  if (start < 0) problem(`it is ${show(given)}, which is before time.start. Start the run earlier.`);
  return start;
}

function findSolute(name: string | undefined, path: Path, { solutes, problems }: Scope): Draft | undefined {
  const found = solutes.find((solute) => solute.name === name);
  if (found) return found;
  const names = solutes.map((solute) => solute.name);
  const guess = name && nearest(name, names);
  const fact = name === undefined ? "it names no solute." : `there is no solute ${show(name)}.`;
  const known = guess ? `Did you mean "${guess}"?` : `Name one of ${names.join(", ")}.`;
  const declare = `Declare it first, as in solutes: [{name: ${show(name ?? "dye")}}].`;
  problems.add(path, `${fact} ${names.length > 0 ? known : declare}`);
  return undefined;
}
