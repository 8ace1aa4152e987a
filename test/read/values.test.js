import { describe, expect, it } from "vitest";
import { thrownBy } from "../support/graphs.js";
import { compileTypes, expectRefusal, read } from "./support.js";

const app = compileTypes(
  `export const log: string[] = [];
  export class Account {
    id!: number;
    plan = "free";
    nickname?: string = "anonymous";
    /** @serialize name=e_mail */ email!: string;
    /** @serialize include */ #balance = 0;
    /** @serialize ignore */ isAdmin = false;
    /** @serialize input-only */ password!: string;
    /** @serialize output-only */ createdAt = new Date(0);
    /** @serialize include */ get label(): string { return "#" + this.id; }
    balance(): number { return this.#balance; }
    constructor() { log.push("constructed"); }
  }
  export class Gauge {
    #tags: string[] = [];
    /** @serialize include */
    get tags(): string[] { return this.#tags; }
    set tags(tags: string[]) { if (tags.length > 2) throw new RangeError("too many"); this.#tags = [...tags]; }
  }
  export class Email { domain: string; constructor(public address: string) { this.domain = address.split("@")[1]!; } }
  export class Sealed { #size: number; constructor(public text: string) { this.#size = text.length; } size() { return this.#size; } }
  const moneyCodec = {
    encode: (money: Money) => money.cents + " " + money.currency,
    decode(text: string) {
      const [cents, currency] = text.split(" ");
      if (!currency) throw new SyntaxError("no currency");
      return new Money(Number(cents), currency);
    },
  };
  /** @serializable with=moneyCodec */
  export class Money { constructor(readonly cents: number, readonly currency: string) { Object.freeze(this); } }
  const seconds = { encode: (date: Date) => date.getTime() / 1000, decode: (count: number) => new Date(count * 1000) };
  interface Sale { price: Money; tip: Money | null; /** @serialize with=seconds */ at?: Date | null }
  /** @serializable subtypes=Circle,Square */
  export abstract class Shape { color!: string }
  export class Circle extends Shape { radius!: number }
  /** @serializable name=Box */
  export class Square extends Shape { side!: number; $type?: string }
  /** @serializable */
  export class Launcher extends Shape { constructor() { super(); log.push("launched"); } }
  export abstract class Lonely { id!: number }
  export class Left { size!: number }
  export class Right { size!: number }
  export class Refused extends Error { status!: number }
  enum Color { Red, Green, Blue }
  enum Access { None = 0, Read = 1, Write = 2, Run = 4 }
  /** @serializable naming=snake */
  interface Login { userName: string; /** @serialize ignore */ passwordHash?: string; note?: string }
  type Action = { kind: "add"; amount: number } | { kind: "rename"; name: string } | { kind: "reset" };
  `,
  {
    Account: "Account",
    Accounts: "Account[]",
    Gauge: "Gauge",
    Email: "Email",
    Sealed: "Sealed",
    Sale: "Sale",
    Shapes: "Shape[]",
    Circle: "Circle",
    Lonely: "Lonely",
    Sides: "Left | Right",
    Refused: "Refused",
    Error: "Error",
    Login: "Login",
    Action: "Action",
    Date: "Date",
    Big: "bigint",
    Number: "number",
    Color: "Color",
    Access: "Access",
    Url: "URL",
    Bytes:
      "{ a: Uint8Array; b: Buffer; c: ArrayBuffer; d: DataView; e: Int8Array; f: Float32Array; g: BigInt64Array; h: SharedArrayBuffer }",
    Maps: "{ names: Map<string, Date>; numbers: Map<number, string>; pairs: Map<bigint, Set<string>>; colors: Map<Color, 1> }",
    Tuple: "[string, Date?, ...number[]]",
    Pair: "[string, number]",
    Gaps: "{ a?: string; b: string | undefined; c: string | null; d: (number | undefined)[]; e: unknown }",
    Leaves: "(string | Date | number | bigint | boolean | null)[]",
    Nested: "{ data: { a: string } } | { data: { a: string; b: Date } } | { data: Date[] } | { data: number[] }",
    Cases: "{ name?: string; url?: string; URL?: string }",
    Scores: "{ total: number; note?: number; [name: string]: number | undefined }",
    Dictionary: "Record<string, { a: number }>",
    Indexed: "{ title?: string; [key: number]: string; [key: `x-${string}`]: string }",
    Odd: "{ __proto__: { a: number }; constructor: string }",
    Any: "unknown",
  },
);
const { as, log } = app;
const account = { id: 1, plan: "paid", e_mail: "a@example.com", balance: 5 };

describe("classes", () => {
  it("are constructed, and then get renamed, private and input-only fields", () => {
    const made = read(as.Account, { ...account, password: "secret" });
    expect(made).toBeInstanceOf(app.Account);
    expect(made).toMatchObject({ id: 1, plan: "paid", email: "a@example.com", password: "secret" });
    expect(made.balance()).toBe(5);
    expect(made.nickname).toBe("anonymous");
  });

  it("never get an ignored or output-only field, or a field by its property's name", () => {
    const document = { ...account, isAdmin: true, createdAt: "not even a date", label: "x", email: "b" };
    const made = read(as.Account, document, { unknownKeys: "keep" });
    expect(made).toMatchObject({ isAdmin: false, createdAt: new Date(0), label: "#1", email: "a@example.com" });
    expect(as.Account.write(made)).not.toMatch(/isAdmin|"email"/);
  });

  it("are not constructed for a document that does not fit", () => {
    log.length = 0;
    expectRefusal(
      as.Accounts,
      [account, { ...account, plan: undefined }],
      "$[1].plan",
      /a string but the key is missing/,
    );
    expect(log).toEqual([]);
  });

  it("give a setter the finished value, and report what it throws", () => {
    expect(read(as.Gauge, { tags: ["a", "b"] }).tags).toEqual(["a", "b"]);
    const error = thrownBy(() => read(as.Gauge, { tags: ["a", "b", "c"] }));
    expect(error).toMatchObject({ code: "read", path: "$.tags", cause: new RangeError("too many") });
  });

  it("skip a constructor that needs its arguments, unless that leaves something out", () => {
    expect(read(as.Email, { address: "a@b", domain: "b" })).toStrictEqual(new app.Email("a@b"));
    expectRefusal(as.Sealed, { text: "a" }, "$", /new Sealed\(\) threw.*codec/, {}, "read");
  });

  it("are made by their codec", () => {
    const sale = read(as.Sale, { price: "150 EUR", tip: null, at: 60 });
    expect(sale).toStrictEqual({ price: new app.Money(150, "EUR"), tip: null, at: new Date(60_000) });
    expect(read(as.Sale, { price: "1 EUR", tip: "2 EUR", at: null })).toMatchObject({ tip: { cents: 2 }, at: null });
    expectRefusal(as.Sale, { price: 150, tip: null }, "$.price", /Expected a string but found the number 150/);
    expectRefusal(as.Sale, { price: "150", tip: null }, "$.price", /codec of Money threw: no currency/, {}, "read");
  });

  it("include errors", () => {
    const error = as.Error.parse(as.Error.write(new TypeError("broken", { cause: { code: 7 } })));
    expect(error).toBeInstanceOf(Error);
    expect(error).toMatchObject({ name: "TypeError", message: "broken", cause: { code: 7 } });
    const refused = as.Refused.parse(as.Refused.write(Object.assign(new app.Refused("no"), { status: 403 })));
    expect(refused).toBeInstanceOf(app.Refused);
    expect(refused).toMatchObject({ message: "no", status: 403 });
  });
});

describe("$type", () => {
  it.each(["Box", "Shop.Shapes.Box, Shop", "Shop.Outer+Box, Shop, Version=1.0.0.0"])("selects by %s", ($type) => {
    expect(read(as.Shapes, [{ color: "red", side: 1, $type }])[0]).toBeInstanceOf(app.Square);
  });

  it("is told from a field of that name", () => {
    const square = Object.assign(new app.Square(), { color: "red", side: 1, $type: "data" });
    for (const cycles of ["key", "preserve"]) {
      expect(as.Shapes.parse(as.Shapes.write([square], { cycles }))).toStrictEqual([square]);
    }
  });

  it.each(["Launcher", "Shape", "Square", "Object", "__proto__", undefined])("refuses %s", ($type) => {
    expectRefusal(as.Shapes, [{ $type, color: "red" }], "$[0]", /Expected the \$type "Circle" or "Box" but found/);
    expect(log).not.toContain("launched");
  });

  it("refuses a sibling, a non-string, and an abstract class with no subtypes", () => {
    expectRefusal(as.Circle, { $type: "Box", color: "red", radius: 1 }, "$", /"Circle" but found "Box"/);
    expectRefusal(as.Shapes, [{ $type: {}, color: "red" }], "$[0]", /a string or a number as \$type/);
    expectRefusal(as.Lonely, { id: 1 }, "$", /abstract.*subtypes=/);
  });
});

describe("dates", () => {
  it.each([
    ["2026-01-31T12:34:56.789Z", "2026-01-31T12:34:56.789Z"],
    ["2026-01-31T12:34:56.7899999+05:30", "2026-01-31T07:04:56.789Z"],
    ["2026-01-31T12:34:56.7-0800", "2026-01-31T20:34:56.700Z"],
    ["2026-01-31 12:34:56+02", "2026-01-31T10:34:56.000Z"],
    ["2026-07-01T12:34:56", "2026-07-01T12:34:56.000Z"],
    ["2026-07-01T12:34", "2026-07-01T12:34:00.000Z"],
    ["2024-02-29", "2024-02-29T00:00:00.000Z"],
    ["0001-01-01T00:00:00", "0001-01-01T00:00:00.000Z"],
    ["-000001-12-31T23:59:59.999Z", "-000001-12-31T23:59:59.999Z"],
    ["+275760-09-13T00:00:00.000Z", "+275760-09-13T00:00:00.000Z"],
    ["/Date(1769862896789+0530)/", "2026-01-31T12:34:56.789Z"],
    ["/Date(-1000)/", "1969-12-31T23:59:59.000Z"],
  ])("reads %s", (text, iso) => expect(as.Date.parse(`"${text.replaceAll("/", "\\/")}"`).toISOString()).toBe(iso));

  it.each([
    ["2026-02-30", /no such day/],
    ["2026-02-30T00:00:00.000Z", /no such day/],
    ["1900-02-29", /no such day/],
    ["2026-13-01", /no such day/],
    ["2026-01-01T24:00:00.000Z", /no such day/],
    ["2026-01-01T00:00:00+25:00", /no such day/],
    ["+275760-09-14T00:00:00Z", /outside the years/],
    ["01/02/2026", /ISO 8601/],
    ["", /ISO 8601/],
    [1769862896, /seconds or milliseconds/],
    [null, /invalid Date/],
  ])("refuses %j", (value, message) => expectRefusal(as.Date, JSON.stringify(value), "$", message));
});

describe("numbers", () => {
  it.each(["9223372036854775807", "-9223372036854775808", "9007199254740993", "7"])(
    "keeps each digit of %s",
    (text) => {
      for (const json of [text, `"${text}"`, `${text}.0`]) expect(as.Big.parse(json)).toBe(BigInt(text));
    },
  );

  it.each(["1.5", '"1.5"', '""', '"0x10"', "9007199254740993.5", "1e30", "4503599627370497.5", "1.00000000000000001"])(
    "refuses %s as a bigint",
    (json) => expectRefusal(as.Big, json, "$", /Expected a whole number/),
  );

  it("refuses to round an integer, and reads it as a bigint where nothing is declared", () => {
    expectRefusal(as.Number, "9007199254740993", "$", /lose digits.*bigint/);
    expect(as.Any.parse("[9007199254740993, 9007199254740992]")).toEqual([9007199254740993n, 2 ** 53]);
    for (const json of [String(2 ** 60), String(2n ** 60n)]) expect(as.Number.parse(json)).toBe(2 ** 60);
    expectRefusal(as.Number, "1e999", "$", /below 1.8e308/);
    expectRefusal(as.Number, '"1"', "$", /Expected a number but found the string "1"/);
    expectRefusal(as.Big, "9".repeat(20_001), "$", /more than 20000 digits/);
  });

  it("takes the members of an enum, and of flags their combinations", () => {
    expect([as.Color.parse("2"), as.Access.parse("5")]).toEqual([2, 5]);
    expectRefusal(as.Color, "3", "$", /Expected 0, 1 or 2 but found the number 3/);
    expectRefusal(as.Access, "8", "$", /Expected 0, 1, 2 or 4/);
  });
});

describe("the platform's classes", () => {
  const bytes = {
    a: Uint8Array.of(251, 255),
    b: Buffer.from("hi"),
    c: Uint8Array.of(1).buffer,
    d: new DataView(Uint8Array.of(2).buffer),
    e: Int8Array.of(-1),
    f: Float32Array.of(0.1),
    g: BigInt64Array.of(-(2n ** 63n)),
    h: new Uint8Array(new SharedArrayBuffer(2)).fill(7).buffer,
  };
  const maps = {
    names: new Map([
      ["b", new Date(1)],
      ["2", new Date(2)],
      ["__proto__", new Date(3)],
      ["1", new Date(4)],
    ]),
    numbers: new Map([
      [10, "a"],
      [-1.5, "b"],
      [2, "c"],
    ]),
    pairs: new Map([[1n, new Set(["x", "y"])]]),
    colors: new Map([[2, 1]]),
  };

  it("come back as declared", () => {
    expect(as.Bytes.parse(as.Bytes.write(bytes))).toStrictEqual(bytes);
    expect(as.Url.parse(as.Url.write(new URL("https://example.com/a?b")))).toStrictEqual(
      new URL("https://example.com/a?b"),
    );
    const made = as.Maps.parse(as.Maps.write(maps));
    for (const name of Object.keys(maps)) expect([...made[name]]).toStrictEqual([...maps[name]]);
  });

  it("refuse what they cannot hold", () => {
    const [someBytes, someMaps] = [JSON.parse(as.Bytes.write(bytes)), JSON.parse(as.Maps.write(maps))];
    expect(read(as.Bytes, { ...someBytes, a: "-_8" }).a).toEqual(bytes.a);
    expect(read(as.Bytes, { ...someBytes, a: { $type: "System.Byte[]", $value: "+/8=" } }).a).toEqual(bytes.a);
    expectRefusal(as.Bytes, { ...someBytes, a: "no!" }, "$.a", /Expected base64 text/);
    expectRefusal(as.Bytes, { ...someBytes, e: [1, 300] }, "$.e[1]", /Int8Array cannot hold 300/);
    expectRefusal(as.Maps, { ...someMaps, numbers: { x: "a" } }, "$.numbers.x", /Expected a number.*key of a Map/);
    expectRefusal(
      as.Maps,
      {
        ...someMaps,
        pairs: [
          ["1", []],
          ["1", []],
        ],
      },
      "$.pairs[1]",
      /key twice/,
    );
    expectRefusal(as.Maps, { ...someMaps, pairs: [["1"]] }, "$.pairs[0]", /a list of 2/);
    expectRefusal(as.Url, '"/relative"', "$", /absolute URL/);
  });
});

describe("gaps", () => {
  it("reads tuples by position", () => {
    expect(read(as.Tuple, ["a", "2026-01-01", 1, 2])).toEqual(["a", new Date("2026-01-01"), 1, 2]);
    expectRefusal(as.Tuple, [], "$", /at least 1/);
    expectRefusal(as.Pair, ["a", 1, 2], "$", /a list of 2.*one of 3/);
  });

  it("takes null for undefined, and wants every field that cannot be undefined", () => {
    expect(read(as.Gaps, { a: null, c: null, d: [1, null] })).toStrictEqual({ c: null, d: [1, undefined] });
    expectRefusal(as.Gaps, { d: [] }, "$.c", /Expected a string or null but the key is missing/);
    expectRefusal(as.Gaps, { c: "", d: null }, "$.d", /Expected a list.*but found null/);
  });
});

describe("unions", () => {
  it("go by a literal field, and report at it", () => {
    expect(read(as.Action, { name: "a", Kind: "rename" })).toEqual({ kind: "rename", name: "a" });
    expectRefusal(as.Action, { kind: "add", amount: "1" }, "$.amount", /Expected a number/);
    expectRefusal(as.Action, { kind: "drop" }, "$.kind", /Expected "add", "rename" or "reset" but found.*"drop"/);
    expectRefusal(as.Action, {}, "$.kind", /missing/);
  });

  it("take the member that loses least, at any depth", () => {
    expect(read(as.Nested, { data: { a: "x", b: "2026-01-01" } }).data.b).toEqual(new Date("2026-01-01"));
    expect(read(as.Nested, { data: ["2026-01-01"] }).data).toEqual([new Date("2026-01-01")]);
    expect(read(as.Nested, { data: [1] }).data).toEqual([1]);
    expectRefusal(as.Nested, { data: [1, true] }, "$.data[1]", /Expected a number.*No other member/);
  });

  it("leave text a string unless it is exactly what a Date is written as", () => {
    const leaves = as.Leaves.parse('["2026-01-01", "2026-01-01T00:00:00.000Z", "1", 1, 9007199254740993, true, null]');
    expect(leaves).toEqual(["2026-01-01", new Date("2026-01-01"), "1", 1, 9007199254740993n, true, null]);
  });

  it("never guess between classes", () => {
    expectRefusal(as.Sides, { size: 1 }, "$", /could be Left or Right/);
    expect(read(as.Sides, { $type: "App.Right, App", size: 1 })).toBeInstanceOf(app.Right);
  });
});

describe("keys", () => {
  it("can be in another letter case, unless that is ambiguous", () => {
    expect(read(as.Cases, { Name: "a", URL: "b" })).toEqual({ name: "a", URL: "b" });
    expect(read(as.Cases, { Name: "a", name: "b" })).toEqual({ name: "b" });
    expectRefusal(as.Cases, { Url: "a" }, "$.Url", /could be "url" or "URL"/);
    expectRefusal(as.Cases, { Name: "a", NAME: "b" }, "$.NAME", /could both be "name"/);
    expect(read(as.Scores, { Total: 1, Note: 2 })).toEqual({ total: 1, Note: 2 });
  });

  it("are entries only where the index signature covers them", () => {
    expect(read(as.Indexed, { Title: "a", 1: "b", "x-c": "d", other: 5 })).toEqual({ title: "a", 1: "b", "x-c": "d" });
    expectRefusal(as.Indexed, { other: "a" }, "$.other", /does not read/, { unknownKeys: "error" });
  });

  it("cannot be repeated", () => {
    expectRefusal(as.Cases, '{"name":"a","name":"b"}', "$.name", /twice/);
    expectRefusal(as.Any, '[{"a":1,"\\u0061":2}]', "$[0].a", /twice/);
  });

  it("that are unknown are ignored, refused or kept", () => {
    const text = '{"user_name":"a","extra":{"deep":[1,{"$ref":"#"}]},"__proto__":1,"none":null}';
    expect(as.Login.write(as.Login.parse(text))).toBe('{"user_name":"a"}');
    expectRefusal(as.Login, text, "$.extra", /Login does not read the key "extra"/, { unknownKeys: "error" });
    const kept = as.Login.parse(text, { unknownKeys: "keep" });
    expect(Object.keys(kept)).toEqual(["userName"]);
    expect(as.Login.write(kept)).toBe(text);
    const secret = read(as.Login, { user_name: "a", password_hash: "x", PasswordHash: "y" }, { unknownKeys: "keep" });
    expect(as.Login.write(secret)).toBe('{"user_name":"a"}');
    const written = as.Account.write(read(as.Account, account));
    expect(as.Account.parse(written, { unknownKeys: "error" }).id).toBe(1);
  });

  it.each(["Dictionary", "Any"])("such as __proto__ and constructor stay data in %s", (name) => {
    const text = '{"__proto__":{"a":1},"constructor":{"a":2},"toString":{"a":3}}';
    const made = as[name].parse(text);
    expect(Object.getPrototypeOf(made)).toBe(Object.prototype);
    expect(JSON.stringify(made)).toBe(text);
    expect({}.a).toBeUndefined();
  });

  it("such as __proto__ and constructor stay data as fields, and are not found on Object.prototype", () => {
    const text = '{"__proto__":{"a":1},"constructor":"b"}';
    expect(JSON.stringify(as.Odd.parse(text))).toBe(text);
    expectRefusal(as.Odd, '{"__proto__":{"a":1}}', "$.constructor", /missing/);
    expect(as.Account.parse(JSON.stringify(account).replace("{", `${text.slice(0, -1)},`)).constructor).toBe(
      app.Account,
    );
  });
});
