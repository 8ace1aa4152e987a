import ts from "typescript";
import { forEachDescendant } from "../../src/analysis/compiler/symbols.js";
import { setupErrors } from "../../src/diagnostics/setup.js";
import { diagnosticsOf, formatDiagnostics } from "../diagnostics.js";
import { compilationOf, type FileEdits, type ModuleFormat } from "../emit/index.js";
import { hash } from "../fingerprint.js";
import { emittingAs } from "../internals.js";
import { rewriteFile } from "../rewrite.js";
import { buildError } from "../supported.js";
import { Delivery, type Destination } from "./delivery.js";
import { type Format, formatFor, withoutImportMeta } from "./formats.js";
import { unresolvedTypes } from "./unresolved.js";

export interface Output {
  readonly code: string;
  readonly format: ModuleFormat;
  readonly map: { version: number; sources: string[]; names: string[]; mappings: string };
}

/** One state of a project, and what tools can ask of it. */
export class Snapshot {
  readonly program: ts.Program;
  readonly delivery: Delivery;
  #errors: string | undefined;

  constructor(program: ts.Program, destination: Destination) {
    this.program = program;
    this.delivery = new Delivery(program, destination);
  }

  /**
   * The errors of the whole project. A tool never asks for a file of types alone, so its errors must show elsewhere.
   */
  get errors(): string {
    return (this.#errors ??= formatDiagnostics(diagnosticsOf(this.program, unresolvedTypes(this.program))));
  }

  /** Changes whenever the same source text has to be compiled again. Empty for a file that stays as it is. */
  stampOf(fileName: string): string {
    if (this.errors) return hash(this.errors);
    const file = this.program.getSourceFile(fileName);
    return file ? this.delivery.stampOf(file) : "";
  }

  /** The file as JavaScript, if there is anything to rewrite in it. */
  emit(fileName: string, wanted: Format = "bundled"): Output | undefined {
    const file = this.program.getSourceFile(fileName);
    const edits = file && compilationOf(this.program).edits.get(file);
    if (!edits) return undefined;
    let code = "";
    let map = "";
    const write: ts.WriteFileCallback = (name, text) => {
      if (name.endsWith(".map")) map = text;
      else code = text.replace(/\/\/# sourceMappingURL=\S*\s*$/, "");
    };
    const emit = (after: ts.TransformerFactory<ts.SourceFile>[]): void => {
      this.program.emit(file, write, undefined, false, {
        before: [(context) => (source) => rewriteFile(context, source, edits, this.delivery)],
        after,
      });
    };
    const format = formatFor(wanted, file, this.program.getCompilerOptions());
    if (wanted === "bundled") emit([]);
    else
      emittingAs(format, this.program, file, () => {
        emit(format === "cjs" ? [withoutImportMeta] : []);
      });
    return { code, format, map: { ...(JSON.parse(map) as Output["map"]), sources: [fileName] } };
  }

  /** Rewrites a file that another program has parsed. */
  rewrite(context: ts.TransformationContext, file: ts.SourceFile): ts.SourceFile {
    if (this.errors) throw buildError(this.errors);
    const ours = this.program.getSourceFile(file.fileName);
    const edits = ours && compilationOf(this.program).edits.get(ours);
    if (!edits) return file;
    return rewriteFile(context, file, moved(edits, ours, ts.getOriginalNode(file, ts.isSourceFile)), this.delivery);
  }
}

/** The same edits, for another parse of the same text. */
function moved(edits: FileEdits, from: ts.SourceFile, to: ts.SourceFile): FileEdits {
  // `trim` also drops a byte order mark, which only some tools keep.
  if (from.text.trim() !== to.text.trim()) throw buildError(setupErrors.changedSource(to.fileName));
  const targets: ts.Node[] = [];
  const twins = new Map<ts.Node, ts.Node | undefined>();
  forEachDescendant(to, (node) => targets.push(node));
  forEachDescendant(from, (node) => twins.set(node, targets[twins.size]));
  const twin = <Node extends ts.Node>(node: Node): Node => (twins.get(node) ?? node) as Node;
  return {
    calls: new Map([...edits.calls].map(([node, edit]) => [twin(node), edit])),
    guards: new Map([...edits.guards].map(([node, edit]) => [twin(node), edit])),
    classes: new Map([...edits.classes].map(([node, edit]) => [twin(node), edit])),
    codecs: edits.codecs.map((edit) => (typeof edit.from === "object" ? { ...edit, from: twin(edit.from) } : edit)),
    models: new Map([...edits.models].map(([node, edit]) => [twin(node), edit])),
    libraries: edits.libraries,
    loads: edits.loads,
  };
}
