import fc from "fast-check";
import { expect, test } from "vitest";
import { spillLevels } from "../../src/network/spill-levels.js";
import { endsByNode } from "../../src/network/topology.js";

const NODES = 8;

function networkOf(floors, pairs) {
  const [from, to] = [0, 1].map((side) => Int32Array.from(pairs, (pair) => pair[side]));
  return { nodeCount: floors.length, z: Float64Array.from(floors), from, to };
}

/** Tries each level in turn: can water at it get from the node to an exit? */
function lowestWayOut(floors, pairs, exits, node) {
  const escapes = (level) => {
    const wet = new Set(floors[node] <= level ? [node] : []);
    for (const here of wet) {
      for (const pair of pairs.filter((each) => each.includes(here)))
        for (const other of pair) if (floors[other] <= level) wet.add(other);
    }
    return [...wet].some((each) => exits[each] <= level);
  };
  return Math.min(...[...floors, ...exits].filter(escapes));
}

test("a node's spill level is the lowest at which its water gets out, and its way leads there", () => {
  const each = (value) => fc.array(value, { minLength: NODES, maxLength: NODES });
  const pair = fc.tuple(fc.nat(NODES - 1), fc.nat(NODES - 1));
  const rise = fc.constantFrom(0, 2, Infinity, Infinity, Infinity);
  const property = fc.property(each(fc.nat(6)), fc.array(pair), each(rise), (floors, pairs, rises) => {
    const network = networkOf(floors, pairs);
    const exits = network.z.map((floor, node) => floor + rises[node]);
    const { spill, next, conduit, upstream } = spillLevels(network, endsByNode(network), exits);
    expect([...spill]).toEqual(floors.map((_, node) => lowestWayOut(floors, pairs, exits, node)));
    for (const [place, node] of upstream.entries()) {
      expect(pairs[conduit[node]]).toEqual(expect.arrayContaining([node, next[node]]));
      expect(spill[next[node]]).toBeLessThanOrEqual(spill[node]);
      expect(upstream.indexOf(next[node])).toBeLessThan(place);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a held node keeps its level, and so does the water behind it", () => {
  const network = networkOf(
    [0, 1, 2],
    [
      [0, 1],
      [1, 2],
    ],
  );
  const levels = (...isHeld) =>
    spillLevels(network, endsByNode(network), Float64Array.of(0, 5, Infinity), Uint8Array.from(isHeld)).spill;
  expect([...levels(0, 1, 0)]).toEqual([0, 5, 5]);
  expect([...levels(0, 0, 0)]).toEqual([0, 1, 2]);
});
