import type { Signature, Type } from "../descriptors.js";
import { anyOf, literal, matching, objectOf, patternText, type Property, type Schema } from "./forms.js";

/** An object with index signatures. With `keeps`, it can also have keys that none of them covers. */
export function dictionaryOf(
  properties: readonly Property[],
  signatures: readonly Signature[],
  entry: (type: Type) => Schema,
  keeps: boolean,
): Schema {
  const general = signatures.find(({ keys }) => !keys);
  const patterned = signatures.flatMap(({ keys, type }) => (keys ? { keys, type } : []));
  const [only, other] = patterned;
  if (only && !other && !general && !keeps) {
    const names = [matching(only.keys), ...properties.map(({ key }) => literal(key))];
    return { ...objectOf(properties, entry(only.type)), propertyNames: anyOf(names) };
  }
  const schema = objectOf(properties, general ? entry(general.type) : keeps ? undefined : false);
  if (!only) return schema;
  const entries = patterned.map(({ keys, type }) => [withoutFields(keys, properties), entry(type)] as const);
  return { ...schema, patternProperties: Object.fromEntries(entries) };
}

/**
 * Excludes the declared fields from a key pattern. JSON Schema would apply it to them too, and a tag can give them
 * another form.
 */
function withoutFields(keys: RegExp, properties: readonly Property[]): string {
  const matched = properties.filter(({ key }) => keys.test(key));
  const names = matched.map(({ key }) => key.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  return (names.length > 0 ? `^(?!(?:${names.join("|")})$)` : "") + patternText(keys);
}
