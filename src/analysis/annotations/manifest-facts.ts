import type ts from "typescript";
import type { Place } from "../../model/problem.js";
import type { Config, TypeEntry } from "./config.js";
import { declarationsNamed } from "../compiler/declarations.js";
import { filesOfEntry } from "./entry-files.js";
import { type CarriedOptions, manifestOf } from "./manifest.js";
import type { Options } from "../tags/options.js";

/* Turns the contents of manifests into the same options and config entries that source files give. */

export function optionsAt(place: Place, options: CarriedOptions): Options {
  return new Map(Object.entries(options).map(([name, value]) => [name, { value, place }]));
}

/** Adds the config `types` from the manifests of imported packages. The project's own entries override them. */
export function withCarriedTypes(program: ts.Program, config: Config): Config {
  const entries = new Map<string, TypeEntry>();
  for (const file of program.getSourceFiles()) {
    const place = { file: file.fileName, start: 0, length: 0 };
    for (const carried of manifestOf(file)?.types ?? []) {
      entries.set(JSON.stringify(carried), {
        names: [carried.name],
        from: carried.package === undefined ? "lib" : "package",
        path: undefined,
        package: carried.package,
        options: optionsAt(place, carried.options),
        fields: new Map(Object.entries(carried.fields).map(([name, options]) => [name, optionsAt(place, options)])),
      });
    }
  }
  const matching = [...entries.values()].filter(
    (entry) => declarationsNamed(filesOfEntry(program, entry, config.directory), entry.names.join()).length > 0,
  );
  return { ...config, types: [...matching, ...config.types] };
}
