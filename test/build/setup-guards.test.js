import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { parse } from "../../dist/index.mjs";
import { ABI } from "../../src/runtime/define.ts";
import { compile } from "../support/compile.js";
import { thrownBy } from "../support/graphs.js";

it("a call that was not compiled says so", () => {
  expect(thrownBy(() => parse("1"))).toMatchObject({ code: "setup", message: expect.stringMatching(/not compiled/) });
});

describe("code that another version generated", () => {
  /** Builds an app, and loads it as if that version of the format had been written into its generated module. */
  function loadAs(abi) {
    const { directory, load } = compile(`import { stringify } from "cyclesafe";
      export const text = stringify({ id: 1 });`);
    const name = readdirSync(path.join(directory, "dist")).find((one) => one.startsWith("cyclesafe.generated."));
    const file = path.join(directory, "dist", name);
    const text = readFileSync(file, "utf8");
    expect(text).toContain(`link(${ABI})`);
    writeFileSync(file, text.replace(`link(${ABI})`, `link(${abi})`));
    return load();
  }

  it.each([0, ABI + 1])("is refused as it loads if its ABI is %i", (abi) => {
    expect(thrownBy(() => loadAs(abi))).toMatchObject({
      code: "setup",
      message: "This code was built by another version of cyclesafe. Rebuild it.",
    });
  });

  it.each([1, ABI])("runs if its ABI is %i", (abi) => {
    expect(loadAs(abi).text).toBe('{"id":1}');
  });
});
