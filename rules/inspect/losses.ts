import ts from "typescript";
import { isInstalled } from "../../src/analysis/compiler/packages.js";
import { ancestorFrom, isFromPlatform, symbolOf } from "../../src/analysis/compiler/symbols.js";
import { ownTexts } from "../../src/analysis/libraries/support/queries.js";
import { type lossMessages, phrases, remedies } from "../../src/diagnostics/lint.js";
import type { Edge } from "../../src/model/edges.js";
import { objectsIn } from "../../src/model/relations.js";
import type { Primitive, TypeId, TypeModel } from "../../src/model/types.js";
import type { Origin } from "../../src/origins/origin.js";
import { fateOf, type Kind } from "../../src/sinks/serializers.js";
import { declarationOf } from "../../src/sinks/syntax.js";
import type { Check, CheckOptions, Fault, Value } from "./fault.js";
import { isAttributeBag } from "./likely-loops/finite-types.js";
import { isFromLibrary, liveValueAt } from "./live-values.js";
import { holds, searchByOrigin } from "./origin-search.js";
import type { Lens } from "./serializer-lens.js";
import { baseNameOf, hasField, showPath } from "./show.js";
import { hasMethods, isKept, kindOf, ownFunctionIn } from "./value-kinds.js";

type MessageId = keyof typeof lossMessages;

interface Loss extends Pick<Fault<MessageId>, "messageId" | "remedy" | "fix"> {
  /** The member that is lost, if it is not the whole value. */
  readonly member?: string;
  readonly data?: Fault["data"];
}

/** A type on the way through a sent value. */
interface Reached {
  readonly lens: Lens;
  readonly id: TypeId;
  readonly origin: Origin;
  readonly pathTo: () => Edge[];
  readonly value: Value;
}

export const checkLosses: Check<MessageId> = (lens, root, options, value) => {
  const { analysis } = lens;
  const holdsOnly = (id: TypeId, primitive: Primitive): boolean => {
    const model = analysis.get(id);
    return isPrimitive(model.kind === "list" ? analysis.get(model.item) : model, primitive);
  };
  const edges = (id: TypeId): readonly Edge[] => {
    const model = analysis.get(id);
    if (lens.isWrittenByOrm(model) || isKept(analysis, id, lens.serializer)) return [];
    if (isAttributeBag(analysis, id))
      return lens.edges(id).filter(({ to, field }) => field && !objectsIn(analysis, to).some((held) => held.class));
    // A library's options list all that it accepts, such as the promise in axios's `cancelToken`.
    if (model.kind === "object")
      return lens
        .edges(id)
        .filter(({ field, to }) => !(field?.optional && (isFromLibrary(field) || isCallback(lens, to))));
    // A form's entries are typed `string | File`, and are mostly text.
    if (model.name === "FormDataEntryValue") return [];
    // `string | Promise<string>` is the result of a function that can be set to be asynchronous.
    const settled = model.kind === "union" ? model.members : [];
    const isMaybePromise = (one: TypeId): boolean => {
      const member = analysis.get(one);
      return (
        member.kind === "opaque" &&
        member.awaited !== undefined &&
        settled.includes(member.awaited) &&
        holdsOnly(member.awaited, "string")
      );
    };
    if (settled.some(isMaybePromise)) return [];
    // `number | bigint` is how a library accepts any number, as zod does in its issues. The value is hardly ever a bigint.
    const isNumeric = model.kind === "union" && model.members.some((one) => holdsOnly(one, "number"));
    return isNumeric ? lens.edges(id).filter(({ to }) => !holdsOnly(to, "bigint")) : lens.edges(id);
  };
  return searchByOrigin(lens, root, value.origin, edges, (id, pathTo, origin) => {
    const reached = { lens, id, origin, pathTo, value };
    const loss = lens.isExempt(id) ? undefined : (lossOfValue(reached, options) ?? lossInMember(reached));
    if (!loss) return undefined;
    const path = pathTo();
    const shown = showPath(analysis, root, path);
    const inMember = loss.member && (shown.startsWith("{") ? `\`${loss.member}\`` : `${shown} → ${loss.member}`);
    const where = inMember ?? (hasField(path) ? shown : undefined);
    const type = baseNameOf(analysis.get(id)).replace(/^a function$/, "function");
    return { ...loss, path, data: { ...(where && { where }), type, ...loss.data } };
  });
};

function lossOfValue(reached: Reached, options: CheckOptions): Loss | undefined {
  const { lens, id, origin, pathTo, value } = reached;
  const { analysis, serializer } = lens;
  const model = analysis.get(id);
  if (isKept(analysis, id, serializer)) return undefined;
  if (liveValueAt(analysis, id, pathTo)) {
    // If the serializer throws on loops, no-cyclic-serialization reports this.
    const isRefused = !serializer.throwsOn.includes("loop") && fateOf(serializer, "live") === "throws";
    return isRefused ? { messageId: "refused", remedy: remedies.data } : undefined;
  }
  const kind = kindOf(analysis, id, origin, serializer);
  if (kind === "promise") {
    const type = analysis.typeOf(id);
    const isNative = isFromPlatform(analysis.program, type && symbolOf(type));
    if (fateOf(serializer, kind) === "kept") return undefined;
    return { messageId: isNative ? "promise" : "query", remedy: remedies.await, fix: "await" };
  }
  const isRoot = value.isWhole && pathTo().every(({ field, many }) => !field && !many);
  if (serializer.needsPlainRoot && isRoot && (kind ? kind !== "bytes" : model.kind === "list"))
    return { messageId: "notPlain", remedy: remedies.pick };
  if (!kind) return undefined;
  const fate = fateOf(serializer, kind);
  return fate === "kept" ? undefined : fate === "throws" ? refusal(reached, kind, options) : damage(reached, kind);
}

function refusal({ lens, id }: Reached, kind: Kind, { allowBigInt }: CheckOptions): Loss | undefined {
  const { analysis, serializer } = lens;
  if (kind === "function")
    return {
      messageId: "refused",
      remedy: serializer.keepsReferences ? remedies.serverFunction : remedies.leaveOut,
      data: { type: "function" },
    };
  if (kind === "proxy") return { messageId: "refused", remedy: remedies.raw, data: { type: "reactive proxy" } };
  if (kind === "bigint" && serializer.callsToJSON) {
    const isPatched =
      allowBigInt === true || analysis.checker.getApparentType(analysis.checker.getBigIntType()).getProperty("toJSON");
    const isDeclared = analysis.get(id).kind === "primitive";
    return isPatched
      ? undefined
      : {
          messageId: "bigint",
          remedy: isDeclared ? remedies.text : remedies.data,
          fix: isDeclared ? "generated" : undefined,
        };
  }
  return serializer.throwsOn.includes("instance")
    ? { messageId: "notPlain", remedy: remedies.plain, fix: "toPlain" }
    : { messageId: "refused", remedy: remedies.plain };
}

function damage(reached: Reached, kind: Kind): Loss | undefined {
  const { lens, id, origin, pathTo } = reached;
  const { analysis } = lens;
  const [model, type] = [analysis.get(id), analysis.typeOf(id)];
  if (!type || ((kind === "date" || kind === "instance") && !isNeededAsItWas(reached, type))) return undefined;
  switch (kind) {
    case "bytes":
      return { messageId: "changed", remedy: remedies.text, data: { result: phrases.results.bytes } };
    case "collection": {
      const isOneShot = model.kind === "list" && model.container === "iterable";
      return type.getProperty("toJSON")
        ? undefined
        : { messageId: "collection", remedy: remedies.entries, fix: isOneShot ? undefined : "generated" };
    }
    case "platform":
      return pathTo().some(({ field }) => field && isFromLibrary(field))
        ? undefined
        : { messageId: "collection", remedy: remedies.data };
    case "error":
      if (origin.kind === "caught") return { messageId: "caught", remedy: remedies.message };
      return losesMessage(lens, type) ? { messageId: "error", remedy: remedies.message, fix: "generated" } : undefined;
    case "date":
      return { messageId: "changed", remedy: remedies.text, data: { result: phrases.results.date } };
    case "function":
      return {
        messageId: "changed",
        remedy: remedies.leaveOut,
        data: { type: "function", result: phrases.results.function },
      };
    default:
      return hasMethods(analysis, type)
        ? { messageId: "changed", remedy: remedies.plain, data: { result: phrases.results.instance } }
        : undefined;
  }
}

/** Whether the code that reads the value back calls one of its methods. */
function isNeededAsItWas({ lens, pathTo, value }: Reached, type: ts.Type): boolean {
  const { readAs } = lens.serializer;
  if (readAs === undefined) return true;
  const name = pathTo().findLast(({ field }) => field)?.field?.name ?? value.keys.at(-1) ?? readAs;
  const calls = new RegExp(`\\b${name.replace(/\W/g, "\\$&")}[?!]?\\.(\\w+)\\(`, "g");
  return ownTexts(lens.analysis.program, new RegExp(`\\bjob\\.${readAs}\\b`, "i")).some((text) =>
    [...text.matchAll(calls)].some(([, method = ""]) => type.getProperty(method)),
  );
}

function lossInMember(reached: Reached): Loss | undefined {
  const { lens, id, origin } = reached;
  const { analysis, serializer } = lens;
  const [model, type] = [analysis.get(id), analysis.typeOf(id)];
  if (fateOf(serializer, "undefined") === "throws") {
    const missing = missingIn(reached);
    if (missing) return missing;
  }
  const fate = fateOf(serializer, "function");
  const member =
    type && model.kind === "object" && fate !== "kept" ? ownFunctionIn(analysis, type, serializer) : undefined;
  const refused =
    member !== undefined && origin.at({ name: member }).length > 0
      ? fate === "throws"
        ? refusal(reached, "function", {})
        : damage(reached, "function")
      : undefined;
  return refused ? { ...refused, member } : idleTagIn(reached);
}

/**
 * For serializers that throw on `undefined`. `note?: string` is mostly absent, which is fine; `note: string |
 * undefined` is set to it.
 */
function missingIn({ lens, id, pathTo, value }: Reached): Loss | undefined {
  const { analysis } = lens;
  const allowsUndefined = (one: TypeId): boolean => {
    const model = analysis.get(one);
    return model.kind === "union" ? model.members.some(allowsUndefined) : isPrimitive(model, "undefined");
  };
  const loss = { messageId: "missing", remedy: remedies.orNull } as const;
  if (pathTo().length === 0 && value.keys.length > 0 && !value.replaced && allowsUndefined(id))
    return isAlwaysGiven(analysis.checker, value.node) ? undefined : loss;
  const field = lens.edges(id).find((edge) => edge.field?.optional === false && allowsUndefined(edge.to))?.field;
  return field && { ...loss, member: field.name };
}

/** Route parameters and the locale are typed as optional, but are there in practice. */
function isAlwaysGiven(checker: ts.TypeChecker, node: ts.Node): boolean {
  const declaration = ts.isIdentifier(node) ? declarationOf(checker, node) : undefined;
  const text = `${node.getText()} ${(ts.findAncestor(declaration, ts.isVariableDeclaration) ?? declaration)?.getText() ?? ""}`;
  const isInPath = [...node.getSourceFile().fileName.matchAll(/\[(?:\.{3})?(\w+)\]/g)].some(([, name = ""]) =>
    text.includes(name),
  );
  return /\b(params|locales?|defaultLocale)\b/.test(text) || (isInPath && /\bquery\b/.test(text));
}

function idleTagIn({ lens, id, origin }: Reached): Loss | undefined {
  const { analysis, serializer } = lens;
  const model = analysis.get(id);
  if (serializer.onlyCopies ?? lens.isWrittenByOrm(model)) return undefined;
  if (model.kind === "object" && lens.knowsTagsOf(id, model)) return undefined;
  const isAnnotated = model.annotation ?? (model.kind === "object" && model.class?.generatedToJSON);
  // With `guard` or an interceptor, a field's tag needs none on its type, so its author can expect it to work.
  const countsFields = analysis.config.guard || serializer.excludes === "applied";
  const field = lens
    .edges(id)
    .find(
      (edge) =>
        edge.field &&
        (!!isAnnotated || (countsFields && edge.field.hasOptions)) &&
        changesOutput(edge) &&
        holds(analysis, origin, edge.field),
    )?.field;
  return field && { messageId: "tagsNotApplied", remedy: remedies.pick, fix: "toPlain", member: field.name };
}

function isCallback(lens: Lens, id: TypeId): boolean {
  const model = lens.analysis.get(id);
  return model.kind === "union"
    ? model.members.some((one) => isCallback(lens, one))
    : model.kind === "opaque" && model.reason === "function";
}

function isPrimitive(model: TypeModel, primitive: Primitive): boolean {
  return model.kind === "primitive" && model.primitive === primitive;
}

function changesOutput({ field }: Edge): boolean {
  if (!field) return false;
  const isLeftOut = field.excluded === "ignored" || field.excluded === "not-included" || field.only === "input";
  return isLeftOut || field.ref !== undefined || field.wireKey !== field.name;
}

/**
 * JSON drops `message`, which is not enumerable unless a class declares it again. A library's error is let through,
 * since it has its data in fields of its own.
 */
function losesMessage({ analysis: { checker, program } }: Lens, type: ts.Type): boolean {
  const message = type.getProperty("message");
  if (!isFromPlatform(program, message) || !ancestorFrom(checker, type, /^typescript$/, ["Error"])) return false;
  return type
    .getProperties()
    .every(
      (member) =>
        isFromPlatform(program, member) ||
        !member.declarations?.some((one) => isInstalled(one.getSourceFile().fileName)),
    );
}
