import type { Random } from "../../base/random.js";

/** The wait (s) for an event that comes at `rate` (1/s). At a rate of 0 it never does. */
export function exponential(random: Random, rate: number): number {
  return rate > 0 ? -Math.log(1 - random.between(0, 1)) / rate : Infinity;
}

/**
 * A first-passage time of advection and dispersion over its mean: inverse Gaussian, with mean 1. A
 * squared normal number gives two roots whose product is 1, and a uniform number picks one of them.
 */
export function passageFactor(random: Random, variance: number): number {
  if (variance === 0) return 1;
  const half = variance * exponential(random, 1) * Math.cos(random.between(0, Math.PI)) ** 2;
  const longer = 1 + half + Math.sqrt(half * (half + 2));
  return random.between(0, 1 + longer) < 1 ? longer : 1 / longer;
}
