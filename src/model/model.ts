import type { Network } from "../network/network.js";
import type { Physics } from "../physics/physics.js";
import type { ChamberWalls } from "../physics/sections/chamber-walls.js";
import type { BoundarySpec } from "./model-file.js";
import type { Series } from "./series.js";
import type { Solute } from "./solutes.js";

/** A model file after checking: every default filled in, every id turned into a row. */
export interface Model {
  readonly network: Network;
  readonly physics: Physics;
  readonly initial: InitialFlow;
  /** Those of the water. Injections are with their solutes. */
  readonly boundaries: readonly Boundary[];
  readonly solutes: readonly Solute[];
  readonly time: RunTime;
  readonly solver: SolverSettings | PicardSettings;
  readonly output: OutputSettings;
  /** What was changed or filled in, and what looks unintended. */
  readonly notes: readonly string[];
}

export interface RunTime {
  /** s */
  readonly end: number;
  /** s */
  readonly step: number;
  /** The date of time 0, in milliseconds since 1970. */
  readonly start?: number;
  /** The name of the zone of the model's own dates and of its results; UTC if undefined. */
  readonly zone?: string;
}

export interface InitialFlow {
  readonly depth: Float64Array;
  readonly head: Float64Array;
  readonly discharge: Float64Array;
  /** The above is only where the search for the steady flow starts. */
  readonly isSteady: boolean;
}

/** What is written, and how often. Variables go by their short names. */
export interface OutputSettings {
  /** s */
  readonly interval: number;
  readonly variables: readonly string[];
  readonly precision: "double" | "single";
  readonly percentile?: number;
  /** The intervals that the file states, s. A coupled run puts its own steps in place of the others. */
  readonly stated?: { readonly interval?: number; readonly observeInterval?: number };
  readonly observe: {
    /** s */
    readonly interval: number;
    readonly variables: readonly string[];
    readonly nodes: Int32Array;
    readonly conduits: Int32Array;
  };
}

export interface SolverSettings {
  readonly scheme: "implicit";
  /** s */
  readonly maxStep: number;
  /** Estimated error of one step, as a share of the water and of the momentum in the network. */
  readonly timeTolerance: number;
  /** m */
  readonly headTolerance: number;
  readonly maxIterations: number;
}

export interface PicardSettings extends Pick<SolverSettings, "maxStep" | "headTolerance" | "maxIterations"> {
  readonly scheme: "picard";
  /** s; undefined for the Courant step. */
  readonly fixedStep: number | undefined;
  readonly courant: number;
  readonly relaxation: number;
  readonly slotCarriesFlow: boolean;
}

/** The model file's types of boundary come down to these few ways of acting on nodes. */
export type Boundary = SourceBoundary | LevelBoundary | ExchangeBoundary | OutletBoundary | StorageBoundary;

/** A boundary's flow times its sign is what the network gains. Storage only holds water that is already in it. */
export interface SignOf {
  source: 1;
  exchange: 1;
  level: -1;
  outlet: -1;
  store: 0;
}
export type Sign = SignOf[Boundary["action"]];

interface BoundaryBase {
  readonly name: string;
  readonly type: Exclude<BoundarySpec["type"], "injection">;
  readonly sign: Sign;
  readonly nodes: Int32Array;
  readonly value: Series;
}

/** Each node receives the value times its weight, m³/s. */
export interface SourceBoundary extends BoundaryBase {
  readonly action: "source";
  readonly weights: Float64Array;
  /** The conduits along which the water enters, at `value` times their `breadths`, m²/s. */
  readonly conduits: Int32Array;
  readonly breadths: Float64Array;
}

/** The value is the water level, m. */
export interface LevelBoundary extends BoundaryBase {
  readonly action: "level";
  /** The level counts from each node's floor. Otherwise it is a head. */
  readonly isDepth: boolean;
}

/** The value is the matrix head, m. */
export interface ExchangeBoundary extends BoundaryBase {
  readonly action: "exchange";
  /** Of each node, m²/s. */
  readonly conductance: Float64Array;
  /** It was given for a metre of conduit, so it lies along the conduits and not at the nodes. */
  readonly isPerLength?: boolean;
}

/** Water leaves each node as its level dictates. The value is not used. */
export interface OutletBoundary extends BoundaryBase {
  readonly action: "outlet";
  readonly law: { readonly kind: "outfall" } | PowerLaw | Rating;
}

/** coefficient × (head − level)^exponent, m³/s. */
export interface PowerLaw {
  readonly kind: "power";
  readonly coefficient: number;
  readonly exponent: number;
  /** m; the node's floor if undefined. */
  readonly level: number | undefined;
}

export interface Rating {
  readonly kind: "rating";
  /** The head at which the flow starts, m. */
  readonly level: number;
  /** Above the level and increasing from 0, m. */
  readonly rises: Float64Array;
  /** m³/s */
  readonly flows: Float64Array;
}

/** The value is not used. */
export interface StorageBoundary extends BoundaryBase {
  readonly action: "store";
  /** In plan, at each node, m². With `walls`, the greatest. */
  readonly area: number;
  /** Where the area changes with height. */
  readonly walls?: ChamberWalls;
}
