import type { Message } from "../model/problem.js";
import type { OpaqueModel } from "../model/types.js";
import { message } from "./message.js";

export const TOO_MANY_TYPES = 95121;

const suggest = (nearest: string | undefined): string => (nearest ? ` Did you mean \`${nearest}\`?` : "");

const WHY_UNWRITABLE: Record<OpaqueModel["reason"], string> = {
  function: "a function is not data",
  symbol: "a symbol has no written form",
  promise: "a promise has to be awaited first",
  "hidden-state": "its contents cannot be listed",
  "live-object": "it is a live object, not data",
};

/** Every compile error about tags, config and types. The transformer and `valid-serializer` both show these. */
export const compileErrors = {
  unknownTag: (tag: string, nearest: string): Message =>
    message(95101, `Unknown tag \`@${tag}\`.${suggest(`@${nearest}`)}`),
  misplacedTag: (tag: "serializable" | "serialize"): Message =>
    message(
      95102,
      tag === "serializable"
        ? "`@serializable` belongs on a class, an interface or a type alias. On a field, use `@serialize`."
        : "`@serialize` belongs on an instance field, a getter or a parameter property. On a type, use `@serializable`.",
    ),
  unknownOption: (tag: string, option: string, nearest: string | undefined, known: readonly string[]): Message =>
    message(95103, `Unknown \`@${tag}\` option \`${option}\`.${suggest(nearest)} The options are ${known.join(", ")}.`),
  badOptionValue: (option: string, expected: string, nearest?: string): Message =>
    message(95104, `\`${option}\` takes ${expected}.${suggest(nearest && `${option}=${nearest}`)}`),
  repeatedOption: (option: string): Message => message(95105, `\`${option}\` is given twice. Keep one.`),
  contradictoryOptions: (first: string, second: string): Message =>
    message(95106, `\`${first}\` contradicts \`${second}\`. Keep one.`),
  emptyTag: (known: readonly string[]): Message =>
    message(95107, `\`@serialize\` needs an option: ${known.join(", ")}.`),
  tagOnPrimitive: (name: string): Message =>
    message(
      95108,
      `${name} is only another name for a primitive, so the compiler cannot tell its values apart. Brand the type, or tag the fields that hold it.`,
    ),
  tagOutsideJsDoc: (tag: string): Message =>
    message(95109, `\`@${tag}\` counts only in a JSDoc comment. Write /** @${tag} */.`),

  unwritableField: (field: string, type: OpaqueModel): Message =>
    message(
      95110,
      `${field} cannot be written: it holds ${type.name}, and ${WHY_UNWRITABLE[type.reason]}. Tag it \`@serialize ignore\`, or give it a codec with \`@serialize with=…\`.`,
    ),
  unwritableValue: (path: string, type: OpaqueModel): Message =>
    message(
      95111,
      `${path} cannot be written: ${WHY_UNWRITABLE[type.reason]} (${type.name}). Pass data, or a view without it.`,
    ),
  unresolvedTypeParameter: (call: string, parameter: string): Message =>
    message(
      95112,
      `${call}() needs a concrete type, but ${parameter} is a type parameter here. Call it where the type is known, or use ${call}<unknown> for a run-time walk.`,
    ),
  duplicateWireKey: (type: string, key: string, first: string, second: string): Message =>
    message(
      95113,
      `${type}.${first} and ${type}.${second} are both written as ${JSON.stringify(key)}. Rename one with \`@serialize name=…\`.`,
    ),
  refWithoutKey: (field: string, target: string): Message =>
    message(95114, `${field} is tagged \`ref\`, but ${target} has no key. Tag one of its fields \`@serialize key\`.`),
  bareCompositeKey: (field: string, target: string): Message =>
    message(95115, `${field} is tagged \`ref=bare\`, but the key of ${target} has several fields. Use \`ref\`.`),
  unknownCodec: (name: string): Message =>
    message(95116, `The codec \`${name}\` is not a top-level value of this module. Declare or import it.`),
  notACodec: (name: string): Message =>
    message(95117, `\`${name}\` is not a codec: it needs \`encode\` and \`decode\` methods.`),
  unknownSubtype: (name: string, base: string): Message =>
    message(95118, `\`${name}\` is not a class or interface that extends ${base}. Declare it, or import its type.`),
  duplicateSubtypeName: (base: string, name: string): Message =>
    message(
      95119,
      `Two subtypes of ${base} are written as "$type": ${JSON.stringify(name)}. Rename one with \`@serializable name=…\`.`,
    ),
  oneShotIterable: (path: string): Message =>
    message(
      95120,
      `${path} is an iterable, and reading it could use it up. Collect it in an array, or pass it to stringifyStream().`,
    ),
  tooManyTypes: (name: string, limit: number): Message =>
    message(
      TOO_MANY_TYPES,
      `${name} leads to more than ${String(limit)} types. Pass a view, or ignore the field that expands.`,
    ),
  needsInclude: (field: string): Message =>
    message(95122, `${field} has options, but is not written. Add \`include\` to its \`@serialize\` tag.`),
  notCalled: (call: string): Message =>
    message(
      95123,
      `${call} is compiled where it is called, so it cannot be passed around or given spread arguments. Wrap it: (value) => ${call}(value).`,
    ),
  unreadableToJSON: (path: string, type: string): Message =>
    message(
      95125,
      `${path} cannot be read: ${type} is written by its own toJSON, which nothing undoes. Give it a codec with \`with=…\` in a tag or in tsconfig "types", or tag the field \`@serialize output-only\`.`,
    ),
  unreadableEntity: (path: string, type: string, orm: string): Message =>
    message(
      95126,
      `${path} cannot be read: only ${orm} can make a working ${type}. Read a plain type with the same fields, and hand the result to the ORM.`,
    ),
  pickedButHidden: (path: string): Message =>
    message(
      95129,
      `${path} is picked, but its ORM hides it, so it would never be read. Tag the column \`@serialize input-only\`.`,
    ),
  unreadableClass: (path: string, type: string): Message =>
    message(
      95127,
      `${path} cannot be read: cyclesafe does not know how to make an instance of ${type}. Give it a codec with \`with=…\` in a tag or in tsconfig "types".`,
    ),

  unknownConfigKey: (key: string, nearest: string | undefined): Message =>
    message(95130, `Unknown key \`${key}\` in the cyclesafe entry of tsconfig "plugins".${suggest(nearest)}`),
  badConfigValue: (key: string, expected: string): Message =>
    message(95131, `\`${key}\` in the cyclesafe entry of tsconfig "plugins" takes ${expected}.`),
  unmatchedConfigType: (name: string): Message =>
    message(
      95132,
      `"types" in tsconfig names ${name}, but the project has no such type there. Check its name and origin.`,
    ),
  unknownConfigField: (type: string, field: string, nearest: string | undefined): Message =>
    message(95133, `"types" in tsconfig names the field \`${field}\`, which ${type} does not have.${suggest(nearest)}`),
};

/** Only `valid-serializer` shows these: the program builds, but reading would fail. */
export const unreadableMessages = {
  unbuiltClass: (path: string, type: string, home: string): string =>
    `${path} cannot be read: ${type} is a class of ${home}, which was not built with cyclesafe. Give it a codec with \`with=…\` in a tag or in tsconfig "types", or tag the field \`@serialize output-only\`.`,
};
