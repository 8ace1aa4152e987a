import { readFileSync, statSync } from "node:fs";
import path from "node:path";
import ts from "typescript";

/** The relative imports of a file, each with its place in the text and the source file that it names. */
function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName, pos }) => ({ pos, target: path.resolve(path.dirname(file), fileName.replace(/\.js$/, ".ts")) }));
}

/** By file. An entry goes stale when the file is saved, since an editor keeps ESLint running. */
const known = new Map();

function importsOnDisk(file) {
  const saved = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (saved === undefined) return [];
  if (known.get(file)?.saved !== saved)
    known.set(file, { saved, imports: importsIn(file, readFileSync(file, "utf8")) });
  return known.get(file).imports;
}

/** The shortest chain of imports from `start` to `goal`, both included. */
function chainBetween(start, goal) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    for (const { target } of importsOnDisk(file)) if (!chains.has(target)) chains.set(target, [...chain, target]);
  }
}

/** An ESLint rule. Unlike `import/no-cycle`, it counts `import type`, which ties two files together as much for a reader. */
export const noImportCircles = {
  meta: { type: "problem", messages: { circle: "This import leads back here: {{chain}}." } },
  create: (context) => ({
    Program() {
      const { cwd, filename, sourceCode } = context;
      for (const { pos, target } of importsIn(filename, sourceCode.text)) {
        const chain = chainBetween(target, filename)?.map((file) => path.relative(cwd, file));
        if (!chain) continue;
        context.report({
          loc: sourceCode.getLocFromIndex(pos),
          messageId: "circle",
          data: { chain: chain.join(" → ") },
        });
      }
    },
  }),
};
