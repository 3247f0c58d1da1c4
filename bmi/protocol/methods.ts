import { version } from "../../package.json";
import type { Method, Params } from "./messages.js";

/** Each method's params, in the order of the arguments of its namesake in `Estavelle`. */
export const METHODS = {
  hello: [],
  initialize: ["config_file"],
  update: [],
  update_until: ["time"],
  finalize: [],

  get_component_name: [],
  get_input_item_count: [],
  get_output_item_count: [],
  get_input_var_names: [],
  get_output_var_names: [],

  get_var_grid: ["name"],
  get_var_type: ["name"],
  get_var_units: ["name"],
  get_var_itemsize: ["name"],
  get_var_nbytes: ["name"],
  get_var_location: ["name"],

  get_current_time: [],
  get_start_time: [],
  get_end_time: [],
  get_time_units: [],
  get_time_step: [],

  get_value: ["name"],
  get_value_ptr: ["name"],
  get_value_at_indices: ["name", "indices"],
  set_value: ["name", "values"],
  set_value_at_indices: ["name", "indices", "values"],

  get_grid_rank: ["grid"],
  get_grid_size: ["grid"],
  get_grid_type: ["grid"],
  get_grid_shape: ["grid"],
  get_grid_spacing: ["grid"],
  get_grid_origin: ["grid"],
  get_grid_x: ["grid"],
  get_grid_y: ["grid"],
  get_grid_z: ["grid"],
  get_grid_node_count: ["grid"],
  get_grid_edge_count: ["grid"],
  get_grid_face_count: ["grid"],
  get_grid_edge_nodes: ["grid"],
  get_grid_face_edges: ["grid"],
  get_grid_face_nodes: ["grid"],
  get_grid_nodes_per_face: ["grid"],

  save_state: [],
  load_state: ["state"],
  get_node_ids: [],
  get_conduit_ids: [],
  get_water_balance: [],
  get_boundaries: [],
  get_boundary_flows: [],
  get_notes: [],
  get_setup: [],
  get_variables: [],
  get_diagnostics: ["percentile"],
  solve_steady_state: [],
  start_recording: ["folder", "force"],
  record: ["now"],
  stop_recording: [],
  get_solute_balance: [],
  get_solute_flows: [],
  get_particle_arrivals: [],
} as const satisfies Record<Method, readonly (keyof Params)[]>;

/** Params that may be left out, or nil. They come last. */
export const OPTIONAL_PARAMS = ["force", "percentile", "now"] as const satisfies readonly (keyof Params)[];

/** The result of `hello`. */
export interface Greeting {
  /** Rises only if a message that used to work stops working. */
  protocol: number;
  product: string;
  version: string;
  /** Random, and new each time that a server starts. */
  instance: string;
  methods: string[];
}

export function greeting(instance: string): Greeting {
  return {
    protocol: 1,
    product: "estavelle",
    version,
    instance,
    methods: [...Object.keys(METHODS), "batch"],
  };
}
