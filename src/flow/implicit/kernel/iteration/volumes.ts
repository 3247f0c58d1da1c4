import { addStream, setDepth } from "../equations/storage";
import { greater, lesser } from "../memory";
import { conduitOfEnd, ends, nodeAt, nodeCount } from "../network";
import { settings } from "../settings";
import * as shared from "../shared";
import { awake, awakeCount, steep, steepCount, updateAwakeList, wakeAround } from "./awake";
import { measureStreams } from "./freeze";

/** The gap between the volumes by flux and by depth, as a share of the water balance's scale. */
const VOLUME_TOLERANCE: f64 = 1e-7;
/** m³ */
const NEGLIGIBLE_VOLUME: f64 = 1e-18;

/** All the water at the depths last compared, m³. */
export let totalVolume: f64 = 0;

/** Fills `volume` from the depths of the flow state, which may have been set from outside. */
export function measureVolumes(): void {
  for (let index = 0; index < nodeCount; index++) {
    const node = nodeAt(index);
    const depth = shared.depth[index];
    if (depth > 0 && !node.isWet) wakeAround(node);
    setDepth(node, depth);
  }
  updateAwakeList();
  for (let k = 0; k < steepCount; k++) steep[k].thinning = shared.thinning[steep[k].index];
  measureStreams();
  for (let index = 0; index < nodeCount; index++) shared.volume[index] = nodeAt(index).volume;
}

/** Of the node last probed, m³ and m². */
export let probedVolume: f64 = 0;
export let probedSurface: f64 = 0;

/** Measures one node at a depth, with its neighbours as in the flow state. */
export function probeNode(index: i32, depth: f64): void {
  const node = nodeAt(index);
  setDepth(node, depth);
  node.streamVolume = node.streamSurface = 0;
  for (let k = node.firstEnd; k < node.next.firstEnd; k++) {
    const conduit = conduitOfEnd(ends[k]);
    if (!conduit.isSteep || <bool>(ends[k] & 1) !== conduit.rise > 0) continue;
    const lower = ends[k] & 1 ? conduit.from : conduit.to;
    setDepth(lower, shared.depth[lower.index]);
    conduit.thinning = shared.thinning[conduit.index];
    addStream(conduit);
  }
  probedVolume = node.volume;
  probedSurface = node.surface + node.streamSurface;
  node.streamVolume = node.streamSurface = 0;
  setDepth(node, shared.depth[index]);
}

/** Sums the fluxes into each node's `volumeByFlux`, and compares that with what the depths hold. */
export function volumesAgree(balanceScale: f64): bool {
  updateAwakeList();
  const duration = settings.duration;
  for (let k = 0; k < shared.openCount; k++) {
    const index = shared.openNodes[k];
    const crossing = shared.exchangeWeight[index] * (shared.trialExchange[index] - shared.trialOutlet[index]);
    nodeAt(index).residual = crossing - shared.trialShare[index] * shared.demand[index];
  }
  let gap: f64 = 0;
  let total: f64 = 0;
  for (let k = 0; k < awakeCount; k++) {
    const node = awake[k];
    let gain = node.residual;
    for (
      let conduit = node.firstConduit, last = node.next.firstConduit;
      conduit !== last;
      conduit = conduit.next
    ) {
      const flow = conduit.weight * conduit.discharge;
      gain -= flow;
      conduit.to.residual += flow;
    }
    node.residual = 0;
    node.volumeByFlux = node.startVolume + duration * gain;
    total += node.volume;
    if (!node.isHeld) gap += abs(node.volumeByFlux - node.volume);
    else if (node.isPumped) withdrawFromOutflow(node.index);
  }
  totalVolume = total;
  return gap <= VOLUME_TOLERANCE * greater(balanceScale, total) + NEGLIGIBLE_VOLUME;
}

/** A node that is held dry has no depth to draw on, but can give what would leave through it. */
function withdrawFromOutflow(index: i32): void {
  const node = nodeAt(index);
  const asked = settings.duration * shared.demand[index];
  const share = lesser(1, shared.trialShare[index] + greater(0, node.volumeByFlux - node.volume) / asked);
  node.volumeByFlux -= (share - shared.trialShare[index]) * asked;
  shared.trialShare[index] = share;
}
