import path from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { analysisOf } from "../../src/analysis/analysis.ts";
import { edgesOf, mayLoop } from "../../src/model/edges.ts";
import { Loops } from "../../src/model/loops.ts";
import { formatPath, shortestLoop } from "../../src/model/search.ts";
import { createProject } from "../support/project.js";

const file = path.join(
  createProject({
    "index.ts": `
      interface Invoice { id: number; lines: { sku: string }[]; shop: Shop; customer: Customer | null }
      interface Shop { owner: { favourite: Customer } }
      interface Customer { name: string; invoices: Invoice[] }
      class Base { owner!: Derived }
      class Derived extends Base { size = 1 }
      interface Tree<T> { value: T; children: Tree<T>[] }
      type Numbers = Tree<number>;
      type Paired = { label: string; pair: [string, Paired] };
      type Indexed = { byName: Record<string, Indexed>; byKey: Map<string, Set<Indexed>>; at: Date };
      type Both = { left: Both } & { right: string };
      type Frozen = Readonly<{ next: Frozen; level: Level }>;
      enum Level { Low }
      type Summary = Omit<Invoice, "shop">;
      interface Tagged { /** @serialize ignore */ a: Tagged; /** @serialize acyclic */ b: Tagged; meta: unknown }
    `,
  }),
  "index.ts",
);
const program = ts.createProgram([file], { strict: true, lib: ["lib.es2022.d.ts"], types: [] });
const analysis = analysisOf(program);
const loops = new Loops(analysis);

it.each([
  ["Invoice", ["shop", "customer"], "Invoice → customer → invoices[]"],
  ["Derived", ["owner"], "Derived → owner"],
  ["Base", [], undefined],
  ["Numbers", ["children"], "Numbers → children[]"],
  ["Paired", ["pair"], "Paired → pair[]"],
  ["Indexed", ["byName", "byKey"], "Indexed → byName[]"],
  ["Both", ["left"], "Both → left"],
  ["Frozen", ["next"], "Frozen → next"],
  ["Summary", [], undefined],
  ["Tagged", ["meta"], undefined],
])("%s loops through %j", (name, fields, loop) => {
  const declaration = program.getSourceFile(file).statements.find((statement) => statement.name.text === name);
  const id = analysis.idOf(analysis.checker.getTypeAtLocation(declaration));
  const looping = analysis.get(id).fields.filter((field) => loops.fieldLoops(id, field));
  expect(looping.map((field) => field.name)).toEqual(fields);
  const shortest = shortestLoop(analysis.identityOf(id), (one) =>
    edgesOf(analysis.get(one), mayLoop).map((edge) => ({ ...edge, to: analysis.identityOf(edge.to) })),
  );
  expect(shortest && formatPath(name, shortest)).toBe(loop);
});
