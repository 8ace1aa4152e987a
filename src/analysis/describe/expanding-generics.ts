import * as tsutils from "ts-api-utils";
import type ts from "typescript";
import { isInstalled } from "../compiler/packages.js";
import { symbolOf, typeArgumentsOf } from "../compiler/symbols.js";

/** The compiler's record of what an anonymous type was instantiated with. No public API gives it. */
export interface Mapper {
  readonly target?: ts.Type;
  readonly targets?: readonly ts.Type[];
  readonly mapper1?: Mapper;
  readonly mapper2?: Mapper;
}

/** How often a generic type may come back larger than before. */
const MAX_GROWTH = 3;

/**
 * A type with several growing fields multiplies at each level. After this many instances it is stopped a level sooner.
 */
const MAX_GROWN_TYPES = 200;

/** Notices types such as `Nest<T> { next: Nest<T[]> }`, which give a new type at every level. */
export class Expansion {
  readonly #checker: ts.TypeChecker;
  readonly #grown = new Map<ts.Symbol, number>();
  readonly #sizes = new Map<ts.Type, number>();

  constructor(checker: ts.TypeChecker) {
    this.#checker = checker;
  }

  /**
   * If `type` is a larger instance of the same generic as several of its ancestors, gives the generic itself, such as
   * `Nest<T>`, to use in its place. That has the same fields and tags, and each `T` is written as `any`.
   */
  generalize(type: ts.Type, ancestors: Iterable<ts.Type>): ts.Type | undefined {
    const generic = genericOf(type);
    if (!generic || this.#sizeOf(type) <= MAX_GROWTH) return undefined;
    const declaration = generic.declarations?.[0];
    // The `T[]` in `Nest<T[]>` grows only because `Nest` does. Allow it more steps, so that we stop at `Nest`.
    const isNamed = declaration && "name" in declaration && !isInstalled(declaration.getSourceFile().fileName);
    let growth = 0;
    let size = this.#sizeOf(type);
    for (const ancestor of ancestors) {
      // Count only growth by a whole level. Two `Pick`s can differ by less just through the length of their keys.
      if (genericOf(ancestor) !== generic || this.#sizeOf(ancestor) > size - 1) continue;
      size = this.#sizeOf(ancestor);
      growth++;
    }
    const steps = isNamed ? MAX_GROWTH : MAX_GROWTH + 2;
    if (growth < steps - 1) return undefined;
    const grown = (this.#grown.get(generic) ?? 0) + 1;
    this.#grown.set(generic, grown);
    if (growth < steps && grown <= MAX_GROWN_TYPES) return undefined;
    return declaration ? this.#checker.getTypeAtLocation(declaration) : this.#checker.getAnyType();
  }

  /** How deeply type arguments nest. Tuples and string literals can also grow in length. */
  #sizeOf(type: ts.Type): number {
    let size = this.#sizes.get(type);
    if (size === undefined) {
      this.#sizes.set(type, 0);
      const parts = type.isUnionOrIntersection() && !type.aliasTypeArguments ? type.types : this.#argumentsOf(type);
      const length = this.#checker.isTupleType(type) || type.isIntersection() ? parts.length : textOf(type).length;
      size =
        parts.reduce((largest, part) => Math.max(largest, this.#sizeOf(part)), 0) +
        (type.isUnion() && !type.aliasTypeArguments ? 0 : 1) +
        length / 16;
      this.#sizes.set(type, size);
    }
    return size;
  }

  #argumentsOf(type: ts.Type): readonly ts.Type[] {
    if (type.aliasTypeArguments) return type.aliasTypeArguments;
    if (tsutils.isTypeReference(type)) return typeArgumentsOf(this.#checker, type).filter((one) => one !== type);
    return tsutils.isObjectType(type) ? targetsOf((type as { mapper?: Mapper }).mapper) : [];
  }
}

function textOf(type: ts.Type): string {
  return type.isStringLiteral() ? type.value : tsutils.isTemplateLiteralType(type) ? type.texts.join("") : "";
}

function genericOf(type: ts.Type): ts.Symbol | undefined {
  return type.aliasTypeArguments ? type.aliasSymbol : symbolOf(type);
}

export function targetsOf(mapper: Mapper | undefined): ts.Type[] {
  if (!mapper) return [];
  const direct = mapper.target ? [mapper.target] : (mapper.targets ?? []);
  return [
    ...direct.filter((target) => typeof target === "object"),
    ...targetsOf(mapper.mapper1),
    ...targetsOf(mapper.mapper2),
  ];
}
