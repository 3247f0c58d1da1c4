import { EstavelleError } from "../base/errors.js";
import { FormatError } from "../formats/files.js";

/** Runs `read`, and turns a FormatError into `invalid_results` that names the `place`. */
export function namingPlace<Result>(place: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new EstavelleError("invalid_results", `${place}: ${error.message}`);
  }
}
