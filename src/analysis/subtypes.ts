import ts from "typescript";
import { compileErrors } from "../diagnostics/compile.js";
import type { Problem } from "../model/problem.js";
import type { Annotated, Annotations } from "./annotations.js";
import { declarationsNamed, declaredType } from "./declarations.js";
import { isInstalled, packageOf } from "./packages.js";
import { lineageOf, resolveAlias, symbolOf } from "./symbols.js";

/** Resolves the names in every `subtypes=`. */
export class Subtypes {
  readonly problems: Problem[] = [];
  readonly #program: ts.Program;
  readonly #checker: ts.TypeChecker;
  readonly #annotations: Annotations;
  readonly #byBase = new Map<Annotated, ts.Type[]>();
  readonly #names = new Map<ts.Symbol | undefined, string>();

  constructor(program: ts.Program, annotations: Annotations) {
    this.#program = program;
    this.#checker = program.getTypeChecker();
    this.#annotations = annotations;
    for (const base of annotations.all) this.#resolveAll(base);
  }

  /** The subtypes that can stand for `type`: those listed by it, or by a base, that extend it. */
  of(type: ts.Type): ts.Type[] {
    if (this.#byBase.size === 0) return [];
    const own = this.#annotations.of(type);
    const found = new Set(own && this.#byBase.get(own));
    for (const listed of this.#byBase.values()) {
      for (const subtype of listed) {
        const ancestors = lineageOf(this.#checker, subtype).slice(1);
        const isListedAbove =
          this.nameOf(type) !== undefined || lineageOf(this.#checker, type).some((one) => this.#lists(one, subtype));
        if (isListedAbove && ancestors.some((one) => identity(one) === identity(type))) found.add(subtype);
      }
    }
    for (const subtype of found) {
      const annotated = this.#annotations.of(subtype);
      for (const deeper of (annotated && this.#byBase.get(annotated)) ?? []) found.add(deeper);
    }
    return [...found].filter((subtype) => identity(subtype) !== identity(type));
  }

  /** The `$type` of a type that is listed as a subtype. */
  nameOf(type: ts.Type): string | undefined {
    return this.#names.get(identity(type));
  }

  #lists(base: ts.Type, subtype: ts.Type): boolean {
    const annotated = this.#annotations.of(base);
    return (annotated && this.#byBase.get(annotated))?.includes(subtype) ?? false;
  }

  #resolveAll(base: Annotated): void {
    const option = base.options.get("subtypes");
    if (!option) return;
    const baseName = base.declaration.name?.text ?? "the type";
    const byWireName = new Map<string, ts.Type>();
    for (const name of option.value.split(/\s*,\s*/)) {
      const subtype = this.#resolve(name, base);
      const wireName = (subtype && this.#annotations.of(subtype)?.options.get("name")?.value) ?? name;
      if (!subtype) this.problems.push({ ...compileErrors.unknownSubtype(name, baseName), place: option.place });
      else if (byWireName.has(wireName))
        this.problems.push({ ...compileErrors.duplicateSubtypeName(baseName, wireName), place: option.place });
      else {
        byWireName.set(wireName, subtype);
        this.#names.set(identity(subtype), wireName);
      }
    }
    this.#byBase.set(base, [...byWireName.values()]);
  }

  /** A base class can rarely import its subclasses, so a name that is not in scope is sought in the whole project. */
  #resolve(name: string, base: Annotated): ts.Type | undefined {
    const checker = this.#checker;
    const inScope = checker.resolveName(name, base.declaration, ts.SymbolFlags.Type, false);
    const home = packageOf(base.declaration.getSourceFile().fileName).name;
    const files = this.#program
      .getSourceFiles()
      .filter(({ fileName }) => !isInstalled(fileName) || packageOf(fileName).name === home);
    const candidates = [
      ...(inScope ? [checker.getDeclaredTypeOfSymbol(resolveAlias(checker, inScope))] : []),
      ...declarationsNamed(files, name).map((declaration) => declaredType(checker, declaration)),
    ].filter((type) => type.flags & ts.TypeFlags.StructuredType && identity(type));
    return (
      candidates.find((type) => lineageOf(checker, type).some((one) => identity(one) === identity(base.type))) ??
      candidates.find((type) => checker.isTypeAssignableTo(type, base.type))
    );
  }
}

function identity(type: ts.Type): ts.Symbol | undefined {
  return type.aliasSymbol ?? symbolOf(type);
}
