/** Numbers that a caller passes in: a typed array or a plain one. */
export type Numbers = ArrayLike<number>;
/** Indices may also be 64-bit integers. */
export type Indices = ArrayLike<number> | BigInt64Array | BigUint64Array;
/** An array that a getter fills with values. */
export type ValueArray = Float64Array | Float32Array | number[];
/** An array that a getter fills with indices. */
export type IndexArray = Int32Array | Uint32Array | Float64Array | number[];

/** The Basic Model Interface 2.0 of CSDMS. A getter fills and returns `dest`, or else a new array. */
export interface Bmi<Config = string> {
  initialize(config: Config): void;
  update(): void;
  update_until(time: number): void;
  finalize(): void;

  get_component_name(): string;
  get_input_item_count(): number;
  get_output_item_count(): number;
  get_input_var_names(): string[];
  get_output_var_names(): string[];

  get_var_grid(name: string): number;
  get_var_type(name: string): string;
  get_var_units(name: string): string;
  get_var_itemsize(name: string): number;
  get_var_nbytes(name: string): number;
  get_var_location(name: string): string;

  get_current_time(): number;
  get_start_time(): number;
  get_end_time(): number;
  get_time_units(): string;
  get_time_step(): number;

  get_value<Dest extends ValueArray = Float64Array>(name: string, dest?: Dest): NoInfer<Dest>;
  get_value_ptr(name: string): Float64Array;
  get_value_at_indices(name: string, dest: undefined, indices: Indices): Float64Array;
  get_value_at_indices<Dest extends ValueArray = Float64Array>(
    name: string,
    dest: Dest | undefined,
    indices: Indices,
  ): NoInfer<Dest>;
  set_value(name: string, values: Numbers): void;
  set_value_at_indices(name: string, indices: Indices, values: Numbers): void;

  get_grid_rank(grid: number): number;
  get_grid_size(grid: number): number;
  get_grid_type(grid: number): string;
  get_grid_shape(grid: number, dest?: IndexArray): IndexArray;
  get_grid_spacing(grid: number, dest?: ValueArray): ValueArray;
  get_grid_origin(grid: number, dest?: ValueArray): ValueArray;
  get_grid_x<Dest extends ValueArray = Float64Array>(grid: number, dest?: Dest): NoInfer<Dest>;
  get_grid_y<Dest extends ValueArray = Float64Array>(grid: number, dest?: Dest): NoInfer<Dest>;
  get_grid_z<Dest extends ValueArray = Float64Array>(grid: number, dest?: Dest): NoInfer<Dest>;
  get_grid_node_count(grid: number): number;
  get_grid_edge_count(grid: number): number;
  get_grid_face_count(grid: number): number;
  get_grid_edge_nodes<Dest extends IndexArray = Int32Array>(grid: number, dest?: Dest): NoInfer<Dest>;
  get_grid_face_edges<Dest extends IndexArray = Int32Array>(grid: number, dest?: Dest): NoInfer<Dest>;
  get_grid_face_nodes<Dest extends IndexArray = Int32Array>(grid: number, dest?: Dest): NoInfer<Dest>;
  get_grid_nodes_per_face<Dest extends IndexArray = Int32Array>(grid: number, dest?: Dest): NoInfer<Dest>;
}
