import ts from "typescript";
import type { Library } from "./library.js";

/** The list of a model's columns, which `prisma generate` writes as `scalars` of the alias `$UserPayload`. */
function scalarsAround(member: ts.Symbol): ts.TypeLiteralNode | undefined {
  const list = member.declarations?.[0]?.parent;
  if (!list || !ts.isTypeLiteralNode(list) || !ts.isTypeReferenceNode(list.parent)) return undefined;
  const holder = list.parent.parent;
  if (!ts.isPropertySignature(holder) || holder.name.getText() !== "scalars") return undefined;
  const alias = holder.parent.parent;
  return ts.isTypeAliasDeclaration(alias) && /^\$\w+Payload$/.test(alias.name.text) ? list : undefined;
}

/** Rows are plain objects. A row counts as an entity when it has every column, so not after `select` or `omit`. */
export const prisma: Library = {
  name: "Prisma",
  packages: /^(@prisma\/client|\.prisma)$/,
  orm: { name: "Prisma", givesPlainRows: true },
  // Matches any package, since the client can be generated into the project itself.
  makers: [{ packages: /(?:)/, declared: /^\w+Delegate\.(find|create|update|upsert|delete)/, gives: "loaded" }],
  reexportedBy: { ".prisma": "@prisma/client" },

  manages(_checker, type) {
    if (type.isClassOrInterface()) return false;
    const lists = type.getProperties().flatMap((member) => scalarsAround(member) ?? []);
    return lists.some((list) => lists.filter((one) => one === list).length === list.members.length);
  },
};
