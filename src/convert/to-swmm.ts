import { EstavelleError } from "../base/errors.js";
import { TimeZone } from "../base/time-zones.js";
import { show } from "../base/wording.js";
import { GRAVITY } from "../formats/swmm/inp.js";
import { formatDuration, formatMoment, USUAL_START } from "../formats/swmm/times.js";
import { InpWriter, Names } from "../formats/swmm/writer.js";
import { BOUNDARY_TYPES } from "../input/boundaries/types/index.js";
import { Problems } from "../input/common/problems.js";
import type { Model } from "../model/model.js";
import { extent } from "../network/statistics.js";
import { type ConversionOptions, notesOrRefusal } from "./losses.js";
import { writeConduits } from "./to-swmm-conduits.js";
import { writeNodes } from "./to-swmm-nodes.js";
import { SeriesWriter, writeInflows } from "./to-swmm-series.js";

/** What the parts of the writer share. */
export interface Draft {
  readonly model: Model;
  readonly inp: InpWriter;
  readonly problems: Problems;
  /** Its notes are those on what changes the answer. */
  readonly losses: Problems;
  readonly series: SeriesWriter;
  readonly names: Record<"node" | "link" | "curve", Names>;
  /** SWMM's names for the model's rows. */
  readonly nodes: readonly string[];
  readonly conduits: readonly string[];
}

/** Bounds of the routing step, s. Below the first a run takes too long to be a useful start. */
const ROUTING_STEP = { least: 0.25, most: 5 };
/** Of the fastest wave that the routing step allows for, m/s. */
const WAVE_SPEED = 10;

/** A model as a SWMM 5 input file, with notes on whatever has no counterpart there. */
export function modelToSwmm(
  model: Model,
  options: ConversionOptions = {},
): { text: string; notes: readonly string[] } {
  const { network } = model;
  const inp = new InpWriter();
  const problems = new Problems();
  const names = { node: new Names(), link: new Names(), curve: new Names() };
  const rename = (noun: string, ids: readonly string[], given: Names): string[] => {
    const renamed = ids.map((id) => given.claim(id));
    const changes = ids.flatMap((id, row) => (id === renamed[row] ? [] : [`${show(id)} as ${renamed[row]}`]));
    problems.noteAll(
      noun,
      changes,
      "Renamed, because SWMM's names are single words in which case does not count",
    );
    return renamed;
  };
  const nodes = rename("node", network.nodeIds, names.node);
  const conduits = rename("conduit", network.conduitIds, names.link);
  const draft = {
    model,
    inp,
    problems,
    losses: new Problems(),
    series: new SeriesWriter(inp, model.time.end),
    names,
    nodes,
    conduits,
  };
  writeOptions(draft);
  writeConduits(draft, writeNodes(draft));
  writeInflows(draft);
  noteLosses(draft);
  return { text: inp.toString(), notes: notesOrRefusal(draft.losses.notes, problems.notes, options) };
}

function writeOptions({ model: { time, network }, inp }: Draft): void {
  const instant = time.start ?? USUAL_START;
  const start =
    1000 * Math.floor((instant + (TimeZone.named(time.zone ?? "UTC")?.offsetAt(instant) ?? 0)) / 1000);
  const seconds = Math.ceil(time.end);
  if (!(start + 1000 * seconds < Date.UTC(10_000, 0))) {
    throw new EstavelleError(
      "invalid_model",
      "time.end is past the year 9999, where SWMM's dates stop. Shorten the run.",
    );
  }
  const [[startDate, startTime], [endDate, endTime]] = [start, start + 1000 * seconds].map(formatMoment);
  const reportStep = Math.min(seconds, Math.max(1, Math.round(time.step)));
  const crossing = extent(network.properties.length)[0] / WAVE_SPEED;
  const options = {
    FLOW_UNITS: "CMS",
    FLOW_ROUTING: "DYNWAVE",
    LINK_OFFSETS: "DEPTH",
    START_DATE: startDate,
    START_TIME: startTime,
    REPORT_START_DATE: startDate,
    REPORT_START_TIME: startTime,
    END_DATE: endDate,
    END_TIME: endTime,
    REPORT_STEP: formatDuration(reportStep),
    ROUTING_STEP: Math.min(
      reportStep,
      ROUTING_STEP.most,
      Math.max(ROUTING_STEP.least, Number(crossing.toPrecision(2))),
    ),
    VARIABLE_STEP: 0.75,
    MINIMUM_STEP: ROUTING_STEP.least,
    INERTIAL_DAMPING: "PARTIAL",
    NORMAL_FLOW_LIMITED: "BOTH",
    SURCHARGE_METHOD: "EXTRAN",
  };
  inp.add("TITLE", "Converted from an estavelle model");
  for (const [name, value] of Object.entries(options)) inp.add("OPTIONS", name.padEnd(20), value);
  inp.add("REPORT", "NODES", "ALL");
  inp.add("REPORT", "LINKS", "ALL");
  inp.add("MAP", "UNITS", "METERS");
}

function noteLosses({ model, problems, losses }: Draft): void {
  const { boundaries, initial, physics } = model;
  for (const note of new Set(Object.values(BOUNDARY_TYPES).flatMap(({ swmmNote }) => swmmNote ?? []))) {
    const concerned = boundaries.filter(({ type }) => BOUNDARY_TYPES[type].swmmNote === note);
    (concerned.some(({ action }) => action === "exchange") ? losses : problems).noteAll(
      "boundary condition",
      concerned.map(({ name }) => show(name)),
      note,
    );
  }
  problems.noteAll(
    "solute",
    model.solutes.map(({ name }) => show(name)),
    "Solutes and their injections are left out",
  );
  if (initial.isSteady)
    problems.notes.push(
      "A steady start has no counterpart, so SWMM starts from the depths that its search would.",
    );
  if (Math.abs(physics.gravity - GRAVITY) > 0.01)
    losses.notes.push(`physics.gravity has no counterpart; SWMM's is ${GRAVITY} m/s².`);
  if (physics.convection !== false)
    problems.notes.push(
      "SWMM has no velocity heads at its nodes, and no losses where passages narrow and widen. Its levels compare with those of physics.convection: false.",
    );
  problems.notes.push(
    "The solver's settings, the wave speed and the choice of outputs do not carry over. Shorten ROUTING_STEP until SWMM's result stops changing.",
  );
}
