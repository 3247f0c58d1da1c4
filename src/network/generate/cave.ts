import { Random } from "../../base/random.js";
import type { GeneratedNetwork } from "./generated-network.js";

export interface CaveOptions {
  readonly seed: number;
  /** Rough total length of the passages, m. */
  readonly length: number;
  readonly sinks: number;
  readonly loops: number;
  /** Least and greatest diameter, m. */
  readonly diameter?: readonly number[];
}

/** Mean length of a shot, m. */
const SHOT = 6;
/** A bypass leaves a passage and rejoins it this many shots further down. */
const BYPASS_SHOTS = { fewest: 5, most: 16 };
/** The trunk is this many times as long as a tributary. */
const TRUNK_SHARE = 2;
const SHORTEST_PASSAGE = 8;

/** A bound on the number of conduits, for refusing a huge cave before it is built. */
export function caveConduitBound({ length, sinks, loops }: CaveOptions): number {
  return Math.ceil(length / SHOT) + 3 * sinks * SHORTEST_PASSAGE + loops * BYPASS_SHOTS.most;
}

/**
 * Grows a cave upstream from its spring: a trunk, tributaries that each end at a sink, and bypasses
 * that close loops. Passages alternate gentle galleries with sumps and vertical shafts.
 */
export function generateCave(options: CaveOptions): GeneratedNetwork {
  const cave = new CaveBuilder(new Random(options.seed));
  const bypassShots = (options.loops * (BYPASS_SHOTS.fewest + BYPASS_SHOTS.most)) / 2;
  const shots = (options.length / SHOT - bypassShots) / (options.sinks - 1 + TRUNK_SHARE);
  for (let sink = 1; sink <= options.sinks; sink++) {
    cave.addPassage(sink, Math.max(SHORTEST_PASSAGE, Math.round(sink === 1 ? TRUNK_SHARE * shots : shots)));
  }
  for (let loop = 0; loop < options.loops; loop++) cave.addBypass();
  return cave.toNetwork(options.diameter);
}

interface Station {
  id: string;
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** The next station towards the spring. */
  readonly below: number;
  /** Direction upstream, in radians from +x. */
  readonly heading: number;
}

class CaveBuilder {
  private readonly random: Random;
  private readonly stations: Station[] = [{ id: "spring", x: 0, y: 0, z: 0, below: 0, heading: 0 }];
  /** `size` runs from 0 for the narrowest to 1 for the widest. */
  private readonly shots: { from: number; to: number; size: number }[] = [];
  private streamStations = 1;

  constructor(random: Random) {
    this.random = random;
  }

  addPassage(sink: number, shotCount: number): void {
    const { random, stations } = this;
    const isTrunk = sink === 1;
    let node = isTrunk ? 0 : random.integer(1, stations.length - 1);
    // A tributary that started at a sink would bury it.
    if (stations[node].id.startsWith("sink")) node = stations[node].below;
    const course = isTrunk ? 0 : stations[node].heading + (sink % 2 ? 1 : -1) * random.between(0.6, 1.3);
    let heading = course;
    for (const [index, rise] of this.profile(shotCount).entries()) {
      heading += 0.15 * (course - heading) + random.between(-0.5, 0.5);
      const run = rise > SHOT / 2 ? 0 : SHOT * random.between(0.4, 1.6);
      const { x, y, z } = stations[node];
      const size = (isTrunk ? 0.8 : 0.5) - (0.3 * index) / shotCount + random.between(-0.2, 0.2);
      node = this.extend(
        node,
        [x + run * Math.cos(heading), y + run * Math.sin(heading), z + rise],
        size,
        heading,
      );
    }
    stations[node].id = `sink-${sink}`;
    this.streamStations = stations.length;
  }

  /** Joins two stations of one stream by a narrow passage that bows aside and upwards. */
  addBypass(): void {
    const { random, stations } = this;
    const top = random.integer(BYPASS_SHOTS.fewest, this.streamStations - 1);
    const count = random.integer(BYPASS_SHOTS.fewest, BYPASS_SHOTS.most);
    let node = top;
    for (let shot = 0; shot < count; shot++) node = stations[node].below;
    const [low, high] = [stations[node], stations[top]];
    const aside = low.heading + (random.integer(0, 1) ? Math.PI / 2 : -Math.PI / 2);
    const bulge = count * SHOT * random.between(0.15, 0.35);
    const hump = random.between(-1, 2);
    for (let shot = 1; shot < count; shot++) {
      const along = shot / count;
      const bow = Math.sin(Math.PI * along);
      const x = low.x + along * (high.x - low.x) + bow * bulge * Math.cos(aside) + random.between(-1, 1);
      const y = low.y + along * (high.y - low.y) + bow * bulge * Math.sin(aside) + random.between(-1, 1);
      const z = low.z + along * (high.z - low.z) + bow * hump;
      node = this.extend(node, [x, y, z], random.between(0, 0.3), low.heading);
    }
    this.shots.push({ from: top, to: node, size: random.between(0, 0.3) });
  }

  toNetwork(diameter?: readonly number[]): GeneratedNetwork {
    const { stations, shots } = this;
    const toMillimetre = (value: number): number => Math.round(value * 1000) / 1000;
    const [x, y, z] = (["x", "y", "z"] as const).map((axis) =>
      Float64Array.from(stations, (station) => toMillimetre(station[axis])),
    );
    return {
      nodeCount: stations.length,
      nodeIds: stations.map(({ id }) => id),
      x,
      y,
      z,
      from: Int32Array.from(shots, ({ from }) => from),
      to: Int32Array.from(shots, ({ to }) => to),
      diameter:
        diameter && Float64Array.from(shots, ({ size }) => diameter[0] + size * (diameter[1] - diameter[0])),
    };
  }

  /** The rise (m) of each shot going upstream: galleries, with sumps and shafts in turn between them. */
  private profile(shotCount: number): number[] {
    const { random } = this;
    const rises: number[] = [];
    for (let feature = 0; rises.length < shotCount; feature++) {
      const gallery = random.integer(2, Math.min(24, Math.max(2, shotCount >> 2)));
      for (let shot = 0; shot < gallery; shot++) rises.push(random.between(-0.03, 0.3));
      if (feature % 2 === 0) {
        const dip = random.between(1, 2);
        rises.push(-dip, -dip, dip, dip + 0.2);
      } else {
        for (let pitch = random.integer(1, 3); pitch > 0; pitch--) rises.push(random.between(4, 9));
      }
    }
    return rises.slice(0, shotCount);
  }

  private extend(below: number, [x, y, z]: number[], size: number, heading: number): number {
    const node = this.stations.length;
    this.stations.push({ id: String(node), x, y, z, below, heading });
    this.shots.push({ from: node, to: below, size });
    return node;
  }
}
