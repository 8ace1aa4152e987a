import ts from "typescript";
import { edgesOf, isWritten } from "../../model/edges.js";
import { reach } from "../../model/search.js";
import type { TypeId } from "../../model/types.js";
import type { Analysis } from "../analysis.js";
import { classesIn, classWithBases } from "../compiler/class-ids.js";
import { remember } from "../../shared/memo.js";
import { isFromPlatform, ownSourcesOf, symbolAt, symbolOf } from "../compiler/symbols.js";

/** Whether the transformer puts a generated writer in the place of this `JSON.stringify` call. */
export function isReplacedStringify(analysis: Analysis, call: ts.CallExpression): boolean {
  const { checker, program, annotations } = analysis;
  const [value, replacer] = call.arguments;
  const callee = call.expression;
  if (!value || annotations.all.length === 0 || call.arguments.some(ts.isSpreadElement)) return false;
  if (!ts.isPropertyAccessExpression(callee) || callee.name.text !== "stringify") return false;
  const method = symbolAt(checker, callee);
  const owner = method?.valueDeclaration?.parent;
  if (!owner || !ts.isInterfaceDeclaration(owner) || owner.name.text !== "JSON" || !isFromPlatform(program, method))
    return false;
  if (replacer && !(checker.getTypeAtLocation(replacer).flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)))
    return false;

  const held = reach([analysis.idOf(checker.getTypeAtLocation(value))], (id) =>
    isHolder(analysis, id) ? edgesOf(analysis.get(id), isWritten) : [],
  );
  return [...held.keys()].some((id) => analysis.get(id).annotation);
}

/**
 * Whether the type only wraps other values: an array, tuple, union or object literal. Its type lists all that such a
 * value has, so generated code drops nothing that native code would write.
 */
function isHolder(analysis: Analysis, id: TypeId): boolean {
  const model = analysis.get(id);
  if (model.kind === "list") return model.container === "array";
  if (model.kind !== "object") return model.kind === "union" || model.kind === "tuple";
  const type = analysis.typeOf(id);
  return ((type && symbolOf(type)?.flags) ?? 0) === ts.SymbolFlags.ObjectLiteral;
}

/**
 * Marks the tagged classes in a type as `asSubclass`. Native `JSON.stringify` calls each instance's `toJSON`, which
 * writes a subclass with its own fields, and the replacement has to match that.
 */
export function withSubclasses(analysis: Analysis, id: TypeId, around: readonly TypeId[] = []): TypeId {
  const model = analysis.get(id);
  if (model.kind === "object" && model.class?.generatedToJSON)
    return hasSubclass(analysis, model.class.id)
      ? remember(subclassed(analysis), id, () =>
          analysis.add(() => ({ ...model, asSubclass: true }), analysis.typeOf(id)),
        )
      : id;
  if (around.includes(id) || !isHolder(analysis, id)) return id;
  const inner = (one: TypeId): TypeId => withSubclasses(analysis, one, [...around, id]);
  const changed = new Map(edgesOf(model, isWritten).map(({ to }) => [to, inner(to)]));
  if ([...changed].every(([from, to]) => from === to)) return id;
  const mapped = (one: TypeId): TypeId => changed.get(one) ?? one;
  return analysis.add(() => {
    if (model.kind === "list") return { ...model, item: mapped(model.item) };
    if (model.kind === "tuple") return { ...model, items: model.items.map(mapped) };
    if (model.kind === "union") return { ...model, members: model.members.map(mapped) };
    return model.kind === "object"
      ? { ...model, fields: model.fields.map((one) => ({ ...one, type: mapped(one.type) })) }
      : model;
  }, analysis.typeOf(id));
}

const variants = new WeakMap<Analysis, Map<TypeId, TypeId>>();
const extended = new WeakMap<Analysis, ReadonlySet<string>>();

function subclassed(analysis: Analysis): Map<TypeId, TypeId> {
  return remember(variants, analysis, () => new Map<TypeId, TypeId>());
}

function hasSubclass(analysis: Analysis, classId: string): boolean {
  const { program, checker } = analysis;
  const bases = remember(extended, analysis, () => {
    const found = classesIn(ownSourcesOf(program), "extends").flatMap((one) => classWithBases(checker, one).slice(1));
    return new Set(found.map((base) => analysis.idOfClass(base)));
  });
  return bases.has(classId);
}
