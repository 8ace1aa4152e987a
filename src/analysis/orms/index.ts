import ts from "typescript";
import { withCarriedFacts } from "../manifest-facts.js";
import { packageNameOf } from "../packages.js";
import { isFromPackage, ownerOf, symbolOf } from "../symbols.js";
import { drizzle } from "./drizzle.js";
import { mikroOrm } from "./mikro-orm.js";
import { mongoose } from "./mongoose.js";
import type { MemberFacts, Orm } from "./orm.js";
import { prisma } from "./prisma.js";
import { Schemas } from "./schemas.js";
import { sequelize } from "./sequelize.js";
import { typeorm } from "./typeorm.js";

export const ORMS: readonly Orm[] = [typeorm, mikroOrm, sequelize, mongoose, prisma, drizzle].map(withCarriedFacts);

/** The first answer that any ORM gives. */
export function askOrms<T>(ask: (orm: Orm) => T | undefined): T | undefined {
  for (const orm of ORMS) {
    const answer = ask(orm);
    if (answer !== undefined) return answer;
  }
  return undefined;
}

const schemas = new WeakMap<ts.Program, Schemas>();

function schemasOf(program: ts.Program): Schemas {
  let found = schemas.get(program);
  if (!found) schemas.set(program, (found = new Schemas(program, ORMS)));
  return found;
}

/** The ORM whose entities are of this type. */
export function ormManaging(program: ts.Program, type: ts.Type): Orm | undefined {
  return schemasOf(program).ormOf(type) ?? ORMS.find((orm) => orm.manages(program.getTypeChecker(), type));
}

/** What a decorator or a schema says about a member of `owner`, given its declarations, nearest first. */
export function ormFactsOf(
  program: ts.Program,
  owner: ts.Type,
  declarations: readonly ts.Declaration[],
  type: ts.Type,
): MemberFacts | undefined {
  for (const declaration of declarations) {
    const facts =
      schemasOf(program).factsOf(owner, declaration) ??
      askOrms((orm) => orm.factsOf?.(program.getTypeChecker(), declaration, type));
    if (facts) return facts;
  }
  return undefined;
}

/** A member's declarations, or what an ORM computed it from. */
export function declarationsOf(checker: ts.TypeChecker, member: ts.Symbol): readonly ts.Declaration[] {
  if (member.declarations?.length) return member.declarations;
  const declaration = askOrms((orm) => orm.declarationOf?.(checker, member));
  return declaration ? [declaration] : [];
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
      if (
        (ts.isClassLike(owner) || ts.isInterfaceDeclaration(owner)) &&
        orm.resultTypes?.includes(owner.name?.text ?? "")
      )
        return (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private) !== 0;
      return (
        ts.isClassLike(owner) ||
        ts.isInterfaceDeclaration(owner) ||
        member.name === "toJSON" ||
        orm.virtualMembers?.includes(member.name)
      );
    })
  );
}

/** Whether a function type is one with which an ORM types the methods that it adds, as Sequelize's mixins do. */
export function isOrmMethod(type: ts.Type): boolean {
  return ORMS.some(({ packages }) => isFromPackage(symbolOf(type), packages));
}
