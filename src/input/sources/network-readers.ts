import { resolve } from "node:path";
import { readAriane } from "../../formats/surveys/ariane.js";
import { isArianeXml, isZip, unzipAriane } from "../../formats/surveys/ariane-xml.js";
import { readThroughCavern } from "../../formats/surveys/cavern/cavern.js";
import { isCompassData } from "../../formats/surveys/cavern/compass-data.js";
import { type Kind, kindOf } from "../../formats/surveys/cavern/includes.js";
import { isCompassPlot, readCompassPlot } from "../../formats/surveys/compass.js";
import { isGeoJson, readGeoJson } from "../../formats/surveys/geojson.js";
import { isGocad, readGocad } from "../../formats/surveys/gocad.js";
import { isKarstNSim, readKarstNSim } from "../../formats/surveys/karstnsim.js";
import type { Complain } from "../../formats/surveys/lines.js";
import { isLox, readLox } from "../../formats/surveys/lox.js";
import { adviceFor } from "../../formats/surveys/other-formats.js";
import { readSurvex } from "../../formats/surveys/survex.js";
import { isSurvex } from "../../formats/surveys/survex-items.js";
import type { Survey } from "../../formats/surveys/survey.js";
import { isVisualTopo, readVisualTopo } from "../../formats/surveys/visualtopo.js";
import { isSwmm } from "../../formats/swmm/inp.js";
import type { Context } from "../common/context.js";
import type { RawNetwork } from "../common/raw-network.js";
import { findTables, isOneOfPair } from "./file-pairs.js";
import { KARSTNET, KARSTNET_FILE, readKarstnet } from "./karstnet.js";
import { cellsOfLine, complainOf, networkOfSurvey } from "./survey.js";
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
  /** The first 64,000 characters of `text`. Empty for a binary file. */
  readonly start: string;
}

export interface NetworkReader {
  /** The format, as messages name it. */
  readonly format: string;
  recognises(source: NetworkSource): boolean;
  /** Reports faults of single rows and goes on; throws a FormatError for one of the whole file. */
  read(source: NetworkSource, context: Context): RawNetwork | undefined;
}

/** The first that recognises a file reads it, so those with a sure mark come first. */
export const NETWORK_READERS: readonly NetworkReader[] = [
  surveyReader(
    "Survex .3d",
    ({ bytes }) => isSurvex(bytes),
    ({ file, bytes }, { problems }) => readSurvex(bytes, (message) => problems.add(file, message)),
  ),
  surveyReader(
    "Therion .lox",
    ({ bytes }) => isLox(bytes),
    ({ bytes }) => readLox(bytes),
  ),
  surveyReader(
    "Ariane .tml",
    // Spreadsheets and many other files are zips too.
    ({ file, bytes }) => isZip(bytes) && (/\.tmlu?$/i.test(file) || adviceFor(file) === undefined),
    ({ file, bytes }, { problems }) =>
      readAriane(unzipAriane(bytes), complainOf(`${file}, Data.xml`, problems)),
  ),
  textReader("Ariane .tmlu", isArianeXml, readAriane),
  surveyReader(
    "GeoJSON",
    ({ start }) => isGeoJson(start),
    ({ file, text }, { problems }) =>
      readGeoJson(
        text,
        (feature, message) => problems.add(`${file}, feature ${feature}`, message),
        cellsOfLine,
      ),
  ),
  cavernReader("Survex .svx", "svx"),
  cavernReader("Compass .mak", "mak"),
  cavernReader("Walls .srv", "srv"),
  cavernReader("Walls .wpj", "wpj"),
  cavernReader("Compass .dat", "dat", ({ file, start }) => isCompassData(start) && kindOf(file) !== "clp"),
  textReader("VisualTopo .tro", isVisualTopo, readVisualTopo),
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

function surveyReader(
  format: string,
  recognises: NetworkReader["recognises"],
  read: (source: NetworkSource, context: Context) => Survey,
): NetworkReader {
  return {
    format,
    recognises,
    read: (source, context) => networkOfSurvey(read(source, context), source.file, context.problems),
  };
}

function textReader(
  format: string,
  recognises: (start: string) => boolean,
  read: (text: string, complain: Complain) => Survey,
): NetworkReader {
  return surveyReader(
    format,
    ({ start }) => recognises(start),
    ({ file, text }, { problems }) => read(text, complainOf(file, problems)),
  );
}

function cavernReader(
  format: string,
  kind: Kind,
  recognises: NetworkReader["recognises"] = ({ file }) => kindOf(file) === kind,
): NetworkReader {
  return surveyReader(format, recognises, ({ file }, { folder, root, problems }) =>
    readThroughCavern(resolve(folder, file.replaceAll("\\", "/")), kind, root, (message) =>
      problems.add(file, message),
    ),
  );
}
