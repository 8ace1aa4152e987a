import { describe, expect, it } from "vitest";
import { compile, generatedIn, run } from "../support/compile.js";

it("reads as it was written", async () => {
  const project = compile(`
    import { stringify } from "cyclesafe";
    /** @serializable */
    export class Team { id = 1; /** @serialize name=since */ founded = new Date(0); players: Player[] = []; }
    interface Player { name: string; team: Team }
    export const json = stringify(new Team());
  `);
  expect(project.load().json).toBe('{"id":1,"since":"1970-01-01T00:00:00.000Z","players":[]}');
  await expect(generatedIn(project)).toMatchFileSnapshot("module.snapshot.txt");
});

describe("users' text stays text", () => {
  const hostile = ['"+process.exit()+"', "`${x}`", "*\\/", "\u2028x", "a\\", "</script>", "constructor", "__proto__"];

  it("in keys, names and literals", () => {
    const quoted = hostile.map((text) => `"${text.replace(/["\\]/g, "\\$&")}"`);
    const app = run(`
      import { stringify, toPlain } from "cyclesafe";
      ${quoted.map((text, n) => `interface Named${n} { /** @serialize name=${text} */ field: ${JSON.stringify(hostile[n])} }`).join("\n")}
      ${hostile.map((text, n) => `interface Own${n} { ${JSON.stringify(text)}: number }`).join("\n")}
      export const calls = [${hostile.map((_, n) => `(a: any, b: any) => [stringify<[Named${n}]>([a]), stringify<Named${n}>(a), toPlain<Own${n}>(b)]`)}];
    `);
    hostile.forEach((text, n) => {
      const own = Object.fromEntries([[text, 1]]);
      const named = JSON.stringify(Object.fromEntries([[text, text]]));
      expect(app.calls[n]({ field: text }, own)).toEqual([`[${named}]`, named, own]);
    });
  });

  it("in the names of types", () => {
    const app = run(`
      import { stringify } from "cyclesafe";
      interface Array { a: 1 } interface view { b: 1 } interface Überweisung { c: 1 } interface 注文 { d: 1 }
      namespace Other { export interface view { e: 1 } }
      export const json = stringify<{ x: Array; y: view; z: Überweisung; v: 注文; w: Other.view }>({ x: { a: 1 }, y: { b: 1 }, z: { c: 1 }, v: { d: 1 }, w: { e: 1 } });
    `);
    expect(app.json).toBe('{"x":{"a":1},"y":{"b":1},"z":{"c":1},"v":{"d":1},"w":{"e":1}}');
  });
});

it("writes a type with more long fields than fit between two checks for room, whichever are skipped", () => {
  const keys = Array.from({ length: 300 }, (_, n) => `field${n}`.padEnd(64, "_"));
  const app = run(`
    import { stringify } from "cyclesafe";
    interface Wide { ${keys.map((key, n) => `other${n}?: Wide; ${key}: string`).join("; ")} }
    export const write = (rows: Wide[]) => stringify(rows, { relations: "none" });
  `);
  const rows = Array.from({ length: 30 }, (_, n) => Object.fromEntries(keys.map((key) => [key, "x".repeat(64 - n)])));
  expect(app.write(rows) === JSON.stringify(rows)).toBe(true);
});

it("keeps to the fields of a long chain of views, and of types that grow by a character or an element", () => {
  const keys = Array.from({ length: 12 }, (_, n) => "k".repeat(n + 1));
  const app = run(`
    import { stringify } from "cyclesafe";
    ${keys.map((key, n) => `interface Step${n} { secret: string; ${key}: ${n < 11 ? `Pick<Step${n + 1}, "${key}k">[]` : "1"} }`).join("\n")}
    interface Path<Text extends string> { text: Text; next?: Path<\`\${Text}x\`> }
    interface Count<Items extends 1[]> { next?: Count<[...Items, 1]> }
    export const write = (steps: any, path: any) => [stringify<Omit<Step0, "secret">>(steps), stringify<Path<"">>(path), stringify<Count<[]>>(path)];
  `);
  const steps = keys.reduceRight((inner, key) => ({ secret: "secret", [key]: inner === 1 ? 1 : [inner] }), 1);
  const withoutSecrets = JSON.stringify(steps, (key, value) => (key === "secret" ? undefined : value));
  expect(app.write(steps, { text: "", next: { text: "x" } })).toEqual([
    withoutSecrets,
    '{"text":"","next":{"text":"x"}}',
    '{"next":{}}',
  ]);
});

it("finds calls however they are imported", () => {
  const app = run({
    "src/json.ts": `export { stringify as json } from "cyclesafe"; export { toPlain as default } from "cyclesafe";`,
    "src/index.ts": `
      import * as safe from "cyclesafe";
      import copy, { json as write } from "./json.js";
      const value = { id: 1n };
      export const results = async () => {
        const { stringify: late } = await import("cyclesafe");
        const stringify = (_: unknown) => "own";
        return [safe.stringify(value), write(value), copy(value), late(value), stringify(value), safe.stringify(safe.toPlain(value))];
      };`,
  });
  return expect(app.results()).resolves.toEqual([
    '{"id":"1"}',
    '{"id":"1"}',
    { id: "1" },
    '{"id":"1"}',
    "own",
    '{"id":"1"}',
  ]);
});
