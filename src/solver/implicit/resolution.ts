import type { Domain } from "../domain.js";

/** Shallower flow (m) is never treated as resolved. */
const SHALLOWEST = 1e-3;
/** A conduit with less than this share of a node's water surface opens into a pool there. */
const POOL_SHARE = 0.1;
/**
 * The least share of the way that a weight moves in a step. Resolving a drawdown steepens it, so
 * weights that followed the flow at once would flip back and forth for ever in a steady state.
 */
const SLOWEST_EASING = 0.2;
/** How strongly that feedback slows the weights: a few times its gain, for a margin. */
const EASING_MARGIN = 10;

type Weights = Readonly<Record<"resolved" | "pull" | "centring", Float64Array>>;

/**
 * How far each conduit resolves its flow. It does so in full where its drop is less than its depth,
 * its end depths differ by under a tenth and neither end is a pool, and not at all at twice these
 * limits. Only resolved conduits have convective terms and a centred face depth: in a shaft or a
 * cascade these would mean nothing and cost many iterations.
 */
export class Resolution implements Weights {
  /** 0 to 1. */
  readonly resolved: Float64Array;
  /** Weight of the convective terms. Above Froude 1 it holds them at their critical level. */
  readonly strength: Float64Array;
  /** Strength times Froude², eased: the share of the pressure term that convection cancels. */
  readonly pull: Float64Array;
  /** How far the face depth moves from the donor's to the mean of both ends, 0 to 1. */
  readonly centring: Float64Array;

  /** As of the last step taken. */
  readonly last: Weights;

  private readonly domain: Domain;

  constructor(domain: Domain) {
    const { store, network } = domain;
    this.domain = domain;
    this.last = {
      resolved: store.array("implicit.resolved", "conduit"),
      pull: store.array("implicit.pull", "conduit"),
      centring: store.array("implicit.centring", "conduit"),
    };
    this.resolved = new Float64Array(network.from.length);
    this.strength = new Float64Array(network.from.length);
    this.pull = new Float64Array(network.from.length);
    this.centring = new Float64Array(network.from.length);
  }

  /** Sets the weights for a step from the flow state, at which the storage must be measured. */
  assess(): void {
    const { endWidth } = this.domain.storage;
    const { resolved, strength, pull, centring } = this;
    for (let conduit = 0; conduit < resolved.length; conduit++) {
      resolved[conduit] = strength[conduit] = pull[conduit] = centring[conduit] = 0;
      if (endWidth[2 * conduit] > 0 || endWidth[2 * conduit + 1] > 0) this.assessFreeSurface(conduit);
    }
  }

  /** Call when the step is taken. */
  accept(): void {
    this.last.resolved.set(this.resolved);
    this.last.pull.set(this.pull);
    this.last.centring.set(this.centring);
  }

  private assessFreeSurface(conduit: number): void {
    const { network, physics, storage, state } = this.domain;
    const { depth, head } = state;
    const i = network.from[conduit];
    const j = network.to[conduit];
    const shallower = Math.min(depth[i], depth[j]);
    if (shallower < SHALLOWEST) return;

    const { last } = this;
    const { endArea, endWidth, surface } = storage;
    const width = Math.max(endWidth[2 * conduit], endWidth[2 * conduit + 1]);
    const share = (0.5 * width * network.properties.length[conduit]) / Math.max(surface[i], surface[j]);
    const depthChange = Math.abs(depth[i] - depth[j]) / shallower;
    const fall = Math.max(Math.abs(network.z[i] - network.z[j]), Math.abs(head[i] - head[j])) / shallower;
    const wanted = Math.min(2 - fall, 2 - 10 * depthChange, share / POOL_SHARE - 1);
    // `wanted` runs past 0 and 1, so a clear case switches in a step or two.
    const resolved = Math.min(1, ease(last.resolved[conduit], wanted, SLOWEST_EASING));
    if (resolved <= 0) return;

    const area = 0.5 * (endArea[2 * conduit] + endArea[2 * conduit + 1]);
    const velocity = state.velocity[conduit];
    const froudeSquared = (velocity * velocity * width) / (physics.gravity * area);
    const strength = resolved / Math.max(1, froudeSquared);
    const feedback =
      (depthChange * last.pull[conduit]) / (1.01 - last.pull[conduit]) + Math.max(0, 1 - wanted);
    const easing = Math.max(SLOWEST_EASING, 1 / (1 + EASING_MARGIN * feedback));
    const pull = ease(last.pull[conduit], strength * froudeSquared, easing);
    // The most centring that leaves the flow falling as the receiver rises, as an M-matrix needs.
    const allowed = resolved * Math.min(2, (0.6 * (1 - pull)) / (Math.max(fall, depthChange) + 1e-12));
    this.resolved[conduit] = resolved;
    this.strength[conduit] = strength;
    this.pull[conduit] = pull;
    this.centring[conduit] = Math.min(resolved, ease(last.centring[conduit], allowed, easing));
  }
}

function ease(from: number, to: number, share: number): number {
  return from + share * (to - from);
}
