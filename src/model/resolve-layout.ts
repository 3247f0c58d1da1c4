import { looksLikeDegrees } from "../network/statistics.js";
import { cleanLayout, flagOf, keepLargestPart } from "./clean-layout.js";
import type { Context } from "./context.js";
import { readFileLayout } from "./file-layout.js";
import { generateLayout } from "./generated-layout.js";
import type { Layout } from "./layout.js";
import type { NetworkSpec } from "./model-file.js";
import { FILE_PATH } from "./network-readers.js";
import { readTables } from "./table-layout.js";

/** Reads or generates the nodes and conduits, and cleans them as far as the source or the model asks. */
export function resolveLayout(spec: NetworkSpec, context: Context): Layout | undefined {
  const { report, soundness } = context;
  const problemsBefore = report.problemCount;
  let layout = readLayout(spec, context);
  if (!layout || report.problemCount > problemsBefore) return layout;
  if (spec.generate === undefined) checkDegrees(layout, spec, context);
  if (layout.isSurvey && spec.clean === false) {
    report.problem(["network", "clean"], "a survey file is always cleaned. Remove this key.");
  }
  if (layout.isSurvey || spec.clean === true) {
    const keptFlags = (soundness.isSound("network", "keep_legs") && spec.keep_legs) || [];
    layout = cleanLayout(layout, keptFlags, report);
    if (layout.from.length === 0) {
      const fact =
        "nothing is left once splays, surface legs, duplicates and shots of no length are left out.";
      report.problem(spec.file ?? ["network", "clean"], `${fact} Check the legs' flags and coordinates.`);
      return undefined;
    }
  } else {
    const whole = layout;
    const flagged = layout.conduitIds.filter((_, row) => flagOf(whole, row));
    report.noteAll(
      "conduit",
      flagged,
      "Flagged as splay, surface or duplicate, but kept without network.clean",
    );
  }
  return spec.keep === "largest" ? keepLargestPart(layout, report) : layout;
}

function readLayout(spec: NetworkSpec, context: Context): Layout | undefined {
  const { report, soundness } = context;
  const sources = [
    spec.file !== undefined && '"file"',
    spec.generate !== undefined && '"generate"',
    (spec.nodes !== undefined || spec.conduits !== undefined) && "tables",
  ].filter(Boolean);
  if (sources.length > 1)
    report.problem(["network"], `it has both ${sources.join(" and ")}. Keep one of them.`);
  if (spec.file !== undefined)
    return soundness.isSound(...FILE_PATH) ? readFileLayout(spec.file, context) : undefined;
  return spec.generate === undefined ? readTables(spec, context) : generateLayout(spec.generate, context);
}

/** Only a note for tables, and where the model gives lengths or expects very short ones. */
function checkDegrees(layout: Layout, spec: NetworkSpec, { report }: Context): void {
  if (!looksLikeDegrees(layout)) return;
  const fact = `coordinates look like degrees (node ${layout.nodeIds[0]} is at ${layout.x[0]}, ${layout.y[0]})`;
  const remedy = "Project them to metres, such as UTM.";
  const isMeant =
    (spec.min_length ?? spec.defaults?.length ?? layout.conduitTable.cell(0, "length")) !== undefined;
  if (spec.file === undefined || isMeant) {
    report.notes.unshift(`The ${fact}, and any length taken from them is wrong. ${remedy}`);
  } else {
    report.problem(spec.file, `its ${fact}. ${remedy} If they are metres, set network.min_length.`);
  }
}
