import ts from "typescript";
import { compileErrors } from "../../diagnostics/compile.js";
import type { Message, Problem } from "../../model/problem.js";
import type { Annotated, Annotations } from "./annotations.js";
import { declarationsNamed, declaredType } from "../compiler/declarations.js";
import { carriedBy } from "./manifest.js";
import { applyNaming } from "./naming.js";
import { isInstalled, packageOf } from "../compiler/packages.js";
import { lineageOf, resolveAlias, symbolOf } from "../compiler/symbols.js";
import type { Option } from "../tags/options.js";

/** Keys that cannot be a discriminator: those that references use, `__proto__`, and integers, which objects reorder. */
const UNFIT_KEY = /^(\$+(id|ref|values)|\$\$+type|@id|__proto__|\d+)$/;

/** Resolves the names in every `subtypes=`. */
export class Subtypes {
  readonly problems: Problem[] = [];
  readonly #program: ts.Program;
  readonly #checker: ts.TypeChecker;
  readonly #annotations: Annotations;
  readonly #byBase = new Map<Annotated, ts.Type[]>();
  readonly #names = new Map<ts.Symbol | undefined, string>();
  readonly #keys = new Map<ts.Symbol | undefined, string>();

  constructor(program: ts.Program, annotations: Annotations) {
    this.#program = program;
    this.#checker = program.getTypeChecker();
    this.#annotations = annotations;
    for (const base of annotations.all) this.#resolveAll(base);
    for (const base of annotations.all) this.#shareKey(base);
    for (const base of annotations.all) this.#nameAll(base);
  }

  /**
   * The subtypes that a value of `type` can be: those that it lists, and those that a base lists and that extend it.
   */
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

  /** The key that `discriminator=` gives to a base and to all its subtypes. */
  keyOf(type: ts.Type): string | undefined {
    return this.#keys.get(identity(type));
  }

  #lists(base: ts.Type, subtype: ts.Type): boolean {
    const annotated = this.#annotations.of(base);
    return (annotated && this.#byBase.get(annotated))?.includes(subtype) ?? false;
  }

  #resolveAll(base: Annotated): void {
    const option = base.options.get("subtypes");
    if (!option) return;
    const listed = option.value.split(/\s*,\s*/).flatMap((name) => {
      const subtype = this.#resolve(name, base);
      if (subtype) this.#names.set(identity(subtype), name);
      else this.#report(compileErrors.unknownSubtype(name, nameOfBase(base)), option);
      return subtype ?? [];
    });
    this.#byBase.set(base, [...new Set(listed)]);
  }

  #shareKey(base: Annotated): void {
    const option = base.options.get("discriminator");
    if (!option) return;
    const key = option.value;
    const family = [base.type, ...this.of(base.type)];
    const rival = family.map((type) => this.keyOf(type)).find((other) => other !== undefined && other !== key);
    if (!base.options.has("subtypes")) {
      this.#report(compileErrors.badOptionValue("discriminator", "effect only beside `subtypes=`"), option);
    } else if (UNFIT_KEY.test(key)) {
      this.#report(compileErrors.badOptionValue("discriminator", `another key than ${key}`), option);
    } else if (rival !== undefined) {
      this.#report(compileErrors.contradictoryOptions(`discriminator=${key}`, `discriminator=${rival}`), option);
    } else for (const type of family) this.#keys.set(identity(type), key);
  }

  #nameAll(base: Annotated): void {
    const taken = new Set<string>();
    for (const subtype of this.#byBase.get(base) ?? []) {
      const tagged = this.#annotations.of(subtype)?.options.get("name")?.value;
      const member = this.#discriminatingMember(subtype);
      const declared = member && textOfLiteral(this.#checker.getTypeOfSymbol(member).getNonNullableType());
      const name = declared ?? tagged ?? this.#initialValue(subtype, member) ?? this.nameOf(subtype) ?? "";
      if (taken.has(name))
        this.#report(compileErrors.duplicateSubtypeName(nameOfBase(base), name), base.options.get("subtypes"));
      taken.add(name);
      this.#names.set(identity(subtype), name);
    }
  }

  /** The field that has the key of `discriminator=`. */
  #discriminatingMember(subtype: ts.Type): ts.Symbol | undefined {
    const key = this.keyOf(subtype);
    if (key === undefined) return undefined;
    const naming = lineageOf(this.#checker, subtype)
      .map((type) => this.#annotations.of(type)?.options.get("naming")?.value)
      .find(Boolean);
    return subtype.getProperties().find(({ name, declarations = [] }) => {
      const renamed = this.#annotations.ofField(subtype, name, declarations)?.get("name")?.value;
      return (renamed ?? applyNaming(name, naming)) === key;
    });
  }

  /**
   * The `"circle"` of `kind = "circle"`. The field's type is only `string`, so the name is taken from the initializer.
   */
  #initialValue(subtype: ts.Type, member: ts.Symbol | undefined): string | undefined {
    const [field, owner] = [member?.valueDeclaration, symbolOf(subtype)?.valueDeclaration];
    if (member && owner?.getSourceFile().isDeclarationFile) return carriedBy(owner)?.discriminator;
    const isOwn = field && ts.isPropertyDeclaration(field) && field.parent === owner;
    return isOwn && field.initializer ? textOfLiteral(this.#checker.getTypeAtLocation(field.initializer)) : undefined;
  }

  #report(message: Message, option: Option | undefined): void {
    this.problems.push({ ...message, place: option?.place });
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

function textOfLiteral(type: ts.Type): string | undefined {
  return type.isStringLiteral() || type.isNumberLiteral() ? String(type.value) : undefined;
}

function nameOfBase({ declaration }: Annotated): string {
  return declaration.name?.text ?? "the type";
}

function identity(type: ts.Type): ts.Symbol | undefined {
  return type.aliasSymbol ?? symbolOf(type);
}
