import quickselect from "quickselect";
import { EstavelleError } from "../errors.js";
import { show } from "../model/report.js";
import type { RegimeName } from "../model/variables.js";
import type { Domain } from "../solver/domain.js";
import type { Scheme } from "../solver/scheme.js";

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
  private scratch: Float64Array | undefined;

  constructor(domain: Domain, scheme: Scheme) {
    this.domain = domain;
    this.scheme = scheme;
  }

  /** In the solver's numbering, and valid until the next call. */
  measure(name: RegimeName): Float64Array {
    this.scratch ??= new Float64Array(this.domain.network.from.length);
    const values = this.scratch;
    this.scheme.measureFlowDepths(values);
    if (name === "reynolds") this.toReynolds(values);
    else if (name === "froude") this.toFroude(values);
    else this.toPressurized(values);
    return values;
  }

  diagnose(percentile: number): Diagnostics {
    if (!(typeof percentile === "number" && percentile >= 0 && percentile <= 100)) {
      const message = `The percentile is ${show(percentile)}; it must be a number from 0 to 100.`;
      throw new EstavelleError("invalid_value", message);
    }
    return {
      pressurized_share: shareAbove(this.measure("pressurized"), 0),
      turbulent_share: shareAbove(this.measure("reynolds"), TURBULENT_REYNOLDS),
      flow_focusing: this.flowFocusing(percentile),
    };
  }

  private toReynolds(depths: Float64Array): void {
    const { sections, state, physics } = this.domain;
    for (let conduit = 0; conduit < depths.length; conduit++) {
      sections.measureRadius(conduit, depths[conduit]);
      depths[conduit] =
        (4 * sections.radius * Math.abs(state.velocity[conduit])) / physics.kinematicViscosity;
    }
  }

  private toFroude(depths: Float64Array): void {
    const { sections, state, physics } = this.domain;
    for (let conduit = 0; conduit < depths.length; conduit++) {
      if (depths[conduit] === 0) continue;
      sections.measureArea(conduit, depths[conduit]);
      const perWaveSpeed = Math.sqrt(sections.surfaceWidth / (physics.gravity * sections.area));
      depths[conduit] = Math.abs(state.velocity[conduit]) * perWaveSpeed;
    }
  }

  private toPressurized(depths: Float64Array): void {
    const { height } = this.domain.sections;
    for (let conduit = 0; conduit < depths.length; conduit++) {
      depths[conduit] = depths[conduit] >= height[conduit] ? 1 : 0;
    }
  }

  /** An open channel has no volume of its own, so it counts with the water in it. */
  private flowFocusing(percentile: number): number {
    const { network, sections, state, storage } = this.domain;
    const { length } = network.properties;
    const { discharge } = state;
    const sizes = this.scratch ?? discharge.slice();
    for (let conduit = 0; conduit < sizes.length; conduit++) sizes[conduit] = Math.abs(discharge[conduit]);
    // Whatever is above this rank is also above a percentile interpolated towards the next one.
    const rank = Math.floor((percentile / 100) * (sizes.length - 1));
    const threshold = selectRank(sizes, rank);
    storage.measure(state.depth);
    let focused = 0;
    let total = 0;
    for (let conduit = 0; conduit < sizes.length; conduit++) {
      const wetArea = 0.5 * (storage.endArea[2 * conduit] + storage.endArea[2 * conduit + 1]);
      const area = sections.fullArea[conduit] < Infinity ? sections.fullArea[conduit] : wetArea;
      total += length[conduit] * area;
      if (Math.abs(discharge[conduit]) > threshold) focused += length[conduit] * area;
    }
    return total > 0 ? focused / total : 0;
  }
}

function shareAbove(values: Float64Array, limit: number): number {
  let count = 0;
  for (let k = 0; k < values.length; k++) if (values[k] > limit) count++;
  return count / values.length;
}

function selectRank(values: Float64Array, rank: number): number {
  quickselect(values as unknown as number[], rank);
  return values[rank];
}
