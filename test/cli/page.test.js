import fc from "fast-check";
import { JSDOM } from "jsdom";
import { expect, test, vi } from "vitest";
import { diagramOf } from "../../src/cli/graph/diagram.ts";
import { toHtml } from "../../src/cli/graph/html/page.ts";
import { createProject } from "../support/project.js";
import { cyclesafe } from "./support/command.js";
import { largeModel } from "./support/entities.js";

/** The page, with its script running. */
async function open(files) {
  const directory = createProject(files, { compilerOptions: { types: [], lib: ["es5"] } });
  const { window } = new JSDOM((await cyclesafe(directory, ["graph", "--format", "html"])).stdout, {
    runScripts: "dangerously",
    url: "file:///graph.html",
  });
  const all = (selector) => [...window.document.querySelectorAll(selector)];
  return { window, all, texts: (selector) => all(selector).map(({ textContent }) => textContent.trim()) };
}

test("a small model is a drawing that loads nothing, and its names stay text", async () => {
  const odd = '</script><img src=x>"&amp;';
  const { all, texts } = await open({
    "src/a.ts": `export interface Box<T> { value: T } export interface Odd { '${odd}': Box<'${"<b>"}'>; self: Odd }`,
  });
  expect(texts(".drawing .type text")).toEqual(['Box<"<b>">', "Odd"]);
  expect(texts(".drawing .relation.plain")).toEqual([odd]);
  expect(texts(".drawing .relation.loop")).toEqual(["self"]);
  expect(texts(".arrow")).toEqual([odd, odd, "self"]);
  expect(all("img, b, link, [src], [href]:not([href^='#'])")).toEqual([]);
  expect(all("script")).toHaveLength(1);
});

test("any small model is laid out, with every type and relation", () => {
  const link = fc.record({ to: fc.nat(), cut: fc.constantFrom(undefined, "ref") });
  const check = (model) => {
    const sketches = model.map((links, index) => ({
      key: `${index}`,
      name: `T${index}`,
      links: links.map(({ to, cut }, field) => ({ to: `${to % model.length}`, label: `f${field}`, cut })),
    }));
    const diagram = diagramOf(new Map(sketches.map((one) => [one.key, one])), sketches, Infinity);
    const [drawing] = /<svg class="drawing"[^]*?<\/svg>/.exec(toHtml(diagram, "app"));
    expect(drawing).not.toMatch(/NaN|Infinity/);
    expect(drawing.match(/<text /g)).toHaveLength(model.length + model.flat().length);
  };
  fc.assert(fc.property(fc.array(fc.array(link, { maxLength: 6 }), { minLength: 1, maxLength: 8 }), check), {
    seed: 1,
    numRuns: 60,
  });
});

test("200 types are grouped by loop, and can be searched and opened", async () => {
  const { window, all, texts } = await open(largeModel());
  expect(texts("header p")[0]).toBe("200 types, 150 on a loop, 490 relations");
  expect(texts(".tiles h3")).toEqual([
    "90 types that lead to each other",
    ...Array(4).fill("15 types that lead to each other"),
    "50 types on no loop",
  ]);

  const tile = all(".tiles .type").find(({ textContent }) => textContent === "StockRate");
  tile.dispatchEvent(new window.Event("mouseenter"));
  expect(texts(".tiles .lit")).toEqual(["StockContract", "StockRate", "StockUnit"]);

  const [search] = all("input");
  search.value = "fleetb";
  search.dispatchEvent(new window.Event("input"));
  expect(texts(".tiles .type:not(.unmatched)")).toEqual(["FleetBatch"]);
  search.dispatchEvent(new window.KeyboardEvent("keydown", { key: "Enter" }));
  await vi.waitFor(() => expect(texts(".shown h2")).toEqual(["FleetBatch"]));
  expect(texts(".shown .facts")).toEqual(["src/FleetBatch.ts:6"]);
  expect(texts(".shown .loops li")[0]).toBe("FleetBatch.fleetAccount → FleetAccount.fleetBatchList[] → FleetBatch");
});
