import ts from "typescript";
import type { Analysis } from "../../src/analysis/analysis.js";
import { classesIn, classesOf, classWithBases, className } from "../../src/analysis/compiler/class-ids.js";
import { declaredType } from "../../src/analysis/compiler/declarations.js";
import { hasOwnToJSON } from "../../src/analysis/describe/describe.js";
import { memberFactsOf, ormManaging } from "../../src/analysis/libraries/index.js";
import { classesWithToJSON } from "../../src/analysis/describe/objects.js";
import type { Project } from "../../src/analysis/project.js";
import { extendsError, isOwnSource } from "../../src/analysis/compiler/symbols.js";
import { tagsOf } from "../../src/analysis/tags/file-tags.js";
import type { TypeId } from "../../src/model/types.js";

export interface ClassFacts {
  readonly id: string;
  readonly name: string;
  readonly declaration: ts.ClassLikeDeclaration;
  readonly type: TypeId;
  readonly bases: readonly string[];
  readonly annotated: boolean;
  /** Whether this compilation emits the class, and so can add to it. */
  readonly isOwn: boolean;
}

export function classFacts(analysis: Analysis, declaration: ts.ClassLikeDeclaration): ClassFacts {
  const { checker, program, annotations } = analysis;
  const type = declaredType(checker, declaration);
  const isAmbient = ts.findAncestor(
    declaration,
    (node) =>
      ts.canHaveModifiers(node) &&
      (ts.getModifiers(node)?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword) ?? false),
  );
  return {
    id: analysis.idOfClass(declaration),
    name: className(declaration),
    declaration,
    type: analysis.idOf(type),
    bases: classesOf(checker, type)
      .slice(1)
      .map((base) => analysis.idOfClass(base)),
    annotated: annotations.of(type) !== undefined,
    isOwn: isOwnSource(program, declaration.getSourceFile()) && !isAmbient,
  };
}

/** Classes with a tag or their own `toJSON`. An `Admin` with either is written as an `Admin` where `User` is declared. */
export function annotatedClasses({ analysis, files }: Project): ClassFacts[] {
  const { checker, annotations } = analysis;
  const overriding = classesIn(files, "toJSON").filter(
    (declaration) =>
      declaration.members.some(({ name }) => name && ts.isIdentifier(name) && name.text === "toJSON") &&
      hasOwnToJSON(declaredType(checker, declaration)) &&
      classWithBases(checker, declaration).some((one) => annotations.of(declaredType(checker, one))),
  );
  const declarations = analysis.annotations.all.flatMap(({ type }) =>
    (type.isUnion() ? type.types : [type]).flatMap((one) =>
      one.isClass() && analysis.annotations.of(one) ? classesOf(analysis.checker, one).slice(0, 1) : [],
    ),
  );
  return [...new Set([...declarations, ...overriding])].map((one) => ({
    ...classFacts(analysis, one),
    annotated: true,
  }));
}

/** The classes that inherit a generated `toJSON`, and would be written as their base without one of their own. */
export function heirsOf({ analysis, files }: Project, annotated: readonly ClassFacts[]): ClassFacts[] {
  return classesWithToJSON(analysis, files)
    .filter((declaration) => !annotated.some((one) => one.declaration === declaration))
    .map((declaration) => classFacts(analysis, declaration));
}

function hasFieldTags(declaration: ts.ClassLikeDeclaration): boolean {
  return [...tagsOf(declaration.getSourceFile()).fields].some(
    ([{ pos, end }, options]) => options.size > 0 && pos >= declaration.pos && end <= declaration.end,
  );
}

function classesWhere(
  { analysis, files }: Project,
  test: (type: ts.Type, lineage: readonly ts.ClassLikeDeclaration[]) => boolean,
): ClassFacts[] {
  return classesIn(files, "class").flatMap((declaration) => {
    const type = declaredType(analysis.checker, declaration);
    return test(type, classesOf(analysis.checker, type)) ? classFacts(analysis, declaration) : [];
  });
}

/** Classes whose tags have to hold when an instance is written as an interface or a base class. */
export function classesWithFieldTags(project: Project): ClassFacts[] {
  return classesWhere(project, (_type, lineage) => lineage.some(hasFieldTags));
}

/** Classes that the runtime has to recognize when it meets an instance inside an `any` or an `Error`. */
export function guardedClasses(project: Project): ClassFacts[] {
  const { analysis } = project;
  const { checker, program } = analysis;
  return classesWhere(project, (type, lineage) => {
    const isHiddenColumn = (member: ts.ClassElement): boolean =>
      ts.isPropertyDeclaration(member) &&
      ts.getDecorators(member) !== undefined &&
      memberFactsOf(program, type, [member], checker.getTypeAtLocation(member))?.hidden === true;
    return (
      ormManaging(program, type) !== undefined ||
      extendsError(program, type) ||
      lineage.some((one) => one.members.some(isHiddenColumn))
    );
  });
}

/** Classes whose decorators may hide members. Another package needs them to filter a copy, such as `{ ...user }`. */
export function decoratedClasses(project: Project): ClassFacts[] {
  return classesWhere(project, (_type, lineage) =>
    lineage.some(({ members }) => members.some((one) => ts.isPropertyDeclaration(one) && ts.getDecorators(one))),
  );
}
