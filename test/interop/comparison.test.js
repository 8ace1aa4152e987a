// Each claim of the README's table about another library, run against that library.
import "reflect-metadata";
import { createRequire } from "node:module";
import path from "node:path";
import { Exclude, instanceToPlain, plainToInstance } from "class-transformer";
import * as flatted from "flatted";
import { SuperJSON } from "superjson";
import { expect, test } from "vitest";
import { createProject } from "../support/project.js";
import { attempt, sh } from "../toolchain/support/commands.js";

class Person {}
Exclude()(Person.prototype, "password");

function couple(make = () => ({})) {
  const ada = Object.assign(make(), { id: 1, password: "secret" });
  ada.partner = Object.assign(make(), { id: 2, partner: ada });
  return ada;
}
const instances = () => couple(() => new Person());
const collections = { map: new Map([["a", 1]]), set: new Set([1]) };

test("class-transformer", () => {
  expect(() => instanceToPlain(instances())).toThrow(RangeError);
  expect(instanceToPlain(instances(), { enableCircularCheck: true })).toEqual({ id: 1, partner: { id: 2 } });
  expect(instanceToPlain({ ...instances(), partner: null })).toHaveProperty("password");
  expect(instanceToPlain({ ...collections, big: 1n })).toEqual({ map: { a: 1 }, set: [1], big: 1n });
  expect(plainToInstance(Person, { id: "one" }).id).toBe("one");
});

test("flatted", () => {
  const text = flatted.stringify(couple(), (key, value) => (key === "password" ? undefined : value));
  expect(text).toBe('[{"id":1,"partner":"1"},{"id":2,"partner":"0"}]');
  const copy = flatted.parse(text);
  expect(copy.partner.partner).toBe(copy);
  expect(flatted.parse(flatted.stringify(collections))).toEqual({ map: {}, set: {} });
  expect(() => flatted.stringify({ big: 1n })).toThrow(TypeError);
});

test("superjson", () => {
  const superjson = new SuperJSON();
  const copy = superjson.parse(superjson.stringify(couple()));
  expect(copy.partner.partner).toBe(copy);
  expect(Object.keys(superjson.serialize(couple()))).toEqual(["json", "meta"]);
  const rich = { ...collections, big: 1n, at: new Date(0) };
  expect(superjson.parse(superjson.stringify(rich))).toEqual(rich);
  superjson.registerClass(Person, { allowProps: ["id", "partner"] });
  expect(superjson.stringify(instances())).not.toContain("secret");
});

const withTypia = (source) =>
  createProject(
    { "src/index.ts": `import typia, { type tags } from "typia";\n${source}` },
    { compilerOptions: { plugins: [{ transform: "typia/lib/transform" }] } },
  );

test("typia at run time", async () => {
  const directory = withTypia(`
    interface Person { id: number; partner?: Person }
    interface Account { id: number; password: string;
      /** @internal */
      notes: string }
    export const person = typia.json.createStringify<Person>();
    export const view = typia.json.createStringify<Omit<Account, "password">>();
    export const read = typia.json.createAssertParse<{ email: string & tags.Format<"email">; age: number & tags.Minimum<0> }>();`);
  await sh(directory, "tspc");
  const { person, view, read } = createRequire(import.meta.url)(path.join(directory, "dist/index.js"));
  expect(() => person(couple())).toThrow(RangeError);
  expect(view({ id: 1, password: "secret", notes: "late" })).toBe('{"id":1}');
  expect(() => read('{"email":"ada","age":1}')).toThrow("$input.email");
  expect(() => read('{"email":"ada@example.com","age":-1}')).toThrow("$input.age");
});

test("typia at compile time", async () => {
  const types = ["Map<string, number>", "Set<string>", "bigint"];
  const directory = withTypia(types.map((type) => `typia.json.createStringify<{ value: ${type} }>();`).join("\n"));
  const { output } = await attempt(directory, "tspc");
  expect(output.match(/(?<=JSON does not support )\w+/g)).toEqual(["Map", "Set", "bigint"]);
});
