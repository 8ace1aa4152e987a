import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { bundle } from "../support/bundle.js";
import { compile, generatedIn } from "../support/compile.js";
import { createProject, root } from "../support/project.js";

const DECORATORS = { experimentalDecorators: true };
const USER = `
  import { Exclude, Transform } from "class-transformer";
  const Secret = (): PropertyDecorator => Exclude();
  export class User { id = 1; @Secret() hash = "secret"; @Transform(() => "***") card = "secret"; }
`;

it("names a library in code only in that library's own files", () => {
  const withoutComments = (text) => text.replace(/\/\*[^]*?\*\/|(?<=^|\s)\/\/.*/gm, "");
  const naming = ["src", "rules", "transformer"]
    .flatMap((folder) =>
      readdirSync(path.join(root, folder), { recursive: true }).map((name) => path.join(folder, name)),
    )
    .filter((file) => file.endsWith(".ts") && !/libraries[\\/][\w-]+\.ts$/.test(file))
    .filter((file) =>
      /mongoose|typegoose|mikro|sequelize|typeorm|drizzle/i.test(
        withoutComments(readFileSync(path.join(root, file), "utf8")),
      ),
    );
  expect(naming).toEqual([]);
});

it("finds class-transformer's decorators in the build that a bundler picks", async () => {
  const source = `${USER}\nimport { stringify } from "cyclesafe";\nexport const json = stringify(new User());`;
  const { text, inputs } = await bundle(source, undefined, DECORATORS);
  expect(inputs.some((input) => input.includes("class-transformer/esm5/"))).toBe(true);
  const { json } = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  expect(json).toBe('{"id":1,"card":"***"}');
});

it("hides a field that only the second of two libraries hides", () => {
  const source = `
    import { Property } from "@mikro-orm/core";
    import { stringify } from "cyclesafe";
    import { Column } from "typeorm";
    class Account { id = 1; @Column("text") @Property({ type: "string", hidden: true }) hash = "secret"; }
    export const write = (row: Account) => stringify(row);`;
  expect(generatedIn(compile(source, { compilerOptions: DECORATORS }))).toContain('withheld: ["hash"]');
});

it.each([
  ["applies the mask", { "class-transformer": "*" }, '{"id":1,"card":"***"}'],
  ["sends no masked field, if the project lacks the library", {}, '{"id":1}'],
])("for a package that was built without cyclesafe, %s", (_name, dependencies, expected) => {
  const library = createProject(
    { "src/index.ts": USER.replace("@Secret()", "@Exclude()") },
    { compilerOptions: { ...DECORATORS, declaration: true } },
  );
  execFileSync(process.execPath, [path.join(root, "node_modules/typescript/bin/tsc"), "--noCheck"], { cwd: library });
  const built = (name) => readFileSync(path.join(library, "dist", name), "utf8");
  expect(built("index.js")).not.toContain("cyclesafe");
  const { directory } = compile({
    "package.json": { name: "app", dependencies },
    "node_modules/users/package.json": { name: "users" },
    "node_modules/users/index.js": built("index.js"),
    "node_modules/users/index.d.ts": built("index.d.ts"),
    "src/index.ts": `
      import { stringify } from "cyclesafe";
      import { User } from "users";
      export const json = stringify(new User());`,
  });
  // A process of its own, since the runtime remembers each library that it has been handed.
  const json = execFileSync(process.execPath, ["-p", 'require("./dist/index.js").json'], {
    cwd: directory,
    encoding: "utf8",
  });
  expect(json.trim()).toBe(expected);
});
