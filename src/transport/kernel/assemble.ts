// Until the system is solved, `newConcentration` holds its right-hand side, kg.
import { greater, lesser } from "../../flow/implicit/kernel/memory";
import {
  concentration,
  conduitCount,
  conduitLength,
  donor,
  entering,
  face,
  flow,
  fromNode,
  inflow,
  lateShare,
  leaving,
  massLoad,
  newConcentration,
  newVolume,
  nodeCount,
  outflow,
  pairOf,
  reach,
  receiver,
  retention,
  rises,
  storageArea,
  TRACE,
  toNode,
  transfer,
  volume,
} from "./shared";

/** `rises` and `transfer` must be all 0. */
export function assemble(duration: f64, dispersivity: f64): void {
  sumRises();
  for (let node = 0; node < nodeCount; node++) keep(node, duration);
  pass(duration, dispersivity);
}

function sumRises(): void {
  for (let conduit = 0; conduit < conduitCount; conduit++) {
    const giving = donor[conduit];
    const taking = receiver[conduit];
    const rise = flow[conduit] * (concentration[taking] - concentration[giving]);
    const inTaking = (rise * volume[taking]) / (volume[taking] + volume[giving] + TRACE);
    rises[4 * taking] += rise;
    rises[4 * taking + 1] += inTaking;
    rises[4 * giving + 2] += rise;
    rises[4 * giving + 3] += rise - inTaking;
  }
}

/** A node's own terms. All its conduits get one face value, so that a junction splits mass as it splits water. */
// @inline
function keep(node: i32, duration: f64): void {
  const own = concentration[node];
  const held = volume[node];
  const given = duration * outflow[node];
  let late: f64 = 0;
  let correction: f64 = 0;
  if (storageArea[node] > 0) late = lateShareOfTank(given / (held + TRACE));
  else if (given > held) late = 1 - held / given;
  else correction = faceCorrection(node, given);
  const kept = greater(0, held - (1 - late) * given);
  const left = kept + duration * inflow[node] - late * given;
  const newHeld = greater(left, 0);
  // More than was kept only by round-off, at a node that gives all it has.
  const staying = kept + (newHeld - left) + TRACE;
  newVolume[node] = newHeld;
  lateShare[node] = late;
  face[node] = own + correction;
  retention[node] = newHeld + late * duration * leaving[node] + TRACE;
  newConcentration[node] =
    staying * own + duration * (massLoad[node] - correction * (outflow[node] - leaving[node]));
}

/** The share that makes a step exact for a well-mixed tank with a steady inflow. */
function lateShareOfTank(courant: f64): f64 {
  return courant < 1e-4 ? 0.5 : -1 / Math.expm1(-courant) - 1 / courant;
}

/** QUICKEST's face value less the node's own, under the universal limiter, kg/m³. */
// @inline
function faceCorrection(node: i32, given: f64): f64 {
  const fromOutside = entering[node] * concentration[node] - massLoad[node];
  const behind = rises[4 * node] + fromOutside;
  const ahead = rises[4 * node + 2];
  if (!(behind * ahead > 0 && inflow[node] > TRACE && given > TRACE)) return 0;
  const courant = given / volume[node];
  const sign = copysign<f64>(1, ahead);
  const perInflow = sign / inflow[node];
  const perOutflow = sign / outflow[node];
  const nearBehind = (rises[4 * node + 1] + fromOutside) * perInflow;
  const nearAhead = rises[4 * node + 3] * perOutflow;
  const wanted = (1 / 3.0) * (1 - courant) * ((2 - courant) * nearAhead + (1 + courant) * nearBehind);
  const limit = lesser(ahead * perOutflow, (behind * perInflow * (volume[node] - given)) / given);
  return sign * greater(0, lesser(wanted, limit));
}

function pass(duration: f64, dispersivity: f64): void {
  for (let conduit = 0; conduit < conduitCount; conduit++) {
    const water = duration * flow[conduit];
    const giving = donor[conduit];
    const taking = receiver[conduit];
    const late = lateShare[giving];
    const mixed = (dispersivity * water) / conduitLength[conduit];
    const downstream = 2 * pairOf[conduit] + i32(giving > taking);
    newConcentration[taking] += (1 - late) * water * face[giving];
    transfer[downstream] += mixed + late * water;
    transfer[downstream ^ 1] += mixed;
  }
}

/** `spread` is the diffusion coefficient times the step, m². The drier end sets the area. */
export function diffuse(spread: f64): void {
  for (let conduit = 0; conduit < conduitCount; conduit++) {
    const one = fromNode[conduit];
    const other = toNode[conduit];
    const area = lesser(volume[one] / reach[one], volume[other] / reach[other]);
    const mixed = (spread * area) / conduitLength[conduit];
    transfer[2 * pairOf[conduit]] += mixed;
    transfer[2 * pairOf[conduit] + 1] += mixed;
  }
}
