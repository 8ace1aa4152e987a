import ts from "typescript";
import type { Place } from "../../model/problem.js";
import type { Config, TypeEntry } from "./config.js";
import { declarationsNamed, filesOfEntry } from "../compiler/declarations.js";
import { type CarriedOptions, manifestOf } from "./manifest.js";
import { placeOf } from "../compiler/symbols.js";
import type { FileTags, TypeDeclaration } from "../tags/file-tags.js";
import type { Options } from "../tags/options.js";

/* Gives the analysis what manifests carry, in the forms that it has from sources. */

function optionsAt(place: Place, options: CarriedOptions): Options {
  return new Map(Object.entries(options).map(([name, value]) => [name, { value, place }]));
}

export function withCarriedTags(file: ts.SourceFile, tags: FileTags): FileTags {
  const manifest = manifestOf(file);
  if (!manifest) return tags;
  const types = new Map(tags.types);
  const fields = new Map(tags.fields);
  for (const [node, { options }] of manifest.byNode) {
    if (!options) continue;
    if (ts.isStatement(node)) types.set(node as TypeDeclaration, optionsAt(placeOf(node), options));
    else fields.set(node, optionsAt(placeOf(node), options));
  }
  return { ...tags, types, fields };
}

/** Adds what imported packages have configured for types that this program has too. Its own entries have the last word. */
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
