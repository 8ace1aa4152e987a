import { describe, expect, it } from "vitest";
import { thrownBy } from "../support/graphs.js";
import { compileTypes, expectRefusal, read } from "./support.js";

const { as, counts } = compileTypes(
  `interface Link { id: number; next?: Link; list?: Link[] }
  type Twin = { next?: Twin; end: string } | { next?: Twin; end: number };
  interface Plain { next?: Plain; end?: string }
  type Detour = { next: Plain } | { next?: Detour; end?: number };
  export const counts = { decoded: 0 };
  const boxCodec = {
    encode: (box: Box) => ({ inner: box.inner }),
    decode: (wire: { inner: Box | undefined }) => (counts.decoded++, new Box(wire.inner)),
  };
  /** @serializable with=boxCodec */
  class Box { constructor(readonly inner: Box | undefined) {} }`,
  {
    Note: "{ text: string }",
    Link: "Link",
    Links: "Link[]",
    Twin: "Twin",
    Detour: "Detour",
    Box: "Box",
    Any: "unknown",
  },
);

describe("encodings", () => {
  const text = '{\r\n\t"text": "Zoë 😀 \uFFFD"\r}\n';
  const utf16le = (value) => Buffer.from(value, "utf16le");

  it.each([
    ["a string with a mark", `\uFEFF${text}`],
    ["UTF-8", new TextEncoder().encode(text)],
    ["UTF-8 with a mark", Buffer.from(`\uFEFF${text}`)],
    ["part of a buffer", Buffer.from(`xx${text}xx`).subarray(2, -2)],
    ["an ArrayBuffer", new TextEncoder().encode(text).buffer],
    ["UTF-16LE", utf16le(text)],
    ["UTF-16LE with a mark", utf16le(`\uFEFF${text}`)],
    ["UTF-16BE", utf16le(text).swap16()],
    ["UTF-16BE with a mark", utf16le(`\uFEFF${text}`).swap16()],
  ])("reads %s", (_name, input) => expect(as.Note.parse(input)).toEqual({ text: "Zoë 😀 \uFFFD" }));

  it.each([
    [
      Buffer.concat([Buffer.from('{\n"text":"\uFFFD😀'), Buffer.from('ë"}', "latin1")]),
      /not UTF-8 at line 2, column 12/,
    ],
    [utf16le(text).subarray(0, -1), /not UTF-16LE at line 3/],
    [Buffer.from([0xff, 0xfe, 0, 0, 49, 0, 0, 0]), /UTF-32/],
    [utf16le(`\uFEFF${text}`).toString(), /UTF-16 that was read as UTF-8/],
    [utf16le(text).toString(), /UTF-16 that was read as UTF-8/],
    [Buffer.from(`\uFEFF${text}`).toString("latin1"), /read as Latin-1/],
    [new Uint8Array(), /input is empty/],
    [{ text: "a" }, /takes a string or bytes, but was given an object/],
    [undefined, /was given undefined/],
  ])("names what is wrong with input %#", (input, message) => {
    const error = thrownBy(() => as.Note.parse(input));
    expect(error.message).toMatch(message);
    expect(error).toMatchObject({ name: "CyclesafeError", code: "invalid" });
  });
});

describe("syntax errors", () => {
  it.each([
    ['{"a": [1, 2,]}', "$.a[2]", /line 1, column 13: expected a value but found `]`. Remove the comma/],
    ['{\r\n"a": 1,\r\n}', "$", /line 3, column 1: expected a key.*Remove the comma/],
    ['{\r"a": {\r  "b" 1}}', "$.a", /line 3, column 7: expected `:`/],
    ['{"a": 1\n "b": 2}', "$", /line 2, column 2: expected `,` or `}`/],
    ['{"a": [1', "$.a", /column 9.*end of the input. The document is cut short/],
    ['{"a": "a long text that never ends', "$.a", /string that starts at line 1, column 7.*cut short/],
    ['["a\nb"]', "$[0]", /line 1, column 4.*U\+000A.*line break/],
    ['["C:\\users"]', "$[0]", /column 6: expected an escape/],
    ["{'a': 1}", "$", /JSON quotes with "/],
    ["// note\n{}", "$", /no comments/],
    ["[NaN]", "$[0]", /found `NaN`. JSON has no such value/],
    ["[01]", "$[0]", /leading zero/],
    ["[1.]", "$[0]", /column 4: expected a digit/],
    ["[\u00a01]", "$[0]", /U\+00A0/],
    ["{}\n{}", "$", /line 2, column 1.*one document at a time/],
    ["```json\n{}\n```", "$", /Markdown fence/],
    ["<!DOCTYPE html>", "$", /HTML or XML/],
    [" ", "$", /input is empty/],
  ])("in %j", (text, path, message) => expectRefusal(as.Any, text, path, message));
});

describe("size", () => {
  const LEVELS = 100_000;
  const lengthOf = (value, name) => {
    let length = 0;
    for (let at = value; at && (at !== value || length === 0); at = at[name]) length++;
    return length;
  };
  const nested = (open, middle, close, levels = LEVELS) => open.repeat(levels - 1) + middle + close.repeat(levels - 1);

  it.each(["key", "preserve"])("reads a ring of 100,000 levels under %s", (cycles) => {
    const ring = Array.from({ length: LEVELS }, (_, id) => ({ id }));
    ring.forEach((link, at) => (link.next = ring[(at + 1) % LEVELS]));
    const first = as.Link.parse(as.Link.write(ring[0], { cycles }));
    let last = first;
    for (let count = 1; count < LEVELS; count++) last = last.next;
    expect(last.id).toBe(LEVELS - 1);
    expect(last.next === first).toBe(true);
  });

  it("follows 100,000 forward references", () => {
    const links = Array.from({ length: LEVELS }, (_, id) => ({ $id: `${id + 1}`, id, next: { $ref: `${id + 2}` } }));
    delete links.at(-1).next;
    expect(lengthOf(read(as.Links, links)[0], "next")).toBe(LEVELS);
  });

  it("reads 100,000 levels of lists and of codecs", () => {
    expect(lengthOf(as.Any.parse(nested("[", "[]", "]")), 0)).toBe(LEVELS);
    expect(lengthOf(as.Box.parse(nested('{"inner":', "{}", "}")), "inner")).toBe(LEVELS);
    expect(counts.decoded).toBe(LEVELS);
  });

  // With backtracking the first would take 2^30,000 steps, and with a memory of choices alone the second 30,000².
  it("reads unions that show their member only at the end", () => {
    expect(lengthOf(as.Twin.parse(nested('{"next":', '{"end":1}', ',"end":1}', 30_000)), "next")).toBe(30_000);
    expect(lengthOf(as.Detour.parse(nested('{"next":', '{"end":1}', "}", 30_000)), "next")).toBe(30_000);
    const error = thrownBy(() => as.Twin.parse(nested('{"next":', '{"end":true}', ',"end":1}', 30_000)));
    expect(error.path).toBe(`$${".next".repeat(29_999)}.end`);
    expect(error.message.length).toBeLessThan(400);
  });

  it("stops at a limit, before the rest is even looked at", () => {
    const limit = (text, path, message, options) => expectRefusal(as.Any, text, path, message, options, "limit");
    limit("[[[[ broken", "$[0][0][0]", /maxDepth \(3\)/, { maxDepth: 3 });
    limit("[{},{},{}, broken", "$[2]", /maxItems \(2\)/, { maxItems: 2 });
    limit("[[],[],[], broken", "$[2]", /maxItems \(2\)/, { maxItems: 2 });
    limit("broken", "$", /maxLength \(5\)/, { maxLength: 5 });
    expect(thrownBy(() => as.Any.parse("[".repeat(300_000))).message).toMatch(/maxDepth \(200000\)/);
    expect(thrownBy(() => as.Any.parse(Buffer.from('"€€€€"'), { maxLength: 5 })).code).toBe("limit");
    expect(as.Any.parse(Buffer.from('\uFEFF"€€€"'), { maxLength: 5 })).toBe("€€€");
  });

  it.each([{ cycles: "preserve" }, { cycles: "preserve", arrays: "wrapped" }])(
    "counts as writing does: %j",
    (options) => {
      const link = { id: 1, list: [{ id: 2, list: [] }] };
      link.list[0].list.push(link);
      const limits = { maxDepth: 4, maxItems: 2 };
      const text = as.Link.write(link, { ...options, ...limits });
      expect(as.Link.parse(text, limits).id).toBe(1);
      for (const less of [{ maxDepth: 3 }, { maxItems: 1 }])
        expect(thrownBy(() => as.Link.parse(text, less)).code).toBe("limit");
    },
  );
});
