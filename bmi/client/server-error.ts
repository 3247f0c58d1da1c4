import { type ErrorCode, EstavelleError } from "../../src/base/errors.js";
import type { Failure } from "../protocol/messages.js";

/** An error that a server sent. */
export class ServerError extends EstavelleError {
  /** In a batch, the call that failed, counted from 0. Those before it stand. */
  readonly index: number | undefined;

  constructor({ code, message, problems, index }: Failure) {
    super(code as ErrorCode, message, problems);
    this.index = index;
  }
}
