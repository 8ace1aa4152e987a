import ts from "typescript";
import type { OrmModel } from "../../model/types.js";
import { remember } from "../../shared/memo.js";
import { packageNameOf } from "../compiler/packages.js";
import { isClassOrInterface, isFromPackage, ownerOf, symbolOf } from "../compiler/symbols.js";
import { classTransformer } from "./class-transformer.js";
import { drizzle } from "./drizzle.js";
import { mikroOrm } from "./mikro-orm.js";
import { mongoose } from "./mongoose.js";
import type { MemberFacts, Library } from "./library.js";
import { prisma } from "./prisma.js";
import { withCarriedFacts } from "./support/carried.js";
import { Schemas } from "./support/schemas.js";
import { sequelize } from "./sequelize.js";
import { typegoose } from "./typegoose.js";
import { typeorm } from "./typeorm.js";

export const LIBRARIES: readonly Library[] = [
  typeorm,
  mikroOrm,
  sequelize,
  mongoose,
  prisma,
  drizzle,
  typegoose,
  classTransformer,
].map(withCarriedFacts);

const ORMS = LIBRARIES.filter(({ orm }) => orm);

export const DATA_PROPERTIES = LIBRARIES.flatMap(({ dataProperty }) => dataProperty ?? []);

/** The first answer that any library gives. */
export function askLibraries<T>(ask: (library: Library) => T | undefined): T | undefined {
  for (const library of LIBRARIES) {
    const answer = ask(library);
    if (answer !== undefined) return answer;
  }
  return undefined;
}

export function libraryOf(orm: OrmModel | undefined): Library | undefined {
  return orm && ORMS.find((library) => library.orm === orm);
}

const schemas = new WeakMap<ts.Program, Schemas>();

function schemasOf(program: ts.Program): Schemas {
  return remember(schemas, program, () => new Schemas(program, LIBRARIES));
}

/** The ORM whose entities are of this type. */
export function ormManaging(program: ts.Program, type: ts.Type): Library | undefined {
  return schemasOf(program).ormOf(type) ?? LIBRARIES.find((orm) => orm.manages?.(program.getTypeChecker(), type));
}

/** What the first library that decorates a member says of it, and that library's name. Any of them can hide it. */
export function decoratedFactsOf(
  checker: ts.TypeChecker,
  member: ts.Declaration,
  type: ts.Type,
): { orm: string; facts: MemberFacts } | undefined {
  let first: { orm: string; facts: MemberFacts } | undefined;
  for (const library of LIBRARIES) {
    const facts = library.factsOf?.(checker, member, type);
    if (!first) first = facts && { orm: library.name, facts };
    else if (facts?.hidden) first.facts = { ...first.facts, hidden: true };
  }
  return first;
}

/** What a decorator or a schema says about a member of `owner`, given its declarations, nearest first. */
export function memberFactsOf(
  program: ts.Program,
  owner: ts.Type,
  declarations: readonly ts.Declaration[],
  type: ts.Type,
): MemberFacts | undefined {
  for (const declaration of declarations) {
    const facts =
      schemasOf(program).factsOf(owner, declaration) ??
      decoratedFactsOf(program.getTypeChecker(), declaration, type)?.facts;
    if (facts) return facts;
  }
  return undefined;
}

/** A member's declarations, or what an ORM computed it from. */
export function declarationsOf(checker: ts.TypeChecker, member: ts.Symbol): readonly ts.Declaration[] {
  if (member.declarations?.length) return member.declarations;
  const declaration = askLibraries((orm) => orm.declarationOf?.(checker, member));
  return declaration ? [declaration] : [];
}

/** Whether the member belongs to an ORM's machinery, and not to the user's data. */
export function isOrmInternal(member: ts.Symbol): boolean {
  const declarations = member.declarations ?? [];
  return (
    declarations.length > 0 &&
    declarations.every((declaration) => {
      const orm = ORMS.find(({ packages }) => packages.test(packageNameOf(declaration)));
      if (!orm || orm.orm?.givesPlainRows || orm.dataMembers?.includes(member.name)) return false;
      const owner = ownerOf(declaration);
      if (isClassOrInterface(owner) && orm.resultTypes?.includes(owner.name?.text ?? ""))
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
