import ts from "typescript";
import { type CallName, kindOf } from "../../src/analysis/calls/table.js";
import type { Codec } from "../../src/analysis/annotations/codecs.js";
import { declaredType } from "../../src/analysis/compiler/declarations.js";
import { hasOwnToJSON, hasToJSONProperty } from "../../src/analysis/describe/describe.js";
import type { Project } from "../../src/analysis/project.js";
import { isOwnSource } from "../../src/analysis/compiler/symbols.js";
import { tagsOf } from "../../src/analysis/tags/file-tags.js";
import type { Wrap } from "../../src/sinks/guard.js";
import type { ClassFacts } from "./classes.js";
import type { Code } from "./code.js";
import { handOvers, type LibraryEdit } from "./hand-overs.js";
import { Loading } from "./loading.js";
import type { Plan } from "./plan.js";

/** What changes in one source file. Handles and types are the names that the generated module exports. */
export interface FileEdits {
  readonly calls: Map<ts.Node, { readonly name: CallName; readonly type: string | undefined }>;
  /** What is put around a value that is sent, innermost first. */
  readonly guards: Map<ts.Node, readonly GuardEdit[]>;
  readonly classes: Map<ts.Node, ClassEdit>;
  readonly codecs: CodecEdit[];
  /** The handle of each call that gives a schema or model. */
  readonly models: Map<ts.Node, string>;
  /** The libraries whose modules it hands to the runtime. */
  readonly libraries: LibraryEdit[];
  /** Files to import for their effect. */
  readonly loads: ts.SourceFile[];
}

export interface GuardEdit extends Omit<Wrap, "node" | "type"> {
  readonly type: string;
}

export interface ClassEdit {
  readonly handle: string;
  /** The type that its generated `toJSON` writes. */
  readonly toJSON: string | undefined;
  /** It has a `toJSON` of its own or from a base, which the generated one calls. */
  readonly wraps: boolean;
  readonly privates: readonly { readonly name: string; readonly get: boolean; readonly set: boolean }[];
}

export interface CodecEdit {
  readonly handle: string;
  /** A name that the file declares, the specifier of a module that it imports, or the file's own exports. */
  readonly from: ts.Identifier | string | undefined;
  readonly members: readonly string[];
}

export interface Edits {
  readonly byFile: ReadonlyMap<ts.SourceFile, FileEdits>;
  /** The names that the edited files import from the generated module. */
  readonly exports: readonly string[];
}

export function editsOf(
  { uses, files }: Project,
  { analysis, scope, heirs, models, wraps }: Plan,
  classes: readonly ClassFacts[],
): Edits {
  const byFile = new Map<ts.SourceFile, FileEdits>();
  const editsIn = (file: ts.SourceFile): FileEdits => {
    const edits = byFile.get(file) ?? {
      calls: new Map(),
      guards: new Map(),
      classes: new Map(),
      codecs: [],
      models: new Map(),
      libraries: [],
      loads: [],
    };
    byFile.set(file, edits);
    return edits;
  };
  const exports = new Set<string>();
  const exported = ({ text }: Code): string => {
    exports.add(text);
    return text;
  };
  const loading = new Loading(analysis);
  const needed = new Map<ts.SourceFile, Set<ts.SourceFile>>();
  const need = (file: ts.SourceFile, files: readonly ts.SourceFile[]): unknown =>
    needed.set(file, new Set([...(needed.get(file) ?? []), ...files]));

  for (const { name, call, type } of uses) {
    const file = call.getSourceFile();
    editsIn(file).calls.set(call, { name, type: type === undefined ? type : exported(scope.type(type)) });
    if (name === "JSON.stringify") exported(scope.runtime("stringifyJson"));
    if (type !== undefined) need(file, loading.neededBy(type, kindOf(name).reads ?? false));
  }

  for (const { node, type, ...wrap } of wraps) {
    const file = node.getSourceFile();
    const { guards } = editsIn(file);
    exported(scope.runtime(wrap.by));
    guards.set(node, [...(guards.get(node) ?? []), { ...wrap, type: exported(scope.type(type)) }]);
    need(file, loading.neededBy(type, false));
  }

  for (const { id, name, declaration, type, annotated } of classes.filter(({ isOwn }) => isOwn)) {
    const file = declaration.getSourceFile();
    const instance = declaredType(analysis.checker, declaration);
    const getsToJSON = (annotated || heirs.some((heir) => heir.id === id)) && !hasToJSONProperty(instance);
    exported(scope.runtime("bindClass"));
    if (getsToJSON) exported(scope.runtime("addToJSON"));
    if (getsToJSON || annotated) need(file, loading.neededBy(type, false));
    editsIn(file).classes.set(declaration, {
      handle: exported(scope.class(id, name)),
      toJSON: getsToJSON ? exported(scope.type(type)) : undefined,
      wraps: hasOwnToJSON(instance),
      privates: includedPrivates(declaration),
    });
  }

  for (const codec of analysis.codecs.byModel.values()) {
    const { model, namedIn } = codec;
    if (!isOwnSource(analysis.program, namedIn)) continue;
    const handle = exported(scope.codec(model.id, model.name));
    const { codecs } = editsIn(namedIn);
    exported(scope.runtime("bindCodec"));
    if (!codecs.some((other) => other.handle === handle)) codecs.push({ handle, ...accessTo(codec) });
  }

  for (const [id, call] of models.calls) {
    exported(scope.runtime("bindModel"));
    editsIn(call.getSourceFile()).models.set(call, exported(scope.model(id)));
  }

  for (const [file, edit] of scope.types.size > 0 ? handOvers(analysis, files, [...byFile.keys()]) : []) {
    exported(scope.runtime(edit.receiver));
    editsIn(file).libraries.push(edit);
  }

  for (const [file, files] of needed) editsIn(file).loads.push(...loading.importsFor(file, [...files]));
  return { byFile, exports: [...exports] };
}

function includedPrivates(declaration: ts.ClassLikeDeclaration): ClassEdit["privates"] {
  const { fields } = tagsOf(declaration.getSourceFile());
  const nameOf = ({ name }: ts.ClassElement): string | undefined =>
    name && ts.isPrivateIdentifier(name) ? name.text : undefined;
  const names = declaration.members.flatMap((member) =>
    fields.get(member)?.has("include") ? (nameOf(member) ?? []) : [],
  );
  return [...new Set(names)].map((name) => {
    const parts = declaration.members.filter((member) => nameOf(member) === name);
    return { name, get: !parts.every(ts.isSetAccessor), set: !parts.every(ts.isGetAccessor) };
  });
}

/** The compiler drops an import that only a `codec=` tag uses, so an imported codec gets a new import. */
function accessTo({ local, members }: Codec): Omit<CodecEdit, "handle"> {
  const declaration = local.valueDeclaration ?? local.declarations?.[0];
  const specifier = ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier;
  if (declaration && specifier && ts.isStringLiteral(specifier)) {
    const name = ts.isImportSpecifier(declaration) ? (declaration.propertyName ?? declaration.name).text : "default";
    return { from: specifier.text, members: ts.isNamespaceImport(declaration) ? members : [name, ...members] };
  }
  const name =
    declaration && !ts.isExportSpecifier(declaration) && !ts.isExportAssignment(declaration)
      ? ts.getNameOfDeclaration(declaration)
      : undefined;
  return name && ts.isIdentifier(name)
    ? { from: name, members }
    : { from: undefined, members: [local.name, ...members] };
}
