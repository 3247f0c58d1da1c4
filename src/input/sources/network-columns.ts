import type { Columns } from "../common/table.js";

/** Each list of headings is in order of preference. Two words may also be run together, as in NodeID. */
function columns(required: readonly string[], headings: Record<string, string>): Columns {
  const spellings = (list: string): string[] => [
    ...new Set(`${list} ${list.replaceAll("_", "")}`.split(" ")),
  ];
  const known = Object.entries(headings).map(([column, list]) => [column, list ? spellings(list) : []]);
  return { required, known: Object.fromEntries(known) };
}

const NODE_ID = "node node_id name station station_id station_name node_name point label point_id";
const DIAMETER = "diam dia diametre diamètre durchmesser diametro diámetro equivalent_diameter";
const WIDTH = "cswidth cs_width breadth largeur breite";
const HEIGHT = "csheight cs_height hauteur";

const NODES = columns(["id", "x", "y", "z"], {
  id: `${NODE_ID} index unnamed:_0`,
  x: "easting east x_coord coord_x pos_x longitude lon long",
  y: "northing north y_coord coord_y pos_y latitude lat",
  z: "elevation altitude elev alt invert floor z_coord coord_z pos_z height",
});

/** pandas and R leave the heading of a frame's index empty. */
export const NODE_COLUMNS: Columns = { ...NODES, known: { ...NODES.known, id: [...NODES.known.id, ""] } };

/**
 * A further heading for `id` would rename the conduits of models in which that column goes unused.
 * Single letters, and such as `ks`, mean different things to different people.
 */
export const CONDUIT_COLUMNS = columns(["from", "to"], {
  id: "conduit conduit_id",
  from: "from_id from_node n1 from_station source start start_node node1 node_1 upstream upstream_node",
  to: "to_id to_node n2 to_station target end end_node node2 node_2 downstream downstream_node",
  length: "len conduit_length shot_length longueur länge",
  shape: "",
  diameter: `${DIAMETER} conduit_diameter pipe_diameter`,
  width: WIDTH,
  height: HEIGHT,
  roughness: "roughness_height wall_roughness rugosité rugosite rauheit",
  manning: "manning_n mannings_n manning's_n n_manning mannings manning_coefficient",
  loss: "",
  from_offset: "fromoffset",
  to_offset: "tooffset",
  type: "",
  coefficient: "",
  one_way: "oneway",
  flags: "",
});

export const SECTION_COLUMNS = columns(["id"], {
  id: NODE_ID,
  width: `${WIDTH} w`,
  height: `${HEIGHT} h`,
  diameter: DIAMETER,
  radius: "equivalent_radius",
  left: "l",
  right: "r",
  up: "u",
  down: "d",
});
