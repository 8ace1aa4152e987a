import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import parser from "@typescript-eslint/parser";
import { ESLint, Linter } from "eslint";
import { beforeAll, describe, expect, test } from "vitest";
import { createProject, root } from "../support/project.js";
import { cyclesafe, lintable } from "./support.js";

const RULES = [
  "no-cyclic-serialization",
  "no-entity-serialization",
  "no-lossy-serialization",
  "no-secret-serialization",
  "valid-serializer",
];
const TEAM = "export interface Team { players: Player[] }\nexport interface Player { team: Team }\n";
const SMALL = { compilerOptions: { lib: ["es2022"], types: [] } };

const only = (rules) => ({
  plugins: { cyclesafe },
  rules: Object.fromEntries(Object.entries(rules).map(([name, options]) => [`cyclesafe/${name}`, ["error", options]])),
});

describe("the plugin", () => {
  test.each([
    ["import", cyclesafe],
    ["require", createRequire(import.meta.url)("cyclesafe/eslint")],
  ])("has its rules and configs by %s", (_, plugin) => {
    const { name, version } = JSON.parse(readFileSync(path.join(root, "package.json"), "utf8"));
    expect(plugin.meta).toEqual({ name, version });
    expect(Object.keys(plugin.rules)).toEqual(RULES);
    expect(Object.keys(plugin.configs)).toEqual(["recommended", "strict"]);
    for (const config of Object.values(plugin.configs)) {
      expect(config.plugins.cyclesafe).toBe(plugin);
      expect(Object.keys(config.rules)).toEqual(RULES.map((rule) => `cyclesafe/${rule}`));
    }
    for (const rule of RULES) {
      const { url } = plugin.rules[rule].meta.docs;
      expect(url).toMatch(new RegExp(`/docs/rules/${rule}\\.md$`));
      expect(existsSync(new URL(url))).toBe(true);
    }
  });

  test("has these options", () => {
    expect(RULES.map((rule) => cyclesafe.rules[rule].meta.defaultOptions)).toEqual([
      [{ sinks: [], allow: [], strict: false }],
      [{ sinks: [], allow: [], strict: false }],
      [{ sinks: [], allow: [], allowBigInt: false }],
      [{ sinks: [], allow: [] }],
      [],
    ]);
  });

  test.each([
    ["typescript-eslint's parser", { parser }],
    ["ESLint's own parser", {}],
  ])("says once that it has no types under %s", (_, languageOptions) => {
    const config = [{ languageOptions }, cyclesafe.configs.recommended];
    const messages = new Linter().verify("JSON.stringify(1n);\nJSON.stringify(2n);", config, "a.ts");
    expect(messages).toMatchObject([{ messageId: "needsTypes", line: 1 }]);
  });
});

describe("options", () => {
  let project;
  const lines = (file, rules) => project.lint(`src/${file}.ts`, only(rules)).map(({ line }) => line);

  beforeAll(() => {
    project = lintable({
      "src/team.ts": `${TEAM}export declare const team: Team;\nexport declare function publish(topic: string, body: unknown): void;`,
      "src/sinks.ts": `import { publish as emit, team } from "./team";
        import { writeFileSync } from "node:fs";
        emit("a", team);
        ((publish: (body: unknown) => void) => publish(team))(() => {});
        writeFileSync("a", team as never);
        const announce = <T,>(body: T) => emit("a", body);
        announce(team);`,
      "src/allow.ts": `import { team, type Team } from "./team";
        interface Club extends Team { name: string }
        JSON.stringify({ team });
        JSON.stringify(team as Club);
        JSON.stringify(setTimeout(() => {}) as NodeJS.Timeout);
        JSON.stringify(new Set([1]));
        JSON.stringify(1n);`,
      "src/secret.ts": `import { Column, Entity } from "typeorm";
        @Entity() class Login { @Column({ select: false }) password = ""; }
        JSON.stringify(new Login());`,
      "src/entity.ts": `import { Entity, ManyToOne, OneToMany } from "typeorm";
        @Entity() class Node { @ManyToOne(() => Node) up!: Node; @OneToMany(() => Node, "up") down!: Node[] }
        declare const node: Node;
        JSON.stringify(node);`,
    });
  });

  test.each([
    [[], []],
    [["publish"], [3, 4, 7]],
    [["/^pub/"], [3, 4, 7]],
    [[{ from: "file", name: "publish", path: "src/team.ts" }], [3, 7]],
    [[{ from: "package", name: "publish", package: "redis" }], []],
    [[{ from: "package", name: ["writeFileSync"], package: "node:fs" }], [5]],
  ])("sinks: %j", (sinks, expected) => {
    expect(lines("sinks", { "no-cyclic-serialization": { sinks } })).toEqual(expected);
  });

  test.each([
    [[], [3, 4, 5]],
    [[{ from: "file", name: "Team" }], [5]],
    [[{ from: "lib", name: "Team" }], [3, 4, 5]],
    [[{ from: "package", name: "Timeout", package: "node" }], [3, 4]],
  ])("allow: %j", (allow, expected) => {
    expect(lines("allow", { "no-cyclic-serialization": { allow } })).toEqual(expected);
  });

  test("allowBigInt, and allow for a type of the language", () => {
    expect(lines("allow", { "no-lossy-serialization": {} })).toEqual([6, 7]);
    expect(lines("allow", { "no-lossy-serialization": { allowBigInt: true } })).toEqual([6]);
    expect(lines("allow", { "no-lossy-serialization": { allow: [{ from: "lib", name: "Set" }] } })).toEqual([7]);
  });

  test("an unknown option is refused", () => {
    expect(() => lines("allow", { "no-lossy-serialization": { sink: [] } })).toThrow(/"sink"/);
  });

  test("a secret outranks the entity that holds it, which is still reported without the rule", () => {
    const found = (rules) => project.lint("src/secret.ts", only(rules)).map(({ messageId }) => messageId);
    const [entity, secret] = ["no-entity-serialization", "no-secret-serialization"];
    expect(found({ [entity]: {}, [secret]: {} })).toEqual(["hidden"]);
    expect(found({ [entity]: {} })).toEqual(["hiddenColumn"]);
    expect(found({ [entity]: {}, [secret]: { allow: ["Login"] } })).toEqual(["hiddenColumn"]);
  });

  test("the loop of an entity is reported by whichever rule is left to do so", () => {
    const ruleIds = (rules) => project.lint("src/entity.ts", only(rules)).map(({ ruleId }) => ruleId);
    const [cyclic, entity] = RULES;
    expect(ruleIds({ [cyclic]: {}, [entity]: {} })).toEqual([`cyclesafe/${entity}`]);
    expect(ruleIds({ [cyclic]: {} })).toEqual([`cyclesafe/${cyclic}`]);
    expect(ruleIds({ [cyclic]: {}, [entity]: { allow: ["Node"] } })).toEqual([`cyclesafe/${cyclic}`]);
  });
});

test("a declared BigInt.prototype.toJSON counts as allowBigInt", () => {
  const project = lintable(
    {
      "src/a.ts":
        "declare global { interface BigInt { toJSON(): string } }\nexport const text = JSON.stringify({ id: 1n });",
    },
    SMALL,
  );
  expect(project.lint("src/a.ts")).toEqual([]);
});

test("reports follow changes to other files in a long-lived process", async () => {
  const user = `import type { Team } from "./team";\nimport { send } from "./send";\ndeclare const team: Team;\nsend(team);\n`;
  const sender = (call) => `export const send = (value: unknown) => ${call}(value);\n`;
  const directory = createProject(
    { "src/team.ts": TEAM, "src/send.ts": sender("JSON.stringify"), "src/user.ts": user },
    SMALL,
  );
  const parserOptions = { projectService: true, tsconfigRootDir: directory, disallowAutomaticSingleRunInference: true };
  const overrideConfig = [
    { files: ["**/*.ts"], languageOptions: { parser, parserOptions } },
    cyclesafe.configs.recommended,
  ];
  const eslint = new ESLint({ cwd: directory, overrideConfigFile: true, overrideConfig });
  const reportsAfter = async (name, text) => {
    writeFileSync(path.join(directory, name), text);
    await eslint.lintText(text, { filePath: name });
    const [{ messages }] = await eslint.lintText(user, { filePath: "src/user.ts" });
    return messages.map(({ messageId }) => messageId);
  };

  expect(await reportsAfter("src/team.ts", TEAM)).toEqual(["wayBack"]);
  expect(await reportsAfter("src/team.ts", TEAM.replace("team: Team", "name: string"))).toEqual([]);
  expect(await reportsAfter("src/team.ts", TEAM.replace("team: Team", "id: bigint"))).toEqual(["bigint"]);
  expect(await reportsAfter("src/send.ts", sender("String"))).toEqual([]);
});
