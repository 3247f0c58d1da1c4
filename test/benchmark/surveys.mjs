// Gives the CPU time of `initialize` for one invented cave in each survey format, at the size of the
// largest real caves and at ten times that. A ratio near 1 means that the time per shot does not grow.
//   npm run build && node test/benchmark/surveys.mjs [FOLDER to keep the smaller files in]
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import AdmZip from "adm-zip";
import { Estavelle } from "../../dist/index.js";

/** Winding passages that branch every 40 stations, with a loop every 15 and a size at every fifth. */
function inventCave(shots) {
  const points = [[500000, 5100000, 0]];
  const legs = [];
  for (let k = 1; legs.length < shots; k++) {
    const parent = k % 40 === 0 ? k >> 1 : k - 1;
    const step = [5 * Math.cos(k * k), 5 * Math.sin(k * k), 0.3 + Math.sin(k)];
    points.push(points[parent].map((value, axis) => Number((value + step[axis]).toFixed(2))));
    legs.push([parent, k]);
    if (k % 15 === 0) legs.push([k, k - Math.min(k % 40, 7)]);
  }
  return { points, legs, radiusAt: (k) => (k % 5 === 0 ? 0.4 + (k % 7) / 10 : 0) };
}

function asSurvex({ points, legs, radiusAt }) {
  const item = (code, numbers, label = "") => [
    Buffer.from([code]),
    Buffer.from(label, "latin1"),
    Buffer.from(Int32Array.from(numbers, (metres) => Math.round(100 * metres)).buffer),
  ];
  let last = "";
  const label = (k) => {
    const name = `cave.${k >> 6}.${k & 63}`;
    const edit = String.fromCharCode((last.length << 4) | name.length);
    last = name;
    return edit + name;
  };
  return Buffer.concat([
    Buffer.from("Survex 3D Image File\nv8\ncave\n@0\n\0\0"),
    ...legs.flatMap(([from, to]) => [...item(0x0f, points[from]), ...item(0x60, points[to])]),
    ...points.flatMap((point, k) => item(0x82, point, label(k))),
    ...points.flatMap((_, k) => (radiusAt(k) ? item(0x33, Array(4).fill(radiusAt(k)), label(k)) : [])),
    Buffer.from([0]),
  ]);
}

/** The legs as length, azimuth and rise. The first to reach a station is in order, and the rest close loops. */
function shotsOf({ points, legs }) {
  return legs.map(([from, to]) => {
    const [east, north, up] = points[to].map((value, axis) => value - points[from][axis]);
    const readings = [Math.hypot(east, north, up), (Math.atan2(east, north) * 180) / Math.PI, up];
    return [from, to, ...readings.map((value) => value.toFixed(2))];
  });
}

function asAriane(cave) {
  const records = shotsOf(cave).map(([from, to, length, azimuth], row) => {
    const ids = to > from ? `<ID>${to}</ID>` : `<ID>c${row}</ID><ClosureToID>${to}</ClosureToID>`;
    return `${ids}<FromID>${from}</FromID><Length>${length}</Length><Azimut>${azimuth}</Azimut><Depth>${-cave.points[to][2]}</Depth>`;
  });
  const data = ["<ID>0</ID><FromID>-1</FromID><Depth>0</Depth>", ...records].join(
    "</SurveyData>\n<SurveyData>",
  );
  const zip = new AdmZip();
  zip.addFile("Data.xml", Buffer.from(`<CaveFile><Data><SurveyData>${data}</SurveyData></Data></CaveFile>`));
  return zip.toBuffer();
}

function asLox({ points, legs }) {
  const chunk = (type, size, items, write, text = "") => {
    const bytes = Buffer.alloc(16 + size * items.length);
    bytes.set(Buffer.from(Uint32Array.of(type, size * items.length, items.length, text.length).buffer));
    for (const [k, item] of items.entries())
      bytes.set(Buffer.concat(write(item, k).map(({ buffer }) => Buffer.from(buffer))), 16 + size * k);
    return [bytes, Buffer.from(text)];
  };
  const names = points.map((_, k) => `${String(k).padStart(7, "0")}\0`).join("");
  return Buffer.concat([
    ...chunk(
      2,
      52,
      points,
      (point, k) => [Uint32Array.of(k, 0, 8 * k, 8, 0, 0, 0), Float64Array.from(point)],
      names,
    ),
    ...chunk(3, 92, legs, (leg) => [
      Uint32Array.from(leg),
      new Float64Array(8).fill(0.5),
      Uint32Array.of(0, 1),
    ]),
  ]);
}

function filesOf(cave) {
  const { points, legs, radiusAt } = cave;
  const lines = (items, line) => items.map(line).join("\n");
  const feet = (...metres) => metres.map((value) => (value / 0.3048).toFixed(2)).join(" ");
  const plotted = (k) =>
    `${feet(points[k][1], points[k][0], points[k][2])} SA${k} P ${feet(...Array(4).fill(radiusAt(k)))}`;
  const simulated = (row, k) => [row, ...points[k], radiusAt(k)].join("\t");
  return {
    "cave.3d": asSurvex(cave),
    "cave.lox": asLox(cave),
    "cave.tml": asAriane(cave),
    "cave.tro": `Param Deca Degd Deniv 0\n${lines(shotsOf(cave), (shot) => shot.join(" "))}`,
    "cave.geojson": JSON.stringify({
      type: "MultiLineString",
      coordinates: legs.map((leg) => leg.map((k) => points[k])),
    }),
    "cave.plt": lines(legs, ([from, to]) => `M ${plotted(from)}\nD ${plotted(to)}`),
    "cave.pl": `${lines(points, (point, k) => `VRTX ${k} ${point.join(" ")}`)}\n${lines(legs, (leg) => `SEG ${leg.join(" ")}`)}`,
    "cave_karst.txt": `Index\tX\tY\tZ\tequivalent_radius\n${lines(legs, (leg, row) => lines(leg, (k) => simulated(row, k)))}`,
    "cave_nodes.dat": lines(points, (point) => point.join(" ")),
    "cave_links.dat": lines(legs, ([from, to]) => `${from + 1} ${to + 1}`),
  };
}

function timeLoading(shots, kept) {
  const folder = kept ?? mkdtempSync(join(tmpdir(), "estavelle-"));
  const files = Object.entries(filesOf(inventCave(shots)));
  for (const [name, content] of files) writeFileSync(join(folder, name), content);
  const times = files.slice(0, -1).map(([file]) => {
    const began = process.cpuUsage();
    const network = { file, defaults: { diameter: 1, roughness: 0.03 } };
    new Estavelle({ root: folder }).initialize({ network, time: { end: 1 } });
    const { user, system } = process.cpuUsage(began);
    return [file, (user + system) / 1e6];
  });
  if (!kept) rmSync(folder, { recursive: true });
  return times;
}

const [real, tenfold] = [timeLoading(55_000, process.argv[2]), timeLoading(550_000)];
console.table(
  real.map(([file, seconds], k) => ({
    file,
    "55,000 shots, s": seconds.toFixed(2),
    "550,000 shots, s": tenfold[k][1].toFixed(2),
    "ratio per shot": (tenfold[k][1] / seconds / 10).toFixed(2),
  })),
);
