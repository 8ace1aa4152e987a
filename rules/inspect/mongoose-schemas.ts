import type ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { isOwnSource } from "../../src/analysis/symbols.js";
import type { ObjectModel } from "../../src/model/types.js";
import { remember } from "../memo.js";

/** `toJSON: { transform }`, `set("toJSON", …)` with a transform, `methods.toJSON = …` or `plugin(toJSON)`. */
const SETS_TO_JSON = /\bmethods\.toJSON\b|\btoJSON\b[^;]*\btransform\b|\bplugin\(\s*\w*toJSON/i;
const IS_GLOBAL = /\bmongoose\.(set\(\s*["']toJSON|plugin\(\s*\w*toJSON)/i;

const schemaFiles = new WeakMap<Analysis, readonly ts.SourceFile[]>();

/** A schema can set its own `toJSON`, which no type shows. It is sought in the files that name the document's type. */
export function hasSchemaToJSON(analysis: Analysis, { name, fields }: ObjectModel): boolean {
  const { program } = analysis;
  const files = remember(schemaFiles, analysis, () =>
    program
      .getSourceFiles()
      .filter((file) => isOwnSource(program, file) && file.text.includes("mongoose") && SETS_TO_JSON.test(file.text)),
  );
  const own = fields.filter((field) => !field.name.startsWith("_"));
  const names = new Set([...name.split(/\W+/), ...own.map(({ declaredBy }) => declaredBy)]);
  return files.some(
    ({ fileName, text }) =>
      own.length === 0 ||
      IS_GLOBAL.test(text) ||
      own.some(({ place }) => place?.file === fileName) ||
      [...text.matchAll(/\b(?:Schema<|model<|createForClass\()\s*(\w+)/g)].some(([, type]) => names.has(type)),
  );
}
