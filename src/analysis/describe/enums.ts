import ts from "typescript";
import type { LiteralModel } from "../../model/types.js";
import { remember } from "../../shared/memo.js";
import { symbolOf } from "../compiler/symbols.js";

const madeOfBits = new WeakMap<ts.EnumDeclaration, boolean>();

function declarationOf(type: ts.Type | undefined): ts.EnumMember | undefined {
  const declaration = type && symbolOf(type)?.valueDeclaration;
  return declaration && ts.isEnumMember(declaration) ? declaration : undefined;
}

/** For a literal type that is an enum member: its name, and whether the enum is made of flags. */
export function describeEnumMember(checker: ts.TypeChecker, type: ts.Type): Pick<LiteralModel, "enumMember" | "isBit"> {
  const owner = declarationOf(type)?.parent;
  if (!owner) return {};
  const isBit = (member: ts.EnumMember): boolean => {
    const value = member.initializer && checker.getConstantValue(member);
    return typeof value === "number" && value >= 0 && (value & (value - 1)) === 0;
  };
  return {
    enumMember: { enumName: owner.name.text, name: symbolOf(type)?.name ?? "" },
    isBit: remember(madeOfBits, owner, () => owner.members.every(isBit)) || undefined,
  };
}

/** See `FieldModel.enumKey`. The compiler keeps the type of a mapped or computed key, but has no call that gives it. */
export function enumKeyOf(member: ts.Symbol): string | undefined {
  const key = (member as { links?: { nameType?: ts.Type } }).links?.nameType;
  return key && declarationOf(key) && symbolOf(key)?.name;
}
