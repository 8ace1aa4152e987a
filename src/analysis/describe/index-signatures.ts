import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { edgesOf, isWithheld, isWritten } from "../../model/edges.js";
import { reach } from "../../model/search.js";
import type { FieldModel, TypeId } from "../../model/types.js";
import type { Context } from "./context.js";
import { remember } from "../../shared/memo.js";
import { escapeText, textPatternOf } from "./text-patterns.js";
import { spreadsIn } from "./views.js";

export interface IndexSignature {
  readonly type: ts.Type;
  /** See `ObjectModel.indexKeys`. */
  readonly keys?: string;
  /** Where `type` is `any` because several signatures differ: their types. */
  readonly mixed?: readonly ts.Type[];
}

const NUMBER = String.raw`-?(?:\d+(?:\.\d+)?(?:e[+-]\d+)?|Infinity)|NaN`;

function declaredIn(checker: ts.TypeChecker, type: ts.Type): ts.IndexInfo[] {
  return checker.getIndexInfosOfType(type).filter(({ keyType }) => !(keyType.flags & ts.TypeFlags.ESSymbolLike));
}

/** For reading: each index signature with its own keys. Undefined if the merged one of `indexSignatureOf` is exact. */
export function separateSignaturesOf(checker: ts.TypeChecker, type: ts.Type): IndexSignature[] | undefined {
  const own = declaredIn(checker, type);
  if (own.length < 2 && !own.some(({ keyType }) => textPatternOf(keyType))) return undefined;
  return own.map(({ type: value, keyType }) => ({ type: value, keys: textPatternOf(keyType) ?? patternOf(keyType) }));
}

/** For writing: all the index signatures of the type, merged into one. */
export function indexSignatureOf(checker: ts.TypeChecker, type: ts.Type): IndexSignature | undefined {
  const own = declaredIn(checker, type);
  const signatures: IndexSignature[] =
    own.length > 0
      ? own.map((info) => ({ type: info.type, keys: patternOf(info.keyType) }))
      : spreadInto(checker, type);
  const [first] = signatures;
  if (!first) return undefined;
  // If one signature covers every string, the compiler has checked that its type covers the other signatures too.
  const general = own.length > 0 ? signatures.find(({ keys }) => keys === undefined) : undefined;
  const patterns = signatures.map(({ keys }) => keys);
  if (general) return general;
  const keys = patterns.includes(undefined) ? undefined : patterns.join("|");
  const mixed = [...new Set(signatures.flatMap((one) => one.mixed ?? one.type))];
  return mixed.length === 1 ? { type: first.type, keys } : { type: checker.getAnyType(), keys, mixed };
}

const mixedMembers = new WeakMap<Context, Map<TypeId, readonly TypeId[]>>();

/** Entries of mixed types are written as `any`, unless that would send a field that one of the types withholds. */
export function entryIdOf(context: Context, { type, mixed }: IndexSignature): TypeId {
  if (!mixed) return context.idOf(type);
  const members = [...new Set(mixed.flatMap(tsutils.unionConstituents).map((one) => context.idOf(one)))];
  const known = remember(mixedMembers, context, () => new Map<TypeId, readonly TypeId[]>());
  const id = context.add(() => {
    // An entry can lead back to this very id, which has no model yet. `known` gives its members instead.
    const reached = reach(
      members,
      (from) => known.get(from)?.map((to) => ({ to })) ?? edgesOf(context.get(from), isWritten),
    );
    const models = [...reached.keys()].filter((one) => !known.has(one)).map((one) => context.get(one));
    const withholds = models.some((model) => model.kind === "object" && !model.fields.every(isSentUntyped));
    const name = members.map((one) => context.get(one).name).join(" | ");
    if (!withholds) return context.get(context.idOf(type));
    // A union writes only the keys that its object members declare, so `any` becomes `Record<string, any>`.
    const open = (index: TypeId): TypeId =>
      context.add(() => ({
        kind: "object",
        name: "object",
        fields: [],
        index,
        anonymous: true,
        isLiteral: false,
        extendsError: false,
        subtypes: [],
      }));
    return {
      kind: "union",
      name,
      members: members.map((one) => (context.get(one).kind === "dynamic" ? open(one) : one)),
    };
  });
  known.set(id, members);
  return id;
}

function isSentUntyped(field: FieldModel): boolean {
  return !isWithheld(field) && (field.excluded !== "not-included" || field.storage === "getter");
}

/** The compiler forgets the index signature in `{ ...scores, total }`, although the entries are there. */
function spreadInto(checker: ts.TypeChecker, type: ts.Type): IndexSignature[] {
  return spreadsIn(checker, type).flatMap((part) =>
    part.flags & ts.TypeFlags.NonPrimitive ? { type: checker.getAnyType() } : (indexSignatureOf(checker, part) ?? []),
  );
}

function patternOf(key: ts.Type): string | undefined {
  if (tsutils.intersectionConstituents(key).some(({ flags }) => flags & ts.TypeFlags.NumberLike)) return NUMBER;
  if (!tsutils.isTemplateLiteralType(key)) return undefined;
  return key.texts.map(escapeText).join("[^]*");
}
