import quickselect from "quickselect";
import { EstavelleError } from "../base/errors.js";
import { show } from "../base/wording.js";
import type { Domain } from "../flow/domain.js";
import type { Scheme } from "../flow/scheme.js";
import type { RegimeName } from "../model/variables.js";

export const TURBULENT_REYNOLDS = 2300;
export const USUAL_PERCENTILE = 95;

/** Shares, from 0 to 1, that describe the whole network at one time. */
export interface Diagnostics {
  /** Of the conduits, those that flow full. */
  pressurized_share: number;
  /** Of the conduits, those with a Reynolds number above 2,300. */
  turbulent_share: number;
  /** Of the conduits' volume, that of those whose discharge is above the percentile. */
  flow_focusing: number;
}

/** What kind of flow each conduit has, worked out when asked for. */
export class Regimes {
  private readonly domain: Domain;
  private readonly scheme: Scheme;
  private values: Record<RegimeName, Float64Array> | undefined;
  private readonly counts = { pressurized: 0, turbulent: 0 };
  private revision = -1;
  private scratch: Float64Array | undefined;

  constructor(domain: Domain, scheme: Scheme) {
    this.domain = domain;
    this.scheme = scheme;
  }

  /** In the solver's numbering, and valid until the state changes. */
  measure(name: RegimeName): Float64Array {
    const { network, store } = this.domain;
    const create = (): Float64Array => new Float64Array(network.from.length);
    this.values ??= { reynolds: create(), froude: create(), pressurized: create() };
    if (this.revision !== store.revision) this.measureAll(this.values);
    this.revision = store.revision;
    return this.values[name];
  }

  diagnose(percentile: number): Diagnostics {
    if (!(typeof percentile === "number" && percentile >= 0 && percentile <= 100)) {
      const message = `The percentile is ${show(percentile)}; it must be a number from 0 to 100.`;
      throw new EstavelleError("invalid_value", message);
    }
    const { length } = this.measure("reynolds");
    return {
      pressurized_share: this.counts.pressurized / length,
      turbulent_share: this.counts.turbulent / length,
      flow_focusing: this.flowFocusing(percentile),
    };
  }

  private measureAll({ reynolds, froude, pressurized }: Record<RegimeName, Float64Array>): void {
    const { sections, state, physics } = this.domain;
    const { height, fullRadius, kindOf } = sections;
    const { velocity } = state;
    const { gravity, kinematicViscosity } = physics;
    const depths = pressurized;
    const { counts } = this;
    counts.pressurized = counts.turbulent = 0;
    this.scheme.measureFlowDepths(depths);
    for (let conduit = 0; conduit < depths.length; conduit++) {
      const depth = depths[conduit];
      const speed = Math.abs(velocity[conduit]);
      const isFull = depth >= height[conduit];
      if (!isFull) sections.measureRadius(conduit, depth);
      pressurized[conduit] = isFull ? 1 : 0;
      reynolds[conduit] =
        (4 * (isFull ? fullRadius[kindOf[conduit]] : sections.radius) * speed) / kinematicViscosity;
      if (isFull) counts.pressurized++;
      if (reynolds[conduit] > TURBULENT_REYNOLDS) counts.turbulent++;
      froude[conduit] =
        isFull || depth === 0 ? 0 : speed * Math.sqrt(sections.surfaceWidth / (gravity * sections.area));
    }
  }

  private flowFocusing(percentile: number): number {
    const { discharge } = this.domain.state;
    this.scratch ??= discharge.slice();
    const sizes = this.scratch;
    copySizes(discharge, sizes);
    // Whatever is above this rank is also above a percentile interpolated towards the next one.
    const rank = Math.floor((percentile / 100) * (sizes.length - 1));
    return this.volumeShareAbove(selectRank(sizes, rank));
  }

  /** An open channel has no volume of its own, so it counts with the water in it. */
  private volumeShareAbove(threshold: number): number {
    const { network, sections, state } = this.domain;
    const { length } = network.properties;
    const { discharge } = state;
    const { fullArea, kindOf } = sections;
    let focused = 0;
    let total = 0;
    for (let conduit = 0; conduit < length.length; conduit++) {
      const isOpen = fullArea[kindOf[conduit]] === Infinity;
      if (isOpen)
        sections.measureArea(
          conduit,
          0.5 * (state.depth[network.from[conduit]] + state.depth[network.to[conduit]]),
        );
      const area = isOpen ? sections.area : fullArea[kindOf[conduit]];
      total += length[conduit] * area;
      if (Math.abs(discharge[conduit]) > threshold) focused += length[conduit] * area;
    }
    return total > 0 ? focused / total : 0;
  }
}

function copySizes(values: Float64Array, sizes: Float64Array): void {
  for (let k = 0; k < values.length; k++) sizes[k] = Math.abs(values[k]);
}

function selectRank(values: Float64Array, rank: number): number {
  quickselect(values as unknown as number[], rank);
  return values[rank];
}
