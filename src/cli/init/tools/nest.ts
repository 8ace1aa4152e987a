import { ConfigFile, type Path } from "../../config/config-file.js";
import { asList, asObject, type Json, readJson } from "../../config/json.js";
import { optionOf } from "../../project/manifest.js";
import { isFile } from "../../project/workspace.js";
import { TRANSFORMER } from "../names.js";
import type { Setup } from "../setup.js";

const USUAL_NAMES = ["nest-cli.json", ".nest-cli.json"];
const NO_SWC = "SWC sees no types, so cyclesafe cannot run in it";

/** The Nest CLI ignores tsconfig's plugins and has a list of its own. */
export function setUpNest(setup: Setup): void {
  const { workspace } = setup;
  const commands = setup.commandsNamed("nest").filter(({ args }) => ["build", "start"].includes(args[0] ?? ""));
  const found = setup.configsOf("nest", USUAL_NAMES);
  const files = found.length === 0 && commands.length > 0 ? USUAL_NAMES.slice(0, 1) : found;
  const addTsconfig = (name: unknown): void => {
    if (typeof name === "string" && isFile(workspace.resolve(name))) setup.tsconfigs.add(workspace.resolve(name));
  };

  for (const file of files) {
    setup.builds.push({ tool: "Nest CLI", config: file });
    addTsconfig("tsconfig.build.json");
    for (const [path, options] of compilerOptionsIn(readJson(workspace, file))) {
      const builder = asObject(options.builder);
      addTsconfig(options.tsConfigPath ?? asObject(builder.options).configPath);
      if ((builder.type ?? options.builder) === "swc") setup.leave(file, NO_SWC, 'Set "builder" to "tsc".');

      // A project of a monorepo takes the shared list unless it has its own.
      const isListed = asList(options.plugins).some((one) => (asObject(one).name ?? one) === TRANSFORMER);
      if (isListed || (path.includes("projects") && options.plugins === undefined)) continue;
      setup.attempt(file, `Add "${TRANSFORMER}" to "plugins" in "compilerOptions".`, () => {
        const config = new ConfigFile(workspace, file);
        config.add([...path, "plugins"], TRANSFORMER);
        config.save();
      });
    }
  }
  for (const command of commands) {
    addTsconfig(optionOf(command, "-p", "--path"));
    if (optionOf(command, "-b", "--builder") !== "swc") continue;
    setup.leave("package.json", NO_SWC, `Take the swc builder out of the script "${command.script}".`);
  }
}

function compilerOptionsIn({ compilerOptions, projects }: Json): [Path, Json][] {
  return [
    [[0, "compilerOptions"], asObject(compilerOptions)],
    ...Object.entries(asObject(projects)).map(([name, project]): [Path, Json] => [
      [0, "projects", name, "compilerOptions"],
      asObject(asObject(project).compilerOptions),
    ]),
  ];
}
