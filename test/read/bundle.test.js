import { createContext, runInContext } from "node:vm";
import { expect, it } from "vitest";
import { bundle } from "../support/bundle.js";

it("a bundle that only writes has no reader, and one that reads needs nothing of Node", async () => {
  const app = (body) => `import { jsonSchema, parse, stringify } from "cyclesafe";
    interface Row { name: string; data: Uint8Array } ${body}`;
  const writer = await bundle(app("export const write = (row: Row) => stringify(row);"));
  for (const words of ["Invalid JSON", "but found", "json-schema.org", "WeakRef"])
    expect(writer.text).not.toContain(words);

  const source = app("export const read = (input: string) => parse<Row>(input);");
  const reader = await bundle(source, { format: "iife", globalName: "app" });
  expect(reader.text).not.toContain("json-schema.org");
  const context = createContext({ atob, TextDecoder, TextEncoder }, { codeGeneration: { strings: false } });
  runInContext(reader.text, context);
  const row = context.app.read('{"name":"a name that is long","data":"AQI="}');
  expect([row.name, ...row.data]).toEqual(["a name that is long", 1, 2]);
});
