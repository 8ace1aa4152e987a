import path from "node:path";
import type ts from "typescript";
import { analysisOf } from "../../src/analysis/analysis.js";
import { compilationOf, type ModuleFormat } from "../emit/index.js";
import { fingerprint, hash } from "../fingerprint.js";
import { usesGenerated } from "../rewrite.js";
import { relativeSpecifier, type Specifiers } from "../specifiers.js";
import { cacheDirectoryFor, ensureFile } from "./cache.js";
import { withSlashes } from "./file-names.js";

/**
 * Where the generated module goes: a file under node_modules/.cache, or a bundler's table of virtual modules. With a
 * `placeholder` it goes to the cache, and is imported as `placeholder?path`.
 */
export type Destination = "cache" | { readonly placeholder: string } | Map<string, string>;

/**
 * Gets the generated module to a tool that has no output folder. Its name is a hash of its content, so a file that the
 * tool cached from an earlier build still imports the module that it was compiled with.
 */
export class Delivery implements Specifiers {
  /** The paths of the modules that have been delivered. */
  readonly delivered = new Set<string>();
  readonly #program: ts.Program;
  readonly #destination: Destination;
  #stem: string | undefined;

  constructor(program: ts.Program, destination: Destination) {
    this.#program = program;
    this.#destination = destination;
  }

  generated(from: ts.SourceFile, format: ModuleFormat): string {
    const fileName = this.deliver(format);
    if (this.#destination === "cache" || this.#destination instanceof Map) return relativeSpecifier(from, fileName);
    const { placeholder } = this.#destination;
    const query = encodeURIComponent(withSlashes(path.relative(path.dirname(placeholder), fileName)));
    return `${relativeSpecifier(from, placeholder)}?${query}`;
  }

  file(from: ts.SourceFile, to: ts.SourceFile): string {
    return relativeSpecifier(from, to.fileName);
  }

  /** Makes sure that the module exists, and gives its path. */
  deliver(format: ModuleFormat): string {
    const { directory } = analysisOf(this.#program).config;
    const name = `${this.#name()}.${format === "esm" ? "mjs" : "cjs"}`;
    const text = (): string => compilationOf(this.#program).moduleText(format);
    const destination = this.#destination;
    const fileName = withSlashes(
      path.join(destination instanceof Map ? directory : cacheDirectoryFor(directory), name),
    );
    if (!(destination instanceof Map)) ensureFile(fileName, text);
    else if (!destination.has(fileName)) destination.set(fileName, text());
    this.delivered.add(fileName);
    return fileName;
  }

  /** Changes whenever the same source text has to be compiled again. Empty for a file that stays as it is. */
  stampOf(file: ts.SourceFile): string {
    const edits = compilationOf(this.#program).edits.get(file);
    return fingerprint(edits) + (edits && usesGenerated(edits) ? this.#name() : "");
  }

  #name(): string {
    return (this.#stem ??= `cyclesafe.generated.${hash(compilationOf(this.#program).moduleText("esm"))}`);
  }
}
