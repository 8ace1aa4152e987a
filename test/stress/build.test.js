import { expect, it } from "vitest";
import { compile, diagnose, generatedIn } from "../support/compile.js";
import { relatedEntities } from "../support/related-entities.js";

it("holds each of 200 related entities' writers once, and grows linearly", () => {
  const [small, large] = [20, 200].map((count) => compile(relatedEntities(count)));
  const text = generatedIn(large);
  expect(text.match(/^function Entity\d+Writer/gm)).toHaveLength(200);
  expect(text.length / generatedIn(small).length).toBeLessThan(12);
  expect(text.length).toBeLessThan(900_000);
  const entity = new (large.load("entity7.js").Entity7)();
  expect(JSON.parse(large.load("route7.js").send(entity))).toEqual(JSON.parse(JSON.stringify(entity)));
});

it("refuses a type that leads to too many others", () => {
  const parameters = [..."ABCDEFGHIJKLMNOP"];
  const shifted = (digit) => `Bits<${[...parameters.slice(1), digit]}>`;
  const source = `import { stringify } from "cyclesafe";
    interface Bits<${parameters}> { zero: ${shifted(0)}; one: ${shifted(1)} }
    export const write = (bits: Bits<${parameters.map(() => 0)}>) => stringify(bits);`;
  expect(diagnose(source)).toEqual([expect.objectContaining({ code: 95121, at: "bits" })]);
});
