import type { Graph, Nodes } from "../../network/network.js";
import type { Measurement } from "../../network/station-sizes.js";
import type { Profile } from "../../physics/sections/profile.js";
import type { Table } from "./table.js";

/** What a survey, or cleaning, tells of the nodes beyond their ids. */
export interface Stations {
  /** Whether ids are a survey's station names, which may be written in any case and without their prefix. */
  readonly isSurvey?: boolean;
  /** The node of each further name, such as that of a station merged into another. */
  readonly aliases?: ReadonlyMap<string, number>;
  /** For each station that is no longer in the network, why. */
  readonly leftOut?: ReadonlyMap<string, string>;
  /** The nodes that the survey marks as entrances. */
  readonly entrances?: readonly number[];
}

/** Nodes and their connections, before the conduits have properties. */
export interface RawNetwork extends Graph, Nodes, Stations {
  readonly conduitIds: readonly string[];
  /** Holds the properties that conduits give themselves. */
  readonly conduitTable: Table;
  /** The format of the one file that it was read from, such as "Survex .3d". */
  readonly format?: string;
  /** Tabulated sections that the file itself defines. */
  readonly profiles?: readonly Profile[];
  /** A table of passage sizes that lies beside a pair of tables. */
  readonly sizesFile?: string;
  /** How many of the conduits, the last, are from `network.add`. */
  readonly addedCount?: number;
  /** Passage sizes at stations. */
  readonly measurements?: readonly Measurement[];
}
