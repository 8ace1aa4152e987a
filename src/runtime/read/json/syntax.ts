import { within } from "../../failure.js";
import type { Settings } from "../../../shared/options.js";
import { type Keys, noKeys } from "../document/keys.js";
import { pastLimit } from "../document/limits.js";
import { Branch, type Node, Reference } from "../document/tree.js";
import type { Metadata } from "./metadata.js";
import { QUOTE, Scanner } from "./scanner.js";

const [OPEN_LIST, OPEN_OBJECT, COMMA, COLON] = [91, 123, 44, 58];

/** An object or list that has yet to close. */
interface Level {
  readonly outer: Level | undefined;
  /** Undefined for a list. */
  keys: Keys | undefined;
  readonly values: Node[];
  /** Counted as the writer counts it: `{"$id":…,"$values":[…]}` is one level. */
  readonly depth: number;
  readonly isInObject: boolean;
  /** Its `$id` key was written with an escape such as `\u0024`, which marks it as data. */
  hasEscapedId: boolean;
}

/**
 * Reads JSON without recursion. `JSON.parse` will not do: it rounds long integers, reorders keys that are numbers,
 * drops repeated keys, words its errors differently in each engine, and cannot be stopped at a limit.
 */
export function readTree(text: string, metadata: Metadata, settings: Settings): Node {
  const scanner = new Scanner(text);
  const empty = noKeys();
  // Allow one more level, since an object may turn out to be a `{"$ref":…}`. `bind` checks the exact limit.
  const maxDepth = settings.maxDepth + (metadata.usesReferences ? 1 : 0);
  let level: Level | undefined;
  let isAtMember = true;
  let items = 0;
  try {
    for (;;) {
      if (level?.keys) {
        isAtMember = false;
        if (scanner.peek() !== QUOTE) throw scanner.unexpected("a key in double quotes");
        const { at } = scanner;
        level.keys = scanner.key(level.keys);
        if (!level.isInObject && level.keys.key === "$id" && scanner.at - at > 5) level.hasEscapedId = true;
        if (scanner.peek() !== COLON) throw scanner.unexpected("`:`");
        scanner.at++;
      }
      isAtMember = true;
      const code = scanner.peek();
      let node: Node | undefined;
      if (code !== OPEN_LIST && code !== OPEN_OBJECT) node = scanner.leaf(code);
      else {
        const isWrapped = code === OPEN_LIST && metadata.usesReferences && level?.keys?.key === "$values";
        const depth = (level?.depth ?? 0) + (isWrapped ? 0 : 1);
        if (depth > maxDepth) throw pastLimit(settings, "maxDepth");
        const isInObject = level !== undefined && (level.isInObject || level.keys !== undefined);
        const keys = code === OPEN_LIST ? undefined : empty;
        level = { outer: level, keys, values: [], depth, isInObject, hasEscapedId: false };
        scanner.at++;
        // In ASCII, `]` is `[` + 2 and `}` is `{` + 2.
        if (scanner.peek() !== code + 2) continue;
      }

      // After a value, or in an empty pair of brackets: close all that ends here.
      for (isAtMember = false; level;) {
        const { keys, values, outer } = level;
        const next = scanner.peek();
        if (node !== undefined) values.push(node);
        if (next !== COMMA && next !== (keys ? OPEN_OBJECT : OPEN_LIST) + 2) {
          throw scanner.unexpected(keys ? "`,` or `}`" : "`,` or `]`");
        }
        scanner.at++;
        if (next === COMMA) break;
        node = keys
          ? metadata.object(keys, values, !level.isInObject && !level.hasEscapedId)
          : new Branch(keys, values);
        const isItem = keys
          ? !(node instanceof Reference) && (node as Branch).keys !== undefined
          : outer && !outer.keys;
        if (isItem && ++items > settings.maxItems) throw pastLimit(settings, "maxItems");
        level = outer;
      }
      if (level) continue;
      if (scanner.peek() >= 0) throw scanner.unexpected("the end of the input");
      return node as Node;
    }
  } catch (error) {
    const failure = within(error);
    for (level = isAtMember ? level : level?.outer; level; level = level.outer) {
      if (!(metadata.usesReferences && level.keys?.key === "$values")) {
        failure.segments.push(level.keys?.key ?? level.values.length);
      }
    }
    throw failure;
  }
}
