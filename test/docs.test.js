import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { compile, run } from "./support/compile.js";
import { codeOf, readPage } from "./support/pages.js";
import { root } from "./support/project.js";

/** Runs examples as one module. A line that ends in `// → text` has to give that text. */
function expectResults(blocks, options) {
  const source = blocks.join("\n");
  const claim = /^(.*); \/\/ → (.*)$/gm;
  const logged = source.replace(claim, (_, expression) => `console.log(String(${expression}));`);
  const { directory } = compile(logged, { type: "module", ...options });
  const output = execFileSync(process.execPath, ["dist/index.js"], { cwd: directory, encoding: "utf8" });
  expect(output.trimEnd().split("\n")).toEqual([...source.matchAll(claim)].map(([, , text]) => text));
}

it.each(["docs/reference.md", "docs/policies.md", "docs/withheld.md"])(
  "the examples in %s give what they say",
  (page) => {
    expectResults(codeOf(page, "ts"));
  },
);

it("the examples in docs/guard.md give what they say", () => {
  const config = JSON.parse(codeOf("docs/guard.md", "json")[0]);
  expectResults(codeOf("docs/guard.md", "ts"), { config, compilerOptions: { experimentalDecorators: true } });
});

it("the README's calls give what they say", () => {
  expectResults(codeOf("README.md", "ts").slice(1));
});

it("the config in the reference does what it says", () => {
  const app = run(
    {
      "src/generated/models.ts": "export interface User { userId: number; passwordHash: string; bornAt: Date }",
      "src/codecs.ts":
        "export const dateOnly = { encode: (at: Date) => at.toJSON().slice(0, 10), decode: (day: string) => new Date(day) };",
      "src/index.ts": `
        import { stringify } from "cyclesafe";
        import type { User } from "./generated/models.js";
        export const json = stringify<User>({ userId: 1, passwordHash: "secret", bornAt: new Date(0) });`,
    },
    { config: JSON.parse(codeOf("docs/reference.md", "json")[0]) },
  );
  expect(app.json).toBe('{"user_id":1,"born_at":"1970-01-01"}');
});

const docs = readdirSync(path.join(root, "docs"), { recursive: true }).filter((name) => name.endsWith(".md"));

it("the index leads to every page", () => {
  const index = readPage("docs/README.md");
  expect(docs.filter((name) => !index.includes(`](${name}`))).toEqual(["README.md"]);
});

it("every link between pages leads to a file and a heading", () => {
  const examples = ["express-typeorm", "nest-mikro-orm"].map((name) => `examples/${name}/README.md`);
  const pages = [
    "README.md",
    "CONTRIBUTING.md",
    "test/reports/README.md",
    ...examples,
    ...docs.map((name) => `docs/${name}`),
  ];
  const anchorsOf = (page) =>
    [...readPage(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = pages.flatMap((page) =>
    [...readPage(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)\s]*))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? path.join(path.dirname(page), file) : page;
      return existsSync(path.join(root, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page} ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});
