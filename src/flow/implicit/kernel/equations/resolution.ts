// How far each conduit resolves its flow. It does so in full where its drop is less than its depth, its
// end depths differ by under a tenth and neither end is a pool, and not at all at twice these limits.
// Only resolved conduits have convective terms and a centred face depth: in a shaft or a cascade these
// would mean nothing and cost many iterations.
import { greater, lesser } from "../memory";
import { keepEnd } from "../network";
import { Conduit, Node } from "../records";
import { settings } from "../settings";
import * as shared from "../shared";

/** Shallower flow (m) is never treated as resolved. */
const SHALLOWEST: f64 = 1e-3;
/** A conduit with less than this share of a node's water surface opens into a pool there. */
const POOL_SHARE: f64 = 0.1;
/**
 * The least share of the way that a weight moves in a step. Resolving a drawdown steepens it, so
 * weights that followed the flow at once would flip back and forth for ever in a steady state.
 */
const SLOWEST_EASING: f64 = 0.2;
/** How strongly that feedback slows the weights: a few times its gain, for a margin. */
const EASING_MARGIN: f64 = 10;

/** Along a conduit longer than so many depths, the depth may change in proportion, up to this many times more. */
const LONG_IN_DEPTHS: f64 = 50;
const GREATEST_LEEWAY: f64 = 4;

function ease(from: f64, to: f64, share: f64): f64 {
  return from + settings.agility * share * (to - from);
}

/** Sets a free-surface conduit's weights and convective terms. Both its nodes must be at the flow state. */
export function resolve(conduit: Conduit, from: Node, to: Node): void {
  const shallower = lesser(from.depth, to.depth);
  if (shallower < SHALLOWEST || shallower >= conduit.section.height) return;

  const k = conduit.index;
  const depthChange = abs(from.depth - to.depth) / shallower;
  const fall = greater(abs(conduit.rise), abs(from.head - to.head)) / shallower;
  const leeway = greater(1, lesser(GREATEST_LEEWAY, conduit.length / (LONG_IN_DEPTHS * shallower)));
  const gentleness = lesser(2 - fall, 2 - (10 * depthChange) / leeway);
  if (gentleness <= 0 && shared.lastResolved[k] === 0) return;

  const detail = conduit.detail;
  conduit.section.measureArea(from.depth);
  keepEnd(detail, false);
  conduit.section.measureArea(to.depth);
  keepEnd(detail, true);
  const width = greater(detail.fromWidth, detail.toWidth);
  const share = (0.5 * width * conduit.length) / greater(from.surface, to.surface);
  const wanted = lesser(gentleness, share / POOL_SHARE - 1);
  // `wanted` runs past 0 and 1, so a clear case switches in a step or two.
  const resolved = lesser(1, ease(shared.lastResolved[k], wanted, SLOWEST_EASING));
  if (resolved <= 0) return;

  const area = 0.5 * (detail.fromArea + detail.toArea);
  const velocity = shared.velocity[k];
  const froudeSquared = (velocity * velocity * width) / (settings.gravity * area);
  // Above Froude 1 this holds the convective terms at their critical level.
  const strength = resolved / greater(1, froudeSquared);
  const lastPull = shared.lastPull[k];
  const feedback = (depthChange * lastPull) / (1.01 - lastPull) + greater(0, 1 - wanted);
  const easing = greater(SLOWEST_EASING, 1 / (1 + EASING_MARGIN * feedback));
  const pull = ease(lastPull, strength * froudeSquared, easing);
  // The most centring that leaves the flow falling as the receiver rises, as an M-matrix needs.
  const allowed = resolved * lesser(2, (0.6 * (1 - pull)) / (greater(fall, depthChange) + 1e-12));
  conduit.resolved = resolved;
  detail.pull = pull;
  detail.centring = lesser(resolved, ease(shared.lastCentring[k], allowed, easing));
  // A table's width moves in steps, which alone can keep a steady search going round.
  const isSlowed = settings.agility < 1 && shared.lastResolved[k] > 0;
  detail.widening = isSlowed ? ease(detail.widening, pull / width, 1) : pull / width;
  addConvection(conduit, detail.widening, (strength * velocity * conduit.length) / (settings.gravity * area));
}

/** The terms (v²/gA)·ΔA and (Lv/gA)·(dA/dt − 2q), given the factors before ΔA and the bracket. */
function addConvection(conduit: Conduit, widening: f64, headPerAreaRate: f64): void {
  // dA/dt is implicit and the donor's. Lagged, it makes short waves grow; centred, it lets them ring.
  const detail = conduit.detail;
  const isForward = headPerAreaRate > 0;
  const filling = headPerAreaRate / (settings.weight * settings.duration);
  const carriedDepth =
    (1 - settings.weight) *
    settings.duration *
    shared.depthRate[(isForward ? conduit.from : conduit.to).index];
  const area = isForward
    ? detail.fromArea + detail.fromWidth * carriedDepth
    : detail.toArea + detail.toWidth * carriedDepth;
  detail.headPerFromArea = isForward ? filling - widening : -widening;
  detail.headPerToArea = isForward ? widening : filling + widening;
  conduit.carriedDrive -= filling * area + 2 * headPerAreaRate * shared.lateral[conduit.index];
}
