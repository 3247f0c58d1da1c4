// Generated from spec/protocol.schema.json by `npm run generate`. Do not edit.

/**
 * One ZeroMQ frame that holds one MessagePack map. docs/reference/server.md gives each method's params and result.
 */
export type Message = Request | Reply;
export type Method =
  | "hello"
  | "initialize"
  | "update"
  | "update_until"
  | "finalize"
  | "get_component_name"
  | "get_input_item_count"
  | "get_output_item_count"
  | "get_input_var_names"
  | "get_output_var_names"
  | "get_var_grid"
  | "get_var_type"
  | "get_var_units"
  | "get_var_itemsize"
  | "get_var_nbytes"
  | "get_var_location"
  | "get_current_time"
  | "get_start_time"
  | "get_end_time"
  | "get_time_units"
  | "get_time_step"
  | "get_value"
  | "get_value_ptr"
  | "get_value_at_indices"
  | "set_value"
  | "set_value_at_indices"
  | "get_grid_rank"
  | "get_grid_size"
  | "get_grid_type"
  | "get_grid_shape"
  | "get_grid_spacing"
  | "get_grid_origin"
  | "get_grid_x"
  | "get_grid_y"
  | "get_grid_z"
  | "get_grid_node_count"
  | "get_grid_edge_count"
  | "get_grid_face_count"
  | "get_grid_edge_nodes"
  | "get_grid_face_edges"
  | "get_grid_face_nodes"
  | "get_grid_nodes_per_face"
  | "save_state"
  | "load_state"
  | "get_node_ids"
  | "get_conduit_ids"
  | "get_water_balance"
  | "get_boundaries"
  | "get_boundary_flows"
  | "get_notes"
  | "get_setup"
  | "get_variables"
  | "get_diagnostics"
  | "solve_steady_state"
  | "start_recording"
  | "record"
  | "stop_recording"
  | "get_solute_balance"
  | "get_solute_flows"
  | "get_particle_arrivals";
export type Numbers = PackedArray | number[];
/**
 * MessagePack's bin, for which JSON has no type.
 */
export type Bin = Uint8Array;
/**
 * Comes back in the reply.
 */
export type Id = number | string;
export type Reply =
  | {
      /**
       * Nil if the method gives nothing.
       */
      result: unknown;
      id?: Id;
    }
  | {
      error: Failure;
      id?: Id;
    };

export interface Request {
  method: Method | "batch";
  params?: Params | Batch | null;
  /**
   * Which of the server's models is meant. Without it, the one named "default".
   */
  model?: string | null;
  id?: Id | null;
  /**
   * A random name. A client's latest request, sent again byte for byte with its id, is not carried out twice.
   */
  client?: string | null;
}
/**
 * A method takes exactly its own params.
 */
export interface Params {
  /**
   * The path of a model file, relative to the server's root, or the model itself.
   */
  config_file?:
    | string
    | {
        [k: string]: unknown;
      };
  /**
   * A variable's short or long name.
   */
  name?: string;
  values?: Numbers;
  indices?: Numbers;
  /**
   * Seconds from the model's start.
   */
  time?: number;
  /**
   * The only grid is 0.
   */
  grid?: number;
  state?: Bin;
  /**
   * Where results go, relative to the server's root.
   */
  folder?: string;
  /**
   * Replaces earlier results.
   */
  force?: boolean | null;
  /**
   * What to record, due or not.
   */
  now?: "all" | "observations" | null;
  /**
   * Flow focusing counts the conduits above it.
   */
  percentile?: number | null;
}
/**
 * Numbers end to end, little-endian. The values of variables and grids come in this form.
 */
export interface PackedArray {
  dtype: "float64" | "int32";
  data: Bin;
}
/**
 * Calls that are carried out in order, up to the first that fails. The result is a list of theirs.
 */
export interface Batch {
  calls: Call[];
}
export interface Call {
  method: Method;
  params?: Params | null;
}
export interface Failure {
  /**
   * Stable, and meant for programs. A later release may add codes.
   */
  code: string;
  /**
   * Names the place and the remedy.
   */
  message: string;
  /**
   * In a batch, the call that failed, counted from 0.
   */
  index?: number;
  /**
   * For invalid_model, one line for each problem.
   */
  problems?: string[];
}
