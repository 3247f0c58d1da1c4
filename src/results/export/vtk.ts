import { OutputFolder } from "../../formats/output-folder.js";
import { collection, dataArray, PolyLines, textArray } from "../../formats/vtk.js";
import { openResults } from "../read/open-results.js";
import { FILES, type RunInfo, readRunInfo, writeRunInfo } from "../run-info.js";
import { refuseStrangers, removeFrames } from "../write/earlier-results.js";

export interface ExportOptions {
  /** Write only every so many output times, and the last. */
  readonly every?: number;
  /** By default, all that the results hold. */
  readonly variables?: readonly string[];
}

/** Writes the folder's fields into it as a VTK time series, in the place of any earlier one. Gives the count of times. */
export function exportVtk(path: string, { every = 1, variables }: ExportOptions = {}): number {
  const { fields } = openResults(path);
  const { network, times } = fields;
  const chosen = variables ? [...new Set(variables)].map((name) => fields.variable(name)) : fields.variables;
  const folder = new OutputFolder(path);
  claimFiles(folder);

  const lines = new PolyLines(network);
  const { length, width, height } = network.properties;
  const constant = {
    node: [textArray("node_id", network.nodeIds), dataArray("floor", network.z)],
    conduit: [
      textArray("conduit_id", network.conduitIds),
      dataArray("length", length),
      dataArray("width", width),
      // An infinite value would spoil the colour scale.
      dataArray(
        "height",
        height.map((value) => (value < Infinity ? value : Number.NaN)),
      ),
    ],
  };
  const indices = [...times.keys()].filter((index) => index % every === 0 || index === times.length - 1);
  const entries = indices.map((index) => {
    const arraysOn = (location: "node" | "conduit"): string[] => [
      ...chosen
        .filter((variable) => variable.location === location)
        .map(({ name }) => dataArray(name, fields.frame(name, index))),
      ...constant[location],
    ];
    const file = `${FILES.frames}/${String(index).padStart(6, "0")}.vtp`;
    folder.write(file, lines.file(times[index], arraysOn("node"), arraysOn("conduit")));
    return { time: times[index], file };
  });
  folder.replace(FILES.collection, collection(entries));
  return entries.length;
}

/** Lists the export among the run's files, so that it goes with them when they are replaced. */
function claimFiles(folder: OutputFolder): void {
  const info = readRunInfo(folder.path) as RunInfo;
  const files = [FILES.collection, FILES.frames];
  refuseStrangers(folder, files, info.files);
  if (!info.files.includes(FILES.collection))
    writeRunInfo(folder, { ...info, files: [...info.files, ...files] });
  folder.remove(FILES.collection);
  removeFrames(folder);
}
