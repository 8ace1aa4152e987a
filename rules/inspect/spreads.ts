import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { symbolOf } from "../../src/analysis/compiler/symbols.js";
import { describeFields } from "../../src/analysis/describe/fields.js";
import type { ObjectModel, TypeId } from "../../src/model/types.js";
import { traceValues } from "../../src/origins/trace.js";
import { memoize, remember } from "../../src/shared/memo.js";
import { baseNameOf } from "./show.js";

/** An object made of another's fields. It has lost that object's `toJSON`. */
export interface Spread {
  readonly source: ObjectModel;
  readonly type: ts.Type;
  /** Some fields were left out or replaced, so its author has chosen what to send. */
  readonly narrowed: boolean;
}

export const spreadsOf = memoize((analysis: Analysis) => new Spreads(analysis));

class Spreads {
  readonly #analysis: Analysis;
  readonly #found = new Map<TypeId, readonly Spread[]>();
  readonly #made = new Map<string, TypeId>();

  constructor(analysis: Analysis) {
    this.#analysis = analysis;
  }

  /** The type of `{ ...value }` without the replaced fields, for each member of a union. */
  make(type: ts.Type, replaced: readonly string[]): TypeId[] {
    return tsutils.unionConstituents(type).map((member) => {
      const id = this.#analysis.idOf(member);
      const source = this.#objectOf(id) ?? this.#bareFieldsOf(id, member, replaced);
      if (!source) return id;
      const fields = source.fields.filter(({ name }) => !replaced.includes(name));
      return remember(this.#made, JSON.stringify([id, fields.map(({ name }) => name)]), () => {
        const made = this.#analysis.add(() => ({ ...source, fields, class: undefined, orm: undefined }));
        const narrowed = fields.length < source.fields.length;
        const inherited = this.of(id).map((one) => ({ ...one, narrowed: one.narrowed || narrowed }));
        this.#found.set(made, [{ source, type: member, narrowed }, ...inherited]);
        return made;
      });
    });
  }

  /** What the object was spread from, in a literal or by rest destructuring. */
  of(id: TypeId): readonly Spread[] {
    return remember(this.#found, id, () => {
      const { checker } = this.#analysis;
      const type = this.#analysis.typeOf(id);
      const declaration = type && symbolOf(type)?.valueDeclaration;
      if (!type || !declaration) return [];
      const keeps = (name: string): boolean =>
        type.getProperty(name)?.valueDeclaration?.parent !== declaration && !!type.getProperty(name);
      return spreadIn(declaration)
        .filter((node) => !ts.isExpression(node) || !this.#isCopy(node))
        .flatMap((node) => tsutils.unionConstituents(checker.getTypeAtLocation(node)))
        .flatMap((one) => {
          const source = this.#objectOf(this.#analysis.idOf(one));
          const narrowed = source?.fields.some(({ name, storage }) => storage === "property" && !keeps(name)) ?? false;
          return source ? { source, type: one, narrowed } : [];
        });
    });
  }

  /** The result of `toObject()` or `JSON.parse` is typed as the entity, but is a plain copy already. */
  #isCopy(node: ts.Expression): boolean {
    return traceValues(this.#analysis, { node, path: [] }).every(
      ({ origin, copiedBy }) => !!copiedBy || origin.form === "copy" || origin.kind === "parsed",
    );
  }

  /**
   * The bare fields of a library's object, where the spread drops its `toJSON` or replaces the field through which it
   * loops.
   */
  #bareFieldsOf(id: TypeId, type: ts.Type, replaced: readonly string[]): ObjectModel | undefined {
    const model = this.#analysis.get(id);
    const isCut = model.kind === "opaque" && replaced.some((name) => model.knownLoop?.startsWith(`${name} `));
    if (!isCut && !(model.kind === "converted" && this.#analysis.get(model.source).kind === "builtin"))
      return undefined;
    const fields = describeFields(this.#analysis, type, undefined);
    return { kind: "object", name: baseNameOf(model), fields, anonymous: true, subtypes: [] };
  }

  #objectOf(id: TypeId): ObjectModel | undefined {
    const model = this.#analysis.get(id);
    if (model.kind === "converted") return this.#objectOf(model.source);
    return model.kind === "object" ? model : undefined;
  }
}

function spreadIn(declaration: ts.Declaration): ts.Node[] {
  if (ts.isObjectLiteralExpression(declaration))
    return declaration.properties.filter(ts.isSpreadAssignment).map(({ expression }) => expression);
  if (!ts.isBindingElement(declaration) || !declaration.dotDotDotToken) return [];
  const holder = declaration.parent.parent;
  return [ts.isVariableDeclaration(holder) && holder.initializer ? holder.initializer : declaration.parent];
}
