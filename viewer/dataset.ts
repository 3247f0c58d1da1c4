/** What the page is told about a run or a network. It travels as JSON, where NaN and Infinity are null. */
export interface Dataset {
  readonly title: string;
  readonly network: Cave;
  readonly sites: readonly Site[];
  /** Of the frames, s. A network that has not been run has none. */
  readonly times: readonly number[];
  /** The date of time 0, in milliseconds since 1970. */
  readonly start?: number;
  /** The zone that dates are shown in; UTC if undefined. */
  readonly zone?: string;
  /** The frame that the page opens at. */
  readonly firstFrame: number;
  readonly fields: readonly Field[];
  readonly charts: readonly Chart[];
  readonly facts: readonly Fact[];
  readonly notes: readonly string[];
  /** What must be known before the page is believed, such as that the run failed. */
  readonly warning?: string;
}

export interface Cave {
  readonly nodeIds: readonly string[];
  /** m; z is the floor. */
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly z: readonly number[];
  readonly conduitIds: readonly string[];
  readonly from: readonly number[];
  readonly to: readonly number[];
  /** m */
  readonly length: readonly number[];
  readonly width: readonly number[];
  /** m; null for an open channel. */
  readonly height: readonly (number | null)[];
  /** Of each conduit's floor over its nodes', m. Absent where all are plain passages. */
  readonly offsets?: Readonly<Record<"from" | "to", readonly number[]>>;
}

export type Location = "node" | "edge";

/** Nodes that are marked on the cave: those of one boundary, or the observed ones. */
export interface Site {
  readonly name: string;
  readonly kind: "inlet" | "outlet" | "storage" | "observed";
  readonly nodes: readonly number[];
}

/** A value at each node or at each conduit. */
export interface Field {
  readonly name: string;
  readonly label: string;
  /** As people write them: m³/s. */
  readonly units: string;
  readonly location: Location;
  /** Its sign only says which way the conduit was surveyed. */
  readonly isDirected?: boolean;
}

/** The field that holds an index into `REGIMES` for each conduit. */
export const REGIME = "flow regime";
export const REGIMES = [
  "Dry",
  "Free surface, laminar",
  "Free surface, turbulent",
  "Pressurized, laminar",
  "Pressurized, turbulent",
] as const;

/** Water shallower than this is shown as none, m. */
export const DRY_DEPTH = 1e-4;

export interface Chart {
  /** The tab that it is on. */
  readonly group: string;
  readonly title: string;
  /** The name of the vertical axis. */
  readonly quantity: string;
  readonly units: string;
  /** s */
  readonly times: readonly number[];
  readonly lines: readonly Line[];
}

export interface Line {
  readonly label: string;
  readonly isDashed?: boolean;
  readonly values: readonly (number | null)[];
}

export type Fact = readonly [label: string, value: string | number, units?: string];
