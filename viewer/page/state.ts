import type { Field, Location } from "../dataset.js";
import type { Path } from "./shortest-path.js";

export const VIEWS = ["3D", "Plan", "Side"] as const;
export type View = (typeof VIEWS)[number];

/** A node or a conduit. */
export interface Place {
  readonly location: Location;
  readonly row: number;
}

/** Everything that the user can choose. */
export interface Choices {
  title: string;
  view: View;
  exaggeration: number;
  showsLabels: boolean;
  field: Field;
  /** Undefined leaves it to the spread of the values. */
  isLog?: boolean;
  /** The ends of the colour scale, where the user has set them. */
  low?: number;
  high?: number;
  frame: number;
  selection?: Place;
  /** The rows of the nodes between which the profile runs. */
  profileFrom?: number;
  profileTo?: number;
  showsCharts: boolean;
  showsProfile: boolean;
  /** The way between them, while the profile is shown. */
  path?: Path;
}

/** The choices, and who is told when they change. */
export class State {
  readonly now: Readonly<Choices>;
  private readonly watchers: { keys: (keyof Choices)[]; tell: () => void }[] = [];

  constructor(first: Choices) {
    this.now = first;
  }

  set(change: Partial<Choices>): void {
    const changed = (Object.keys(change) as (keyof Choices)[]).filter((key) => change[key] !== this.now[key]);
    Object.assign(this.now, change);
    for (const { keys, tell } of this.watchers) if (keys.some((key) => changed.includes(key))) tell();
  }

  /** Calls `tell` now, and whenever one of these changes. */
  watch(keys: (keyof Choices)[], tell: () => void): void {
    this.watchers.push({ keys, tell });
    tell();
  }
}
