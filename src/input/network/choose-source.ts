import type { NetworkSpec } from "../../model/model-file.js";
import type { Context } from "../common/context.js";
import type { RawNetwork } from "../common/raw-network.js";
import { readFileSource } from "../sources/file.js";
import { generateNetwork } from "../sources/generated.js";
import { isKarstnetPair, readKarstnet } from "../sources/karstnet.js";
import { FILE_PATH } from "../sources/network-readers.js";
import { readTables } from "../sources/tables.js";
import { addRows } from "./add-rows.js";
import { cleanNetwork, flagOf, keepLargestPart } from "./clean.js";
import { refuseDegrees } from "./refuse-degrees.js";

/** Reads or generates the nodes and conduits, and cleans them as far as the source or the model asks. */
export function readRawNetwork(spec: NetworkSpec, context: Context): RawNetwork | undefined {
  const { problems, soundness } = context;
  const problemsBefore = problems.count;
  let rawNetwork = readSource(spec, context);
  if (!rawNetwork || problems.count > problemsBefore) return rawNetwork;
  if (spec.generate === undefined) refuseDegrees(rawNetwork, spec, problems);
  if (rawNetwork.isSurvey && spec.clean === false) {
    problems.add(["network", "clean"], "a survey file is always cleaned. Remove this key.");
  }
  if (rawNetwork.isSurvey || spec.clean === true) {
    const keptFlags = (soundness.isSound("network", "keep_legs") && spec.keep_legs) || [];
    rawNetwork = cleanNetwork(rawNetwork, { keptFlags, linksParts: spec.link_parts === true }, problems);
    if (rawNetwork.from.length === 0) {
      const fact =
        "nothing is left once splays, surface legs, duplicates and shots of no length are left out.";
      problems.add(spec.file ?? ["network", "clean"], `${fact} Check the legs' flags and coordinates.`);
      return undefined;
    }
  } else {
    const whole = rawNetwork;
    const flagged = rawNetwork.conduitIds.filter((_, row) => flagOf(whole, row));
    problems.noteAll(
      "conduit",
      flagged,
      "Flagged as splay, surface or duplicate, but kept without network.clean",
    );
  }
  if (spec.add !== undefined && soundness.isReadable("network", "add")) {
    rawNetwork = addRows(rawNetwork, spec.add, context);
    if (problems.count > problemsBefore) return rawNetwork;
  }
  return spec.keep === "largest" ? keepLargestPart(rawNetwork, problems) : rawNetwork;
}

function readSource(spec: NetworkSpec, context: Context): RawNetwork | undefined {
  const { problems, soundness } = context;
  const sources = [
    spec.file !== undefined && '"file"',
    spec.generate !== undefined && '"generate"',
    (spec.nodes !== undefined || spec.conduits !== undefined) && "tables",
  ].filter(Boolean);
  if (sources.length > 1)
    problems.add(["network"], `it has both ${sources.join(" and ")}. Keep one of them.`);
  if (spec.file !== undefined)
    return soundness.isSound(...FILE_PATH) ? readFileSource(spec.file, context) : undefined;
  if (spec.generate !== undefined) return generateNetwork(spec.generate, context);
  return isKarstnetPair(spec, context) ? readKarstnet(spec, context) : readTables(spec, context);
}
