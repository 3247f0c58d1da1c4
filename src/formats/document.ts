import { type Document, isNode, isPair, isScalar, isSeq, LineCounter, visit } from "yaml";
import { FormatError } from "./files.js";
import { parseYaml } from "./yaml-document.js";

/** Keys and list positions that lead from the top of a document to a value. */
export type Path = readonly (string | number)[];

export interface ParsedDocument {
  readonly value: unknown;
  /** The line of a value, or of the nearest enclosing one that exists. */
  lineOf(path: Path): number | undefined;
}

/** Longer JSON takes the fast parser, which gives no line numbers. */
const LONGEST_LOCATED_JSON = 200_000;

/** Keys whose value is an id, and keys whose value is a list of ids. */
export interface IdKeys {
  readonly single: readonly string[];
  readonly list: readonly string[];
}

/**
 * Reads JSON or YAML. In YAML, where text needs no quotes, numbers under `idKeys` keep their spelling
 * as text, because stations such as 1.10 and 007 are names.
 */
export function parseModelText(text: string, idKeys: IdKeys): ParsedDocument {
  const json = parseJson(text);
  if (json && text.length > LONGEST_LOCATED_JSON) return { value: json.value, lineOf: () => undefined };
  const lineCounter = new LineCounter();
  const document = parseYaml(text, lineCounter);
  const lineOf = (path: Path): number | undefined => {
    for (let depth = path.length; depth > 0; depth--) {
      const node = document.getIn(path.slice(0, depth), true);
      if (isNode(node) && node.range) return lineCounter.linePos(node.range[0]).line;
    }
    return undefined;
  };
  if (json) return { value: json.value, lineOf };
  try {
    keepIdSpelling(document, idKeys);
    return { value: document.toJS({ maxAliasCount: -1 }), lineOf };
  } catch (error) {
    throw new FormatError(`it is not usable YAML or JSON (${(error as Error).message}).`);
  }
}

function parseJson(text: string): { value: unknown } | undefined {
  try {
    return { value: JSON.parse(text) };
  } catch {
    // The YAML parser reads it, or says where it is wrong.
    return undefined;
  }
}

function keepIdSpelling(document: Document, idKeys: IdKeys): void {
  visit(document, {
    Scalar(role, node, ancestors) {
      if (role === "key" || typeof node.value !== "number" || node.source === String(node.value)) return;
      const isListed = isSeq(ancestors.at(-1));
      const owner = ancestors.at(isListed ? -2 : -1);
      const keys = isListed ? idKeys.list : idKeys.single;
      if (isPair(owner) && isScalar(owner.key) && keys.includes(String(owner.key.value)))
        node.value = node.source;
    },
  });
}
