import { FormatError } from "../formats/files.js";
import { decodeState } from "../formats/state-file.js";
import { networkFingerprint } from "../network/fingerprint.js";
import type { Network } from "../network/network.js";
import { type Context, onlyKey, readNamedFile } from "./context.js";
import type { InitialFlow } from "./model.js";
import type { InitialSpec } from "./model-file.js";

/** Without a network, only the model's own keys can be checked. */
export function resolveInitial(
  spec: InitialSpec,
  network: Network | undefined,
  context: Context,
): InitialFlow | undefined {
  if (!context.soundness.isReadable("initial")) return undefined;
  onlyKey(context, ["initial"], spec, ["depth", "head", "state"]);
  if (!network || !context.soundness.isSound("initial")) return undefined;
  const { z } = network;
  const fromDepths = (depth: Float64Array, discharge: Float64Array): InitialFlow => ({
    depth,
    head: z.map((floor, node) => floor + depth[node]),
    discharge,
  });
  if (spec.state !== undefined) {
    return readNamedFile(context, ["initial", "state"], spec.state, (bytes) => {
      const saved = decodeState(bytes);
      const depth = saved.arrays.get("depth");
      const discharge = saved.arrays.get("discharge");
      if (saved.network === networkFingerprint(network) && depth && discharge)
        return fromDepths(depth, discharge);
      throw new FormatError(
        "it was saved from a network with other ids or connections. Use the same tables.",
      );
    });
  }
  const discharge = new Float64Array(network.from.length);
  const level = spec.head;
  if (level === undefined)
    return fromDepths(
      z.map(() => spec.depth ?? 0),
      discharge,
    );
  return {
    depth: z.map((floor) => Math.max(0, level - floor)),
    head: z.map((floor) => Math.max(level, floor)),
    discharge,
  };
}
