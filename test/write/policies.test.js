import { describe, expect, it } from "vitest";
import policies from "../cases/policies.json";
import { run } from "../support/compile.js";
import { fromPreserved, textOf, thrownBy } from "../support/graphs.js";

const roots = [...new Set(policies.cases.map(({ type }) => type))];
const { calls } = run(`
  import { stringify, stringifyStream, toPlain, type CyclePolicy } from "cyclesafe";
  ${policies.types.join("\n")}
  export const calls = {
    ${roots
      .map(
        (type) => `"${type}": {
          text: (value: ${type}, cycles?: CyclePolicy, indent?: number) => stringify(value, { cycles, indent }),
          plain: (value: ${type}, cycles: CyclePolicy): unknown => toPlain(value, { cycles }),
          stream: (value: ${type}, cycles: CyclePolicy) => stringifyStream(value, { cycles }),
        }`,
      )
      .join(",")}
  };
`);

describe.each(policies.cases)("$name", (expected) => {
  const { text, plain, stream } = calls[expected.type];
  const graph = fromPreserved(expected.preserve);

  it.each(["key", "preserve", "omit", "null"])("under %s", async (cycles) => {
    expect(text(graph, cycles)).toBe(expected[cycles]);
    expect(JSON.stringify(plain(graph, cycles))).toBe(expected[cycles]);
    expect(await textOf(stream(graph, cycles))).toBe(expected[cycles]);
    expect(text(graph, cycles, 2)).toBe(JSON.stringify(JSON.parse(expected[cycles]), null, 2));
  });

  it("defaults to key", () => {
    expect(text(graph)).toBe(expected.key);
  });

  it("under error", async () => {
    if (expected.errorPath === null) return expect(text(graph, "error")).toBe(expected.key);
    const error = { name: "CyclesafeError", code: "cycle", path: expected.errorPath };
    expect(thrownBy(() => text(graph, "error"))).toMatchObject(error);
    expect(thrownBy(() => plain(graph, "error"))).toMatchObject(error);
    await expect(textOf(stream(graph, "error"))).rejects.toMatchObject(error);
  });
});
