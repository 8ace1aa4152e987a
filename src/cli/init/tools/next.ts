import { ConfigFile } from "../../config/config-file.js";
import { addNamedImport, namedImport, nameForImport } from "../../config/named-imports.js";
import { addBelowImports } from "../../config/imports.js";
import { render } from "../../config/layout.js";
import { Script, spanOf } from "../../config/script.js";
import { declaredRange } from "../../project/package-json.js";
import { NEXT } from "../names.js";
import { scriptNames, type Setup } from "../setup.js";

const WRAPPER = "withCyclesafe";

export function setUpNext(setup: Setup): void {
  const { workspace } = setup;
  const commands = setup.commandsNamed("next");
  const [found] = setup.configsOf("next.config", scriptNames("next.config"));
  if (!found && !(commands.length > 0 && declaredRange(workspace, "next"))) return;
  const file = found ?? "next.config.mjs";
  if (!found) workspace.edit(file, "export default {};\n");
  setup.builds.push({ tool: "Next.js", config: file, command: commands.find(({ args }) => args[0] === "build") });
  setup.attempt(file, `Import { ${WRAPPER} } from "${NEXT}", and export ${WRAPPER}(config).`, () => {
    wrapExport(new ConfigFile(workspace, file, () => []));
  });
}

/** The wrapper takes a config in any form, so it goes around all that is exported. */
function wrapExport(config: ConfigFile): void {
  const { text, style } = config;
  const script = new Script(text);
  const name = nameForImport(script, NEXT, WRAPPER);
  const isImported = namedImport(script, NEXT, WRAPPER) !== undefined;
  const uses = script.identifiers(name);
  // Already set up if the name is used beyond its import, which has it twice: as the imported and the local name.
  if (script.mentions(NEXT) && (!isImported || uses.length > (name === WRAPPER ? 2 : 1))) return;

  const { start, end } = spanOf(script.exported());
  config.text = `${text.slice(0, start)}${name}(${text.slice(start, end)})${text.slice(end)}`;
  if (script.program.sourceType === "module") {
    addNamedImport(config, NEXT, WRAPPER, name);
  } else {
    const binding = name === WRAPPER ? name : `${WRAPPER}: ${name}`;
    addBelowImports(config, `const { ${binding} } = require(${render(undefined, NEXT, style)})`, { requires: true });
  }
  config.save();
}
