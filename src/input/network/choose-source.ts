import type { NetworkSpec } from "../../model/model-file.js";
import type { Context } from "../common/context.js";
import type { Layout } from "../common/raw-network.js";
import { readFileLayout } from "../sources/file.js";
import { generateLayout } from "../sources/generated.js";
import { isKarstnetPair, readKarstnet } from "../sources/karstnet.js";
import { FILE_PATH } from "../sources/network-readers.js";
import { readTables } from "../sources/tables.js";
import { cleanLayout, flagOf, keepLargestPart } from "./clean.js";
import { checkDegrees } from "./refuse-degrees.js";

/** Reads or generates the nodes and conduits, and cleans them as far as the source or the model asks. */
export function resolveLayout(spec: NetworkSpec, context: Context): Layout | undefined {
  const { report, soundness } = context;
  const problemsBefore = report.problemCount;
  let layout = readLayout(spec, context);
  if (!layout || report.problemCount > problemsBefore) return layout;
  if (spec.generate === undefined) checkDegrees(layout, spec, report);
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
  if (spec.generate !== undefined) return generateLayout(spec.generate, context);
  return isKarstnetPair(spec, context) ? readKarstnet(spec, context) : readTables(spec, context);
}
