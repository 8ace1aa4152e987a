import ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { isInstalled } from "../../src/analysis/compiler/packages.js";
import { ancestorFrom, isFromPlatform, lineageOf, symbolOf } from "../../src/analysis/compiler/symbols.js";
import type { TypeId, TypeModel } from "../../src/model/types.js";
import { isPlain, type Origin } from "../../src/origins/origin.js";
import { isSentAsReference } from "../../src/sinks/frameworks/react.js";
import type { Kind, Serializer } from "../../src/sinks/serializers.js";
import { isImplemented } from "../../src/sinks/syntax.js";

/** Library types with a `toJSON` that is typed too loosely to show what it gives. */
const HIDDEN_KINDS = [{ packages: /^discord\.js$/, names: ["BaseInteraction"], kind: "bigint" }] as const;

/** Whether the serializer supports the class by name, as devalue does `RegExp`. */
export function isKept(analysis: Analysis, id: TypeId, { keeps }: Serializer): boolean {
  const type = analysis.typeOf(id);
  const isOwn = (symbol: ts.Symbol): boolean => !symbol.declarations?.[0]?.getSourceFile().isDeclarationFile;
  return (
    !!type &&
    !!keeps &&
    lineageOf(analysis.checker, type)
      .map(symbolOf)
      .some((symbol) => symbol && keeps.test(symbol.name) && !isOwn(symbol))
  );
}

/** The value's kind, as the table of serializers lists them. Plain data has none. */
export function kindOf(analysis: Analysis, id: TypeId, origin: Origin, serializer: Serializer): Kind | undefined {
  const { checker } = analysis;
  const [model, type] = [analysis.get(id), analysis.typeOf(id)];
  const isObject = model.kind === "object" || model.kind === "list" || model.kind === "map";
  if (origin.form === "proxy" && type && isObject && serializer.throwsOn.includes("proxy")) return "proxy";
  switch (model.kind) {
    case "primitive":
      return model.primitive === "bigint" ? "bigint" : undefined;
    case "builtin":
      return model.builtin;
    case "map":
      return "collection";
    case "list":
      // A plain `Iterable` may well be an array.
      if (model.container === "iterable") return model.name.startsWith("Iterable<") ? undefined : "collection";
      return model.container === "set" ? "collection" : model.container === "collection" ? "instance" : undefined;
    case "opaque":
      if (model.reason === "function") return type && isRefusedFunction(type, serializer) ? "function" : undefined;
      return model.reason === "promise" || model.reason === "symbol" ? model.reason : "platform";
    case "converted": {
      const row =
        type &&
        serializer.callsToJSON &&
        HIDDEN_KINDS.find(({ packages, names }) => ancestorFrom(checker, type, packages, names));
      if (row) return row.kind;
      return (model.codec ?? !isInstance(analysis.get(model.source), origin, true)) ? undefined : "instance";
    }
    case "object":
      return model.extendsError ? "error" : isInstance(model, origin, false) ? "instance" : undefined;
    default:
      return undefined;
  }
}

/** A library's value, such as an ObjectId, is an instance even inside a plain copy of an entity. */
function isInstance(model: TypeModel, origin: Origin, hasToJSON: boolean): boolean {
  if (model.kind !== "object") return model.kind === "opaque";
  if (isInstalled(model.place?.file ?? "") && !model.orm && !model.anonymous && (hasToJSON || model.class)) return true;
  return !isPlain(origin) && (model.class !== undefined || (!!model.orm && !model.orm.givesPlainRows));
}

/** React accepts server functions. A function whose body is out of sight may be one, and so is not refused. */
function isRefusedFunction(type: ts.Type, { keepsReferences }: Serializer): boolean {
  const declaration = symbolOf(type)?.valueDeclaration;
  return !keepsReferences || (isImplemented(declaration) && !isSentAsReference(declaration));
}

/**
 * The name of a property such as `onClick = () => {}`. The model takes it for a method, but serializers meet it as
 * data.
 */
export function ownFunctionIn({ checker }: Analysis, type: ts.Type, serializer: Serializer): string | undefined {
  const isOwn = (node: ts.Declaration): boolean =>
    !node.getSourceFile().isDeclarationFile &&
    (ts.isPropertyDeclaration(node) || ts.isObjectLiteralExpression(node.parent));
  return type.getProperties().find((member) => {
    if (member.flags & (ts.SymbolFlags.Optional | ts.SymbolFlags.Accessor) || !member.declarations?.some(isOwn))
      return false;
    const held = checker.getTypeOfSymbol(member);
    return !member.name.startsWith("#") && held.getCallSignatures().length > 0 && isRefusedFunction(held, serializer);
  })?.name;
}

/** Whether a copy of its fields alone would lack something that the type promises. */
export function hasMethods({ program }: Analysis, type: ts.Type): boolean {
  const flags = ts.SymbolFlags.Method | ts.SymbolFlags.GetAccessor;
  return type
    .getProperties()
    .some((member) => member.flags & flags && member.name !== "toJSON" && !isFromPlatform(program, member));
}
