import ts from "typescript";
import { packageNameOf } from "../packages.js";
import { ownerOf } from "../symbols.js";
import { drizzle } from "./drizzle.js";
import { mikroOrm } from "./mikro-orm.js";
import { mongoose } from "./mongoose.js";
import type { Orm } from "./orm.js";
import { prisma } from "./prisma.js";
import { sequelize } from "./sequelize.js";
import { typeorm } from "./typeorm.js";

export const ORMS: readonly Orm[] = [typeorm, mikroOrm, sequelize, mongoose, prisma, drizzle];

/** The first answer that any ORM gives. */
export function askOrms<T>(ask: (orm: Orm) => T | undefined): T | undefined {
  for (const orm of ORMS) {
    const answer = ask(orm);
    if (answer !== undefined) return answer;
  }
  return undefined;
}

/** Whether the member belongs to an ORM's machinery, and not to the user's data. */
export function isOrmInternal(member: ts.Symbol): boolean {
  const declarations = member.declarations ?? [];
  return (
    declarations.length > 0 &&
    declarations.every((declaration) => {
      const orm = ORMS.find(({ packages }) => packages.test(packageNameOf(declaration)));
      if (!orm || orm.givesPlainRows || orm.dataMembers?.includes(member.name)) return false;
      const owner = ownerOf(declaration);
      return (
        ts.isClassLike(owner) ||
        ts.isInterfaceDeclaration(owner) ||
        member.name === "toJSON" ||
        orm.virtualMembers?.includes(member.name)
      );
    })
  );
}
