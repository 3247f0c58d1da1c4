import {
  Composer,
  type CST,
  type Document,
  isAlias,
  isMap,
  isPair,
  isScalar,
  isSeq,
  Lexer,
  type LineCounter,
  type Node,
  Parser,
  visit,
} from "yaml";
import { FormatError } from "./files.js";

export const DEEPEST_NESTING = 100;
const MOST_ALIASES = 1000;
/** Values that aliases may stand for, in all. */
const MOST_REPEATED = 2_000_000;

/** Parses one YAML document, or refuses it, before it can take much time or memory. */
export function parseYaml(text: string, lineCounter: LineCounter): Document.Parsed {
  // The library's own search for repeated keys takes quadratic time.
  const composer = new Composer({ merge: true, logLevel: "error", uniqueKeys: false });
  const [document, second] = composer.compose(boundedTokens(text, lineCounter), true, text.length);
  const faults = document.errors.map(({ pos, code, message }): Fault => {
    return [pos[0], code === "TAB_AS_INDENT" ? "it is indented with a tab; use spaces" : message];
  });
  if (second && !isEmpty(second)) faults.push([second.range[0], "a second document starts here; keep one"]);
  if (faults.length === 0) faults.push(...repeatedKeys(document));
  if (faults.length > 0) {
    const described = faults.slice(0, 3).map(([offset, reason]) => {
      const { line, col } = lineCounter.linePos(offset);
      return `line ${line}, column ${col}: ${reason}`;
    });
    throw new FormatError(`it is not valid YAML or JSON at ${described.join("; ")}.`);
  }
  checkExpansion(document);
  return document;
}

type Fault = [offset: number, reason: string];

function isEmpty({ contents }: Document): boolean {
  return contents === null || (isScalar(contents) && contents.value === null);
}

function* boundedTokens(text: string, lineCounter: LineCounter): Generator<CST.Token> {
  const parser = new Parser(lineCounter.addNewLine);
  lineCounter.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > DEEPEST_NESTING + 2) {
      const { line } = lineCounter.linePos(parser.offset);
      throw new FormatError(
        `at line ${line} it is nested deeper than the limit of ${DEEPEST_NESTING} levels.`,
      );
    }
  }
  yield* parser.end();
}

function repeatedKeys(document: Document): Fault[] {
  const faults: Fault[] = [];
  visit(document, {
    Map(_, map) {
      const keys = new Set<unknown>();
      for (const { key } of map.items) {
        if (!isScalar(key) || keys.size < keys.add(key.value).size) continue;
        faults.push([key.range?.[0] ?? 0, "this key is given twice; keep one"]);
      }
      return faults.length < 3 ? undefined : visit.BREAK;
    },
  });
  return faults;
}

/** Aliases of aliases let a few lines stand for billions of values. */
function checkExpansion(document: Document): void {
  const sizes = new Map<string, number>();
  let [aliases, repeated] = [0, 0];
  const sizeOf = (node: unknown): number => {
    if (isPair(node)) return sizeOf(node.key) + sizeOf(node.value);
    if (isAlias(node)) {
      const size = sizes.get(node.source) ?? 1;
      repeated += size;
      if (++aliases <= MOST_ALIASES && repeated <= MOST_REPEATED) return size;
      const limit = `${MOST_ALIASES} aliases, standing for ${MOST_REPEATED} values in all`;
      throw new FormatError(
        `its YAML aliases exceed the limit of ${limit}. Use defaults or table files instead.`,
      );
    }
    const anchor = (node as Node | null)?.anchor;
    // An alias inside its own anchor has no end.
    if (anchor) sizes.set(anchor, Infinity);
    const items: unknown[] = isMap(node) || isSeq(node) ? node.items : [];
    const size = items.reduce((sum: number, item) => sum + sizeOf(item), 1);
    if (anchor) sizes.set(anchor, size);
    return size;
  };
  sizeOf(document.contents);
}
