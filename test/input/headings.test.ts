import { expect, test } from "vitest";
import { legsOf, loadWith, problemsWith, sizesOf } from "../support/surveys.js";

const NETWORK = { nodes: "n.csv", conduits: "c.csv" };
const tables = (nodes, conduits) => ({
  "n.csv": `${nodes}\n0,0,0,10\n1,30,0,9\n`,
  "c.csv": `${conduits}\n0,1,2,50,0.04\n`,
});
const PLAIN = ["id,x,y,z", "from,to,diameter,length,manning"];

test.each([
  [PLAIN[0], "From,To,Diam,Len,Manning_n"],
  ["NodeID,X,Y,Z", "FromNode,ToNode,Dia (m),Shot length,Manning's n"],
  ["Station,East,North,Height", "upstream,downstream,Diamètre,Longueur,mannings_n"],
  [",x,y,z", "n1,n2,diameter,length,manning"],
  ["Unnamed: 0,x,y,z", PLAIN[1]],
])("the headings %s and %s read as the plain ones", (...headers) => {
  expect(loadWith(tables(...headers), NETWORK)).toEqual(loadWith(tables(...PLAIN), NETWORK));
});

test("a column's own name wins over a synonym, which is noted", () => {
  const { network, notes } = loadWith(tables(PLAIN[0], "from,to,diam,diameter,manning"), NETWORK);
  expect([network.properties.width[0], notes]).toEqual([50, [expect.stringMatching(/Not used.*"diam"/)]]);
});

test("a synonym in another unit is refused, not passed over", () => {
  expect(problemsWith(tables(PLAIN[0], "from,to,diam_mm,length,manning"), NETWORK)).toEqual([
    expect.stringMatching(/"diam_mm" is not in metres/),
  ]);
});

test("a table of sections takes the node table's headings for its ids", () => {
  const files = {
    ...tables(...PLAIN),
    "c.csv": "from,to\n0,1\n",
    "s.csv": "Station Name;Breadth;Height\n0;4;3\n",
  };
  expect(sizesOf(loadWith(files, { ...NETWORK, node_sections: "s.csv" }).network)).toEqual([[4, 3]]);
});

test("a title is not taken for the header of a table of sections, which needs a size", () => {
  const files = { ...tables(...PLAIN), "c.csv": "from,to\n0,1\n" };
  const network = { ...NETWORK, node_sections: "s.csv" };
  const titled = { ...files, "s.csv": "Name;Upper series\nid;width;height\n0;4;3\n" };
  expect(sizesOf(loadWith(titled, network).network)).toEqual([[4, 3]]);
  expect(problemsWith({ ...files, "s.csv": "id;size\n0;4\n" }, network)).toEqual([
    expect.stringMatching(/columns id and one of width, height/),
  ]);
});

test("9999 for a conduit's size marks missing data, but a channel may be wider", () => {
  const files = { ...tables(...PLAIN), "c.csv": "from,to,shape,width\n0,1,wide,9999\n0,1,wide,10000\n" };
  expect(problemsWith(files, NETWORK)).toEqual([expect.stringMatching(/row 2: width is 9999.*missing data/)]);
});

test("widths without a shape are told what they lack", () => {
  const files = { ...tables(...PLAIN), "c.csv": "from,to,width,height\n0,1,2,1\n" };
  expect(problemsWith(files, { ...NETWORK, defaults: { manning: 0.03 } })).toEqual([
    expect.stringMatching(/no diameter, or shape that takes a width/),
  ]);
});

test("karstnet's files, which have no headings, may stand where tables do", () => {
  const files = { "a_nodes.dat": "0 0 10\n30 0 9\n60 0 8\n", "a_links.dat": "1 2\n3 2\n" };
  const pair = { nodes: "a_nodes.dat", conduits: "a_links.dat" };
  expect(legsOf(loadWith(files, pair).network)).toEqual(["1-2", "3-2"]);
  const [nodes, conduits] = Object.values(tables(...PLAIN));
  expect(legsOf(loadWith({ "a_nodes.dat": nodes, "a_links.dat": conduits }, pair).network)).toEqual(["0-1"]);
  expect(problemsWith({ "a_links.dat": conduits }, pair)).toEqual([expect.stringContaining("a_nodes.dat")]);
});

test("sections that lie unused beside a pair of tables are noted", () => {
  const [nodes, conduits] = Object.values(tables(...PLAIN));
  const files = { "a_node_pos.csv": nodes, "a_edges.csv": conduits, "a_node_csdim.csv": "id,width\n0,1\n" };
  expect(loadWith(files).notes).toEqual([expect.stringMatching(/a_node_csdim.csv are not used/)]);
  expect(loadWith(files, { node_sections: false }).notes).toEqual([]);
});

test("KarstNSim's rows pair up also where Index counts them one by one", () => {
  const rows = ["0\t0\t10", "10\t0\t9", "10\t0\t9", "20\t0\t8"].map((point, row) => `${row}\t${point}\t1\t0`);
  const text = ["Index\tX\tY\tZ\tcost\tequivalent_radius", ...rows].join("\n");
  expect(legsOf(loadWith({ "a_karst.txt": text }).network)).toEqual(["1-2", "2-3"]);
});
