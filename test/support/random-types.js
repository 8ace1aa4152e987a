import fc from "fast-check";

const AWKWARD_KEYS = ["a b", "ü", 'q"uote', "$id", "$ref", "$$values", "$type", "constructor", "</script>"];

export const text = fc.oneof(
  fc.string(),
  fc.string({ unit: "binary", maxLength: 8 }),
  fc.string({ minLength: 60, maxLength: 200 }),
  fc.constantFrom("", "1", '"', "\\", "\n", "\x7f", "\ud800", "a\udfff", "\u2028", "</script>", "é", "😀", ","),
);
export const number = fc.oneof(
  fc.integer(),
  fc.nat(1000),
  fc.double(),
  fc.integer().map((cents) => cents / 100),
  fc.constantFrom(-0, NaN, Infinity, 2 ** 31, 2 ** 53, 1e21, 1e-7),
);
export const date = fc.oneof(
  fc.date(),
  fc.date({ min: new Date("0000-01-01T00:00:00Z"), max: new Date("9999-12-31T23:59:59.999Z") }),
);

const SCALARS = {
  string: text,
  number,
  boolean: fc.boolean(),
  Date: date,
  "string | null": fc.option(text),
  "string | number": fc.oneof(text, number),
  '"on" | "off"': fc.constantFrom("on", "off"),
};

/** Not JSON's own, so `JSON.stringify` is no reference for these. */
const EXTRAS = { bigint: fc.bigInt(), Uint8Array: fc.uint8Array() };

function typeTree(count, jsonOnly) {
  const scalars = Object.keys(jsonOnly ? SCALARS : { ...SCALARS, ...EXTRAS });
  const holders = ["array", "array", "nullable", "tuple", "record", ...(jsonOnly ? [] : ["set", "map", "pairs"])];
  return fc.letrec((tie) => ({
    type: fc.oneof(
      { maxDepth: 2 },
      { weight: 5, arbitrary: fc.constantFrom(...scalars).map((name) => ({ kind: "scalar", name })) },
      { weight: 5, arbitrary: fc.nat(count - 1).map((index) => ({ kind: "object", index })) },
      { weight: 5, arbitrary: fc.record({ kind: fc.constantFrom(...holders), of: tie("type") }) },
      { weight: 1, arbitrary: fc.record({ kind: fc.constant("either"), index: fc.nat(count - 1) }) },
      { weight: 1, arbitrary: fc.constant({ kind: "any" }) },
    ),
  })).type;
}

/** A few interfaces that refer to each other at random. */
export function schemas({ jsonOnly = false } = {}) {
  return fc.integer({ min: 1, max: 3 }).chain((count) => {
    const field = fc.record({
      name: fc.oneof({ weight: 12, arbitrary: fc.constantFrom(..."pqrstuv") }, fc.constantFrom(...AWKWARD_KEYS)),
      type: typeTree(count, jsonOnly),
      tag: jsonOnly ? fc.constant("") : fc.constantFrom("", "", "", "", "", "ignore", "rename", "ref", "ref=bare"),
    });
    const object = fc.record({
      hasId: fc.constantFrom(true, true, false),
      fields: fc.uniqueArray(field, { selector: ({ name }) => name, minLength: 1, maxLength: 5 }),
    });
    return fc.array(object, { minLength: count, maxLength: count });
  });
}

export function declare(schema, prefix) {
  const print = ({ kind, name, index, of }) =>
    ({
      scalar: () => name,
      object: () => prefix + index,
      either: () => `${prefix}${index} | ${prefix}${(index + 1) % schema.length}`,
      any: () => "any",
      array: () => `Array<${print(of)}>`,
      nullable: () => `${print(of)} | null`,
      tuple: () => `[number, ${print(of)}]`,
      record: () => `Record<string, ${print(of)}>`,
      set: () => `Set<${print(of)}>`,
      map: () => `Map<string, ${print(of)}>`,
      pairs: () => `Map<Date, ${print(of)}>`,
    })[kind]();
  const canRefer = (type) =>
    type.of && type.kind !== "pairs" ? canRefer(type.of) : type.kind === "object" && schema[type.index].hasId;
  const tagOf = ({ tag, type }, position) => {
    if (tag === "" || (tag.startsWith("ref") && !canRefer(type))) return "";
    return `/** @serialize ${tag === "rename" ? `name=wire${position}` : tag} */\n`;
  };
  return schema
    .map(({ hasId, fields }, index) => {
      const members = fields.map(
        (field, at) => `${tagOf(field, at)}${JSON.stringify(field.name)}?: ${print(field.type)};`,
      );
      return `interface ${prefix}${index} {\n${hasId ? "id: number;\n" : ""}${members.join("\n")}\n}`;
    })
    .join("\n");
}

/**
 * A value of the schema's first type, drawn with fast-check's `gen`. With `loops`, objects are shared at random; with
 * `lies`, some values are not what is declared.
 */
export function drawGraph(gen, schema, { loops = false, lies = false } = {}) {
  const below = (count) => gen(fc.nat, 1_000_003) % count;
  const one = (arbitrary) => gen(() => arbitrary);
  const made = schema.map(() => []);
  const lists = [[1], [2]];
  if (loops) lists[0].push(lists, lists[1]);
  let budget = 14;

  const several = (type) => Array.from({ length: budget > 0 || loops ? below(4) : 0 }, () => valueOf(type));
  const objectOf = (index) => {
    const known = made[index];
    if (loops && known.length > 0 && (budget <= 0 || below(2) === 0)) return known[below(known.length)];
    const object = schema[index].hasId ? { id: known.length + 1 } : {};
    known.push(object);
    if (budget-- <= 0) return object;
    for (const { name, type } of schema[index].fields) if (below(6) > 0) object[name] = valueOf(type);
    return object;
  };
  const anything = () =>
    [
      () => one(text),
      () => one(number),
      () => one(date),
      () => null,
      () => undefined,
      () => objectOf(below(schema.length)),
      () => [objectOf(0), undefined],
      () => ({ é: objectOf(0), list: lists[below(2)] }),
      () => ({ [AWKWARD_KEYS[below(AWKWARD_KEYS.length)]]: one(text) }),
    ][below(9)]();
  const valueOf = ({ kind, name, index, of }) => {
    if (kind === "any" || (lies && below(12) === 0)) return anything();
    return {
      scalar: () => one(SCALARS[name] ?? EXTRAS[name]),
      object: () => objectOf(index),
      either: () => objectOf((index + below(2)) % schema.length),
      array: () => several(of),
      nullable: () => (below(3) === 0 ? null : valueOf(of)),
      tuple: () => [below(10), valueOf(of)],
      record: () => Object.fromEntries(several(of).map((item, at) => [["k", "é\n", "$ref"][at], item])),
      set: () => new Set(several(of)),
      map: () => new Map(several(of).map((item, at) => [`k${at}`, item])),
      pairs: () => new Map(several(of).map((item, at) => [new Date(at), item])),
    }[kind]();
  };
  return objectOf(0);
}
