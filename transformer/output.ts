import { createHash } from "node:crypto";
import path from "node:path";
import ts from "typescript";
import type { ModuleFormat } from "./emit/index.js";
import type { Specifiers } from "./rewrite.js";

export function hash(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

function outputExtension({ fileName }: ts.SourceFile): string {
  return `.${/\.([cm]?)[jt]sx?$/.exec(fileName)?.[1] ?? ""}js`;
}

function relative(from: ts.SourceFile, target: string): string {
  return path.posix.relative(path.posix.dirname(from.fileName), target).replace(/^(?!\.\.\/)/, "./");
}

/** Where `tspc` puts the generated module: once at the root of the output, for each kind of file that imports it. */
export class OutputLayout implements Specifiers {
  readonly #options: ts.CompilerOptions;
  readonly #sourceRoot: string;
  readonly #stem: string;

  constructor(options: ts.CompilerOptions, sourceRoot: string) {
    const config = typeof options.configFilePath === "string" ? options.configFilePath : sourceRoot;
    this.#options = options;
    this.#sourceRoot = sourceRoot;
    // Several projects can share one output folder.
    this.#stem = `cyclesafe.generated.${hash(path.posix.relative(options.outDir ?? sourceRoot, config)).slice(0, 8)}`;
  }

  generated(from: ts.SourceFile): string {
    return relative(from, path.posix.join(this.#sourceRoot, this.#stem + outputExtension(from)));
  }

  file(from: ts.SourceFile, to: ts.SourceFile): string {
    return relative(from, to.fileName.replace(/\.\w+$/, outputExtension(to)));
  }

  moduleFor(file: ts.SourceFile): { readonly fileName: string; readonly format: ModuleFormat } {
    const extension = outputExtension(file);
    const { module = ts.ModuleKind.CommonJS, outDir = this.#sourceRoot } = this.#options;
    const followsPackage = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
    const isEsm = followsPackage ? file.impliedNodeFormat === ts.ModuleKind.ESNext : module >= ts.ModuleKind.ES2015;
    const format = extension === ".mjs" || (extension === ".js" && isEsm) ? "esm" : "cjs";
    return { fileName: path.posix.join(outDir, this.#stem + extension), format };
  }
}
