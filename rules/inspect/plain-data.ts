import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { isFromPlatform, symbolOf, typeArgumentsOf } from "../../src/analysis/compiler/symbols.js";
import { memberFactsOf, ormManaging } from "../../src/analysis/libraries/index.js";
import { tagsOf } from "../../src/analysis/tags/file-tags.js";
import { isCredential } from "../../src/origins/credentials.js";
import { cacheByOwner, memoizePair } from "../../src/shared/memo.js";
import { fateOf, type Serializer } from "../../src/sinks/serializers.js";

const { StringLike, NumberLike, BooleanLike, Null, VoidLike, Never, Any, Unknown } = ts.TypeFlags;
const LEAF = StringLike | NumberLike | BooleanLike | Null | VoidLike | Never | Any | Unknown;
const MAX_DEPTH = 12;

const verdicts = cacheByOwner<Map<ts.Type, boolean>>();

/**
 * Whether the type is made only of JSON's primitives, arrays and the project's own untagged records, without recursion.
 * No rule has anything to say about those, and they are most of what is sent, so this spares building their models.
 * False only means that the rules have to look.
 */
export function isPlainData(analysis: Analysis, root: ts.Type, serializer: Serializer): boolean {
  return testFor(analysis, serializer)(root, 0);
}

const testFor = memoizePair((analysis: Analysis, serializer: Serializer) => {
  const { checker, program } = analysis;
  const keepsDates = fateOf(serializer, "date") === "kept";
  const keepsUndefined = fateOf(serializer, "undefined") === "kept";
  const known = verdicts(analysis, [keepsDates, keepsUndefined].join(), () => new Map());
  const isPlain = (type: ts.Type, depth: number): boolean => {
    if (type.flags & LEAF) return keepsUndefined || !(type.flags & VoidLike);
    let verdict = known.get(type);
    if (verdict === undefined) {
      known.set(type, false);
      verdict = depth < MAX_DEPTH && (typesInside(type)?.every((inner) => isPlain(inner, depth + 1)) ?? false);
      known.set(type, verdict);
    }
    return verdict;
  };
  const typesInside = (type: ts.Type): readonly ts.Type[] | undefined => {
    if (type.isUnion()) return type.types;
    if (checker.isArrayType(type)) return typeArgumentsOf(checker, type);
    const symbol = symbolOf(type);
    if (symbol?.name === "Date") return keepsDates && isFromPlatform(program, symbol) ? [] : undefined;
    if (!symbol?.declarations?.every(isRecord) || !tsutils.isObjectType(type)) return undefined;
    if (analysis.annotations.of(type) ?? ormManaging(program, type) ?? checker.getIndexInfosOfType(type)[0])
      return undefined;
    const members = type.getProperties().map((member) => ({ member, type: checker.getTypeOfSymbol(member) }));
    const hasFacts = members.some((one) => memberFactsOf(program, type, one.member.declarations ?? [], one.type));
    const isSpecial = ({ name, declarations = [] }: ts.Symbol): boolean =>
      name === "toJSON" ||
      isCredential(name) ||
      declarations.some((one) => tagsOf(one.getSourceFile()).fields.has(one));
    return hasFacts || members.some(({ member }) => isSpecial(member)) ? undefined : members.map((one) => one.type);
  };
  return isPlain;
});

function isRecord(declaration: ts.Declaration): boolean {
  if (declaration.getSourceFile().isDeclarationFile) return false;
  if (ts.isObjectLiteralExpression(declaration)) return !declaration.properties.some(ts.isSpreadAssignment);
  return ts.isTypeLiteralNode(declaration) || (ts.isInterfaceDeclaration(declaration) && !declaration.heritageClauses);
}
