import "reflect-metadata";
import { Exclude, Expose, instanceToPlain, Transform, Type } from "class-transformer";
import fc from "fast-check";
import { map } from "rxjs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CyclesafeInterceptor } from "../../dist/nest.mjs";
import { date, number, text } from "../support/random-types.js";
import { loopingPlan } from "./support/arbitraries.js";
import { build } from "./support/build.js";
import { forgetClasses, unrolled } from "./support/executor.js";
import { startServer } from "./support/server.js";

const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 200), endOnFailure: true };

let server;
beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server.close());

test("a response is copied in the same way with plans as without", async () => {
  const interceptor = new CyclesafeInterceptor({});
  const property = fc.asyncProperty(loopingPlan, async (plan) => {
    const { make, setup } = build(plan);
    const options = { ...setup.options, type: undefined, targetMaps: undefined };
    // Some transforms make new objects without end.
    await unrolled(() => instanceToPlain(make(), options)).catch(() => fc.pre(false));
    const copy = (more) => interceptor.serialize([make(), make()], { ...options, ...more });
    // This option turns plans off.
    const expected = copy({ targetMaps: [] });
    for (let count = 0; count < 4; count++) {
      const made = copy();
      expect(made).toStrictEqual(expected);
      expect(JSON.stringify(made)).toBe(JSON.stringify(expected));
    }
  });
  await fc.assert(property.afterEach(forgetClasses), RUNS);
});

describe("what changes after the first responses holds from then on", () => {
  const decorate = (decorator, name) => (Class) => decorator(Class.prototype, name);
  const Secretive = class {};
  beforeAll(() => Exclude()(Secretive.prototype, "pin"));

  test.each([
    ["@Exclude", decorate(Exclude(), "email")],
    ["@Exclude on a base class", (Class) => Exclude()(Object.getPrototypeOf(Class).prototype, "email")],
    ["@Exclude on the class", (Class) => Exclude()(Class)],
    ["an @Expose that replaces another", decorate(Expose({ groups: ["owner"] }), "role")],
    [
      "@Transform",
      decorate(
        Transform(() => "***"),
        "email",
      ),
    ],
    [
      "@Type",
      decorate(
        Type(() => Secretive),
        "card",
      ),
    ],
    ["the groups", (_, options) => options.groups.pop()],
    ["the version", (_, options) => (options.version = 2)],
    ["the prefixes", (_, options) => (options.excludePrefixes = ["em"])],
  ])("%s", async (_, change) => {
    class User extends class {} {
      email = "ann@example.test";
      role = "admin";
      card = { pin: 1234 };
    }
    Expose({ groups: ["admin"], until: 2 })(User.prototype, "role");
    const [make, options] = [() => [new User()], { groups: ["admin"] }];
    const before = await server.ours(make, { options });
    change(User, options);
    const theirs = await server.theirs(make, { options });
    expect(theirs).not.toEqual(before);
    expect(await server.ours(make, { options })).toEqual(theirs);
  });

  test("a @Type that names another class for each owner", async () => {
    const Holder = class {};
    Type(({ object }) => (object.isSecret ? Secretive : Object))(Holder.prototype, "card");
    const make = () =>
      [false, true, false].map((isSecret) => Object.assign(new Holder(), { isSecret, card: { pin: 1 } }));
    const ours = await server.ours(make);
    expect(ours.body.map(({ card }) => card)).toEqual([{ pin: 1 }, {}, { pin: 1 }]);
    expect(ours).toEqual(await server.theirs(make));
  });
});

describe("an outer interceptor", () => {
  const make = () => [1, 2, 3].map((id) => ({ id, at: new Date(id) }));
  const expectSame = async (change) => {
    const outer = (context, copies) => copies.pipe(map((copy) => change(copy, context.switchToHttp().getResponse())));
    const [ours, theirs] = [await server.textOf("ours", make, outer), await server.textOf("theirs", make, outer)];
    expect(ours).toEqual(theirs);
    return ours.text;
  };

  test("sees plain objects and Dates, and what it changes is sent", async () => {
    const text = await expectSame((rows) => {
      expect(rows).toStrictEqual(make());
      rows[0].at.setUTCFullYear(2000);
      return { data: rows.slice(0, 2) };
    });
    expect(text).toMatch(/^{"data":\[{"id":1,"at":"2000/);
  });

  test("can wrap res.json, or change a setting", async () => {
    const wrapped = await expectSame((rows, response) => {
      const { json } = response;
      response.json = (body) => json.call(response, { wrapped: body });
      return rows;
    });
    expect(wrapped).toMatch(/^{"wrapped":/);
    const spaced = await expectSame((rows, { app }) => (app.set("json spaces", 1), rows));
    expect(await expectSame((rows, { app }) => (app.set("json spaces", 0), rows))).not.toBe(spaced);
  });

  test("can send a loop, which fails as before", async () => {
    const loop = {};
    loop.loop = loop;
    const { text } = await server.textOf("ours", make, (_, copies) => copies.pipe(map(() => loop)));
    expect(text).toContain("TypeError: Converting circular structure");
  });

  test("can send anything, and native code would write the same text", async () => {
    const values = [text, number, date, fc.constantFrom(undefined, null, true, Symbol.iterator, () => 1)];
    const special = fc.constantFrom(Buffer.from([1]), { toJSON: (key) => key }, { toJSON() {} }, new String("a"));
    const anything = fc.anything({
      key: text,
      values: [...values, special],
      withMap: true,
      withSparseArray: true,
      withNullPrototype: true,
    });
    const property = fc.asyncProperty(fc.array(anything, { minLength: 5 }), async (body) => {
      const { text } = await server.textOf("ours", make, (_, copies) => copies.pipe(map(() => body)));
      expect(text).toBe(JSON.stringify(body));
    });
    await fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns / 5 });
  });
});
