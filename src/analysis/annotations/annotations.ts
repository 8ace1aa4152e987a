import ts from "typescript";
import { compileErrors } from "../../diagnostics/compile.js";
import { nearest } from "../../diagnostics/nearest.js";
import type { Problem } from "../../model/problem.js";
import type { Config, TypeEntry } from "./config.js";
import { declarationsNamed, declaredType, type TypeDeclaration } from "../compiler/declarations.js";
import { isClassOrInterface, isOwnSource, lineageOf, ownerOf, placeOf, symbolOf } from "../compiler/symbols.js";
import { tagsOf } from "../tags/file-tags.js";
import type { Options } from "../tags/options.js";
import { filesOfEntry } from "./entry-files.js";

/** A type that is `@serializable`, by its tag or by the config. */
export interface Annotated {
  readonly declaration: TypeDeclaration;
  readonly type: ts.Type;
  readonly options: Options;
}

/** Options that describe one type alone, so the members of a tagged union do not take them over. */
const NOT_SHARED = new Set(["name", "subtypes", "discriminator", "with"]);

/** Finds the options that tags and config give to types and fields. */
export class Annotations {
  readonly all: Annotated[] = [];
  readonly problems: Problem[] = [];
  readonly #program: ts.Program;
  readonly #checker: ts.TypeChecker;
  readonly #types = new Map<ts.Type | ts.Symbol, Annotated>();
  /** Field options from the config, kept twice: by type, and by member declaration so that a `Pick` finds them too. */
  readonly #configuredFields = new Map<ts.Type | ts.Symbol, ReadonlyMap<string, Options>>();
  readonly #configuredMembers = new Map<ts.Node, Options>();

  constructor(program: ts.Program, config: Config) {
    this.#program = program;
    this.#checker = program.getTypeChecker();
    for (const file of program.getSourceFiles()) {
      if (program.isSourceFileDefaultLibrary(file)) continue;
      for (const [declaration, options] of tagsOf(file).types) this.#annotate(declaration, options);
    }
    for (const entry of config.types) this.#configure(entry, config.directory);
    for (const annotated of this.all) this.#shareWithMembers(annotated);
  }

  /** Those that are declared in the files being compiled. */
  get inProject(): Annotated[] {
    return this.all.filter(({ declaration }) => isOwnSource(this.#program, declaration.getSourceFile()));
  }

  /** The type's own annotation, not one that it inherits. */
  of(type: ts.Type): Annotated | undefined {
    return lookUp(this.#types, type);
  }

  /** The options of `owner`'s property. An override keeps those of the member that it overrides. */
  ofField(owner: ts.Type, name: string, declarations: readonly ts.Declaration[]): Options | undefined {
    const found = [
      ...lineageOf(this.#checker, owner).map((type) => lookUp(this.#configuredFields, type)?.get(name)),
      ...declarations.flatMap((member) => [
        this.#configuredMembers.get(member),
        tagsOf(member.getSourceFile()).fields.get(member),
      ]),
    ].filter((options) => options !== undefined);
    if (found.length < 2) return found[0];
    const merged = new Map(found.reverse().flatMap((options) => [...options]));
    // The nearest of `ignore` and `include` decides.
    if (found.findLast((options) => options.has("ignore") || options.has("include"))?.has("include"))
      merged.delete("ignore");
    return merged;
  }

  #annotate(declaration: TypeDeclaration, options: Options): ts.Type | undefined {
    const type = declaredType(this.#checker, declaration);
    if (
      !(type.flags & (ts.TypeFlags.StructuredType | ts.TypeFlags.Conditional | ts.TypeFlags.IndexedAccess)) ||
      type.flags & ts.TypeFlags.Boolean
    ) {
      if (!(type.flags & ts.TypeFlags.Any) && isOwnSource(this.#program, declaration.getSourceFile())) {
        this.problems.push({
          ...compileErrors.tagOnPrimitive(declaration.name?.text ?? ""),
          place: placeOf(declaration),
        });
      }
      return undefined;
    }
    const earlier = this.#types.get(type);
    const annotated = {
      declaration: earlier?.declaration ?? declaration,
      type,
      options: new Map([...(earlier?.options ?? []), ...options]),
    };
    if (earlier) this.all[this.all.indexOf(earlier)] = annotated;
    else this.all.push(annotated);
    for (const key of keysOf(type, declaration)) this.#types.set(key, annotated);
    return type;
  }

  /**
   * Gives a tagged union's options to its members. The compiler flattens `Shape | undefined` into a new union, in which
   * only the members of `Shape` are left to carry the tag.
   */
  #shareWithMembers({ declaration, type, options }: Annotated): void {
    if (!type.isUnion() || options.has("with")) return;
    const shared = new Map([...options].filter(([name]) => !NOT_SHARED.has(name)));
    for (const member of type.types) {
      const isOwn = symbolOf(member)?.declarations?.every(
        (one) => one.getSourceFile() === declaration.getSourceFile() || !one.getSourceFile().isDeclarationFile,
      );
      if (!(member.flags & ts.TypeFlags.StructuredType) || isOwn === false || this.of(member)) continue;
      for (const key of keysOf(member, declaration))
        this.#types.set(key, { declaration, type: member, options: shared });
    }
  }

  #configure(entry: TypeEntry, directory: string): void {
    const files = filesOfEntry(this.#program, entry, directory);
    for (const name of entry.names) {
      const declarations = declarationsNamed(files, name);
      // Projects often share a tsconfig, so it is no error if the file or package exists but this one never imports it.
      if (declarations.length === 0 && (files.length > 0 || !this.#isElsewhere(entry, directory))) {
        this.problems.push({ ...compileErrors.unmatchedConfigType(name), place: undefined });
      }
      const types = declarations.flatMap((declaration) => {
        const type = this.#annotate(declaration, entry.options);
        if (type) this.#configureFields(type, declaration, entry.fields);
        return type ?? [];
      });
      const known = types
        .flatMap((type) => (type.isUnion() ? type.types : [type]))
        .flatMap((type) => type.getProperties().map(({ name }) => name));
      for (const field of types.length > 0 ? entry.fields.keys() : []) {
        if (known.includes(field)) continue;
        this.problems.push({
          ...compileErrors.unknownConfigField(name, field, nearest(field, known)),
          place: undefined,
        });
      }
    }
  }

  #isElsewhere(entry: TypeEntry, directory: string): boolean {
    if (entry.path !== undefined) return ts.sys.fileExists(`${directory}/${entry.path}`);
    const options = { moduleResolution: ts.ModuleResolutionKind.Bundler, module: ts.ModuleKind.ESNext };
    return (
      ts.resolveModuleName(entry.package ?? "", `${directory}/index.ts`, options, ts.sys).resolvedModule !== undefined
    );
  }

  #configureFields(type: ts.Type, declaration: TypeDeclaration, fields: ReadonlyMap<string, Options>): void {
    for (const member of type.isUnion() ? type.types : [type]) {
      for (const key of keysOf(member, declaration)) {
        this.#configuredFields.set(key, new Map([...(this.#configuredFields.get(key) ?? []), ...fields]));
      }
      for (const [name, options] of fields) {
        for (const property of member.getProperty(name)?.declarations ?? []) {
          const owner = ownerOf(property);
          const belongsToAnother = owner !== declaration && isClassOrInterface(owner);
          if (!belongsToAnother) this.#configuredMembers.set(property, options);
        }
      }
    }
  }
}

/**
 * The keys to store a declaration's options under: its type, and its symbols, through which `Box<string>` finds the tag
 * on `Box<T>`.
 */
function keysOf(type: ts.Type, declaration: TypeDeclaration): (ts.Type | ts.Symbol)[] {
  const symbols = [type.aliasSymbol, symbolOf(type)].filter(
    (symbol): symbol is ts.Symbol =>
      symbol?.declarations?.some((one) => ts.findAncestor(one, (node) => node === declaration)) ?? false,
  );
  return [type, ...symbols];
}

function lookUp<T>(table: ReadonlyMap<ts.Type | ts.Symbol | undefined, T>, type: ts.Type): T | undefined {
  return table.get(type) ?? table.get(type.aliasSymbol) ?? table.get(symbolOf(type));
}
