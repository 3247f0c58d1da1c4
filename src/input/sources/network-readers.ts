import { isCompassPlot, readCompassPlot } from "../../formats/surveys/compass.js";
import { isGocad, readGocad } from "../../formats/surveys/gocad.js";
import { isKarstNSim, readKarstNSim } from "../../formats/surveys/karstnsim.js";
import type { Complain } from "../../formats/surveys/lines.js";
import { readSurvex } from "../../formats/surveys/survex.js";
import { isSurvex } from "../../formats/surveys/survex-items.js";
import type { Survey } from "../../formats/surveys/survey.js";
import { isSwmm } from "../../formats/swmm/inp.js";
import type { Context } from "../common/context.js";
import type { RawNetwork } from "../common/raw-network.js";
import { findTables, isOneOfPair } from "./file-pairs.js";
import { KARSTNET, KARSTNET_FILE, readKarstnet } from "./karstnet.js";
import { complainOf, networkOfSurvey } from "./survey.js";
import { readSwmmSource } from "./swmm.js";
import { readTables } from "./tables.js";

export const FILE_PATH = ["network", "file"];
export const TABLE_PAIR = "a pair of tables";

/** A file whose format is to be found. */
export interface NetworkSource {
  /** As the model names it. */
  readonly file: string;
  readonly bytes: Uint8Array;
  /** The decoded text. Throws a FormatError for a binary file. */
  readonly text: string;
  /** The first 64,000 characters of `text`. */
  readonly start: string;
}

export interface NetworkReader {
  /** The format, as messages name it. */
  readonly format: string;
  recognises(source: NetworkSource): boolean;
  /** Reports faults of single rows and goes on; throws a FormatError for one of the whole file. */
  read(source: NetworkSource, context: Context): RawNetwork | undefined;
}

/** The first that recognises a file reads it, so those that go by content come before those that go by name. */
export const NETWORK_READERS: readonly NetworkReader[] = [
  {
    format: "Survex .3d",
    recognises: ({ bytes }) => isSurvex(bytes),
    read: ({ file, bytes }, { problems }) =>
      networkOfSurvey(
        readSurvex(bytes, (message) => problems.add(file, message)),
        file,
        problems,
      ),
  },
  textReader("GOCAD .pl", isGocad, readGocad),
  textReader("KarstNSim", isKarstNSim, readKarstNSim),
  textReader("Compass .plt", isCompassPlot, readCompassPlot),
  {
    format: "SWMM .inp",
    recognises: ({ start }) => isSwmm(start),
    read: ({ file, text }, { problems }) => readSwmmSource(file, text, problems),
  },
  {
    format: KARSTNET,
    recognises: ({ file }) => KARSTNET_FILE.test(file),
    read: ({ file }, context) => readKarstnet(findTables(file, context), context, FILE_PATH),
  },
  {
    format: TABLE_PAIR,
    recognises: ({ file }) => isOneOfPair(file),
    read: ({ file }, context) => {
      const { sizes, ...tables } = findTables(file, context);
      return { ...readTables(tables, context, FILE_PATH), sizesFile: sizes };
    },
  },
];

function textReader(
  format: string,
  recognises: (start: string) => boolean,
  read: (text: string, complain: Complain) => Survey,
): NetworkReader {
  return {
    format,
    recognises: ({ start }) => recognises(start),
    read: ({ file, text }, { problems }) =>
      networkOfSurvey(read(text, complainOf(file, problems)), file, problems),
  };
}
