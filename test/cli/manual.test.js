import { ESLint } from "eslint";
import { expect, test } from "vitest";
import { compile } from "../support/compile.js";
import { codeOf, patternOf } from "../support/pages.js";

/** Builds the files, and lints them with the config that docs/lint.md shows. */
async function buildAndLint(sources, options) {
  const files = { "eslint.config.mjs": codeOf("docs/lint.md", "js")[0], ...sources };
  const { directory, load } = compile(files, options);
  const eslint = new ESLint({ cwd: directory });
  return { load, reportsOf: async (name) => (await eslint.lintFiles([name]))[0].messages };
}

test("the README shows what lint reports, and what is sent after the fix", async () => {
  const [entity, sending] = codeOf("README.md", "ts")[0].split("\n\n");
  const source = (tag) => `
    import type { Response } from "express";
    import { Column, Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn, type Relation } from "typeorm";
    ${tag}
    ${entity}
    @Entity()
    export class Employee {
      @PrimaryGeneratedColumn() id!: number;
      @Column() name!: string;
      @ManyToOne(() => Department, (department) => department.staff) department!: Relation<Department>;
    }
    export const send = (res: Response, department: Department) => { ${sending} };`;
  const { load, reportsOf } = await buildAndLint(
    { "src/before.ts": source(""), "src/index.ts": source("/** @serializable */") },
    { config: { guard: true }, compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } },
  );

  const [report] = codeOf("README.md", "text");
  expect(await reportsOf("src/before.ts")).toMatchObject([{ message: expect.stringMatching(patternOf(report)) }]);
  expect(await reportsOf("src/index.ts")).toEqual([]);

  const { Department, Employee, send } = load();
  const department = Object.assign(new Department(), { id: 1, name: "R&D", budgetCode: "secret" });
  department.staff = [Object.assign(new Employee(), { id: 7, name: "Ada", department })];
  let sent;
  send({ json: (body) => (sent = JSON.stringify(body)) }, department);
  expect(JSON.parse(sent)).toEqual(JSON.parse(codeOf("README.md", "json")[0]));
});

test.each([false, true])("the lint pages quote each report of their examples, with guard: %s", async (guard) => {
  // Only the section on `guard` has an example with a tag.
  const examples = ["docs/lint.md", "docs/lint-reference.md"]
    .flatMap((page) => codeOf(page, "ts"))
    .filter((code) => code.includes("@serialize") === guard);
  expect(examples).not.toEqual([]);
  const sources = Object.fromEntries(examples.map((code, index) => [`src/${index}.ts`, code]));
  const { reportsOf } = await buildAndLint(sources, { config: { guard } });

  for (const [name, code] of Object.entries(sources)) {
    const quoted = code.split("\n").flatMap((text, index) => {
      const quote = text.split("; // ")[1];
      return quote ? { line: index + 1, message: expect.stringContaining(quote) } : [];
    });
    expect(quoted).not.toEqual([]);
    expect(await reportsOf(name)).toMatchObject(quoted);
  }
});
