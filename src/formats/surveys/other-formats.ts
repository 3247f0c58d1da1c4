const SURVEX = "Export it as Survex .svx or .3d.";
const LINES = "Convert its centre line to GeoJSON with heights, in QGIS or with ogr2ogr.";

/** Files that cavers have and that are not read: the ending of the name, what it is, and what to do. */
const OTHER_FORMATS: readonly [ending: string, what: string, remedy: string][] = [
  [
    "th|th2|thconfig|thc",
    "one of Therion's own files",
    'Add "export model -o cave.lox" to the thconfig, run therion, and name the .lox file.',
  ],
  ["clp", "Compass's closed data", "Name the .mak, .dat or .plt file."],
  ["trox", "VisualTopo's XML", "Save it as .tro in VisualTopo."],
  ["top", "a PocketTopo file", "Export it for Therion, and have Therion export a .lox file."],
  ["tdr", "a TopoDroid sketch", "Export the survey from TopoDroid as Survex .svx."],
  ["csx|csz", "a cSurvey file", "Export it as VisualTopo .tro, or for Therion, which exports a .lox file."],
  ["dmp", "a Mnemo dump", "Import it into Ariane, and save it as .tml."],
  ["agr", "an Ariane project of several files", "Name one of its .tml files."],
  ["stalx", "a Stalagmight project", "Export it as Ariane .tml."],
  ["cw|cwproj", "a CaveWhere project", "Export it as Survex .svx or Compass .dat."],
  ["xtb|gtx", "a GHTopo file", "Export it as VisualTopo .tro, or for Therion, which exports a .lox file."],
  ["tab|text", "a Toporobot file", "Open it in GHTopo, and export it as VisualTopo .tro."],
  ["pdb", "an Auriga database", "Export it as Compass .dat or VisualTopo .tro."],
  ["sur", "a WinKarst file", "Export it as Compass .dat."],
  ["sef", "in the Survey Exchange Format", "Import it into Compass or Walls, and name that project."],
  ["pos", "Survex's list of stations, without legs", "Name the .3d or .svx file."],
  ["dxf|dwg", "a CAD drawing (DXF or DWG)", `${LINES} Or name the survey that it was drawn from.`],
  ["kml|kmz", "a KML map", LINES],
  ["shp|shx|dbf", "part of a shapefile", LINES],
  ["gpkg", "a GeoPackage", LINES],
  ["gpx", "a GPX file", LINES],
  ["ply|stl|obj|wrl|vrml|las|laz|e57", "a scan or a model of the walls, without a centre line", SURVEX],
  ["xlsx|xls|ods", "a spreadsheet", "Save its nodes and conduits as two CSV files."],
];
/** These are read, so a file that is not recognised by what it holds is damaged. */
const DAMAGED: readonly [ending: string, what: string][] = [
  ["3d", "a Survex"],
  ["lox", "a Therion"],
  ["tml|tmlu", "an Ariane"],
  ["tro", "a VisualTopo"],
  ["geojson", "a GeoJSON"],
];

/** What to tell the user of a file with this name that no reader takes. */
export function adviceFor(file: string): string | undefined {
  const fits = ([ending]: readonly string[]): boolean =>
    new RegExp(`(^|[./\\\\])(${ending})$`, "i").test(file);
  const other = OTHER_FORMATS.find(fits);
  if (other) return `it is ${other[1]}, which is not read. ${other[2]}`;
  const damaged = DAMAGED.find(fits);
  return damaged && `it does not start as ${damaged[1]} file does. Copy or export it again.`;
}
