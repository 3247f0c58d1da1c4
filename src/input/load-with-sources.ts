import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { basename } from "node:path";
import { digest, type Source } from "../formats/source-digest.js";
import type { Model } from "../model/model.js";
import type { ModelFile } from "../model/model-file.js";
import { loadModel } from "./load.js";

/**
 * Loads a model, with a digest of each file that it was read from. Unlike a digest of the loaded model,
 * these stay the same from one release to the next.
 */
export function loadWithSources(given: string | ModelFile): { model: Model; sources: Source[] } {
  const sources: Source[] = [];
  const note = (message: unknown): void => {
    const { path, bytes } = message as { path: string; bytes: Uint8Array | string };
    const sha256 = digest(bytes);
    if (!sources.some((source) => source.sha256 === sha256)) sources.push({ file: basename(path), sha256 });
  };
  if (typeof given !== "string") note({ path: "the model", bytes: JSON.stringify(given) });
  subscribe("estavelle:read", note);
  try {
    return { model: loadModel(given), sources };
  } finally {
    unsubscribe("estavelle:read", note);
  }
}
