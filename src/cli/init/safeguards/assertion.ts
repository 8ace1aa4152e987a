import { ConfigFile } from "../../config/config-file.js";
import { addBelowImports, importsOf } from "../../config/imports.js";
import { addNamedImport, namedImport, nameForImport } from "../../config/named-imports.js";
import { Script } from "../../config/script.js";
import { CannotEdit } from "../../config/syntax.js";
import { scriptsOf } from "../../project/package-json.js";
import { isTest, loadedBy, scriptAt } from "../../project/source-files.js";
import { settingOf } from "../../project/tsconfig.js";
import type { Workspace } from "../../project/workspace.js";
import { RECIPES, RUNTIME } from "../names.js";
import type { Setup } from "../setup.js";
import { typelessRunnerOf } from "../tools/runners.js";
import { isLibrary } from "./entry-files.js";
import { advised, edited, type Outcome, present } from "./outcome.js";

const CALL = "assertCompiled";
const RISK = "so a build that skips cyclesafe would send ignored fields without a word";
const BY_HAND = `Import { ${CALL} } from "${RUNTIME}", and call it`;

/** Makes each app call `assertCompiled()` as it starts. A library has no start, and gets nothing. */
export function planAssertion(setup: Setup, sources: readonly string[], entries: readonly string[]): Outcome[] {
  const callers = sources.filter((file) => asserts(setup.workspace, file));
  if (entries.length > 0) return entries.map((entry) => planEntry(setup, entry, callers));
  const caller = callers.find((file) => !isTest(file));
  if (caller) return [present(`${caller} calls ${CALL}()`)];
  // Next.js has no entry file, and no way to start without its config.
  if (setup.builds.some(({ tool }) => tool === "Next.js")) return [];
  if (isLibrary(setup) || !scriptsOf(setup.workspace).has("start")) return [];
  return [
    advised(
      `No file calls ${CALL}(), ${RISK}.`,
      `${BY_HAND} in the file that the app starts in, which init did not find.`,
    ),
  ];
}

function planEntry(setup: Setup, entry: string, callers: readonly string[]): Outcome {
  const { workspace } = setup;
  // Following the imports parses the whole app, which is worth it only if some file has the call.
  for (const file of callers.length > 0 ? loadedBy(workspace, entry) : [entry]) {
    if (asserts(workspace, file)) return present(`${file} calls ${CALL}()`);
  }
  const text = `${entry} does not call ${CALL}(), ${RISK}.`;
  try {
    addCall(setup, entry);
  } catch (error) {
    if (!(error instanceof CannotEdit)) throw error;
    return advised(text, `${BY_HAND} below the imports. init cannot, since ${error.message}.`);
  }
  return edited(text, stoppedScripts(setup));
}

function asserts(workspace: Workspace, file: string): boolean {
  const script = workspace.read(file)?.includes(CALL) ? scriptAt(workspace, file) : undefined;
  if (!script?.mentions(RUNTIME)) return false;
  const name = namedImport(script, RUNTIME, CALL)?.specifier.local.name ?? CALL;
  return script.calls(new RegExp(`^${name.replaceAll("$", "\\$")}$`)).length > 0;
}

function addCall({ workspace, tsconfig }: Setup, entry: string): void {
  const source = new ConfigFile(workspace, entry, () => []);
  const script = new Script(source.text);
  const isVerbatim = settingOf(workspace, tsconfig, "compilerOptions", "verbatimModuleSyntax")?.value === true;
  const requires =
    importsOf(script).length > 0 || script.nodes.some(({ type }) => type === "TSExternalModuleReference");
  if (isVerbatim && requires && !script.program.body.some(({ type }) => type === "ImportDeclaration")) {
    throw new CannotEdit("the file is written with require()");
  }
  const name = nameForImport(script, RUNTIME, CALL);
  addNamedImport(source, RUNTIME, CALL, name);
  addBelowImports(source, `${name}()`, { apart: true });
  source.save();
}

function stoppedScripts(setup: Setup): string | undefined {
  const lines = setup.commands.flatMap((command) => {
    const runner = typelessRunnerOf(command);
    if (!runner || !/^(start|dev|serve|watch)\b/.test(command.script)) return [];
    return `The script "${command.script}" will stop at ${CALL}(), since ${runner} skips cyclesafe. For what to run instead, see ${RECIPES}.`;
  });
  return lines.length > 0 ? [...new Set(lines)].join("\n") : undefined;
}
