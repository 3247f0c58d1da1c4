import { EstavelleError } from "../base/errors.js";

export interface ConversionOptions {
  /** Converts even what would give another answer, with a note on each difference. */
  readonly acceptLosses?: boolean;
}

/** The notes of a conversion, with its losses first. Throws `invalid_model` for losses that are not accepted. */
export function notesOrRefusal(
  losses: readonly string[],
  notes: readonly string[],
  { acceptLosses }: ConversionOptions,
): string[] {
  if (acceptLosses || losses.length === 0)
    return [...losses.map((loss) => `Changes the answer. ${loss}`), ...notes];
  const heading = "Nothing is written, because the conversion would change the answer:";
  const remedy = "Remove or replace these first, or add --accept-losses to convert all the same.";
  throw new EstavelleError("invalid_model", `${[heading, ...losses].join("\n  ")}\n${remedy}`, losses);
}
