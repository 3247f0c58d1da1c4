import type { Model } from "../src/model/model.js";

/** What a coupler needs of the model file, beside the grid and the variables. */
export interface Setup {
  /** The date of time 0 in ISO 8601, in UTC. */
  start: string | null;
  /** The model's `time.zone`. */
  zone: string | null;
  /** Of each conduit, m. An open channel's height is infinite. */
  length: Float64Array;
  width: Float64Array;
  height: Float64Array;
  /** Of each node, m: the floor, or under `z: centre` the centre line. */
  given_z: Float64Array;
  /** 1 at a node whose conductance was given per length of conduit, else 0. */
  per_length: Int32Array;
  /** s, where the model file states them. */
  output_interval: number | null;
  observation_interval: number | null;
}

export function describeSetup({ network, boundaries, time, output }: Model): Setup {
  const { length, width, height } = network.properties;
  const perLength = new Int32Array(network.nodeCount);
  for (const boundary of boundaries) {
    if (boundary.action === "exchange" && boundary.isPerLength)
      for (const node of boundary.nodes) perLength[node] = 1;
  }
  return {
    start: time.start === undefined ? null : new Date(time.start).toISOString(),
    zone: time.zone ?? null,
    length: length.slice(),
    width: width.slice(),
    height: height.slice(),
    given_z: (network.centre ?? network.z).slice(),
    per_length: perLength,
    output_interval: output.stated?.interval ?? null,
    observation_interval: output.stated?.observeInterval ?? null,
  };
}
