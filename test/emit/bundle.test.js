import { expect, it } from "vitest";
import { bundle } from "../support/bundle.js";

it("leaves out of a bundle what its calls do not need", async () => {
  const { text, inputs } = await bundle(`
    import { stringify, toPlain } from "cyclesafe";
    interface Used { usedField: string; next?: Used }
    interface Unused { unusedField: string }
    export const write = (value: Used) => stringify(value);
    const neverCalled = (value: Unused) => toPlain(value);
  `);
  expect(inputs.filter((input) => input.includes("node_modules"))).toEqual([]);
  expect(text).toContain("usedField");
  for (const absent of [
    "unusedField",
    "ReadableStream",
    "json-schema.org",
    "UTF-16",
    "__helper",
    "eval(",
    "Function(",
  ]) {
    expect(text).not.toContain(absent);
  }
});
