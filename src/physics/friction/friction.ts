import type { Physics } from "../physics.js";
import type { Sections } from "../sections/sections.js";
import { churchillFactor, factorTimesReynolds } from "./churchill.js";
import { curveOf, GREATEST_RELATIVE_ROUGHNESS } from "./churchill-layout.js";

/** A smooth pipe has no rough limit, so its Manning's n is taken at this relative roughness. */
const SMOOTHEST = 1e-6;

/** Manning's n (s/m^(1/3)) that loses as much as a full conduit of this roughness in rough flow. */
export function equivalentManning(relativeRoughness: number, radius: number, gravity: number): number {
  const roughFactor = churchillFactor(Infinity, Math.max(relativeRoughness, SMOOTHEST));
  return Math.sqrt((roughFactor * Math.cbrt(radius)) / (8 * gravity));
}

export interface FrictionInputs {
  /** s/m^(1/3); NaN where `roughness` is given. */
  readonly manning: Float64Array;
  /** m; NaN where `manning` is given. */
  readonly roughness: Float64Array;
}

/** Each turn at least halves the error of a normal flow under Churchill's factor. */
const NORMAL_FLOW_TURNS = 30;

/** The friction law of all conduits. */
export class Friction {
  /** Manning's n, given or equivalent. */
  readonly manning: Float64Array;
  /** By kind: where Darcy–Weisbach takes over as it fills, its place among Churchill's curves; else −1. */
  readonly fullCurve: Float64Array;
  /** Those conduits follow it when part full too. */
  readonly isChurchillAtEveryDepth: boolean;
  private readonly roughness: Float64Array;
  private readonly sections: Sections;
  private readonly physics: Physics;

  // What `measureResistance` takes and gives, in fields to allocate nothing.
  /** m/s */
  speed = Number.NaN;
  /** m */
  radius = Number.NaN;
  /** Friction slope per speed, s/m. */
  resistance = Number.NaN;

  constructor(inputs: FrictionInputs, sections: Sections, physics: Physics) {
    const { fullRadius, kindOf, firstOfKind } = sections;
    const relative = fullRadius.map((radius, kind) =>
      relativeRoughness(inputs.roughness[firstOfKind[kind]], radius),
    );
    const equivalent = relative.map((each, kind) =>
      equivalentManning(each, fullRadius[kind], physics.gravity),
    );
    this.roughness = inputs.roughness;
    this.sections = sections;
    this.physics = physics;
    this.isChurchillAtEveryDepth = physics.friction === "churchill";
    this.manning = inputs.manning.map((given, k) => (Number.isNaN(given) ? equivalent[kindOf[k]] : given));
    this.fullCurve = relative.map((each) => (Number.isNaN(each) ? -1 : curveOf(each)));
  }

  /** Sets `resistance` at a known `speed` and `radius`. */
  measureResistance(conduit: number, isFull: boolean): void {
    const { radius, speed } = this;
    if (this.fullCurve[this.sections.kindOf[conduit]] < 0 || !(isFull || this.isChurchillAtEveryDepth)) {
      this.resistance =
        (this.manning[conduit] * this.manning[conduit] * speed) / (radius * Math.cbrt(radius));
      return;
    }
    const { gravity, kinematicViscosity } = this.physics;
    const place = isFull
      ? this.fullCurve[this.sections.kindOf[conduit]]
      : curveOf(relativeRoughness(this.roughness[conduit], radius));
    const product = factorTimesReynolds((4 * radius * speed) / kinematicViscosity, place);
    this.resistance = (product * kinematicViscosity) / (32 * gravity * radius * radius);
  }

  /** Uniform flow (m³/s) down a slope, in the part-full section last measured. */
  normalFlow(conduit: number, slope: number): number {
    const { area, conveyance } = this.sections;
    const byManning = (conveyance * Math.sqrt(slope)) / this.manning[conduit];
    if (!this.isChurchillAtEveryDepth || this.fullCurve[this.sections.kindOf[conduit]] < 0 || byManning === 0)
      return byManning;
    this.radius = (conveyance / area) ** 1.5;
    this.speed = byManning / area;
    for (let turn = 0; turn < NORMAL_FLOW_TURNS; turn++) {
      this.measureResistance(conduit, false);
      this.speed = Math.sqrt((this.speed * slope) / this.resistance);
    }
    return area * this.speed;
  }
}

function relativeRoughness(roughness: number, radius: number): number {
  return Math.min(roughness / (4 * radius), GREATEST_RELATIVE_ROUGHNESS);
}
