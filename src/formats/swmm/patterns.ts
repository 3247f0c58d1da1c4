import { type Inp, type InpRow, keyword, quote } from "./inp.js";
import type { SwmmTime } from "./times.js";

/** Factors that each hold from their time, s, to the next. */
export interface Factors {
  readonly times: number[];
  readonly values: number[];
}

const KINDS = ["MONTHLY", "DAILY", "HOURLY", "WEEKEND"];
/** ms */
const HOUR = 3_600_000;
const MOST_HOURS = 1_000_000;

/** The time patterns of a file, laid out over its run. */
export class Patterns {
  private readonly inp: Inp;
  private readonly time: SwmmTime;
  private readonly rows: Map<string, InpRow[]>;
  private readonly known = new Map<string, Factors>();

  constructor(inp: Inp, time: SwmmTime) {
    this.inp = inp;
    this.time = time;
    this.rows = inp.byName("PATTERNS");
  }

  /** The product of the patterns that a row names from `position` on. Rows that name the same get the same object. */
  read(row: InpRow, position: number, count: number): Factors {
    const names = row.words.slice(position, position + count).filter(Boolean);
    const key = JSON.stringify(names).toUpperCase();
    const factors =
      this.known.get(key) ?? this.layOut(row, new Map(names.map((name) => this.find(row, name))));
    this.known.set(key, factors);
    return factors;
  }

  private find(row: InpRow, name: string): [kind: string, factors: number[]] {
    const { inp } = this;
    const rows = this.rows.get(name.toUpperCase()) ?? [];
    const kind = keyword(rows[0], 1);
    if (rows.length === 0) inp.fault(row, `there is no pattern ${quote(name)}. Add it under [PATTERNS].`);
    else if (!KINDS.includes(kind))
      inp.fault(rows[0], `the type of pattern ${quote(name)} must be one of ${KINDS.join(", ")}.`);
    const factors = rows.flatMap((each, k) =>
      [...each.words.keys()].slice(k === 0 ? 2 : 1).map((position) => inp.number(each, position, "factor")),
    );
    return [kind, factors];
  }

  /** The week starts on Sunday. At weekends their own pattern replaces the hourly one. Factors not listed are 1. */
  private layOut(row: InpRow, patterns: ReadonlyMap<string, number[]>): Factors {
    const { start, end } = this.time;
    const factors: Factors = { times: [], values: [] };
    if (patterns.size > 0 && 1000 * end > MOST_HOURS * HOUR) {
      this.inp.fault(
        row,
        `its pattern would take more than the limit of ${MOST_HOURS} hours. Shorten the run.`,
      );
    } else if (patterns.size > 0) {
      for (let moment = start; moment < start + 1000 * end; moment = (Math.floor(moment / HOUR) + 1) * HOUR) {
        const date = new Date(moment);
        const day = date.getUTCDay();
        const hourly = ((day === 0 || day === 6) && patterns.get("WEEKEND")) || patterns.get("HOURLY");
        const factor =
          (patterns.get("MONTHLY")?.[date.getUTCMonth()] ?? 1) *
          (patterns.get("DAILY")?.[day] ?? 1) *
          (hourly?.[date.getUTCHours()] ?? 1);
        if (factor === factors.values.at(-1)) continue;
        factors.times.push((moment - start) / 1000);
        factors.values.push(factor);
      }
    }
    return factors.times.length > 0 ? factors : { times: [0], values: [1] };
  }
}
