import ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import type { Codec } from "../../src/analysis/annotations/codecs.js";
import { filesOfEntry } from "../../src/analysis/annotations/entry-files.js";
import {
  declarationsNamed,
  declaredType,
  isTypeDeclaration,
  type TypeDeclaration,
} from "../../src/analysis/compiler/declarations.js";
import {
  type CarriedDeclaration,
  type CarriedOptions,
  type CarriedType,
  declarationsByPath,
  type Manifest,
  MANIFEST_VERSION,
} from "../../src/analysis/annotations/manifest.js";
import { allDeclarations, memberName } from "../../src/analysis/compiler/members.js";
import { decoratedFactsOf, LIBRARIES } from "../../src/analysis/libraries/index.js";
import { packageNameOf } from "../../src/analysis/compiler/packages.js";
import { isOwnSource, ownerOf, symbolOf } from "../../src/analysis/compiler/symbols.js";
import type { Options } from "../../src/analysis/tags/options.js";
import type { Additions } from "./additions.js";
import { type Origin, originsIn } from "./origins.js";

const { factory } = ts;

export function carriedFactsOf(checker: ts.TypeChecker, declarations: readonly ts.Declaration[]): CarriedDeclaration {
  for (const declaration of declarations) {
    const found = decoratedFactsOf(checker, declaration, checker.getTypeAtLocation(declaration));
    if (found) return found;
  }
  return {};
}

/** Builds the manifest of one declaration file, and adds to the file what that refers to. */
export class ManifestBuilder {
  readonly #analysis: Analysis;
  readonly #additions: Additions;
  readonly #untyped: ReadonlySet<ts.Node>;
  readonly #codecs: Record<string, { id: string; name: string }> = {};

  constructor(analysis: Analysis, additions: Additions, untyped: ReadonlySet<ts.Node>) {
    this.#analysis = analysis;
    this.#additions = additions;
    this.#untyped = untyped;
  }

  /** Undefined for a file that has nothing to carry. */
  build(file: ts.SourceFile): Manifest | undefined {
    const complete = this.#additions.appliedTo(file);
    const origins = originsIn(this.#analysis.checker, complete);
    const declarations = [...declarationsByPath(complete)].flatMap(([path, node]) => {
      const source = ts.getParseTreeNode(node);
      const carried = source && isTypeDeclaration(source) ? this.#type(source) : this.#field(node, origins.get(node));
      return Object.values(carried).some(Boolean) ? [[path, carried] as const] : [];
    });
    const types = ts.isExternalModule(this.#additions.source) ? this.#foreignTypes() : [];
    if (declarations.length + types.length === 0) return undefined;
    return {
      version: MANIFEST_VERSION,
      declarations: Object.fromEntries(declarations),
      codecs: Object.keys(this.#codecs).length > 0 ? this.#codecs : undefined,
      types: types.length > 0 ? types : undefined,
    };
  }

  #type(declaration: TypeDeclaration): CarriedDeclaration {
    const { checker, program, annotations, subtypes } = this.#analysis;
    const type = declaredType(checker, declaration);
    const options = annotations.of(type)?.options;
    for (const subtype of options?.has("subtypes") ? subtypes.of(type) : []) {
      const home = (subtype.aliasSymbol ?? symbolOf(subtype))?.declarations?.[0]?.getSourceFile();
      if (home && home !== this.#additions.source && isOwnSource(program, home)) this.#additions.referTo(home);
    }
    const orm = ts.isClassLike(declaration) ? LIBRARIES.find((one) => one.manages?.(checker, type)) : undefined;
    const discriminator = subtypes.keyOf(type) && subtypes.nameOf(type);
    return { options: options && this.#carry(options), orm: orm?.name, discriminator };
  }

  #field(node: ts.Node, origins: readonly Origin[] = []): CarriedDeclaration {
    if (!(ts.isPropertyDeclaration(node) || ts.isPropertySignature(node) || ts.isAccessor(node))) return {};
    const { checker, annotations } = this.#analysis;
    const all = origins.map(({ owner, member }): CarriedDeclaration => {
      const declarations = allDeclarations(checker, member);
      const options = annotations.ofField(owner, memberName(member), declarations);
      const implied = this.#implied(node, owner, member);
      const carried = { ...implied, ...(options && this.#carry(options)) };
      return {
        options: Object.keys(carried).length > 0 ? carried : undefined,
        ...carriedFactsOf(checker, declarations),
      };
    });
    // Where several members of an inferred type have the name, hiding too much is the lesser harm.
    const chosen =
      all.find(({ options, facts }) => options?.ignore !== undefined || facts?.hidden) ??
      all.find(({ options, facts }) => options ?? facts);
    return { ...chosen, untyped: this.#untyped.has(node) || undefined };
  }

  /**
   * An inferred type, such as a spread's, is printed inline and so loses `opt-in` and `naming`. This gives their effect
   * as options of the field.
   */
  #implied(node: ts.Node, owner: ts.Type, member: ts.Symbol): CarriedOptions {
    const analysis = this.#analysis;
    const holder = member.declarations?.[0] && ownerOf(member.declarations[0]);
    if (!ts.isPropertySignature(node) || ts.getParseTreeNode(node) || !holder) return {};
    if (!analysis.annotations.of(analysis.checker.getTypeAtLocation(holder)) && !analysis.annotations.of(owner))
      return {};
    const model = analysis.get(analysis.idOf(owner));
    const field = model.kind === "object" ? model.fields.find(({ name }) => name === member.name) : undefined;
    if (field?.excluded) return { ignore: "" };
    return field && field.wireKey !== field.name ? { name: field.wireKey } : {};
  }

  /** The entries of `"types"` that name types from outside this project. */
  #foreignTypes(): CarriedType[] {
    const { program, config } = this.#analysis;
    return config.types.flatMap((entry) =>
      entry.names.flatMap((name) => {
        const homes = declarationsNamed(filesOfEntry(program, entry, config.directory), name)
          .map((declaration) => declaration.getSourceFile())
          .filter((home) => !isOwnSource(program, home))
          .map((home) => (program.isSourceFileDefaultLibrary(home) ? undefined : packageNameOf(home)));
        return [...new Set(homes)].map((home) => ({
          name,
          package: home,
          options: this.#carry(entry.options),
          fields: Object.fromEntries([...entry.fields].map(([field, options]) => [field, this.#carry(options)])),
        }));
      }),
    );
  }

  #carry(options: Options): CarriedOptions {
    return Object.fromEntries(
      [...options].map(([name, option]) => {
        const isNamedAnew = name === "with" && ts.isExternalModule(this.#additions.source);
        const codec = isNamedAnew && this.#analysis.codecs.resolve(option);
        return [name, codec ? this.#placeholderFor(codec) : option.value];
      }),
    );
  }

  /** The codec itself is rarely in the declarations, so declare a placeholder constant with its wire type. */
  #placeholderFor({ model: { id, name }, wireType }: Codec): string {
    const known = Object.entries(this.#codecs);
    const constant = known.find(([, codec]) => codec.id === id)?.[0] ?? `__cyclesafe_codec${known.length + 1}`;
    if (constant in this.#codecs) return constant;
    this.#codecs[constant] = { id, name };

    const additions = this.#additions;
    const unknown = factory.createKeywordTypeNode(ts.SyntaxKind.UnknownKeyword);
    const printed = additions.typeNodeOf(wireType, additions.source);
    const wire = printed && additions.declareNamesIn(printed, additions.source, true) ? printed : unknown;
    const type = factory.createTypeLiteralNode([
      factory.createMethodSignature(undefined, "encode", undefined, undefined, [], wire),
      factory.createMethodSignature(undefined, "decode", undefined, undefined, [], unknown),
    ]);
    const list = factory.createVariableDeclarationList(
      [factory.createVariableDeclaration(constant, undefined, type)],
      ts.NodeFlags.Const,
    );
    additions.add(factory.createVariableStatement([factory.createModifier(ts.SyntaxKind.DeclareKeyword)], list));
    return constant;
  }
}
