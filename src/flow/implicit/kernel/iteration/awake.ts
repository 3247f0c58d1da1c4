// Only nodes that have held water, are open, or lie next to one of those are awake. All else is dry
// and at rest, and would add exact zeros to every sum, so the results do not depend on which are awake.
import { startMomentum } from "../equations/momentum";
import { List } from "../memory";
import { conduitOfEnd, ends, nodeAt, nodeCount } from "../network";
import { Conduit, Node } from "../records";
import { settings } from "../settings";
import * as shared from "../shared";

/** In the order of elimination. */
export let awake = changetype<List<Node>>(0);
export let awakeCount: i32 = 0;
/** Their conduits to later nodes, which are all that can carry water. */
export let awakeConduits = changetype<List<Conduit>>(0);
export let awakeConduitCount: i32 = 0;
/** Those of them that are steep. */
export let steep = changetype<List<Conduit>>(0);
export let steepCount: i32 = 0;
/** A byte for each node, with room to read them eight at a time. */
export let isAwake = changetype<List<u8>>(0);
let isListStale = false;

/** Its conduits to later nodes are at rest, and join the step in hand. */
function wake(node: Node): void {
  if (isAwake[node.index]) return;
  isAwake[node.index] = 1;
  isListStale = true;
  node.relaxation = 1;
  for (let conduit = node.firstConduit; conduit !== node.next.firstConduit; conduit = conduit.next) {
    conduit.weight = settings.weight;
    startMomentum(conduit);
  }
}

export function wakeAround(node: Node): void {
  node.isWet = true;
  wake(node);
  for (let k = node.firstEnd; k < node.next.firstEnd; k++) {
    const conduit = conduitOfEnd(ends[k]);
    wake(ends[k] & 1 ? conduit.from : conduit.to);
  }
}

export function updateAwakeList(): void {
  if (!isListStale) return;
  isListStale = false;
  let count = 0;
  for (let first = 0; first < nodeCount; first += 8) {
    let flags = load<u64>(changetype<usize>(isAwake) + first);
    for (; flags !== 0; flags &= flags - 1) awake[count++] = nodeAt(first + <i32>(ctz(flags) >> 3));
  }
  awakeCount = count;
  count = 0;
  for (let k = 0; k < awakeCount; k++) {
    const last = awake[k].next.firstConduit;
    for (let conduit = awake[k].firstConduit; conduit !== last; conduit = conduit.next)
      awakeConduits[count++] = conduit;
  }
  awakeConduitCount = count;
  steepCount = 0;
  for (let k = 0; k < count; k++) if (awakeConduits[k].isSteep) steep[steepCount++] = awakeConduits[k];
}

export function countSteep(): i32 {
  updateAwakeList();
  return steepCount;
}

/** Call after the state was changed from outside. */
export function wakeByState(): void {
  for (let index = 0; index < nodeCount; index++) {
    const node = nodeAt(index);
    if (node.isWet) continue;
    let isStirring = settings.isSolvedOutside || hasWaterOrPast(index);
    for (let conduit = node.firstConduit; conduit !== node.next.firstConduit; conduit = conduit.next) {
      isStirring = isStirring || hasFlowOrPast(conduit);
    }
    if (isStirring) wakeAround(node);
  }
}

function hasWaterOrPast(node: i32): bool {
  const inVolume =
    abs(shared.stored[node]) + abs(shared.volumeRate[node]) + abs(shared.volumeCurvature[node]);
  const inDepth = shared.depth[node] + abs(shared.depthRate[node]) + abs(shared.depthCurvature[node]);
  return inVolume + inDepth !== 0;
}

function hasFlowOrPast(conduit: Conduit): bool {
  const k = conduit.index;
  const inVelocity = abs(shared.velocity[k]) + abs(shared.velocityRate[k]) + abs(shared.velocityCurvature[k]);
  return inVelocity + abs(shared.discharge[k]) + abs(shared.meanDischarge[k]) + shared.thinning[k] !== 0;
}
