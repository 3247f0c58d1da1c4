import { basename } from "node:path";
import { EstavelleError } from "../../src/base/errors.js";
import { loadModel } from "../../src/input/load.js";
import { isNetworkFile } from "../../src/input/sources/file.js";
import type { ModelFile } from "../../src/model/model-file.js";
import type { Network } from "../../src/network/network.js";
import { describeNetwork } from "./describe-network.js";
import type { Exhibit } from "./exhibit.js";

/** A survey is read as a model would read it, so that its ids are those that a run will have. */
function modelAround(file: string): ModelFile {
  return { format: 1, network: { file, defaults: { diameter: 1, manning: 0.03 } }, time: { end: 1 } };
}

/**
 * The network of a model or survey file. People look at it to find the ids for their boundaries, so it is shown
 * even while the rest of the model has problems; `warn` is told of those.
 */
export function modelExhibit(path: string, warn: (message: string) => void): Exhibit {
  let sound: Network | undefined;
  const onNetwork = (network: Network): void => {
    sound = network;
  };
  try {
    const { network, boundaries, notes } = loadModel(isNetworkFile(path) ? modelAround(path) : path, {
      onNetwork,
    });
    return { dataset: { ...describeNetwork(basename(path), network, boundaries), notes }, readers: [] };
  } catch (error) {
    if (!(sound && error instanceof EstavelleError)) throw error;
    warn(`${error.message}\nShowing the network alone.`);
    const warning = "The model has problems, so its network is shown alone. They are listed under About.";
    const bare = describeNetwork(basename(path), sound, []);
    return { dataset: { ...bare, notes: error.problems, warning }, readers: [] };
  }
}
