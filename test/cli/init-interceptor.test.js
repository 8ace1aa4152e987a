import { describe, expect, test } from "vitest";
import { PLUGIN } from "../support/project.js";
import { expectEdit, initialize } from "./support/plan.js";

const SWAPPED = "‹ClassSerializerInterceptor›«CyclesafeInterceptor»";
const OURS = 'import { CyclesafeInterceptor } from "cyclesafe/nest";';
const THEIRS = 'import { ClassSerializerInterceptor } from "@nestjs/common";';
const MAIN = `
  import { NestFactory } from "@nestjs/core";
  import { assertCompiled } from "cyclesafe";
  import { AppModule } from "./app.module.js";
  assertCompiled();
  void NestFactory.create(AppModule);`;

describe("ClassSerializerInterceptor", () => {
  test.each(
    Object.entries({
      "as a global interceptor": `
        import { ‹ClassSerializerInterceptor, ›ValidationPipe } from '@nestjs/common';
        import { Reflector } from '@nestjs/core';«
        import { CyclesafeInterceptor } from 'cyclesafe/nest';»

        // ClassSerializerInterceptor hides the password.
        app.useGlobalInterceptors(new ${SWAPPED}(app.get(Reflector), { strategy: 'excludeAll' }));`,
      "as a provider": `
        import {
        ‹  ClassSerializerInterceptor,
        ›  Module,
        } from "@nestjs/common";«
        ${OURS}»

        @Module({ providers: [{ provide: APP_INTERCEPTOR, useClass: ${SWAPPED} }] })
        export class AppModule {}`,
      "on a controller and a route": `
        import { Get, UseInterceptors‹, ClassSerializerInterceptor› } from "@nestjs/common";«
        ${OURS}»

        @UseInterceptors(${SWAPPED})
        export class Users {
          @Get() @UseInterceptors(Logging, ${SWAPPED}) one(@Param("id") id: string) {}
        }`,
      "under an alias, alone in its import, with Windows line ends":
        "‹import { ClassSerializerInterceptor as Serializer } from '@nestjs/common'›«import { CyclesafeInterceptor as Serializer } from 'cyclesafe/nest'»\r\n\r\nuse(Serializer)\r\n",
      "last in a list without a trailing comma": `
        import {
          Get‹,
          ClassSerializerInterceptor›
        } from "@nestjs/common";«
        ${OURS}»
        use(${SWAPPED});`,
      "beside comments": `
        import {
          Get, // routes
        ‹  ClassSerializerInterceptor,
        ›} from "@nestjs/common";«
        ${OURS}»
        use(${SWAPPED}, names.ClassSerializerInterceptor);`,
      "from a deep import, beside ours": `
        ‹import { ClassSerializerInterceptor } from "@nestjs/common/serializer";
        ›${OURS}
        use([CyclesafeInterceptor, ${SWAPPED}]);`,
      "of the app's own making":
        'import { ClassSerializerInterceptor } from "./own";\nuse(ClassSerializerInterceptor);',
    }),
  )("%s", (_, text) => {
    expect(expectEdit("src/users.ts", text).advice).toEqual([]);
  });

  test("in main.ts alone gets advice, if a test builds the app without it", () => {
    const main = `${THEIRS}\n${MAIN}\napp.useGlobalInterceptors(new ClassSerializerInterceptor(reflector));`;
    const adviceFor = (spec) =>
      JSON.stringify(initialize({ "src/main.ts": main, "test/app.e2e-spec.ts": spec }).advice);
    const build = "const app = module.createNestApplication();";
    expect(adviceFor(build)).toContain("set only in src/main.ts. test/app.e2e-spec.ts builds the app without it");
    expect(
      adviceFor(`${OURS}\n${build} app.useGlobalInterceptors(new CyclesafeInterceptor(reflector));`),
    ).not.toContain("set only in");
  });

  test("is swapped in tests, and not in other packages", () => {
    const text = `${THEIRS}\nuse(ClassSerializerInterceptor);`;
    const names = ["test/app.e2e-spec.ts", "node_modules/a/a.ts", "other/a.ts", ".cache/a.ts", "src/a.d.ts"];
    const { changed } = initialize({
      ...Object.fromEntries(names.map((name) => [name, text])),
      "other/package.json": {},
    });
    expect(Object.keys(changed)).toEqual(["test/app.e2e-spec.ts"]);
  });

  test("a subclass stays, and the other uses are swapped", () => {
    const text = `
      ${THEIRS}«
      ${OURS}»
      class Roles extends ClassSerializerInterceptor {}
      use(${SWAPPED});`;
    expect(expectEdit("src/roles.ts", text).advice).toEqual([
      expect.stringContaining("src/roles.ts extends ClassSerializerInterceptor"),
    ]);
  });

  test.each([
    ['import * as nest from "@nestjs/common";\nuse(nest.ClassSerializerInterceptor);', "line 2 does not get it"],
    ['export { ClassSerializerInterceptor } from "@nestjs/common";', "line 1 does not get it"],
    [`${THEIRS}\nuse(ClassSerializerInterceptor);\nClassSerializerInterceptor.prototype.a = 1;`, "line 3 does more"],
    [`${THEIRS}\nconst one: ClassSerializerInterceptor = new ClassSerializerInterceptor(r);`, "line 2 does more"],
    [`${THEIRS}\nnew ClassSerializerInterceptor(r).serialize(a, {});`, "line 2 does more"],
    [`${THEIRS}\nuse(ClassSerializerInterceptor;`, "it has a syntax error"],
  ])("%j is left to the user", (text, reason) => {
    const { changed, advice } = initialize({ "src/main.ts": MAIN, "src/users.ts": text });
    expect([changed, advice]).toEqual([{}, [expect.stringContaining(`init cannot, since ${reason}`)]]);
  });
});

describe("an app with no serializing interceptor", () => {
  const MODULE = 'import { Module } from "@nestjs/common";\n@Module({})\nexport class AppModule {}';
  const dependingOn = (name) => ({ "package.json": { scripts: { build: "tspc" }, dependencies: { [name]: "*" } } });

  test("gets ours, before its own", () => {
    const text = `
      import { Module } from '@nestjs/common';
      import { «APP_INTERCEPTOR, »APP_GUARD } from '@nestjs/core';«
      import { CyclesafeInterceptor } from 'cyclesafe/nest';»

      @Module({
        providers: [«
          { provide: APP_INTERCEPTOR, useClass: CyclesafeInterceptor },»
          { provide: APP_GUARD, useClass: Roles },
        ],
      })
      export class AppModule {}`;
    expect(expectEdit("src/app.module.ts", text, { "src/main.ts": MAIN }).advice).toEqual([]);
  });

  test("gets a list of providers if it has none", () => {
    const text = `
      import { Module } from "@nestjs/common";«
      import { APP_INTERCEPTOR } from "@nestjs/core";
      ${OURS}»

      @Module({
        imports: [Users],«
        providers: [{ provide: APP_INTERCEPTOR, useClass: CyclesafeInterceptor }],»
      })
      export class AppModule {}`;
    expectEdit("src/app.module.ts", text, { "src/main.ts": MAIN });
  });

  test.each([
    ["toJSON methods are not called", dependingOn("class-transformer")],
    ["toJSON methods are not called", { "node_modules/class-transformer/package.json": {} }],
    ["GraphQL resolvers", dependingOn("@nestjs/graphql")],
    ["Views", { "src/pages.ts": 'class Pages { @Render("home") home() {} }' }],
    ['It needs "guard": true', { "tsconfig.json": { compilerOptions: { plugins: [{ ...PLUGIN, guard: false }] } } }],
    [
      "`providers` on line 1 is not written out",
      { "src/app.module.ts": "@Module({ providers: all() }) class AppModule {}" },
    ],
    ["does not declare AppModule", { "src/app.module.ts": "export const AppModule = make();" }],
    ["a module by its name", { "src/main.ts": MAIN.replace("(AppModule)", "(AppModule.forRoot())") }],
  ])("is only told how: %s", (reason, files) => {
    const { changed, advice } = initialize({ "src/main.ts": MAIN, "src/app.module.ts": MODULE, ...files });
    expect([changed, advice]).toEqual([{}, [expect.stringContaining(reason)]]);
    expect(advice[0]).toContain("{ provide: APP_INTERCEPTOR, useClass: CyclesafeInterceptor }");
  });
});
