import type { Complain } from "../../formats/surveys/lines.js";
import type { Survey } from "../../formats/surveys/survey.js";
import type { Problems } from "../common/problems.js";
import type { RawNetwork } from "../common/raw-network.js";
import { Table } from "../common/table.js";
import { CONDUIT_COLUMNS } from "./network-columns.js";

/** Reports a reader's complaints under the name of its file. */
export function complainOf(file: string, problems: Problems): Complain {
  return (row, message) => problems.add(`${file}, row ${row}`, message);
}

export function networkOfSurvey(survey: Survey, file: string, problems: Problems): RawNetwork {
  const { names, points, aliases, entrances, measurements } = survey;
  problems.notes.push(...survey.notes);
  const [x, y, z] = [0, 1, 2].map((axis) => Float64Array.from(points, (point) => point[axis]));
  return {
    nodeCount: names.length,
    nodeIds: names,
    x,
    y,
    z,
    from: Int32Array.from(survey.from),
    to: Int32Array.from(survey.to),
    conduitIds: survey.from.map((_, row) => String(row)),
    conduitTable: new LegTable(survey, file, problems),
    isSurvey: true,
    aliases,
    entrances,
    measurements,
  };
}

/** What a line gives each of its legs. Its ids and its length are those of the whole line. */
const LINE_COLUMNS = Object.entries(CONDUIT_COLUMNS.known).filter(
  ([column]) => !["id", "from", "to", "length", "flags"].includes(column),
);

/** The properties of a line in a GIS file that are columns of its conduits. A size of 0 means not measured. */
export function cellsOfLine(properties: ReadonlyMap<string, unknown>): Record<string, unknown> {
  const cells: Record<string, unknown> = {};
  for (const [column, others] of LINE_COLUMNS) {
    const isGiven = (value: unknown): boolean =>
      (value ?? "") !== "" && !(value === 0 && ["diameter", "width", "height"].includes(column));
    cells[column] = [column, ...others].map((heading) => properties.get(heading)).find(isGiven);
  }
  if (cells.width !== undefined && cells.height !== undefined) cells.shape ??= "ellipse";
  return cells;
}

class LegTable extends Table {
  readonly rowCount: number;
  private readonly flags: Survey["flags"];
  private readonly legCells: Survey["legCells"];
  private readonly file: string;

  constructor({ flags, legCells }: Survey, file: string, problems: Problems) {
    super(problems);
    this.rowCount = flags.length;
    this.flags = flags;
    this.legCells = legCells;
    this.file = file;
  }

  cell(row: number, column: string): unknown {
    return column === "flags" ? this.flags[row] : this.legCells.get(row)?.[column];
  }

  /** GIS programs often keep numbers as text. */
  protected override toNumber(cell: unknown): number {
    return typeof cell === "string" ? Number(cell.replace(",", ".")) : super.toNumber(cell);
  }

  place(row: number): string {
    return `${this.file}, ${this.rowName(row)}`;
  }

  rowName(row: number): string {
    return `leg ${row + 1}`;
  }
}
