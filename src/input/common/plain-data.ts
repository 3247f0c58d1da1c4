import { FormatError } from "../../formats/files.js";
import { DEEPEST_NESTING } from "../../formats/yaml-document.js";

/**
 * The model with its typed arrays as plain lists and its dates as text, as the schema expects. What holds
 * neither is not copied, and what is met twice is walked once.
 */
export function asPlainData(model: unknown): unknown {
  const seen = new Map<object, unknown>();
  const convert = (value: unknown, depth: number): unknown => {
    if (!isObject(value)) return value;
    if (depth > DEEPEST_NESTING) {
      throw new FormatError(
        `it holds itself, or is nested deeper than the limit of ${DEEPEST_NESTING} levels.`,
      );
    }
    if (value instanceof Date) return Number.isNaN(value.getTime()) ? String(value) : value.toISOString();
    if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
    if (!Object.values(value).some(isObject)) return value;
    if (seen.has(value)) return seen.get(value);
    const copy = Array.isArray(value)
      ? Array.from(value, (item) => convert(item, depth + 1))
      : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, convert(item, depth + 1)]));
    seen.set(value, copy);
    return copy;
  };
  return convert(model, 0);
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}
