import type { Member } from "../contract/contract.js";
import type { Attribute } from "../kept-elements.js";
import { isBuiltIn, type Name, SERIALIZATION, XML, XSI } from "../names.js";
import { pieceOf } from "./piece.js";
import type { Scope, Tag } from "./tag-types.js";
import { escapeAttribute } from "./text.js";

const LETTERS = "abcdefghjklmnopqrstuvwy";

/** How many tags to cache for one member. It is enough for several subtypes, and stops data from growing the cache. */
const REMEMBERED = 16;

export function findTag({ tags }: Member, outer: Scope, type: Name | undefined, usesIds: boolean): Tag | undefined {
  for (const tag of tags) if (tag.outer === outer && tag.type === type && tag.usesIds === usesIds) return tag;
  return undefined;
}

/**
 * Spells an element with the prefixes and declarations that DataContractSerializer would choose. `content` is the
 * namespace of the elements inside, and `type` goes into `i:type`.
 */
export function makeTag(
  member: Member,
  outer: Scope,
  type: Name | undefined,
  usesIds: boolean,
  content: string | undefined,
): Tag {
  const isCrowded = outer.prefixes.size > LETTERS.length - 3;
  const prefixes = new Map(isCrowded ? [] : outer.prefixes);
  let { byDefault } = outer;
  let declarations = "";
  const setDefault = (namespace: string): void => {
    if (byDefault !== namespace) declarations += ` xmlns="${escapeAttribute((byDefault = namespace))}"`;
  };
  const declare = (namespace: string): string => {
    let prefix = prefixes.get(namespace);
    if (prefix) return prefix;
    const taken = [...prefixes.values()];
    const letter = (): string => LETTERS.split("").find((one) => !taken.includes(one)) as string;
    prefix = namespace === XSI ? "i" : namespace === SERIALIZATION ? "z" : letter();
    prefixes.set(namespace, prefix);
    declarations += ` xmlns:${prefix}="${escapeAttribute(namespace)}"`;
    return prefix;
  };
  const qualify = ({ name, namespace }: Name): string =>
    namespace === byDefault ? name : `${declare(namespace)}:${name}`;

  // An `i:type` in no namespace needs an empty default namespace, so the element itself has to take a prefix.
  if (type?.namespace === "") setDefault("");
  else if (!prefixes.has(member.namespace) && !(type && isBuiltIn(member))) setDefault(member.namespace);
  const name = qualify(member);
  declare(XSI);
  if (content && content !== byDefault) declare(content);
  const typeAttribute = type ? ` i:type="${qualify(type)}"` : "";
  if (usesIds) declare(SERIALIZATION);

  const head = pieceOf(`<${name}`);
  const open = pieceOf(head.text + typeAttribute + declarations);
  const inner = declarations ? { byDefault, prefixes } : outer;
  const [start, end] = [pieceOf(`${open.text}>`), pieceOf(`</${name}>`)];
  const tag = { outer, type, usesIds, head, typeAttribute, declarations, open, start, end, inner };
  if (member.tags.push(tag) > REMEMBERED) member.tags.shift();
  return tag;
}

/** An attribute of a kept element. If it has a namespace, it declares its own prefix. */
export function attributeText({ name, namespace, value }: Attribute, index: number): string {
  const rest = `${name}="${escapeAttribute(value)}"`;
  if (namespace === "") return ` ${rest}`;
  return namespace === XML ? ` xml:${rest}` : ` xmlns:p${index}="${escapeAttribute(namespace)}" p${index}:${rest}`;
}
