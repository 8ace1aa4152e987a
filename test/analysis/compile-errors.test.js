import { describe, expect, it } from "vitest";
import { compileErrors } from "../../src/diagnostics/compile.ts";
import { diagnose } from "../support/compile.js";

/** Each source, with the code, the place and part of the message of its one error. */
const CASES = [
  ["/** @serialisable */ class A {}", 95101, "@serialisable", "Did you mean `@serializable`?"],
  ["class A { /** @serializable */ id = 1 }", 95102, "@serializable", "On a field, use `@serialize`"],
  ["class A { /** @serialize ignore */ static id = 1 }", 95102, "@serialize", "instance field"],
  ["class A { /** @serialize ignor */ id = 1 }", 95103, "ignor", "Did you mean `ignore`?"],
  ["/** @serializable cycles=perserve */ class A {}", 95104, "cycles=perserve", "`cycles=preserve`"],
  ["class A { /** @serialize name= */ id = 1 }", 95104, "name=", "takes a value"],
  ["class A { /** @serialize key=yes */ id = 1 }", 95104, "key=yes", "takes no value"],
  ["class A { /** @serialize name=a name=b */ id = 1 }", 95105, "name=b", "twice"],
  ["class A { /** @serialize ignore key */ id = 1 }", 95106, "key", "contradicts `ignore`"],
  ["class A { /** @serialize */ id = 1 }", 95107, "@serialize", "needs an option"],
  ["/** @serializable */ type A = string;", 95108, "A", "primitive"],
  ["class A {\n// @serialize ignore\nhash = '' }", 95109, "@serialize", "JSDoc"],
  ["/** @serializable */ class A { books!: Promise<string[]> }", 95110, "books", "awaited"],
  ["/** @serializable */ interface A { b: { cache: WeakMap<object, 1>[] } }", 95110, "cache", "cannot be listed"],
  ["/** @serializable */ interface A { done: () => void }", 95110, "done", "a function is not data"],
  ["/** @serializable */ interface A { tag: symbol }", 95110, "tag", "symbol"],
  ["/** @serializable */ interface A { timer: NodeJS.Timeout }", 95110, "timer", "live object"],
  ["stringify(Promise.resolve(1));", 95111, "Promise.resolve(1)", "awaited"],
  ["function send<T>(value: T[]) { return stringify(value); }", 95112, "value", "stringify<unknown>"],
  [
    "function send<T extends { id: 1 }>(data: T) { return toPlain({ data }); }",
    95112,
    "{ data }",
    "T is a type parameter",
  ],
  ["/** @serializable */ class A { a = 1; /** @serialize name=a */ b = 2 }", 95113, "b", "A.a and A.b"],
  ["/** @serializable naming=snake */ class A { a_b = 1; aB = 2 }", 95113, "aB", '"a_b"'],
  ["/** @serializable */ interface A { /** @serialize ref */ b: { name: string } }", 95114, "b", "has no key"],
  [
    "interface B { /** @serialize key */ x: 1; /** @serialize key */ y: 1 }\n/** @serializable */ interface A { /** @serialize ref=bare */ b: B }",
    95115,
    "b",
    "several fields",
  ],
  ["class A { /** @serialize with=missing */ at = 1 }", 95116, "with=missing", "Declare or import it"],
  ["const half = { encode: String }; class A { /** @serialize with=half */ at = 1 }", 95117, "with=half", "`decode`"],
  ["/** @serializable subtypes=Nowhere */ class A { id = 1 }", 95118, "subtypes=Nowhere", "extends A"],
  [
    "/** @serializable subtypes=B,C */ class A {}\nclass B extends A {}\n/** @serializable name=B */ class C extends A {}",
    95119,
    "subtypes=B,C",
    '"B"',
  ],
  ["stringify([1].values());", 95120, "[1].values()", "stringifyStream"],
  [
    "/** @serializable */ class A { /** @serialize name=n */ get name() { return ''; } }",
    95122,
    "name",
    "Add `include`",
  ],
  ["[1].map((n) => n).forEach(stringify as never);", 95123, "stringify", "Wrap it"],
  ["class A { toJSON() { return 1; } }\nparse<A[]>('');", 95125, "A[]", "its own toJSON"],
  [
    "import type { Collection } from '@mikro-orm/core';\nparse<Collection<{ id: 1 }>>('');",
    95126,
    "Collection<{ id: 1 }>",
    "ORM",
  ],
  ["class A extends Map<string, 1> {}\nparse<A>('');", 95127, "A", "codec"],
  [
    "import type { Hidden } from '@mikro-orm/core';\nclass A { hash!: string & Hidden }\nparse<Pick<A, 'hash'>>('');",
    95129,
    "Pick<A, 'hash'>",
    "input-only",
  ],
];

const CONFIG_CASES = [
  [95130, "Did you mean `cycles`?"],
  [95131, '`nulls` in the cyclesafe entry of tsconfig "plugins" takes "keep" or "omit"'],
  [95132, "names Missing"],
  [95133, "Did you mean `hash`?"],
  [95103, "In `types[1].serializable` of tsconfig"],
];

const head = 'import { parse, stringify, toPlain } from "cyclesafe";\n';

describe("one build reports every error at its place", () => {
  const errors = diagnose(Object.fromEntries(CASES.map(([source], index) => [`src/case${index}.ts`, head + source])));

  it.each(CASES.map((one, index) => [...one, index]))("%s", (_, code, at, part, index) => {
    expect(errors.filter(({ file }) => file === `src/case${index}.ts`)).toEqual([
      expect.objectContaining({ code, at, message: expect.stringContaining(part) }),
    ]);
  });
});

it("reports every mistake in the config", () => {
  const types = [{ name: "Missing" }, { name: "Row", serializable: "optin", fields: { hsah: "ignore" } }];
  const errors = diagnose("export interface Row { hash: string }", { config: { cycle: "key", nulls: "drop", types } });
  expect(errors).toHaveLength(CONFIG_CASES.length);
  for (const [code, part] of CONFIG_CASES) {
    expect(errors).toContainEqual(expect.objectContaining({ code, message: expect.stringContaining(part) }));
  }
});

it("accepts a generic type that expands in forty directions", () => {
  const fields = Array.from({ length: 40 }, (_, n) => `f${n}: Wide<[T, ${n}]>`).join("; ");
  expect(
    diagnose(`${head} interface Wide<T> { ${fields} } export const write = (wide: Wide<1>) => stringify(wide);`),
  ).toEqual([]);
});

it("has a case for every message", () => {
  const tested = new Set([95121, ...CASES.map(([, code]) => code), ...CONFIG_CASES.map(([code]) => code)]);
  const stand = Object.assign([], { reason: "function" });
  const codes = Object.values(compileErrors).map((message) => message(stand, stand, stand, stand).code);
  expect(codes.filter((code) => !tested.has(code))).toEqual([]);
});

it("accepts what can be written", () => {
  expect(
    diagnose(`${head}
      /**
       * Mentions \`@serialize\` and user@serializable.example in passing.
       * @serializable
       * @see Other
       */
      export class A<T> {
        /** @serialize ignore - a remark */ later!: Promise<string>;
        /** @serializer someone else's */ value!: T;
        handler = () => {};
      }
      export const walk = <T,>(value: T) => stringify<unknown>(value);
      export const fixed = <T,>(_: T, a: A<Date>) => stringify(a);
      export type Write = typeof stringify;
      export { toPlain };
    `),
  ).toEqual([]);
});
