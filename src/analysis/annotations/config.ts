import path from "node:path";
import type ts from "typescript";
import { compileErrors } from "../../diagnostics/compile.js";
import { nearest } from "../../diagnostics/nearest.js";
import type { Message, Problem } from "../../model/problem.js";
import { ALLOWED, expectedValue } from "../../shared/option-values.js";
import type { AnyOptions, Settings } from "../../shared/options.js";
import type { TagName } from "../tags/grammar.js";
import { checkOptions, type Options } from "../tags/options.js";
import { splitWords } from "../tags/split-options.js";

/** An entry of `"types"`: a `TypeOrValueSpecifier`, with the options that tags would give. */
export interface TypeEntry {
  readonly names: readonly string[];
  readonly from: "file" | "lib" | "package" | undefined;
  readonly path: string | undefined;
  readonly package: string | undefined;
  readonly options: Options;
  readonly fields: ReadonlyMap<string, Options>;
}

export interface Config {
  /** Whether tsconfig has the plugin entry at all. */
  readonly present: boolean;
  /** The folder of tsconfig, which paths in the config start from. */
  readonly directory: string;
  /**
   * Whether the value sent to each sink is wrapped, to cut its loops and drop withheld fields but change nothing else.
   */
  readonly guard: boolean;
  readonly defaults: AnyOptions;
  readonly types: readonly TypeEntry[];
  readonly problems: readonly Problem[];
}

type Json = Record<string, unknown>;
type Report = (message: Message) => void;

const TS_PATCH_KEYS = [
  "transform",
  "transformProgram",
  "name",
  "import",
  "type",
  "after",
  "afterDeclarations",
  "tsConfig",
  "isEsm",
  "resolvePathAliases",
];
const ENTRY_KEYS = ["from", "name", "path", "package", "serializable", "fields"];

/** Our entry in tsconfig's `"plugins"`, as it is written. */
export function pluginEntry(options: ts.CompilerOptions): Json | undefined {
  const plugins: unknown = options.plugins;
  return (Array.isArray(plugins) ? plugins : [])
    .filter(isJsonObject)
    .find(
      ({ transform }) =>
        typeof transform === "string" && /(^|\/)cyclesafe\/(dist\/)?transformer(\.cjs)?$/.test(transform),
    );
}

export function readConfig(program: ts.Program): Config {
  const compilerOptions = program.getCompilerOptions();
  const entry = pluginEntry(compilerOptions);
  const { configFilePath } = compilerOptions;
  const problems: Problem[] = [];
  const report: Report = (message) => problems.push({ ...message, place: undefined });
  const { types = [], guard = false, ...rest } = entry ?? {};

  if (!Array.isArray(types)) report(compileErrors.badConfigValue("types", "a list"));
  if (typeof guard !== "boolean") report(compileErrors.badConfigValue("guard", "false or true"));
  return {
    present: entry !== undefined,
    directory: typeof configFilePath === "string" ? path.resolve(configFilePath, "..") : program.getCurrentDirectory(),
    guard: guard === true,
    defaults: readDefaults(rest, report),
    types: (Array.isArray(types) ? types : []).flatMap(
      (one, index) => readTypeEntry(one, `types[${String(index)}]`, report) ?? [],
    ),
    problems,
  };
}

function readDefaults(entry: Json, report: Report): AnyOptions {
  const defaults: Json = {};
  for (const [key, value] of Object.entries(entry)) {
    if (Object.hasOwn(ALLOWED, key)) {
      const expected = expectedValue(key as keyof Settings, value);
      if (expected) report(compileErrors.badConfigValue(key, expected));
      else defaults[key] = value;
    } else if (!TS_PATCH_KEYS.includes(key)) {
      report(
        compileErrors.unknownConfigKey(
          key,
          nearest(key, [...Object.keys(ALLOWED), "types", "guard", ...TS_PATCH_KEYS]),
        ),
      );
    }
  }
  return defaults;
}

function readTypeEntry(written: unknown, label: string, report: Report): TypeEntry | undefined {
  const entry = isJsonObject(written) ? written : { name: written };
  for (const key of Object.keys(entry)) {
    if (!ENTRY_KEYS.includes(key)) report(compileErrors.unknownConfigKey(`${label}.${key}`, nearest(key, ENTRY_KEYS)));
  }
  const expect = (key: string, valid: boolean, expected: string): boolean => {
    if (!valid) report(compileErrors.badConfigValue(`${label}.${key}`, expected));
    return valid;
  };
  const optionsIn = (key: string, tag: TagName, text: unknown): Options => {
    expect(key, typeof text === "string", `the options of \`@${tag}\` as a string`);
    return checkOptions(
      tag,
      splitWords(typeof text === "string" ? text : ""),
      () => undefined,
      (problem) => {
        report({ code: problem.code, text: `In \`${label}.${key}\` of tsconfig: ${problem.text}` });
      },
    );
  };

  const { from, fields = {}, serializable = "" } = entry;
  const names = [entry.name].flat();
  const checks = [
    expect("name", names.length > 0 && names.every((name) => typeof name === "string"), "a name or a list of names"),
    expect(
      "from",
      from === undefined || from === "file" || from === "lib" || from === "package",
      '"file", "lib" or "package"',
    ),
    expect(
      "package",
      (from === "package") === (typeof entry.package === "string"),
      'a package name, with "from": "package"',
    ),
    expect(
      "path",
      entry.path === undefined || (from === "file" && typeof entry.path === "string"),
      'a path, with "from": "file"',
    ),
    expect("fields", isJsonObject(fields), "an object of field names and their options"),
  ];
  if (checks.includes(false)) return undefined;
  return {
    names: names as string[],
    from: from as TypeEntry["from"],
    path: entry.path as string | undefined,
    package: entry.package as string | undefined,
    options: optionsIn("serializable", "serializable", serializable),
    fields: new Map(
      Object.entries(fields as Json).map(([name, text]) => [name, optionsIn(`fields.${name}`, "serialize", text)]),
    ),
  };
}

export function isJsonObject(value: unknown): value is Json {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
