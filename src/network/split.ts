import { floorAt } from "./fittings.js";
import { type Network, pickProperties } from "./network.js";

/** Equal pieces no longer than `longest`, not counting round-off as an excess. */
export function pieceCount(length: number, longest: number): number {
  return Math.max(1, Math.ceil(length / longest - 1e-9));
}

export interface SplitNetwork {
  readonly network: Network;
  /** For each conduit, the given conduit that it is a piece of. */
  readonly parent: Int32Array;
}

/**
 * Splits each conduit into its number of `pieces`. The first piece keeps the conduit's row and id; the
 * other pieces, and the nodes that start them, are appended as `ID:1`, `ID:2`, …
 */
export function splitConduits(given: Network, pieces: Int32Array): SplitNetwork {
  const added = pieces.reduce((sum, count) => sum + count - 1, 0);
  const nodeCount = given.nodeCount + added;
  const [x, y, z] = [given.x, given.y, given.z].map((values) => extend(values, new Float64Array(nodeCount)));
  const centre = given.centre && extend(given.centre, new Float64Array(nodeCount));
  const axes = centre ? [x, y, centre] : [x, y];
  const [from, to] = [given.from, given.to].map((ends) => extend(ends, new Int32Array(ends.length + added)));
  const parent = from.map((_, conduit) => conduit);
  const nodeIds = new IdList(given.nodeIds);
  const conduitIds = new IdList(given.conduitIds);

  pieces.forEach((count, conduit) => {
    const start = given.from[conduit];
    const end = given.to[conduit];
    const [startFloor, endFloor] = [floorAt(given, 2 * conduit), floorAt(given, 2 * conduit + 1)];
    let previous = conduit;
    for (let piece = 1; piece < count; piece++) {
      const id = `${given.conduitIds[conduit]}:${piece}`;
      const node = nodeIds.append(id);
      const next = conduitIds.append(id);
      for (const axis of axes) axis[node] = axis[start] + ((axis[end] - axis[start]) * piece) / count;
      z[node] = startFloor + ((endFloor - startFloor) * piece) / count;
      to[previous] = node;
      from[next] = node;
      to[next] = end;
      parent[next] = conduit;
      previous = next;
    }
  });

  const whole = pickProperties(given.properties, parent);
  const { fittings } = whole;
  for (let k = 0; fittings && k < parent.length; k++) {
    fittings.loss[k] /= pieces[parent[k]];
    if (from[k] >= given.nodeCount) fittings.fromOffset[k] = 0;
    if (to[k] >= given.nodeCount) fittings.toOffset[k] = 0;
  }
  const properties = { ...whole, length: whole.length.map((length, k) => length / pieces[parent[k]]) };
  return {
    network: {
      nodeCount,
      nodeIds: nodeIds.ids,
      x,
      y,
      z,
      conduitIds: conduitIds.ids,
      from,
      to,
      properties,
      ...(centre && { centre }),
    },
    parent,
  };
}

function extend<Values extends Float64Array | Int32Array>(values: Values, longer: Values): Values {
  longer.set(values);
  return longer;
}

class IdList {
  readonly ids: string[];
  private readonly given: Set<string>;

  constructor(given: readonly string[]) {
    this.ids = [...given];
    this.given = new Set(given);
  }

  /** Appends an id, marked with primes if the user has taken it, and returns its row. */
  append(wanted: string): number {
    let id = wanted;
    while (this.given.has(id)) id += "'";
    return this.ids.push(id) - 1;
  }
}
