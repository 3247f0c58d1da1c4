export type ErrorCode =
  | "invalid_model"
  | "invalid_results"
  | "invalid_state"
  | "invalid_value"
  | "no_convergence"
  | "no_steady_state"
  | "not_applicable"
  | "not_initialized"
  | "output_failed"
  | "results_exist"
  | "unknown_grid"
  | "unknown_variable"
  // Only from a server or its client.
  | "busy"
  | "internal_error"
  | "interrupted"
  | "invalid_request"
  | "too_large"
  | "too_many_models"
  | "unknown_method"
  | "unreachable";

/** Every refusal and failure. `code` is stable; the message names the place and the remedy. */
export class EstavelleError extends Error {
  override readonly name = "EstavelleError";
  readonly code: ErrorCode;
  /** For `invalid_model`, one line for each problem found. */
  readonly problems: readonly string[];

  constructor(code: ErrorCode, message: string, problems: readonly string[] = []) {
    super(message);
    this.code = code;
    this.problems = problems;
  }
}
