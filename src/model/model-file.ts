// Generated from spec/model.schema.json by `npm run generate`. Do not edit.

/**
 * Text or a whole number; 7 and "7" are the same id.
 */
export type Id = string | number;
export type BoundarySpec =
  | InflowSpec
  | HeadSpec
  | DepthSpec
  | DiffuseSpec
  | ExchangeSpec
  | RainSpec
  | OutfallSpec
  | SpringSpec
  | StorageSpec
  | InjectionSpec;
export type Selection = (string | number | NodeQuery)[] | "all" | NodeQuery;
export type ValueSpec = number | SeriesSpec | SeriesFileSpec;
/**
 * A date, such as 2025-03-04 14:30; in `time.zone` unless it names a zone.
 */
export type DateSpec = string | Date;
/**
 * The variables in `results.zarr`, or `all` for every output. By default depth, head, discharge, velocity, reynolds, froude, pressurized and each solute's concentration.
 */
export type VariableNames = string[] | "all";
/**
 * What is observed. By default depth, head, discharge, velocity and each solute's concentration.
 */
export type VariableNames1 = string[] | "all";

/**
 * An estavelle model: a conduit network, its boundaries and a span of time. Units are SI, and paths are relative to this file.
 */
export interface ModelFile {
  /**
   * Where an editor finds this schema.
   */
  $schema?: string;
  /**
   * Version of the model format.
   */
  format?: 1;
  network: NetworkSpec;
  physics?: PhysicsSpec;
  initial?: InitialSpec;
  /**
   * Substances that the flow carries. They enter by a boundary's `concentration`, or by an `injection`.
   *
   * @maxItems 100
   */
  solutes?: SoluteSpec[];
  /**
   * Where water enters and leaves. A node may have several, but only one `exchange`, and only one of `head`, `depth` and `outfall`.
   */
  boundaries?: BoundarySpec[];
  time: TimeSpec;
  solver?: SolverSpec;
  output?: OutputSpec;
}
/**
 * The conduits and their nodes. Give `nodes` and `conduits`, or `file`, or `generate`.
 */
export interface NetworkSpec {
  /**
   * A table file with the columns id, x, y and z, or the rows themselves.
   */
  nodes?: string | NodeRow[];
  /**
   * A table file with the columns from and to, and any conduit properties, or the rows themselves.
   */
  conduits?: string | ConduitRow[];
  /**
   * A survey or network file, whose format is recognised: Survex .3d, Therion .lox, Compass .plt, Ariane .tml or .tmlu, VisualTopo .tro, GeoJSON, raw data that Survex's cavern reads (.svx, Compass .dat or .mak, Walls .srv or .wpj), GOCAD .pl, KarstNSim, SWMM .inp, or either file of a pair from karstnet or of tables.
   */
  file?: string;
  generate?: GenerateSpec;
  /**
   * Widths and heights at some stations: a table file with the columns id, width and height, or the rows themselves. Gaps are filled along the passages, and a conduit takes the mean of its ends. `false` leaves the sizes in a survey file unused.
   */
  node_sections?: string | NodeSectionRow[] | boolean;
  /**
   * How far along the passages a measured size is used, m. Beyond that the defaults apply. There is no limit by default if the defaults give no size, or if all sizes are from `node_sections`.
   */
  size_reach?: number | "unlimited";
  /**
   * Take the size of the passage from the splays, at a survey's stations that have no LRUD.
   */
  splay_sizes?: boolean;
  add?: AddedRows;
  /**
   * What the given z of a node is. From a centre line, the floor is lower by the surveyed distance down, or else by half the passage's height.
   */
  z?: "floor" | "centre" | "center";
  /**
   * Merge nodes at one spot, and leave out repeated shots, self-loops, splays, surface and duplicate legs, and lone nodes. Survey files are always cleaned.
   */
  clean?: boolean;
  /**
   * Flagged legs that cleaning keeps as passages. Of splays, only those that link parts of the cave.
   */
  keep_legs?: ("duplicate" | "surface" | "splay")[];
  /**
   * Of the legs flagged as duplicates, keep those that are the only link between parts of the cave.
   */
  link_parts?: boolean;
  /**
   * Which connected parts to keep: all, or the one with the most nodes.
   */
  keep?: "all" | "largest";
  defaults?: ConduitDefaults;
  /**
   * Shorter straight distances are raised to this length, m.
   */
  min_length?: number;
  /**
   * Longer conduits are split into equal pieces, m.
   */
  max_segment_length?: number;
  /**
   * Cross-sections given as tables, by the name that a conduit's `shape` uses.
   */
  sections?: {
    [k: string]: SectionSpec;
  };
  /**
   * Conduits whose ends differ more in height are split into equal pieces, m.
   */
  max_segment_rise?: number;
}
/**
 * A station.
 */
export interface NodeRow {
  id: Id;
  /**
   * Easting, m.
   */
  x: number;
  /**
   * Northing, m.
   */
  y: number;
  /**
   * Elevation of the conduit floor, m.
   */
  z: number;
}
/**
 * A passage between two nodes. Without an id it takes its row number, from 0.
 */
export interface ConduitRow {
  id?: Id;
  /**
   * The node that positive discharge leaves.
   */
  from: Id;
  /**
   * The node that positive discharge reaches.
   */
  to: Id;
  /**
   * Length, m. By default the straight distance between the nodes.
   */
  length?: number;
  /**
   * Cross-section. A `circle` takes `diameter`; an `ellipse` takes `width` and `height`; a `rectangle` takes `width`, and is closed if it has a `height`; a `wide` channel takes `width`, and its hydraulic radius is the depth. Or the name of a table under `network.sections`.
   */
  shape?: string;
  /**
   * Diameter of a circle, m.
   */
  diameter?: number;
  /**
   * Width of an ellipse, a rectangle or a wide channel, m.
   */
  width?: number;
  /**
   * Height of an ellipse or a closed rectangle, m.
   */
  height?: number;
  /**
   * Wall roughness, m: Darcy-Weisbach with Churchill's factor when full, and the equivalent Manning's n below. Not together with `manning`.
   */
  roughness?: number;
  /**
   * Manning's n, s/m^(1/3), used at every depth. Not together with `roughness`.
   */
  manning?: number;
  /**
   * A local loss, in velocity heads of this conduit, on top of those that its geometry gives.
   */
  loss?: number;
  /**
   * How far its floor lies above that of the `from` node, m. For a weir or an orifice this is the sill.
   */
  from_offset?: number;
  /**
   * How far its floor lies above that of the `to` node, m.
   */
  to_offset?: number;
  /**
   * A `weir` or an `orifice` is an opening of the conduit's shape. It flows both ways, free or drowned, holds no water and has no friction.
   */
  type?: "conduit" | "weir" | "orifice";
  /**
   * Of a weir, C in Q = C·b·h^1.5, m^0.5/s; by default 1.705, a broad crest. Of an orifice, the jet's share of the opening; by default 0.61.
   */
  coefficient?: number;
  /**
   * No water flows from `to` to `from`.
   */
  one_way?: boolean;
  /**
   * With the word splay, surface or duplicate here, `network.clean` leaves the row out.
   */
  flags?: string;
}
/**
 * A generated network. Give one of these.
 */
export interface GenerateSpec {
  line?: LineSpec;
  lattice?: LatticeSpec;
  cave?: CaveSpec;
}
/**
 * A straight conduit along x. Its node ids count from 0.
 */
export interface LineSpec {
  /**
   * Number of nodes.
   */
  nodes: number;
  /**
   * Distance between nodes along x, m.
   */
  spacing?: number;
  /**
   * Fall of the floor per metre of x, m/m. The floor ends at z = 0.
   */
  slope?: number;
}
/**
 * A box of nodes, each joined to its neighbours. Ids count from 0 along x, then y, then z.
 */
export interface LatticeSpec {
  /**
   * Number of nodes along x, y and z.
   *
   * @minItems 1
   * @maxItems 3
   */
  shape: number[];
  /**
   * Distance between nodes, m: one number, or one for each of x, y and z.
   */
  spacing?: number | number[];
  /**
   * Fall of the floor per metre of x, m/m. The floor ends at z = 0.
   */
  slope?: number;
}
/**
 * A random branching cave with loops, sumps and shafts. It drains to the node `spring`, at z = 0, from `sink-1`, `sink-2` and so on.
 */
export interface CaveSpec {
  /**
   * The same seed gives the same cave.
   */
  seed?: number;
  /**
   * Rough total length of the passages, m.
   */
  length?: number;
  /**
   * Number of passages that end at a sink.
   */
  sinks?: number;
  /**
   * Number of bypasses, each of which closes a loop.
   */
  loops?: number;
  /**
   * Least and greatest diameter, m. Without it the conduits take `network.defaults`.
   *
   * @minItems 2
   * @maxItems 2
   *
   * Items: A diameter, m.
   */
  diameter?: number[];
}
/**
 * The size of the passage at a station.
 */
export interface NodeSectionRow {
  id: Id;
  /**
   * Width, m; 0 if not measured.
   */
  width?: number;
  /**
   * Height, m; 0 if not measured.
   */
  height?: number;
  /**
   * Width and height of a round passage, m; 0 if not measured.
   */
  diameter?: number;
  /**
   * Half the diameter, m; 0 if not measured.
   */
  radius?: number;
  /**
   * Distance from the station to the left wall, m.
   */
  left?: number;
  /**
   * Distance from the station to the right wall, m.
   */
  right?: number;
  /**
   * Distance from the station to the roof, m.
   */
  up?: number;
  /**
   * Distance from the station to the floor, m.
   */
  down?: number;
}
/**
 * Rows joined to the network after cleaning, such as the unexplored way to the spring.
 */
export interface AddedRows {
  /**
   * New nodes: a table file or rows, as under `network.nodes`.
   */
  nodes?: string | NodeRow[];
  /**
   * New conduits, between any nodes: a table file or rows, as under `network.conduits`.
   */
  conduits?: string | ConduitRow[];
}
/**
 * Properties of every conduit that does not give its own.
 */
export interface ConduitDefaults {
  /**
   * Length, m. By default the straight distance between the nodes.
   */
  length?: number;
  /**
   * Cross-section. A `circle` takes `diameter`; an `ellipse` takes `width` and `height`; a `rectangle` takes `width`, and is closed if it has a `height`; a `wide` channel takes `width`, and its hydraulic radius is the depth. Or the name of a table under `network.sections`.
   */
  shape?: string;
  /**
   * Diameter of a circle, m.
   */
  diameter?: number;
  /**
   * Width of an ellipse, a rectangle or a wide channel, m.
   */
  width?: number;
  /**
   * Height of an ellipse or a closed rectangle, m.
   */
  height?: number;
  /**
   * Wall roughness, m: Darcy-Weisbach with Churchill's factor when full, and the equivalent Manning's n below. Not together with `manning`.
   */
  roughness?: number;
  /**
   * Manning's n, s/m^(1/3), used at every depth. Not together with `roughness`.
   */
  manning?: number;
}
/**
 * A symmetric section, with straight walls between its widths.
 */
export interface SectionSpec {
  /**
   * Heights above the floor, increasing from 0, m.
   *
   * @minItems 2
   * @maxItems 1000
   *
   * Items: A height, m.
   */
  heights: number[];
  /**
   * The width at each height, m. Only the first, and the last of a closed section, may be 0.
   *
   * @minItems 2
   * @maxItems 1000
   *
   * Items: A width, m.
   */
  widths: number[];
  /**
   * The walls go straight up from the last height. Otherwise a flat roof closes the section there.
   */
  open?: boolean;
}
/**
 * Physical constants.
 */
export interface PhysicsSpec {
  /**
   * Acceleration of gravity, m/s².
   */
  gravity?: number;
  /**
   * Density of water, kg/m³.
   */
  density?: number;
  /**
   * Dynamic viscosity of water, Pa·s.
   */
  viscosity?: number;
  /**
   * Speed of pressure waves in a full conduit, m/s.
   */
  wave_speed?: number;
  /**
   * For conduits with a `roughness`. `hybrid` is Manning's law when part full and Darcy-Weisbach when full; `churchill` is Darcy-Weisbach at every depth.
   */
  friction?: "hybrid" | "churchill";
  /**
   * `false` leaves out velocity heads, critical flow at lips and the losses of contractions and expansions, as MODFLOW-CFP does.
   */
  convection?: boolean;
}
/**
 * The water at time 0; dry by default. Held nodes start at their held value.
 */
export interface InitialSpec {
  /**
   * Depth, m: one number, or one for each node in the order of the rows.
   */
  depth?: number | number[];
  /**
   * Head, m: a level water table, or one number for each node. Nodes above their head are dry. Not together with `depth`.
   */
  head?: number | number[];
  /**
   * Discharge, m³/s: one number, or one for each conduit in the order of the rows.
   */
  discharge?: number | number[];
  /**
   * Nodes that start otherwise: a table file with the columns id, and depth or head; or the rows themselves.
   */
  nodes?: string | InitialNodeRow[];
  /**
   * Conduits that start otherwise: a table file with the columns id and discharge, or the rows themselves.
   */
  conduits?: string | InitialConduitRow[];
  /**
   * A saved state of the same network, from which the depths and discharges are taken. Not together with `depth`, `head` or `discharge`.
   */
  state?: string;
  /**
   * Start from the steady flow under the boundaries of time 0. Pools that no flow reaches keep the water that the other keys give them.
   */
  steady?: boolean;
}
export interface InitialNodeRow {
  id: Id;
  /**
   * Depth, m.
   */
  depth?: number;
  /**
   * Head, m.
   */
  head?: number;
}
export interface InitialConduitRow {
  id: Id;
  /**
   * Discharge, m³/s.
   */
  discharge?: number;
}
/**
 * A dissolved substance that the flow carries.
 */
export interface SoluteSpec {
  /**
   * Starts the names of its variables, such as `dye_concentration`. A letter, then letters, digits or _.
   */
  name: string;
  /**
   * Longitudinal dispersivity, m. Times the speed, it is the dispersion coefficient.
   */
  dispersivity?: number;
  /**
   * Added to the dispersion coefficient at any speed, m²/s.
   */
  diffusion?: number;
  /**
   * First-order decay rate, 1/s: ln 2 over the half-life.
   */
  decay?: number;
  /**
   * Concentration everywhere at time 0, kg/m³.
   */
  initial?: number;
  immobile?: ImmobileSpec;
}
/**
 * Pools and eddies that hold the solute back, and give a breakthrough curve its tail.
 */
export interface ImmobileSpec {
  /**
   * The share of the water that does not flow.
   */
  fraction: number;
  /**
   * Mass passing between the zones, per volume of all the water and per difference in concentration, 1/s.
   */
  exchange_rate: number;
}
/**
 * Water put in at nodes. A negative value withdraws, at most what is there.
 */
export interface InflowSpec {
  /**
   * Heading of its column in the results. By default the type and the place in the list, such as `inflow_1`.
   */
  name?: string;
  /**
   * Water put in at nodes. A negative value withdraws, at most what is there.
   */
  type: "inflow";
  /**
   * The nodes: a list of ids, or `all`.
   */
  nodes: Selection;
  /**
   * Flow into each node, m³/s.
   */
  value: ValueSpec;
  /**
   * Share the value among the nodes instead.
   */
  split?: boolean;
  /**
   * Of each solute in the water that enters, by the solute's name, kg/m³. By default 0.
   */
  concentration?: Concentrations;
}
/**
 * The nodes that meet every condition given, and of those optionally the lowest, highest or nearest. As a choice of conduits, those with both ends among these nodes.
 */
export interface NodeQuery {
  /**
   * A station's name, in which * stands for any text.
   */
  name?: Id;
  box?: Box;
  /**
   * Only nodes that are joined to a single other node; if false, only the rest.
   */
  dead_ends?: boolean;
  /**
   * Only stations that a Survex file marks as entrances; if false, only the rest.
   */
  entrances?: boolean;
  /**
   * Not these nodes.
   */
  except?: Selection;
  /**
   * The lowest node, or this many of the lowest.
   */
  lowest?: number | boolean;
  /**
   * The highest node, or this many of the highest.
   */
  highest?: number | boolean;
  /**
   * The node nearest to [x, y] in plan, or to [x, y, z], m.
   *
   * @minItems 2
   * @maxItems 3
   *
   * Items: A coordinate, m.
   */
  nearest?: number[];
  /**
   * With `nearest`, how many nodes.
   */
  count?: number;
}
/**
 * Within these ranges, ends included. An axis that is left out has no limit.
 */
export interface Box {
  /**
   * Least and greatest easting, m.
   *
   * @minItems 2
   * @maxItems 2
   *
   * Items: A coordinate, m.
   */
  x?: number[];
  /**
   * Least and greatest northing, m.
   *
   * @minItems 2
   * @maxItems 2
   *
   * Items: A coordinate, m.
   */
  y?: number[];
  /**
   * Least and greatest elevation of the floor, m.
   *
   * @minItems 2
   * @maxItems 2
   *
   * Items: A coordinate, m.
   */
  z?: number[];
}
/**
 * Values over time. The first and the last hold outside the range.
 */
export interface SeriesSpec {
  /**
   * Increasing times: seconds, or dates if there is a `time.start`.
   *
   * @minItems 1
   */
  times: (number | DateSpec)[];
  /**
   * One value for each time.
   *
   * @minItems 1
   */
  values: number[];
  /**
   * Straight lines between the values, or each value held until the next time.
   */
  interpolation?: "linear" | "step";
  /**
   * How to read 03/04/25. Needed only if the dates of the series do not settle it.
   */
  date_order?: "day_first" | "month_first" | "year_first";
  /**
   * The unit of the values, such as l/s, cfs, ft, cmH2O or mm/d. A file's own is used by default, and otherwise SI. A depth of rain is the total of its interval.
   */
  unit?: string;
  /**
   * Added to the values once they are SI, such as a logger's elevation.
   */
  offset?: number;
  /**
   * For totals and means of intervals: whether a value's time is the start or the end of its interval. By default the start.
   */
  stamp?: "start" | "end";
  /**
   * The clock of dates that name no zone: an IANA name such as Europe/Paris, or an offset such as UTC+1. By default the file's own, or else `time.zone`.
   */
  time_zone?: string;
}
/**
 * Values over time from a table file. The first and the last hold outside the range.
 */
export interface SeriesFileSpec {
  /**
   * A table with a column of seconds or dates, and one or more of values.
   */
  file: string;
  /**
   * The heading of the values, or their column's number from 1. Needed if several could be meant.
   */
  column?: string | number;
  /**
   * Multiplies the values to make them SI, in place of any conversion by their unit.
   */
  scale?: number;
  /**
   * Whether a missing value within the run is an error, or is bridged by the interpolation, with a note.
   */
  gaps?: "refuse" | "bridge";
  /**
   * Straight lines between the values, or each value held until the next time.
   */
  interpolation?: "linear" | "step";
  /**
   * How to read 03/04/25. Needed only if the dates of the series do not settle it.
   */
  date_order?: "day_first" | "month_first" | "year_first";
  /**
   * The unit of the values, such as l/s, cfs, ft, cmH2O or mm/d. A file's own is used by default, and otherwise SI. A depth of rain is the total of its interval.
   */
  unit?: string;
  /**
   * Added to the values once they are SI, such as a logger's elevation.
   */
  offset?: number;
  /**
   * For totals and means of intervals: whether a value's time is the start or the end of its interval. By default the start.
   */
  stamp?: "start" | "end";
  /**
   * The clock of dates that name no zone: an IANA name such as Europe/Paris, or an offset such as UTC+1. By default the file's own, or else `time.zone`.
   */
  time_zone?: string;
}
export interface Concentrations {
  [k: string]: ValueSpec;
}
/**
 * Nodes held at a water level.
 */
export interface HeadSpec {
  /**
   * Heading of its column in the results. By default the type and the place in the list, such as `inflow_1`.
   */
  name?: string;
  /**
   * Nodes held at a water level.
   */
  type: "head";
  /**
   * The nodes: a list of ids, or `all`.
   */
  nodes: Selection;
  /**
   * Hydraulic head, m. Below the floor, the node is held dry.
   */
  value: ValueSpec;
  /**
   * Of each solute in the water that enters, by the solute's name, kg/m³. By default 0.
   */
  concentration?: Concentrations;
}
/**
 * Nodes held at a depth.
 */
export interface DepthSpec {
  /**
   * Heading of its column in the results. By default the type and the place in the list, such as `inflow_1`.
   */
  name?: string;
  /**
   * Nodes held at a depth.
   */
  type: "depth";
  /**
   * The nodes: a list of ids, or `all`.
   */
  nodes: Selection;
  /**
   * Depth above the floor, m.
   */
  value: ValueSpec;
  /**
   * Of each solute in the water that enters, by the solute's name, kg/m³. By default 0.
   */
  concentration?: Concentrations;
}
/**
 * Water put in along conduits.
 */
export interface DiffuseSpec {
  /**
   * Heading of its column in the results. By default the type and the place in the list, such as `inflow_1`.
   */
  name?: string;
  /**
   * Water put in along conduits.
   */
  type: "diffuse";
  /**
   * The conduits: a list of ids, or `all`.
   */
  conduits: Selection;
  /**
   * Flow per metre of conduit, m²/s.
   */
  value: ValueSpec;
  /**
   * Of each solute in the water that enters, by the solute's name, kg/m³. By default 0.
   */
  concentration?: Concentrations;
}
/**
 * Exchange with the rock matrix: inflow = conductance × (matrix head − conduit head).
 */
export interface ExchangeSpec {
  /**
   * Heading of its column in the results. By default the type and the place in the list, such as `inflow_1`.
   */
  name?: string;
  /**
   * Exchange with the rock matrix: inflow = conductance × (matrix head − conduit head).
   */
  type: "exchange";
  /**
   * The nodes: a list of ids, or `all`.
   */
  nodes: Selection;
  /**
   * Matrix head, m. Below the floor, or left out, it counts as the floor.
   */
  head?: ValueSpec;
  /**
   * Conductance of each node, m²/s.
   */
  conductance?: number;
  /**
   * Conductance per metre, m/s; a node takes half the length of its conduits.
   */
  conductance_per_length?: number;
  /**
   * Of each solute in the water that enters, by the solute's name, kg/m³. By default 0.
   */
  concentration?: Concentrations;
}
/**
 * Water falling on conduits, over their length times their greatest width.
 */
export interface RainSpec {
  /**
   * Heading of its column in the results. By default the type and the place in the list, such as `inflow_1`.
   */
  name?: string;
  /**
   * Water falling on conduits, over their length times their greatest width.
   */
  type: "rain";
  /**
   * The conduits: a list of ids, or `all`.
   */
  conduits: Selection;
  /**
   * Intensity, m/s.
   */
  value: ValueSpec;
  /**
   * Of each solute in the water that enters, by the solute's name, kg/m³. By default 0.
   */
  concentration?: Concentrations;
}
/**
 * Free outflow, at the lesser of critical and normal depth.
 */
export interface OutfallSpec {
  /**
   * Heading of its column in the results. By default the type and the place in the list, such as `inflow_1`.
   */
  name?: string;
  /**
   * Free outflow, at the lesser of critical and normal depth.
   */
  type: "outfall";
  /**
   * The nodes: a list of ids, or `all`.
   */
  nodes: Selection;
}
/**
 * Outflow only: coefficient × (head − level)^exponent, or a rating table.
 */
export interface SpringSpec {
  /**
   * Heading of its column in the results. By default the type and the place in the list, such as `inflow_1`.
   */
  name?: string;
  /**
   * Outflow only: coefficient × (head − level)^exponent, or a rating table.
   */
  type: "spring";
  /**
   * The nodes: a list of ids, or `all`.
   */
  nodes: Selection;
  /**
   * Flow of each node at 1 m above the level, m³/s.
   */
  coefficient?: number;
  /**
   * The head at which the flow starts, m; by default the node's floor. With a rating, the level that its heads are measured from; by default 0.
   */
  level?: number;
  /**
   * 0.5 for an orifice, 1 for a linear drain, 1.5 for a weir.
   */
  exponent?: number;
  rating?: RatingSpec;
}
/**
 * Flow against head, with straight lines between the rows. Nothing flows below the first head, and the last slope carries on above the last.
 */
export interface RatingSpec {
  /**
   * Increasing heads, m.
   *
   * @minItems 2
   *
   * Items: A head, m.
   */
  heads: number[];
  /**
   * The flow of each node at each head, never falling, m³/s.
   *
   * @minItems 2
   *
   * Items: A flow, m³/s.
   */
  flows: number[];
}
/**
 * A chamber or lake, from the node's floor.
 */
export interface StorageSpec {
  /**
   * Heading of its column in the results. By default the type and the place in the list, such as `inflow_1`.
   */
  name?: string;
  /**
   * A chamber or lake, from the node's floor.
   */
  type: "storage";
  /**
   * The nodes: a list of ids, or `all`.
   */
  nodes: Selection;
  /**
   * Plan area at each node: a number, or areas at some heights.
   */
  area: number | AreasByHeight;
}
/**
 * The area changes in straight lines between the heights, and stays the same above the last.
 */
export interface AreasByHeight {
  /**
   * Heights above the floor, increasing from 0, m.
   *
   * @minItems 2
   * @maxItems 1000
   *
   * Items: A height, m.
   */
  heights: number[];
  /**
   * The plan area at each height, m².
   *
   * @minItems 2
   * @maxItems 1000
   *
   * Items: An area, m².
   */
  areas: number[];
}
/**
 * A mass of solute put in without water, at one time or over a span.
 */
export interface InjectionSpec {
  /**
   * Names its particles in the results. By default the type and the place in the list, such as `injection_1`.
   */
  name?: string;
  /**
   * A mass of solute put in without water, at one time or over a span.
   */
  type: "injection";
  /**
   * The nodes: a list of ids, or `all`.
   */
  nodes: Selection;
  /**
   * The solute's name. It may be left out if there is only one.
   */
  solute?: string;
  /**
   * Mass put in at each node, kg.
   */
  mass: number;
  /**
   * Share the mass among the nodes instead.
   */
  split?: boolean;
  /**
   * When it starts: seconds, or a date if there is a `time.start`.
   */
  time?: number | DateSpec;
  /**
   * How long it lasts, at an even rate, s.
   */
  duration?: number;
  /**
   * Particles to release with the mass, for travel times and the share that reaches each boundary.
   */
  particles?: number;
  /**
   * The same seed gives the same particles.
   */
  seed?: number;
}
/**
 * The span of the run, which starts at 0.
 */
export interface TimeSpec {
  /**
   * The date of time 0, such as 2025-03-04 14:30. It lets `end` and series use dates.
   */
  start?: DateSpec;
  /**
   * End of the run: seconds, or a date if there is a `start`.
   */
  end: number | DateSpec;
  /**
   * How far one update goes, s; the solver picks its own steps within it. By default 60, or `end` if that is less.
   */
  step?: number;
  /**
   * The zone of the model's own dates and of its results: an IANA name such as Europe/Paris, or an offset such as UTC+1. By default UTC.
   */
  zone?: string;
}
/**
 * Numerical settings. The defaults suit real caves.
 */
export interface SolverSpec {
  /**
   * The numerical scheme. `picard` is that of Kordilla, Dentz and Hidalgo, for comparing with their results.
   */
  scheme?: "implicit" | "picard";
  /**
   * Longest step that the solver may take, s. With `picard` it is 1 by default, and the Courant step is taken where that is less.
   */
  max_step?: number;
  /**
   * Estimated error of one step, as a share of the moving water and of the momentum in the network. Only for `implicit`.
   */
  time_tolerance?: number;
  /**
   * A step has converged only when no head changes by more than this, m. With `picard` it is 1e-8 by default.
   */
  head_tolerance?: number;
  /**
   * Iterations before `implicit` tries a step again at a third of its length. `picard` then keeps the step and counts it as unconverged; its default is 20.
   */
  max_iterations?: number;
  /**
   * Only for `picard`: take this step, whatever the Courant step is, s.
   */
  fixed_step?: number;
  /**
   * Only for `picard`: the Courant number of its step, halved in pressurized conduits.
   */
  courant?: number;
  /**
   * Only for `picard`: the weight ω of each new iterate.
   */
  relaxation?: number;
  /**
   * Only for `picard`: add the slot to the flow area, as the paper does.
   */
  slot_carries_flow?: boolean;
}
/**
 * What `estavelle run` writes.
 */
export interface OutputSpec {
  /**
   * Time between results, s. By default `time.step`.
   */
  interval?: number;
  variables?: VariableNames;
  /**
   * Of the fields in `results.zarr`. `single` halves their size, and keeps about 7 digits.
   */
  precision?: "double" | "single";
  /**
   * Flow focusing in `diagnostics.csv` counts the conduits whose discharge is above this percentile. By default 95.
   */
  percentile?: number;
  observe?: ObserveSpec;
}
/**
 * Places whose values go to `observations.csv`.
 */
export interface ObserveSpec {
  nodes?: Selection;
  conduits?: Selection;
  /**
   * Time between observations, s. By default `output.interval`.
   */
  interval?: number;
  variables?: VariableNames1;
}
