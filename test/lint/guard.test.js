import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { cyclesafe, expectMarks, lintable } from "./support.js";

const fixture = (name) => readFileSync(new URL(`guarded/${name}.ts.txt`, import.meta.url), "utf8");
const files = Object.fromEntries(["model", "sinks", "nest"].map((name) => [`src/${name}.ts`, fixture(name)]));

function reportAt(project, name, code) {
  const lines = project.textOf(name).split("\n");
  return project.lint(name).find(({ line }) => lines[line - 1].includes(code));
}

describe("with guard", () => {
  let project;
  beforeAll(() => {
    project = lintable(files, { config: { guard: true } });
  });

  test.each(["src/sinks.ts", "src/nest.ts"])("%s gives its marked reports", (name) => {
    expectMarks(project, name);
    expectMarks(project, name, { config: cyclesafe.configs.strict });
  });

  test.each([
    ["src/sinks.ts", "res.json(make<Team>());", "Mark Team @serializable (src/model.ts:"],
    ["src/sinks.ts", "res.json(make<Hidden>());", "Mark Hidden @serializable (src/model.ts:"],
    ["src/sinks.ts", "res.json({ total: 1n });", "Wrap it in toPlain(), or"],
    ["src/sinks.ts", "merged(make<Row>())", "Wrap it in toPlain(), or"],
    ["src/nest.ts", "whole()", "Mark Whole @serializable (src/model.ts:"],
    ["src/nest.ts", "plain()", "Use CyclesafeInterceptor from cyclesafe/nest, or"],
  ])("%s advises at %s", (name, code, advice) => {
    expect(reportAt(project, name, code).message).toContain(advice);
  });

  test("the interceptor is not advised where it would pass by a toJSON", () => {
    const hiding = "export class Login { hash = ''; toJSON() { return {}; } }";
    const other = lintable({ ...files, "src/login.ts": hiding }, { config: { guard: true } });
    expect(reportAt(other, "src/nest.ts", "plain()").message).not.toContain("Use CyclesafeInterceptor");
  });

  test.each(["make<Tree[]>()", "...make<Tree>()"])("the tag on an interface is suggested, and mends %s", (code) => {
    const [{ messageId, fix }] = reportAt(project, "src/sinks.ts", code).suggestions;
    expect(messageId).toBe("addTag");
    const text = files["src/sinks.ts"];
    const fixed = text.slice(0, fix.range[0]) + fix.text + text.slice(fix.range[1]);
    const after = lintable({ ...files, "src/sinks.ts": fixed }, { config: { guard: true } });
    expect(reportAt(after, "src/sinks.ts", code)).toBeUndefined();
  });

  test("a sink that only the options name is not guarded", () => {
    const options = { sinks: ["publish", "json"] };
    const rules = { "cyclesafe/no-cyclic-serialization": ["error", options] };
    const code = `import { type Club, make } from "./model";
      declare function publish(value: unknown): void;
      Response.json(make<Club>());
      publish(make<Club>()); // cyclic`;
    const own = lintable({ "src/model.ts": fixture("model"), "src/own.ts": code }, { config: { guard: true } });
    expectMarks(own, "src/own.ts", { config: [cyclesafe.configs.recommended, { rules }] });
  });
});

describe("without guard", () => {
  let project;
  beforeAll(() => {
    project = lintable(files);
  });

  test("the interceptor covers instances alone", () => {
    expectMarks(project, "src/nest.ts", { text: files["src/nest.ts"].replaceAll("} // unguarded", "} //") });
  });

  test.each([
    ["looping()", "Use CyclesafeInterceptor from cyclesafe/nest in place of ClassSerializerInterceptor, or"],
    ["async row()", 'Set "guard": true'],
  ])("advises at %s", (code, advice) => {
    expect(reportAt(project, "src/nest.ts", code).message).toContain(advice);
  });
});

test.each([
  "export const start = (app: INestApplication) => app.useGlobalInterceptors(new CyclesafeInterceptor(new Reflector()));",
  "export const provider = { provide: APP_INTERCEPTOR, useClass: class extends CyclesafeInterceptor {} };",
])("a global interceptor covers routes and not gateways: %s", (registration) => {
  const main = `import type { INestApplication } from "@nestjs/common";
    import { APP_INTERCEPTOR, Reflector } from "@nestjs/core";
    import { CyclesafeInterceptor } from "cyclesafe/nest";
    ${registration}`;
  const project = lintable(
    { "src/model.ts": fixture("model"), "src/nest.ts": fixture("nest"), "src/main.ts": main },
    { config: { guard: true } },
  );
  expectMarks(project, "src/nest.ts", { text: fixture("nest").replace(/(plain\(\).*) \/\/.*/, "$1") });
});
