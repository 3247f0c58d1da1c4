import {
  CHURCHILL_CURVES,
  churchillFactor,
  placeOnLadder,
  REYNOLDS_KNOTS,
  reynoldsBin,
} from "./churchill.js";
import type { Physics } from "./physics.js";
import type { Sections } from "./sections.js";

/** Speed (m/s) that solves inertia·v + drag·v² = drive, in the form that stays exact as drag → 0. */
export function balanceSpeed(inertia: number, drag: number, drive: number): number {
  return (2 * drive) / (inertia + Math.sqrt(inertia * inertia + 4 * drag * drive));
}

/** A smooth pipe has no rough limit, so its Manning's n is taken at this relative roughness. */
const SMOOTHEST = 1e-6;

/** Manning's n (s/m^(1/3)) that loses as much as a full conduit of this roughness in rough flow. */
export function equivalentManning(relativeRoughness: number, radius: number, gravity: number): number {
  const roughFactor = churchillFactor(Infinity, Math.max(relativeRoughness, SMOOTHEST));
  return Math.sqrt((roughFactor * Math.cbrt(radius)) / (8 * gravity));
}

/** Churchill's formula has no meaning for bumps larger than the passage. */
export const GREATEST_RELATIVE_ROUGHNESS = 1;

export interface FrictionInputs {
  /** s/m^(1/3); NaN where `roughness` is given. */
  readonly manning: Float64Array;
  /** m; NaN where `manning` is given. */
  readonly roughness: Float64Array;
}

/** The friction law of all conduits, and the search for a speed under Churchill's factor. */
export class Friction {
  /** Manning's n, given or equivalent. */
  readonly manning: Float64Array;
  /** 1 where Darcy–Weisbach takes over as the conduit fills. */
  readonly followsChurchill: Uint8Array;
  /** Those conduits follow it when part full too. */
  readonly isChurchillAtEveryDepth: boolean;
  private readonly roughness: Float64Array;
  private readonly sections: Sections;
  private readonly physics: Physics;
  /** Reynolds number of the full conduit at 1 m/s. */
  private readonly fullReynoldsPerSpeed: Float64Array;
  /** Turns f·Re into (f / rough-limit f)·v, in m/s. */
  private readonly speedPerTableValue: Float64Array;
  private readonly fullPlace: Float64Array;

  // The balance being solved, passed in fields to allocate nothing.
  /** s */
  inertia = Number.NaN;
  /** Manning's drag, s²/m. */
  drag = Number.NaN;
  /** m, at least 0. */
  drive = Number.NaN;
  /** How far Churchill's factor replaces its rough limit, 0 to 1. */
  share = Number.NaN;
  /** m */
  length = Number.NaN;
  /** A guess going in, the solution coming out, m/s. */
  speed = Number.NaN;
  /** Derivative of the whole loss by speed, at the solution, s. */
  lossSlope = Number.NaN;
  /** Going into `measureResistance`, m, and its result: friction slope per speed, s/m. */
  radius = Number.NaN;
  resistance = Number.NaN;
  private place = Number.NaN;
  private reynoldsPerSpeed = Number.NaN;
  /** Loss per unit of f·Re·v, s. */
  private scale = Number.NaN;

  constructor(inputs: FrictionInputs, sections: Sections, physics: Physics) {
    const { fullRadius } = sections;
    const relative = inputs.roughness.map((roughness, k) =>
      Math.min(roughness / (4 * fullRadius[k]), GREATEST_RELATIVE_ROUGHNESS),
    );
    this.roughness = inputs.roughness;
    this.sections = sections;
    this.physics = physics;
    this.isChurchillAtEveryDepth = physics.friction === "churchill";
    this.manning = inputs.manning.map((given, k) =>
      Number.isNaN(given) ? equivalentManning(relative[k], fullRadius[k], physics.gravity) : given,
    );
    this.followsChurchill = new Uint8Array(relative.length).map((_, k) =>
      Number.isNaN(relative[k]) ? 0 : 1,
    );
    this.fullReynoldsPerSpeed = fullRadius.map((radius) => (4 * radius) / physics.kinematicViscosity);
    this.speedPerTableValue = this.manning.map((n, k) => {
      const roughFactor = (8 * physics.gravity * n * n) / Math.cbrt(fullRadius[k]);
      return 1 / (roughFactor * this.fullReynoldsPerSpeed[k]);
    });
    this.fullPlace = relative.map((each) => (Number.isNaN(each) ? 0 : placeOnLadder(each)));
  }

  /** Solves inertia·v + drag·v²·(1 − share + share·f/f∞) = drive, with the f of the full section. */
  solveChurchill(conduit: number): void {
    this.place = this.fullPlace[conduit];
    this.reynoldsPerSpeed = this.fullReynoldsPerSpeed[conduit];
    this.scale = this.drag * this.share * this.speedPerTableValue[conduit];
    this.search();
  }

  /** Solves inertia·v + length·f·v²/(8gR) = drive, in the section last measured. */
  solvePartFull(conduit: number): void {
    const { gravity, kinematicViscosity } = this.physics;
    const radiusPower = this.sections.conveyance / this.sections.area;
    const radius = radiusPower * Math.sqrt(radiusPower);
    this.place = placeOnLadder(Math.min(this.roughness[conduit] / (4 * radius), GREATEST_RELATIVE_ROUGHNESS));
    this.reynoldsPerSpeed = (4 * radius) / kinematicViscosity;
    this.scale = this.length / (8 * gravity * radius * this.reynoldsPerSpeed);
    this.share = 1;
    this.search();
  }

  /** Sets `resistance` at a known `speed` and `radius`. */
  measureResistance(conduit: number, isFull: boolean): void {
    const { radius, speed } = this;
    if (!(this.followsChurchill[conduit] && (isFull || this.isChurchillAtEveryDepth))) {
      this.resistance =
        (this.manning[conduit] * this.manning[conduit] * speed) / (radius * Math.cbrt(radius));
      return;
    }
    const { gravity, kinematicViscosity } = this.physics;
    const relative = Math.min(this.roughness[conduit] / (4 * radius), GREATEST_RELATIVE_ROUGHNESS);
    const place = isFull ? this.fullPlace[conduit] : placeOnLadder(relative);
    const reynolds = (4 * radius * speed) / kinematicViscosity;
    const bin = reynoldsBin(reynolds);
    const left = curveAt(place, bin);
    const share = (reynolds - REYNOLDS_KNOTS[bin]) / (REYNOLDS_KNOTS[bin + 1] - REYNOLDS_KNOTS[bin]);
    const factorTimesReynolds = left + share * (curveAt(place, bin + 1) - left);
    this.resistance = (factorTimesReynolds * kinematicViscosity) / (32 * gravity * radius * radius);
  }

  /** Uniform flow (m³/s) down a slope, in the part-full section last measured. */
  normalFlow(conduit: number, slope: number): number {
    if (!(this.isChurchillAtEveryDepth && this.followsChurchill[conduit]))
      return (this.sections.conveyance * Math.sqrt(slope)) / this.manning[conduit];
    this.inertia = this.drag = this.speed = 0;
    this.length = 1;
    this.drive = slope;
    this.solvePartFull(conduit);
    return this.sections.area * this.speed;
  }

  /**
   * Within a bin of the table the balance is a quadratic, so the search is over bins, and the bracket
   * keeps it from cycling. A speed in the next bin is close enough: the next guess is then in the right one.
   */
  private search(): void {
    const { reynoldsPerSpeed, scale, place } = this;
    let lowest = 0;
    let highest = REYNOLDS_KNOTS.length - 2;
    let bin = reynoldsBin(this.speed * reynoldsPerSpeed);
    for (;;) {
      const left = curveAt(place, bin);
      const right = curveAt(place, bin + 1);
      const slope = (right - left) / (REYNOLDS_KNOTS[bin + 1] - REYNOLDS_KNOTS[bin]);
      const linear = this.inertia + scale * (left - slope * REYNOLDS_KNOTS[bin]);
      const quadratic = this.drag * (1 - this.share) + scale * slope * reynoldsPerSpeed;
      const speed = this.drive > 0 ? balanceSpeed(linear, quadratic, this.drive) : 0;
      const found = reynoldsBin(speed * reynoldsPerSpeed);
      if (found > bin) lowest = bin + 1;
      else highest = bin - 1;
      if (Math.abs(found - bin) <= 1 || lowest > highest) {
        this.speed = speed;
        this.lossSlope = linear + 2 * quadratic * speed;
        return;
      }
      bin = Math.min(Math.max(found, lowest), highest);
    }
  }
}

/** f·Re at a knot, between two rungs of the ladder. */
function curveAt(place: number, knot: number): number {
  const rung = place | 0;
  const smoother = CHURCHILL_CURVES[rung * REYNOLDS_KNOTS.length + knot];
  return smoother + (place - rung) * (CHURCHILL_CURVES[(rung + 1) * REYNOLDS_KNOTS.length + knot] - smoother);
}
