import type { Complain } from "../../formats/surveys/lines.js";
import type { LegFlag, Survey } from "../../formats/surveys/survey.js";
import type { Problems } from "../common/problems.js";
import type { RawNetwork } from "../common/raw-network.js";
import { Table } from "../common/table.js";

/** Reports a reader's complaints under the name of its file. */
export function complainOf(file: string, problems: Problems): Complain {
  return (row, message) => problems.add(`${file}, row ${row}`, message);
}

export function networkOfSurvey(survey: Survey, file: string, problems: Problems): RawNetwork {
  const { names, points, aliases, entrances, measurements } = survey;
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
    conduitTable: new LegTable(survey.flags, file, problems),
    isSurvey: true,
    aliases,
    entrances,
    measurements,
  };
}

class LegTable extends Table {
  readonly rowCount: number;
  private readonly flags: readonly (LegFlag | undefined)[];
  private readonly file: string;

  constructor(flags: readonly (LegFlag | undefined)[], file: string, problems: Problems) {
    super(problems);
    this.rowCount = flags.length;
    this.flags = flags;
    this.file = file;
  }

  cell(row: number, column: string): LegFlag | undefined {
    return column === "flags" ? this.flags[row] : undefined;
  }

  place(row: number): string {
    return `${this.file}, ${this.rowName(row)}`;
  }

  rowName(row: number): string {
    return `leg ${row + 1}`;
  }
}
