import { pluginEntry } from "../../../analysis/annotations/config.js";
import { ConfigFile } from "../../config/config-file.js";
import { asList, asObject } from "../../config/json.js";
import { render, styleOf, type Value } from "../../config/layout.js";
import { chainOf, entryOf, settingOf } from "../../project/tsconfig.js";
import { TRANSFORMER } from "../names.js";
import type { Setup } from "../setup.js";

const PLUGINS = [0, "compilerOptions", "plugins"] as const;

/** Gives the plugin entry to every tsconfig that is compiled, in as few files as `extends` allows. */
export function setUpTsconfigs(setup: Setup): void {
  const { workspace } = setup;
  const projects = setup.projects();
  // A new entry copies `guard` from any existing one, so that all builds of the package send the same responses.
  const existing = projects.flatMap((one) => (workspace.owns(one) ? (entryOf(workspace, one) ?? []) : []));
  const { guard } = existing[0]?.entry ?? { guard: true };
  const entry = { transform: TRANSFORMER, transformProgram: true, ...(typeof guard === "boolean" && { guard }) };
  const instruction = `Add ${render(undefined, entry, styleOf("", true))} to "plugins" in "compilerOptions".`;
  const depthOf = (tsconfig: string): number => chainOf(workspace, tsconfig).length;
  // Bases first, so that those which extend them find the entry there.
  for (const tsconfig of projects.sort((a, b) => depthOf(a) - depthOf(b))) {
    const inherited = settingOf(workspace, tsconfig, "compilerOptions", "plugins");
    const plugins = asList(inherited?.value);
    const index = plugins.indexOf(pluginEntry({ plugins: plugins as never }));
    if (asObject(plugins[index]).transformProgram === true) continue;

    const file = inherited && workspace.owns(inherited.file) ? inherited.file : tsconfig;
    if (!workspace.owns(file)) {
      setup.warnings.push(
        `${workspace.nameOf(file)} belongs to another package and has no cyclesafe entry. If its types have tags, run init there too.`,
      );
      continue;
    }
    setup.attempt(file, instruction, () => {
      const config = new ConfigFile(workspace, file);
      // A list of our own hides the inherited one, so it starts as a copy.
      if (inherited?.file !== file || inherited.value === null) {
        config.set(PLUGINS, index < 0 ? [...(plugins as Value[]), entry] : (plugins as Value[]));
      } else if (index < 0) {
        config.add(PLUGINS, entry);
      }
      if (index >= 0) config.set([...PLUGINS, index, "transformProgram"], true);
      config.save();
    });
  }
}
