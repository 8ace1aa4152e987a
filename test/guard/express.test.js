import { once } from "node:events";
import { readFileSync } from "node:fs";
import express from "express";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { run } from "../support/compile.js";

/* Where we write the text of `res.json` ourselves, the same route without cyclesafe is the oracle. */

const source = readFileSync(new URL("fixtures/express.ts.txt", import.meta.url), "utf8");
const guarded = run(source, { config: { guard: true } });
const ROWS = [1, 2, 3].map((id) => ({ id, at: new Date(id * 1e11), cost: 99, note: "<b>é</b>" }));
const SENT = ROWS.map(({ id, at, note }) => ({ id, at, note }));

let server, handle;
const app = express().get("/", (_request, response) => handle(response));
beforeAll(() => once((server = app.listen(0, "127.0.0.1")), "listening"));
afterAll(() => server.close().closeAllConnections());
afterEach(() => vi.restoreAllMocks());

async function answer(handler) {
  handle = handler;
  const response = await fetch(`http://127.0.0.1:${server.address().port}`);
  const headers = [...response.headers].filter(([name]) => name !== "date");
  return { status: response.status, headers, text: await response.text() };
}

describe.each(["json", "send"])("res.%s", (method) => {
  const ours = (response) => guarded[method](response, ROWS);

  /** `before` runs on each response, as middleware would. */
  async function expectSame(before = () => {}) {
    const answers = [];
    for (const route of [ours, (response) => response[method](SENT)])
      answers.push(await answer((response) => (before(response), route(response))));
    expect(answers[0]).toEqual(answers[1]);
    return answers[0].text;
  }

  // So that every test changes something after the route has its plans.
  beforeAll(() => expectSame().then(() => expectSame()));

  test("sends the same headers and bytes, with no call of Express's json", async () => {
    let stack;
    await expectSame();
    await answer((response) => {
      response.end = (...args) => ((stack = new Error().stack), app.response.end.apply(response, args));
      expect(ours(response)).toBe(response);
      expect(Object.hasOwn(response, "json")).toBe(false);
    });
    expect(stack).toContain("sendText");
  });

  test("keeps a Content-Type and a status that are set", () =>
    expectSame((response) => response.status(418).type("application/problem+json")));

  test.each([
    ["json spaces", 2],
    ["json escape", true],
    ["json replacer", ["id"]],
    [
      "json replacer",
      function (key, value) {
        return this[key] instanceof Date ? +this[key] : value;
      },
    ],
  ])("follows the setting %s", async (name, value) => {
    app.set(name, value);
    const text = await expectSame().finally(() => app.set(name, undefined));
    expect(text).not.toBe(await expectSame());
  });

  const wrapping = (json) =>
    function (body) {
      return json.call(this, { data: body, isDate: body[0].at instanceof Date });
    };

  test("gives a copy to a json that middleware has set", async () => {
    expect(await expectSame((response) => (response.json = wrapping(response.json)))).toContain('"isDate":true');
  });

  test("gives a copy to a json that has replaced Express's own", async () => {
    const { json } = express.response;
    vi.spyOn(express.response, "json").mockImplementation(wrapping(json));
    expect(await expectSame()).toContain('"isDate":true');
  });

  test("gives a send that middleware has set what it got before", async () => {
    const seen = [];
    await expectSame((response) => {
      const calls = [];
      seen.push(calls);
      response.send = (body) => (calls.push(body), app.response.send.call(response, body));
    });
    expect(seen[0]).toStrictEqual(seen[1]);
  });

  test.each([
    [Date.prototype, "toJSON", () => "local time"],
    [Date.prototype, "toISOString", () => "local time"],
    [JSON, "stringify", () => '"local time"'],
  ])("follows a patch of the platform (%#)", async (owner, name, patch) => {
    const text = await expectSame((response) => {
      const spy = vi.spyOn(owner, name).mockImplementation(patch);
      response.end = (...args) => (spy.mockRestore(), app.response.end.apply(response, args));
    });
    expect(text).toContain("local time");
  });
});

test("the method is looked up before its argument is evaluated", async () => {
  const { text } = await answer((response) =>
    guarded.awaited(response, async () => {
      response.json = () => response.send("too late");
      return ROWS;
    }),
  );
  expect(text).toBe(JSON.stringify(SENT));
});

test("generated code can still write a type that a plan has met first", async () => {
  const guest = { name: "Ann" };
  // The first object with new keys gets no plan. Its `toJSON` keeps this one from generated code too.
  const first = Object.assign(Object.create({ toJSON: () => ({ name: "Ann" }) }), guest);
  const { text } = await answer((response) => guarded.guests(response, [first, guest]));
  expect(text).toBe(`[${guarded.guestText(guest)},{"name":"Ann"}]`);
});

test("an optional call stays optional", () => {
  expect(guarded.optional(undefined, ROWS)).toBeUndefined();
});

test.each([
  ["text", "text"],
  ["nothing", undefined],
  ["a Date", new Date(0)],
  ["an object with no form", { toJSON: () => undefined }],
  ["an object whose form is text", { toJSON: () => "text" }],
  ["keys that a copy lists first", [1, 2, 3].map(() => ({ b: 1, 2: 2, a: [undefined, NaN, -0] }))],
  [
    "a Date with a toJSON of its own",
    [1, 2, 3].map(() => ({ at: Object.assign(new Date(0), { toJSON: (key) => key }) })),
  ],
])("sends %s as Express does", async (_, value) => {
  expect(await answer((response) => guarded.untyped(response, value))).toEqual(
    await answer((response) => response.status(201).json(value)),
  );
});

test("a class that gets a toJSON after its first responses is sent by that", async () => {
  class Base {}
  class Account extends Base {
    token = "secret";
  }
  const texts = [];
  for (let count = 0; count < 4; count++) {
    if (count === 3) Base.prototype.toJSON = () => "account";
    texts.push((await answer((response) => guarded.untyped(response, [new Account()]))).text);
  }
  expect(texts.slice(2)).toEqual(['[{"token":"secret"}]', '["account"]']);
});

test("a getter runs once, and the app gets the error that it throws", async () => {
  const get = vi.fn(() => 1);
  const rows = [1, 2, 3].map(() => Object.defineProperty({}, "total", { enumerable: true, get }));
  await answer((response) => guarded.untyped(response, rows));
  expect(get).toHaveBeenCalledTimes(rows.length);

  const error = new TypeError("mine");
  get.mockImplementation(() => {
    throw error;
  });
  const { text } = await answer((response) => {
    try {
      guarded.untyped(response, rows);
    } catch (thrown) {
      response.send(String(thrown === error));
    }
  });
  expect(text).toBe("true");
});
