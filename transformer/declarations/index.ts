import ts from "typescript";
import { analysisOf } from "../../src/analysis/analysis.js";
import { pluginEntry } from "../../src/analysis/annotations/config.js";
import { MANIFEST_PREFIX, MANIFEST_VERSION } from "../../src/analysis/annotations/manifest.js";
import { isInstalled } from "../../src/analysis/compiler/packages.js";
import { forEachDescendant, isOwnSource } from "../../src/analysis/compiler/symbols.js";
import { hash } from "../fingerprint.js";
import { appendToOutput } from "../internals.js";
import { Additions } from "./additions.js";
import { carriedFactsOf, ManifestBuilder } from "./manifest.js";
import { restorePrivates } from "./privates.js";

export { declarationProblems } from "./problems.js";

/** Makes the declaration files of one emit carry what other packages need to serialize their types. */
export class Declarations {
  readonly #program: ts.Program;
  /** The manifest line of the file that was transformed last, which is the file that is written next. */
  #trailer = "";

  constructor(program: ts.Program) {
    this.#program = program;
  }

  readonly transformer: ts.TransformerFactory<ts.SourceFile | ts.Bundle> = (context) => (file) => {
    if (!ts.isSourceFile(file)) return file;
    const analysis = analysisOf(this.#program);
    const additions = new Additions(analysis, file);
    const untyped = new Set<ts.Node>();
    const restored = restorePrivates(context, analysis, additions, untyped);
    const builder = new ManifestBuilder(analysis, additions, untyped);
    const carried = builder.build(restored);
    const upstream = upstreamDigest(this.#program, additions.source);
    const manifest = upstream ? { version: MANIFEST_VERSION, ...carried, upstream } : carried;
    // U+2028 and U+2029 would end the comment, and `JSON.stringify` does not escape them.
    const json =
      manifest && JSON.stringify(manifest).replace(/[\u2028\u2029]/g, (end) => `\\u${end.charCodeAt(0).toString(16)}`);
    this.#trailer = json ? MANIFEST_PREFIX + json : "";
    return additions.appliedTo(restored);
  };

  writer(write: ts.WriteFileCallback): ts.WriteFileCallback {
    return (fileName, text, byteOrderMark, onError, sources, data) => {
      const newLine = text.includes("\r\n") ? "\r\n" : "\n";
      const isDue = this.#trailer && /\.d\.[cm]?ts$/.test(fileName);
      const complete = isDue ? appendToOutput(text, this.#trailer + newLine, data) : text;
      write(fileName, complete, byteOrderMark, onError, sources, data);
    };
  }
}

/** A hash of the inputs to a file's manifest that the compiler does not track: the config, and decorators' options. */
export function carriedFingerprint(program: ts.Program, file: ts.SourceFile): string {
  const options = program.getCompilerOptions();
  if (!options.declaration && !options.composite) return "";
  const facts: unknown[] = [];
  if (file.text.includes("@")) {
    forEachDescendant(file, (node) => {
      if (ts.isPropertyDeclaration(node) && ts.getDecorators(node))
        facts.push(carriedFactsOf(program.getTypeChecker(), [node]));
    });
  }
  return hash(MANIFEST_VERSION, pluginEntry(options)?.types, facts, upstreamDigest(program, file));
}

/**
 * If A references B and B references C, `tsc -b` rebuilds A only when B's declarations change. But A's serializers can
 * include C's types. So B's first file carries a hash of the declarations that B depends on.
 */
function upstreamDigest(program: ts.Program, file: ts.SourceFile): string | undefined {
  if (!program.getCompilerOptions().composite || !program.getProjectReferences()?.length) return undefined;
  const files = program.getSourceFiles();
  if (file !== files.find((one) => isOwnSource(program, one))) return undefined;
  const upstream = files.filter((one) => one.isDeclarationFile && !isInstalled(one.fileName));
  return hash(upstream.map(({ text }) => text));
}
