import type { Analysis } from "../src/analysis/analysis.js";
import { idleTagsIn } from "../src/analysis/checks/idle-tags.js";
import { unbuiltClassesIn } from "../src/analysis/checks/unbuilt-classes.js";
import { isOwnSource, placeOf } from "../src/analysis/compiler/symbols.js";
import { type Project, survey } from "../src/analysis/project.js";
import { serializerMessages, setupMessages } from "../src/diagnostics/lint.js";
import type { Place } from "../src/model/problem.js";
import { memoize } from "../src/shared/memo.js";
import { createRule } from "./create-rule.js";
import { unresolvedImports } from "./inspect/unresolved-imports.js";
import { withTypes } from "./typed-file.js";

/** A tag or a call that needs the transformer. */
interface Need {
  readonly what: string;
  readonly place: Place;
}

const surveyOf = memoize((analysis: Analysis) => survey(analysis, false));

/** The first need of each file, by file name. */
const needsOf = memoize((project: Project): ReadonlyMap<string, Need> => {
  const needs = [
    ...project.analysis.annotations.all.map(({ declaration }) => ({
      what: "@serializable",
      place: placeOf(declaration),
    })),
    ...project.uses.map(({ name, call }) => ({ what: `${name}()`, place: placeOf(call.expression) })),
  ];
  return new Map(needs.sort((a, b) => b.place.start - a.place.start).map((need) => [need.place.file, need]));
});

export default createRule({
  name: "valid-serializer",
  meta: {
    type: "problem",
    docs: {
      description: "Enforce that tags, config and calls are ones that the transformer can compile",
      recommended: true,
      requiresTypeChecking: true,
    },
    messages: { ...serializerMessages, ...setupMessages },
    schema: [],
    defaultOptions: [],
  },
  create: (context) =>
    withTypes(context, ({ analysis, file, sourceCode }) => {
      if (!isOwnSource(analysis.program, file)) return;
      const project = surveyOf(analysis);
      const locate = ({ start, length }: Pick<Place, "start" | "length">) => ({
        start: sourceCode.getLocFromIndex(start),
        end: sourceCode.getLocFromIndex(start + length),
      });
      const unresolved = unresolvedImports(analysis, file);
      if (unresolved[0]) {
        const modules = [...new Set(unresolved.map(({ text }) => JSON.stringify(text)))].join(", ");
        context.report({ loc: locate(placeOf(unresolved[0])), messageId: "unresolvedImport", data: { modules } });
      }
      const needs = needsOf(project);
      const need = needs.get(file.fileName);
      if (need && !analysis.config.present)
        context.report({ loc: locate(need.place), messageId: "transformerMissing", data: { what: need.what } });

      for (const { place, text } of idleTagsIn(analysis, file))
        context.report({ loc: locate(place), messageId: "idleTag", data: { text } });
      for (const { place, text } of unbuiltClassesIn(project, file))
        context.report({ loc: locate(place), messageId: "unbuiltClass", data: { text } });

      // A fault of the config has no place in any source file, so it is shown in those that depend on it.
      const showsConfig = need ?? (needs.size === 0 && project.files[0] === file);
      for (const { place, text } of project.problems) {
        if (place ? place.file !== file.fileName : !showsConfig) continue;
        context.report({ loc: locate(place ?? { start: 0, length: 0 }), messageId: "compileError", data: { text } });
      }
    }),
});
