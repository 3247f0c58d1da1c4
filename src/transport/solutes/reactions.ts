import type { Solute } from "../../model/solutes.js";
import type { Carrier } from "../carrier.js";
import type { Parcels } from "./advection-dispersion.js";

/** All the water at each node. The concentration is that of its flowing part. */
export interface Zones extends Parcels {
  /** kg/m³ */
  readonly immobile: Float64Array;
}

/**
 * Decay, and exchange with the immobile zone, each exact over half a step before the flowing water
 * moves and half a step after. The zone is a fixed share of a node's water, so it gives water to the
 * flow as the node drains, and takes water from it as the node fills.
 */
export class Reactions {
  /** Ready to move. */
  readonly flowing: Parcels;
  private readonly still: Parcels;
  private readonly solute: Solute;
  private readonly carrier: Carrier;
  /** Over half of the step: the share of the mass, and of the gap between the zones, that is left. */
  private readonly half = { surviving: 1, gap: 1 };
  /** kg at the start of the step and before its second half. */
  private readonly exposed = { mass: 0 };

  constructor(solute: Solute, carrier: Carrier) {
    const parcels = (): Parcels => ({
      volume: new Float64Array(carrier.inflow.length),
      concentration: new Float64Array(carrier.inflow.length),
    });
    this.solute = solute;
    this.carrier = carrier;
    this.flowing = parcels();
    this.still = parcels();
  }

  /** The first half of a step. It leaves `zones` as they are, so that the step can be tried again. */
  begin(zones: Zones, duration: number): void {
    const { decay, immobileFraction: fraction, exchangeRate } = this.solute;
    this.half.surviving = Math.exp(-0.5 * duration * decay);
    this.half.gap =
      fraction > 0 ? Math.exp((-0.5 * duration * exchangeRate) / (fraction * (1 - fraction))) : 0;
    this.exposed.mass = 0;
    this.separate(zones, duration);
  }

  /** The second half, from the water that has `moved`, into `zones`. Returns the step's decayed mass, kg. */
  finish(moved: Parcels, zones: Zones): number {
    this.rejoin(moved, zones);
    return (1 - this.half.surviving) * this.exposed.mass;
  }

  private separate({ volume, concentration, immobile }: Zones, duration: number): void {
    const { flowing, still, exposed } = this;
    const { inflow, outflow } = this.carrier;
    const { surviving, gap } = this.half;
    const fraction = this.solute.immobileFraction;
    for (let node = 0; node < volume.length; node++) {
      const mean = (1 - fraction) * concentration[node] + fraction * immobile[node];
      const inFlow = surviving * (gap * concentration[node] + (1 - gap) * mean);
      const inZone = surviving * (gap * immobile[node] + (1 - gap) * mean);
      const drained = Math.min(volume[node], Math.max(0, duration * (outflow[node] - inflow[node])));
      const freed = fraction * drained;
      const moving = (1 - fraction) * volume[node] + freed;
      exposed.mass += volume[node] * mean;
      flowing.volume[node] = moving;
      flowing.concentration[node] = freed > 0 ? inFlow + (freed / moving) * (inZone - inFlow) : inFlow;
      still.volume[node] = fraction * (volume[node] - drained);
      still.concentration[node] = inZone;
    }
  }

  private rejoin(moved: Parcels, { volume, concentration, immobile }: Zones): void {
    const { still, exposed } = this;
    const { surviving, gap } = this.half;
    const fraction = this.solute.immobileFraction;
    for (let node = 0; node < volume.length; node++) {
      const total = moved.volume[node] + still.volume[node];
      const inFlow = moved.concentration[node];
      const stayed = still.volume[node] > 0 ? Math.min(1, still.volume[node] / (fraction * total)) : 0;
      const inZone = stayed * still.concentration[node] + (1 - stayed) * inFlow;
      const mean = (1 - fraction) * inFlow + fraction * inZone;
      exposed.mass += total * mean;
      volume[node] = total;
      concentration[node] = surviving * (gap * inFlow + (1 - gap) * mean);
      immobile[node] = surviving * (gap * inZone + (1 - gap) * mean);
    }
  }
}
