import { show, unknownKey } from "../../base/wording.js";
import type { Path } from "../../formats/document.js";
import { punctuationHint } from "../../formats/tables/numbers.js";
import type { Problems } from "./problems.js";

export interface Columns {
  /** Each column's name, with the other headings that mean the same in a file. */
  readonly known: Readonly<Record<string, readonly string[]>>;
  readonly required: readonly string[];
  /** A file's header also needs one of these, which tells it from a title. */
  readonly oneOf?: readonly string[];
}

/** Rows of nodes or conduits, from a file or from the model itself. Bad cells are reported as read. */
export abstract class Table {
  abstract readonly rowCount: number;
  protected readonly problems: Problems;

  constructor(problems: Problems) {
    this.problems = problems;
  }

  /** Undefined for an empty cell. */
  abstract cell(row: number, column: string): unknown;
  abstract place(row: number): Path | string;
  /** How a message about one row refers to another. */
  abstract rowName(row: number): string;

  problem(row: number, message: string): void {
    this.problems.add(this.place(row), message);
  }

  /** Undefined for an empty cell, and NaN for one that has been reported. `owner` is such as `node "7"`. */
  number(row: number, column: string, owner?: string): number | undefined {
    const cell = this.cell(row, column);
    if (cell === undefined) return undefined;
    const value = this.toNumber(cell);
    if (Number.isFinite(value)) return value;
    const hint = punctuationHint(cell);
    this.problem(
      row,
      `${column}${owner ? ` of ${owner}` : ""} is ${show(cell)}; it must be a number, such as 1234.5.${hint}`,
    );
    return Number.NaN;
  }

  /** Undefined for a cell that is empty or has been reported. */
  id(row: number, column: string, isRequired: boolean): string | undefined {
    const cell = this.cell(row, column);
    if ((typeof cell === "string" && cell !== "") || Number.isSafeInteger(cell)) return String(cell);
    if (cell !== undefined || isRequired) {
      this.problem(row, `${column} is ${show(cell)}; it must be an id: text or a whole number.`);
    }
    return undefined;
  }

  protected toNumber(cell: unknown): number {
    return typeof cell === "number" ? cell : Number.NaN;
  }
}

/** Rows written in the model itself. */
export class InlineTable extends Table {
  readonly rowCount: number;
  private readonly rows: Record<string, unknown>[] = [];
  private readonly positions: number[] = [];
  private readonly path: Path;

  constructor(rows: readonly unknown[], path: Path, columns: Columns, problems: Problems) {
    super(problems);
    this.path = path;
    for (const [position, row] of rows.entries()) {
      if (typeof row !== "object" || row === null || Array.isArray(row)) {
        const keys = columns.required.join(", ");
        problems.add([...path, position], `it is ${show(row)}; it must be a map with the keys ${keys}.`);
        continue;
      }
      for (const key of Object.keys(row)) {
        if (Object.hasOwn(columns.known, key)) continue;
        problems.add([...path, position, key], unknownKey(key, Object.keys(columns.known)));
      }
      this.rows.push(row as Record<string, unknown>);
      this.positions.push(position);
    }
    this.rowCount = this.rows.length;
  }

  cell(row: number, column: string): unknown {
    return this.rows[row][column] ?? undefined;
  }

  place(row: number): Path {
    return [...this.path, this.positions[row]];
  }

  rowName(row: number): string {
    return `${this.path.at(-1)}[${this.positions[row]}]`;
  }
}

/** Rows taken from other tables, which messages still place where the user wrote them. */
export class RowsOfTables extends Table {
  readonly rowCount: number;
  private readonly source: (row: number) => readonly [table: Table, row: number];

  constructor(rowCount: number, source: RowsOfTables["source"], problems: Problems) {
    super(problems);
    this.rowCount = rowCount;
    this.source = source;
  }

  cell(row: number, column: string): unknown {
    const [table, own] = this.source(row);
    return table.cell(own, column);
  }

  override number(...[row, ...rest]: Parameters<Table["number"]>): number | undefined {
    const [table, own] = this.source(row);
    return table.number(own, ...rest);
  }

  place(row: number): Path | string {
    const [table, own] = this.source(row);
    return table.place(own);
  }

  rowName(row: number): string {
    const [table, own] = this.source(row);
    return table.rowName(own);
  }
}
