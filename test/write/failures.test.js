import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { compile } from "../support/compile.js";
import { INTERPRETED, textOf, thrownBy } from "../support/graphs.js";

const { directory, load } = compile(`
  import { stringify, stringifyStream, toPlain, type StringifyOptions } from "cyclesafe";
  export { CyclesafeError } from "cyclesafe";
  const failing = { encode(value: number): number { throw new RangeError("no " + value); }, decode: (value: number) => value };
  interface Node { id: number; label?: string; next?: Node; others?: Node[]; byName?: Record<string, Node>; /** @serialize with=failing */ coded?: number }
  export const text = (value: Node, options?: StringifyOptions) => stringify(value, options);
  export const plain = (value: Node, options?: StringifyOptions) => toPlain(value, options);
  export const stream = (value: Node, options?: StringifyOptions) => stringifyStream(value, options);
  export const anything = (value: unknown) => stringify(value);
`);
const app = load();
const WAYS = {
  writer: app.text,
  interpreter: (value, options) => app.text(value, { ...options, ...INTERPRETED }),
  copier: app.plain,
};

function chain(length) {
  let node;
  for (let id = length; id > 0; id--) node = { id, next: node };
  return node;
}

describe.each(Object.entries(WAYS))("the %s", (_, write) => {
  it("gives the path and the cause of a getter or codec that throws, and is right afterwards", () => {
    const cause = new Error("lazy");
    const broken = {
      id: 3,
      get label() {
        throw cause;
      },
    };
    const root = { id: 1, others: [{ id: 2 }, { id: 4, byName: { "a b": broken } }] };
    const error = thrownBy(() => write(root));
    expect(error).toBeInstanceOf(app.CyclesafeError);
    expect(error).toMatchObject({ code: "read", path: '$.others[1].byName["a b"].label', cause });
    expect(thrownBy(() => write({ id: 1, next: { id: 2, coded: 5 } }))).toMatchObject({
      code: "read",
      path: "$.next.coded",
      cause: new RangeError("no 5"),
    });
    root.others.pop();
    expect(app.text(root)).toBe('{"id":1,"others":[{"id":2}]}');
  });

  it("allows exactly maxDepth levels and maxItems objects", () => {
    for (const option of ["maxDepth", "maxItems"]) {
      expect(() => write(chain(3), { [option]: 3 })).not.toThrow();
      expect(thrownBy(() => write(chain(4), { [option]: 3 }))).toMatchObject({
        code: "limit",
        path: "$.next.next.next",
        message: expect.stringContaining(option),
      });
    }
  });

  it("survives a getter that serializes something else", () => {
    const large = { id: 0, others: Array.from({ length: 3000 }, (_, id) => ({ id, label: "é" })) };
    const reentrant = {
      id: 2,
      get label() {
        thrownBy(() => app.text({ id: 1, coded: 1 }));
        return String(app.text(large).length);
      },
    };
    const root = { id: 1, label: "ü", others: [reentrant, large] };
    const written = write(root);
    expect(typeof written === "string" ? written : JSON.stringify(written)).toBe(JSON.stringify(root));
  });
});

it("allows exactly maxLength characters", () => {
  const value = { id: 1, label: `<é${"x".repeat(30_000)}` };
  const { length } = JSON.stringify(value);
  expect(app.text(value, { maxLength: length })).toHaveLength(length);
  expect(thrownBy(() => app.text(value, { maxLength: length - 1 })).message).toContain("maxLength");
  expect(thrownBy(() => app.text(value, { maxLength: length, html: true })).code).toBe("limit");
});

it("writes a list 100,000 deep, and refuses one past maxDepth", async () => {
  const head = chain(100_000);
  const expected =
    Array.from({ length: 100_000 }, (_, index) => `{"id":${index + 1}`).join(',"next":') + "}".repeat(100_000);
  expect(app.text(head) === expected).toBe(true);
  expect(app.anything(head) === expected).toBe(true);
  expect((await textOf(app.stream(head))) === expected).toBe(true);
  let last = app.plain(head);
  while (last.next) last = last.next;
  expect(last).toEqual({ id: 100_000 });
  const error = thrownBy(() => app.text(chain(200_001)));
  expect(error.code).toBe("limit");
  expect(error.message.length).toBeLessThan(500);
});

it("refuses omit and null on 40 objects that all refer to each other, within a 1 GB heap", () => {
  const script = `
    const app = require(${JSON.stringify(path.join(directory, "dist/index.js"))});
    const nodes = Array.from({ length: 40 }, (_, id) => ({ id }));
    for (const node of nodes) node.others = nodes;
    for (const [write, cycles] of [[app.text, "omit"], [app.plain, "null"]]) {
      try { write(nodes[0], { cycles }); } catch (error) { console.log(error.code, error.message.split(": ").slice(1).join(": ")); }
    }`;
  const lines = execFileSync(process.execPath, ["--max-old-space-size=1024", "-e", script], { encoding: "utf8" })
    .trim()
    .split("\n");
  expect(lines).toEqual(Array(2).fill(expect.stringMatching(/^limit .*maxItems.*cycles: "key"/)));
});

describe("a call that was not compiled", () => {
  const cyclesafe = createRequire(path.join(directory, "package.json"))("cyclesafe");

  it.each(["stringify", "stringifyStream", "toPlain", "assertCompiled"])("%s throws the fix", (name) => {
    expect(thrownBy(() => cyclesafe[name]({ id: 1 }))).toMatchObject({
      code: "setup",
      message: expect.stringContaining("tspc"),
    });
  });

  it("is not fooled by the extra arguments of map", () => {
    expect(thrownBy(() => [{ id: 1 }].map(cyclesafe.stringify)).code).toBe("setup");
  });
});
