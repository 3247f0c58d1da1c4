import { type Cave, type Field, REGIME, REGIMES } from "../../dataset.js";
import type { Source } from "../source.js";
import type { Choices } from "../state.js";
import type { RampName } from "./ramps.js";
import { extremesOf, Scale, type Spread, spreadOf } from "./scale.js";

const FLOOR: Field = { name: "z", label: "Floor elevation", units: "m", location: "node" };
const WIDTH: Field = { name: "width", label: "Conduit width", units: "m", location: "edge" };
/** What a network can be coloured by without a run. */
export const NETWORK_FIELDS = [FLOOR, WIDTH];

/** The share of a conduit that is dry, or has no value. */
const NO_SHARE = -1;

/** The colours of one frame. */
export interface Colouring {
  readonly field: Field;
  /** s; undefined for a field that does not change. */
  readonly time?: number;
  readonly values: ArrayLike<number>;
  readonly ramp: RampName;
  /** Undefined for the regimes. */
  readonly scale?: Scale;
  /** Along the ramp, at the two ends of each conduit. */
  readonly shares: Float32Array;
  readonly hasDry: boolean;
}

/** Works out colourings. A field keeps one scale through the run, so that frames can be compared. */
export class Colourist {
  private readonly source: Source;
  private readonly spreads = new Map<Field, Spread>();
  private readonly shares: Float32Array;

  constructor(source: Source) {
    this.source = source;
    this.shares = new Float32Array(2 * source.dataset.network.from.length);
  }

  /** The result is good until the next one is ready, since they share an array. */
  async colour(choices: Choices): Promise<Colouring> {
    const { source, shares } = this;
    const { network, times } = source.dataset;
    const { field, frame } = choices;
    const fixed = field === FLOOR ? network.z : field === WIDTH ? network.width : undefined;
    const regimeField = fixed ? undefined : source.field(REGIME);
    const [values, regimes, scale] = await Promise.all([
      fixed ?? source.frame(field, frame),
      regimeField && source.frame(regimeField, frame),
      field.name === REGIME ? undefined : this.scaleOf(choices, fixed),
    ]);
    scale?.notice(extremesOf(field, [values]));
    const share = (value: number): number => {
      if (!Number.isFinite(value)) return NO_SHARE;
      return scale ? scale.share(field.isDirected ? Math.abs(value) : value) : value / (REGIMES.length - 1);
    };
    fillShares(shares, network, field, (row) => share(values[row]));
    for (let conduit = 0; regimes && conduit < regimes.length; conduit++) {
      if (regimes[conduit] === 0) shares.fill(NO_SHARE, 2 * conduit, 2 * conduit + 2);
    }
    const time = fixed ? undefined : times[frame];
    return {
      field,
      time,
      values,
      ramp: rampFor(field, scale),
      scale,
      shares,
      hasDry: !!regimes?.includes(0),
    };
  }

  private async scaleOf({ field, isLog, low, high }: Choices, fixed?: readonly number[]): Promise<Scale> {
    const spread =
      this.spreads.get(field) ?? spreadOf(field, fixed ? [fixed] : await this.source.sample(field));
    this.spreads.set(field, spread);
    return new Scale(spread, isLevel(field), { isLog, low, high });
  }
}

function fillShares(shares: Float32Array, cave: Cave, field: Field, shareOf: (row: number) => number): void {
  const isOnNodes = field.location === "node";
  for (let conduit = 0; conduit < cave.from.length; conduit++) {
    shares[2 * conduit] = shareOf(isOnNodes ? cave.from[conduit] : conduit);
    shares[2 * conduit + 1] = isOnNodes ? shareOf(cave.to[conduit]) : shares[2 * conduit];
  }
}

function isLevel(field: Field): boolean {
  return field === FLOOR || field.name === "head";
}

function rampFor(field: Field, scale?: Scale): RampName {
  if (!scale) return "regimes";
  if (scale.isSigned) return "signed";
  if (isLevel(field)) return "level";
  return ["depth", "discharge", "volume", "width"].includes(field.name) ? "water" : "heat";
}
