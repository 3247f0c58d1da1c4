import { EstavelleError } from "../src/base/errors.js";
import { show } from "../src/base/wording.js";
import { loadModel } from "../src/input/load.js";
import type { ModelFile } from "../src/model/model-file.js";
import { findVariable, VARIABLES, type Variable } from "../src/model/variables.js";
import type { Network } from "../src/network/network.js";
import type { RunSummary } from "../src/results/summary.js";
import {
  type BoundaryFlow,
  type BoundaryInfo,
  describeBoundary,
} from "../src/simulation/boundaries/boundaries.js";
import type { Diagnostics } from "../src/simulation/diagnostics.js";
import type { WaterBalance } from "../src/simulation/ledger.js";
import { oneStepOn } from "../src/simulation/schedule.js";
import { Simulation } from "../src/simulation/simulation.js";
import type { ParticleArrivals } from "../src/transport/particles/particles.js";
import type { SoluteBalance } from "../src/transport/solutes/accounts.js";
import type { SoluteFlow } from "../src/transport/transport.js";
import { deliver, toIndices, toValues } from "./arguments.js";
import type { Bmi, IndexArray, Indices, Numbers, ValueArray } from "./bmi.js";
import { LiveValues } from "./live-values.js";
import { Recording } from "./recording.js";
import { describeSetup, type Setup } from "./setup.js";

/** A conduit network behind the Basic Model Interface. A call that throws has changed nothing. */
export class Estavelle implements Bmi<string | ModelFile> {
  #live: LiveValues | undefined;
  readonly #root: string | undefined;
  readonly #recording: Recording;

  /** With a `root`, paths are relative to that folder, and no file outside it can be reached. */
  constructor({ root }: { root?: string } = {}) {
    this.#root = root;
    this.#recording = new Recording(root);
  }

  /** Takes a model file's path, or the model itself. On a running instance it starts afresh. */
  initialize(config: string | ModelFile): void {
    const live = new LiveValues(new Simulation(loadModel(config, { root: this.#root })));
    this.#recording.release();
    this.#live = live;
  }

  /** Advances by the model's `time.step`. */
  update(): void {
    this.update_until(oneStepOn(this.get_current_time(), this.get_time_step()));
  }

  /** Lands exactly on `time` (s), also past the model's end. */
  update_until(time: number): void {
    this.#recording.timeSolver(() => this.#simulation.advanceTo(time));
    this.#values.refresh();
  }

  finalize(): void {
    this.#live = undefined;
    this.#recording.release();
  }

  get_component_name(): string {
    return "estavelle";
  }

  get_input_item_count(): number {
    return this.get_input_var_names().length;
  }

  get_output_item_count(): number {
    return this.get_output_var_names().length;
  }

  get_input_var_names(): string[] {
    return this.get_variables()
      .filter(({ role }) => role === "input")
      .map(({ long }) => long);
  }

  get_output_var_names(): string[] {
    return this.get_variables()
      .filter(({ role }) => role !== "input")
      .map(({ long }) => long);
  }

  get_var_grid(name: string): number {
    this.#find(name);
    return 0;
  }

  get_var_type(name: string): string {
    this.#find(name);
    return "float64";
  }

  get_var_units(name: string): string {
    return this.#find(name).units;
  }

  get_var_itemsize(name: string): number {
    this.#find(name);
    return Float64Array.BYTES_PER_ELEMENT;
  }

  get_var_nbytes(name: string): number {
    return this.#values.size(this.#find(name)) * Float64Array.BYTES_PER_ELEMENT;
  }

  get_var_location(name: string): string {
    return this.#find(name).location;
  }

  get_current_time(): number {
    return this.#simulation.time;
  }

  get_start_time(): number {
    return 0;
  }

  get_end_time(): number {
    return this.#simulation.model.time.end;
  }

  get_time_units(): string {
    return "s";
  }

  get_time_step(): number {
    return this.#simulation.model.time.step;
  }

  get_value<Dest extends ValueArray = Float64Array>(name: string, dest?: Dest): NoInfer<Dest> {
    return deliver(name, this.#values.read(this.#find(name)), dest);
  }

  /** Live until `finalize`. Writing to an input's array sets it; an output's array is only for reading. */
  get_value_ptr(name: string): Float64Array {
    return this.#values.pointer(this.#find(name));
  }

  get_value_at_indices(name: string, dest: undefined, indices: Indices): Float64Array;
  get_value_at_indices<Dest extends ValueArray>(name: string, dest: Dest, indices: Indices): Dest;
  get_value_at_indices<Dest extends ValueArray = Float64Array>(
    name: string,
    dest: Dest | undefined,
    indices: Indices,
  ): NoInfer<Dest> {
    const values = this.#values.read(this.#find(name));
    return deliver(
      name,
      Float64Array.from(toIndices(name, indices, values.length), (row) => values[row]),
      dest,
    );
  }

  set_value(name: string, values: Numbers): void {
    const variable = this.#find(name);
    this.#values.write(variable, toValues(name, values, this.#values.size(variable)));
  }

  set_value_at_indices(name: string, indices: Indices, values: Numbers): void {
    const all = this.get_value(name);
    const rows = toIndices(name, indices, all.length);
    const given = toValues(name, values, rows.length);
    for (const [k, row] of rows.entries()) all[row] = given[k];
    const overwritten = rows.find((row, k) => !Object.is(all[row], given[k]));
    if (overwritten !== undefined) {
      throw new EstavelleError(
        "invalid_value",
        `Index ${overwritten} is given two values of ${name}. Give it one.`,
      );
    }
    this.set_value(name, all);
  }

  get_grid_rank(grid: number): number {
    checkGrid(grid);
    return 3;
  }

  get_grid_size(grid: number): number {
    return this.get_grid_node_count(grid);
  }

  get_grid_type(grid: number): string {
    checkGrid(grid);
    return "unstructured";
  }

  get_grid_shape(grid: number, _dest?: IndexArray): never {
    throw notStructured(grid, "shape");
  }

  get_grid_spacing(grid: number, _dest?: ValueArray): never {
    throw notStructured(grid, "spacing");
  }

  get_grid_origin(grid: number, _dest?: ValueArray): never {
    throw notStructured(grid, "origin");
  }

  get_grid_x<Dest extends ValueArray = Float64Array>(grid: number, dest?: Dest): NoInfer<Dest> {
    return deliver("x", this.#network(grid).x, dest);
  }

  get_grid_y<Dest extends ValueArray = Float64Array>(grid: number, dest?: Dest): NoInfer<Dest> {
    return deliver("y", this.#network(grid).y, dest);
  }

  /** The conduit floor, m. */
  get_grid_z<Dest extends ValueArray = Float64Array>(grid: number, dest?: Dest): NoInfer<Dest> {
    return deliver("z", this.#network(grid).z, dest);
  }

  get_grid_node_count(grid: number): number {
    return this.#network(grid).nodeCount;
  }

  get_grid_edge_count(grid: number): number {
    return this.#network(grid).from.length;
  }

  get_grid_face_count(grid: number): number {
    checkGrid(grid);
    return 0;
  }

  /** Each conduit's `from` node and then its `to` node, counted from 0. */
  get_grid_edge_nodes<Dest extends IndexArray = Int32Array>(grid: number, dest?: Dest): NoInfer<Dest> {
    const { from, to } = this.#network(grid);
    const ends = new Int32Array(2 * from.length).map((_, end) => (end & 1 ? to : from)[end >> 1]);
    return deliver("the edge nodes", ends, dest);
  }

  get_grid_face_edges<Dest extends IndexArray = Int32Array>(grid: number, dest?: Dest): NoInfer<Dest> {
    return noFaces(grid, dest);
  }

  get_grid_face_nodes<Dest extends IndexArray = Int32Array>(grid: number, dest?: Dest): NoInfer<Dest> {
    return noFaces(grid, dest);
  }

  get_grid_nodes_per_face<Dest extends IndexArray = Int32Array>(grid: number, dest?: Dest): NoInfer<Dest> {
    return noFaces(grid, dest);
  }

  /**
   * Replaces the flow by the steady flow under the present inputs and the boundaries' present values.
   * The time stays, and the water that comes or goes is booked as set. Throws `no_steady_state`.
   */
  solve_steady_state(): void {
    this.#simulation.solveSteadyState();
    this.#values.refresh();
  }

  /** Everything needed to carry on bit for bit: time, flow, inputs, running volumes and step control. */
  save_state(): Uint8Array {
    return this.#simulation.snapshots.save();
  }

  load_state(bytes: Uint8Array): void {
    const { snapshots } = this.#simulation;
    if (!ArrayBuffer.isView(bytes)) {
      throw new EstavelleError(
        "invalid_state",
        `The state is ${show(bytes)}; pass the bytes from save_state.`,
      );
    }
    snapshots.load(bytes);
    this.#values.refresh();
  }

  /** Begins the results that `estavelle run` writes, with the current time. `force` replaces earlier ones. */
  start_recording(folder: string, force = false): void {
    this.#recording.start(this.#simulation, folder, force);
  }

  /**
   * Call after each step. Writes what has come due, or else what `now` names, due or not.
   * Returns when the next is due, s.
   */
  record(now?: "all" | "observations"): number {
    return this.#recording.record(now);
  }

  /** Ends the results with the current time. `finalize` and `initialize` end them too. */
  stop_recording(): RunSummary {
    return this.#recording.stop();
  }

  get_node_ids(): string[] {
    return [...this.#network(0).nodeIds];
  }

  get_conduit_ids(): string[] {
    return [...this.#network(0).conduitIds];
  }

  get_water_balance(): WaterBalance {
    return this.#simulation.waterBalance();
  }

  /** How each boundary in the model file counts in a water budget. */
  get_boundaries(): BoundaryInfo[] {
    return this.#simulation.model.boundaries.map(describeBoundary);
  }

  /** The rate and the running volume of each boundary in the model file. */
  get_boundary_flows(): BoundaryFlow[] {
    return this.#simulation.boundaryFlows();
  }

  /** Shares of the network by kind of flow. Flow focusing counts the conduits above `percentile`. */
  get_diagnostics(percentile?: number): Diagnostics {
    return this.#simulation.diagnostics(percentile);
  }

  /** The model's variables, with both their names. Before `initialize`, those that every model has. */
  get_variables(): readonly Variable[] {
    return this.#live?.simulation.variables ?? VARIABLES;
  }

  /** The mass balance of each solute, with its recovery at each boundary, by the solute's name. */
  get_solute_balance(): Record<string, SoluteBalance> {
    return this.#simulation.transport?.balances() ?? {};
  }

  /** The concentration, rate and running mass of each solute at each boundary. */
  get_solute_flows(): SoluteFlow[] {
    return this.#simulation.transport?.flows() ?? [];
  }

  /** For each injection with particles, where and when they have left so far. */
  get_particle_arrivals(): ParticleArrivals[] {
    return this.#simulation.transport?.particles() ?? [];
  }

  /** What was changed or filled in when the model was read, and what looks unintended. */
  get_notes(): string[] {
    return [...this.#simulation.model.notes];
  }

  /** What a coupler needs of the model file: its start date, its sizes and when it asks for results. */
  get_setup(): Setup {
    return describeSetup(this.#simulation.model);
  }

  get #values(): LiveValues {
    if (this.#live) return this.#live;
    throw new EstavelleError(
      "not_initialized",
      "There is no model yet, or it was finalized. Call initialize first.",
    );
  }

  get #simulation(): Simulation {
    return this.#values.simulation;
  }

  #find(name: string): Variable {
    return findVariable(name, this.get_variables());
  }

  #network(grid: number): Network {
    checkGrid(grid);
    return this.#simulation.model.network;
  }
}

function checkGrid(grid: number): void {
  if (grid !== 0)
    throw new EstavelleError("unknown_grid", `There is no grid ${show(grid)}. The only grid is 0.`);
}

function notStructured(grid: number, property: string): EstavelleError {
  checkGrid(grid);
  const remedy = "Use get_grid_x, get_grid_y, get_grid_z and get_grid_edge_nodes.";
  return new EstavelleError("not_applicable", `Grid 0 is unstructured and has no ${property}. ${remedy}`);
}

function noFaces<Dest extends IndexArray>(grid: number, dest: Dest | undefined): Dest {
  checkGrid(grid);
  return dest ?? (new Int32Array() as Dest);
}
