import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import AdmZip from "adm-zip";
import { SURVEYS } from "./surveys.js";

export const fixture = (name) => readFileSync(join(SURVEYS, name));

const version = /\d+(\.\d+)+/.exec(
  spawnSync("cavern", ["--version"], { encoding: "utf8" }).stdout ?? "",
)?.[0];
export const READS_WALLS = (version ?? "0").localeCompare("1.4.9", "en", { numeric: true }) >= 0;
export const LACKS_CAVERN = version === undefined && process.env.ESTAVELLE_REQUIRE_ALL !== "1";
export const NO_CAVERN = "Survex's cavern is not installed";

/** Ariane's XML, from the elements of each record. */
export function arianeXml(records, settings = {}, tag = "SurveyData") {
  const elements = (fields) =>
    Object.entries(fields)
      .map(([name, text]) => `<${name}>${text}</${name}>`)
      .join("");
  const data = records.map((record) => `<${tag}>${elements(record)}</${tag}>\n`).join("");
  return `<?xml version="1.0" encoding="UTF-8"?>\n<CaveFile><Data>\n${data}</Data>${elements(settings)}</CaveFile>\n`;
}

export function zipped(content, name = "Data.xml") {
  const zip = new AdmZip();
  zip.addFile(name, Buffer.from(content)).header.time = new Date(2020, 0, 1);
  return zip.toBuffer();
}

/** A 3-4-5 shot east and down, then 10 m north. */
export const DIVE = [
  { ID: 0, FromID: -1, Type: "START", Depth: 2, Length: 0, Azimut: 0 },
  { ID: 1, FromID: 0, Name: "T1", Depth: 5, Length: 5, Azimut: 90, Left: 1, Right: 2, Up: 0, Down: 1.5 },
  { ID: 2, FromID: 1, Depth: 5, Length: 10, Azimut: 0, Left: 0, Right: 0, Up: 0, Down: 0 },
];

export const TRO = `Version 5.12
Verification 1

Trou Puits, dit du Diable,492.724,4818.900,400.00,UTM31
Entree A1
Couleur 0,0,0

Param Deca Degd Clino Degd 0.0000 Dir,Dir,Dir Arr Std 03/08/1977 A ;première;

A0 A0  0.00   0.00   0.00 1.00 1.00 0.50 0.50 N I * N
A0 A1 10.00  90.00   0.00 2.00 2.00 1.00 1.00 N I * N ;entrée;
*  A2  8.00   0.00 -30.00    *    *    *    * N I * N
A2 *   3.00  90.00   0.00    *    *    *    * N I M *
A1 S1 50.00 180.00   0.00    *    *    *    * N E * N

[Configuration 5.12]
Options=1,1
`;

export const feature = (type, coordinates, properties = {}) => ({
  type: "Feature",
  properties,
  geometry: { type, coordinates },
});
export const geoJson = (features, crs) =>
  JSON.stringify(
    { type: "FeatureCollection", ...(crs && { crs: { type: "name", properties: { name: crs } } }), features },
    null,
    1,
  );

export const LINES = [
  feature(
    "LineString",
    [
      [600000, 5100000, 10],
      [600030, 5100000, 9],
      [600030, 5100040, 9],
    ],
    { Width: "3", height: 2 },
  ),
  feature(
    "MultiLineString",
    [
      [
        [600030.001, 5100000, 9],
        [600030, 5100000, 2],
      ],
    ],
    { width: null, diameter: 0 },
  ),
  feature(
    "LineString",
    [
      [600000, 5100000, 10],
      [599000, 5100000, 10],
    ],
    { _SURFACE: 1 },
  ),
  feature("Point", [600000, 5100000, 10], { name: "sink", ENTRANCE: true }),
];

/** A survey of a Compass .dat file. */
export const compassSurvey = (format, ...rows) =>
  `Cave\nSURVEY NAME: A\nSURVEY DATE: 6 29 1987  COMMENT:\nSURVEY TEAM:\n\nDECLINATION: 0.00  FORMAT: ${format}\n\n` +
  `FROM TO LENGTH BEARING INC LEFT UP DOWN RIGHT FLAGS COMMENTS\n\n${rows.join("\n")}\n\f\n`;
