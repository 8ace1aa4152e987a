import { ConfigFile, type Path } from "../../config/config-file.js";
import type { Value } from "../../config/layout.js";
import { CannotEdit, type Item } from "../../config/syntax.js";
import { packageJsonOf } from "../../project/package-json.js";
import { TRANSFORMER } from "../names.js";
import { scriptNames, type Setup } from "../setup.js";

/**
 * Not the same text as ts-jest's pattern, so that spreading its preset cannot overwrite our entry, which comes first.
 */
const PATTERN = String.raw`\.tsx?$`;
const INSTRUCTION = `In "transform", put "${TRANSFORMER}" in place of ts-jest. It takes the same options.`;

const PRESETS = new Map<unknown, Value>([
  ["ts-jest", TRANSFORMER],
  ["ts-jest/presets/default", TRANSFORMER],
  ["ts-jest/presets/default-esm", [TRANSFORMER, { useESM: true }]],
]);

export function setUpJest(setup: Setup): void {
  const { workspace } = setup;
  const { jest } = packageJsonOf(workspace);
  const files = setup.configsOf("jest", [...scriptNames("jest.config"), "jest.config.json"]);

  for (const file of new Set(jest ? ["package.json", ...files] : files)) {
    const text = file === "package.json" ? JSON.stringify(jest ?? {}) : (workspace.read(file) ?? "");
    if (!/["']ts-jest\b/.test(text) && !text.includes(TRANSFORMER)) {
      setup.warnings.push(
        `${file} does not name ts-jest. Under any other transform, tests have no generated serializers.`,
      );
      continue;
    }
    setup.builds.push({ tool: "Jest", config: file, command: setup.commandFor("jest", file) });
    setup.needs.add("typescript");
    // Listed in ts-jest's own options, it already runs.
    if (/astTransformers[^]*cyclesafe\/transformer/.test(text)) continue;
    setup.attempt(file, INSTRUCTION, () => {
      try {
        editFile(new ConfigFile(workspace, file));
      } catch (error) {
        // If the user has already added the transformer, it is fine that we cannot edit the config.
        if (!(error instanceof CannotEdit && text.includes(TRANSFORMER))) throw error;
      }
    });
  }
}

function editFile(config: ConfigFile): void {
  const roots = [...config.roots().keys()];
  const found = roots.map((root) => editJest(config, config.file === "package.json" ? [0, "jest"] : [root]));
  if (!found.includes(true)) throw new CannotEdit("it does not show where ts-jest is chosen");
  config.save();
}

function itemsAt(config: ConfigFile, path: Path): readonly Item[] {
  const syntax = config.at(path);
  return syntax && "items" in syntax ? syntax.items : [];
}

/** Gives whether this config, or one of its `projects`, now names the transformer. */
function editJest(config: ConfigFile, jest: Path): boolean {
  const transform: Path = [...jest, "transform"];
  const inProjects = itemsAt(config, [...jest, "projects"]).map((_, index) =>
    editJest(config, [...jest, "projects", index]),
  );
  const uses = itemsAt(config, transform)
    .flatMap(({ key, value }): Path[] =>
      key === undefined ? [] : [[...transform, key, ...(value.kind === "list" ? [0] : [])]],
    )
    .filter((path) => ["ts-jest", TRANSFORMER].includes(config.literal(path) as string));
  for (const path of uses) config.set(path, TRANSFORMER);
  if (uses.length > 0 || inProjects.includes(true)) return true;

  // `ts-jest config:init` writes a spread of `createDefaultPreset().transform`.
  const isGenerated = itemsAt(config, transform).length > 0 && config.text.includes("createDefaultPreset()");
  const replacement = isGenerated ? TRANSFORMER : PRESETS.get(config.literal([...jest, "preset"]));
  if (replacement) config.prepend(transform, PATTERN, replacement);
  return replacement !== undefined;
}
