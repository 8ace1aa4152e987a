import { expect } from "vitest";
import { run } from "../support/compile.js";
import { thrownBy } from "../support/graphs.js";

/**
 * Compiles `declarations` once. For each of `types`, by name, it gives `parse`, `write` and `schema`;
 * and beside them whatever the declarations export.
 */
export function compileTypes(declarations, types, options) {
  const calls = Object.entries(types).map(
    ([name, type]) => `${name}: {
      parse: (input: string | Uint8Array, options?: Parameters<typeof parse>[1]) => parse<${type}>(input, options),
      write: (value: ${type}, options?: StringifyOptions) => stringify<${type}>(value, options),
      schema: (options?: Parameters<typeof jsonSchema>[0]) => jsonSchema<${type}>(options),
    }`,
  );
  return run(
    `import { jsonSchema, parse, stringify, type StringifyOptions } from "cyclesafe";
    ${declarations}
    export const as = { ${calls.join(",\n")} };`,
    options,
  );
}

/** Parses a text, or the JSON of any other value. */
export function read(type, document, options) {
  return type.parse(typeof document === "string" ? document : JSON.stringify(document), options);
}

export function expectRefusal(type, document, path, message, options, code = "invalid") {
  const error = thrownBy(() => read(type, document, options));
  expect(error.message).toMatch(message);
  expect(error).toMatchObject({ name: "CyclesafeError", code, path });
}

/** Fails unless the two graphs have the same classes and data, and share objects in the same places. */
export function expectIsomorphic(actual, expected, { sharesLists = false } = {}) {
  const counterparts = new Map();
  const taken = new Set();
  const pending = [[actual, expected, "$"]];
  const membersOf = (value) =>
    value instanceof Map || value instanceof Set
      ? [...value].flatMap((entry) => (value instanceof Map ? entry : [entry])).map((one, at) => [at, one])
      : Object.entries(value)
          .filter(([, member]) => Array.isArray(value) || member !== undefined)
          .sort(([a], [b]) => (a < b ? -1 : 1));
  for (const [one, other, path] of pending) {
    const isLeaf = (value) => typeof value !== "object" || !value || value instanceof Date || ArrayBuffer.isView(value);
    if (isLeaf(one) || isLeaf(other)) {
      if (one !== other) expect(one, path).toStrictEqual(other);
      continue;
    }
    if (sharesLists || !(Array.isArray(other) || other instanceof Set)) {
      if (counterparts.get(other) === one) continue;
      if (counterparts.has(other) || taken.has(one)) expect.fail(`${path} is shared in one graph only`);
      counterparts.set(other, one);
      taken.add(one);
    }
    if (one.constructor !== other.constructor && !Object.hasOwn(other, "constructor")) expect.fail(`${path}: class`);
    const [members, others] = [membersOf(one), membersOf(other)];
    const [keys, otherKeys] = [members, others].map((list) => JSON.stringify(list.map(([key]) => key)));
    if (keys !== otherKeys) expect(keys, path).toBe(otherKeys);
    members.forEach(([key, member], at) => pending.push([member, others[at][1], `${path.slice(-200)}.${key}`]));
  }
}
