// The arrays that the kernel shares with its caller, which sets their addresses. Each is described
// where the caller makes it.
import { Doubles, List } from "../../flow/implicit/kernel/memory";

export const firstFreeByte = __heap_base;
/** A volume (m³) too small to count, by which a dry node keeps its last concentration. */
export const TRACE: f64 = 1e-30;

export let nodeCount = 0;
export let conduitCount = 0;

// The network and its cells.
export let fromNode = changetype<List<i32>>(0);
export let toNode = changetype<List<i32>>(0);
export let conduitLength = changetype<Doubles>(0);
export let reach = changetype<Doubles>(0);
export let perLength = changetype<Doubles>(0);
export let storageArea = changetype<Doubles>(0);

// The flow's step, and the carrier that is made from it.
export let discharge = changetype<Doubles>(0);
export let demand = changetype<Doubles>(0);
export let withdrawalShare = changetype<Doubles>(0);
export let exchange = changetype<Doubles>(0);
export let heldOutflow = changetype<Doubles>(0);
export let entering = changetype<Doubles>(0);
export let leaving = changetype<Doubles>(0);
export let inflow = changetype<Doubles>(0);
export let outflow = changetype<Doubles>(0);
export let flow = changetype<Doubles>(0);
export let donor = changetype<List<i32>>(0);
export let receiver = changetype<List<i32>>(0);
export let exits = changetype<List<i32>>(0);

// One step of one solute.
export let volume = changetype<Doubles>(0);
export let concentration = changetype<Doubles>(0);
export let massLoad = changetype<Doubles>(0);
export let newVolume = changetype<Doubles>(0);
export let newConcentration = changetype<Doubles>(0);
export let lateShare = changetype<Doubles>(0);
export let rises = changetype<Doubles>(0);
export let face = changetype<Doubles>(0);

// Its linear system.
export let retention = changetype<Doubles>(0);
export let transfer = changetype<Doubles>(0);
export let rightSide = changetype<Doubles>(0);
export let fed = changetype<Doubles>(0);
export let pairOf = changetype<List<i32>>(0);
export let firstPair = changetype<List<i32>>(0);
export let laterNode = changetype<List<i32>>(0);
