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
/** The YAML parser takes over a hundred times the memory of its text. */
const LARGEST_YAML = { characters: 20_000_000, values: 1_500_000 };

/** Keys whose value is an id, a list of ids, or a keyword. */
export interface TextKeys {
  readonly single: readonly string[];
  readonly list: readonly string[];
  readonly keyword: readonly string[];
}

/**
 * Reads JSON or YAML. In YAML, where text needs no quotes, ids that look like numbers keep their
 * spelling, because stations such as 1.10 and 007 are names. Keywords may then be in any case.
 */
export function parseModelText(written: string, textKeys: TextKeys): ParsedDocument {
  // Editors allow comment lines in JSON.
  const text = /^\s*(\{|\/\/)/.test(written) ? written.replace(/^[ \t]*\/\/.*/gm, "") : written;
  const json = parseJson(text);
  if (json && text.length > LONGEST_LOCATED_JSON) return { value: json.value, lineOf: () => undefined };
  if (isTooLargeForYaml(text)) {
    const limit = `the limit for YAML is ${LARGEST_YAML.characters / 1e6} MB or ${LARGEST_YAML.values} keys and values`;
    throw new FormatError(
      `it is not valid JSON, and ${limit}. Move its rows to table files, or save it as JSON.`,
    );
  }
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
    settleText(document, textKeys);
    return { value: document.toJS({ maxAliasCount: -1 }), lineOf };
  } catch (error) {
    throw new FormatError(`it is not usable YAML or JSON (${(error as Error).message}).`);
  }
}

function isTooLargeForYaml(text: string): boolean {
  if (text.length > LARGEST_YAML.characters) return true;
  const separator = /[,\n]|: /g;
  let count = 0;
  while (count <= LARGEST_YAML.values && separator.test(text)) count++;
  return count > LARGEST_YAML.values;
}

function parseJson(text: string): { value: unknown } | undefined {
  try {
    return { value: JSON.parse(text) };
  } catch {
    // The YAML parser reads it, or says where it is wrong.
    return undefined;
  }
}

function settleText(document: Document, textKeys: TextKeys): void {
  visit(document, {
    Scalar(role, node, ancestors) {
      const isListed = isSeq(ancestors.at(-1));
      const owner = ancestors.at(isListed ? -2 : -1);
      if (role === "key" || !isPair(owner) || !isScalar(owner.key)) return;
      const key = String(owner.key.value);
      if (typeof node.value === "string" && textKeys.keyword.includes(key)) {
        node.value = node.value.toLowerCase();
      } else if (
        typeof node.value === "number" &&
        (isListed ? textKeys.list : textKeys.single).includes(key)
      ) {
        node.value = node.source;
      }
    },
  });
}
