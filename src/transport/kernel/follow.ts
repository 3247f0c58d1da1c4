import { greater } from "../../flow/implicit/kernel/memory";
import {
  conduitCount,
  demand,
  discharge,
  donor,
  entering,
  exchange,
  exits,
  flow,
  fromNode,
  heldOutflow,
  inflow,
  leaving,
  nodeCount,
  outflow,
  receiver,
  toNode,
  withdrawalShare,
} from "./shared";

/** Adds withdrawals, exchange and the caller's held nodes to what enters and leaves. Returns the number of exits. */
export function followNodes(): i32 {
  let count = 0;
  for (let node = 0; node < nodeCount; node++) {
    const seeping = exchange[node];
    const held = heldOutflow[node];
    const gained = entering[node] + greater(seeping, 0) + greater(-held, 0);
    const lost =
      leaving[node] + withdrawalShare[node] * demand[node] + greater(-seeping, 0) + greater(held, 0);
    entering[node] = gained;
    inflow[node] = gained;
    leaving[node] = lost;
    outflow[node] = lost;
    if (lost > 0) exits[count++] = node;
  }
  return count;
}

export function followConduits(): void {
  for (let conduit = 0; conduit < conduitCount; conduit++) {
    const signed = discharge[conduit];
    const giving = select<i32>(toNode[conduit], fromNode[conduit], signed < 0);
    const taking = fromNode[conduit] + toNode[conduit] - giving;
    const rate = giving === taking ? 0 : abs(signed);
    flow[conduit] = rate;
    donor[conduit] = giving;
    receiver[conduit] = taking;
    outflow[giving] += rate;
    inflow[taking] += rate;
  }
}
