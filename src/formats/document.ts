import { type Document, isNode, isPair, isScalar, isSeq, LineCounter, parseDocument, visit } from "yaml";
import { FormatError } from "./files.js";

/** Keys and list positions that lead from the top of a document to a value. */
export type Path = readonly (string | number)[];

export interface ParsedDocument {
  readonly value: unknown;
  /** The line of a value, or of the nearest enclosing one that exists. */
  lineOf(path: Path): number | undefined;
}

/** Longer JSON takes the fast parser, which gives no line numbers. */
const LONGEST_LOCATED_JSON = 200_000;
const MOST_ALIASES = 1000;

/**
 * Reads JSON or YAML. Numbers under `idKeys` keep their spelling as text, because stations such as
 * 1.10 and 007 are names.
 */
export function parseModelText(text: string, idKeys: ReadonlySet<string>): ParsedDocument {
  if (text.length > LONGEST_LOCATED_JSON && /^\s*\{/.test(text)) {
    try {
      return { value: JSON.parse(text), lineOf: () => undefined };
    } catch {
      // The YAML parser reads it, or says where it is wrong.
    }
  }
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false, logLevel: "error" });
  const faults = document.errors.slice(0, 3).map(({ pos, code, message }) => {
    const { line, col } = lineCounter.linePos(pos[0]);
    const reason = code === "DUPLICATE_KEY" ? "this key is given twice; keep one" : message;
    return `line ${line}, column ${col}: ${reason}`;
  });
  if (faults.length > 0) throw new FormatError(`it is not valid YAML or JSON at ${faults.join("; ")}.`);
  const lineOf = (path: Path): number | undefined => {
    for (let depth = path.length; depth > 0; depth--) {
      const node = document.getIn(path.slice(0, depth), true);
      if (isNode(node) && node.range) return lineCounter.linePos(node.range[0]).line;
    }
    return undefined;
  };
  try {
    keepIdSpelling(document, idKeys);
    return { value: document.toJS({ maxAliasCount: MOST_ALIASES }), lineOf };
  } catch (error) {
    throw new FormatError(`it is not usable YAML or JSON (${(error as Error).message}).`);
  }
}

function keepIdSpelling(document: Document, idKeys: ReadonlySet<string>): void {
  visit(document, {
    Scalar(role, node, ancestors) {
      if (role === "key" || typeof node.value !== "number" || node.source === String(node.value)) return;
      const owner = ancestors.at(isSeq(ancestors.at(-1)) ? -2 : -1);
      if (isPair(owner) && isScalar(owner.key) && idKeys.has(String(owner.key.value)))
        node.value = node.source;
    },
  });
}
