import * as tsutils from "ts-api-utils";
import ts from "typescript";

const BRAND_WORD = /brand(ed|s)?_*$|nominal|opaque|phantom/i;

/** GraphQL and Mongoose keep data under these. */
const DATA_NAMES = ["__typename", "__t", "__v"];

/**
 * Whether a member exists only for the type checker, as in `Order & { __brand: "Paid" }`. Nothing in the type says that
 * values lack it, so this goes by the usual names of such members.
 */
export function isBrand(checker: ts.TypeChecker, owner: ts.Type, member: ts.Symbol): boolean {
  const { name } = member;
  // With a single underscore it could be private data, as in `_brand: string`, so its type has to be a constant.
  if (/^[_~$]/.test(name) && BRAND_WORD.test(name)) return /^(__|~)/.test(name) || isConstant(checker, member);
  const isMarkName = name === "brand" || (name.startsWith("__") && !DATA_NAMES.includes(name));
  if (!isMarkName || !owner.isIntersection()) return false;
  const isAlone = owner.types.some((part) => part.getProperties().length === 1 && part.getProperty(name));
  return isAlone && isConstant(checker, member);
}

function isConstant(checker: ts.TypeChecker, member: ts.Symbol): boolean {
  return tsutils.isTypeFlagSet(checker.getTypeOfSymbol(member), ts.TypeFlags.Literal | ts.TypeFlags.UniqueESSymbol);
}
